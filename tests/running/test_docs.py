"""The manual: the lines that it tells people to type, its links, and what it says of the code."""

import json
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from applications.workflow import TRANSITIONS, Status
from tests.live import TVWS

DOCS = Path(__file__).parents[2] / "docs"


def replies_to(page, demo):
    script = re.search(r"```sh\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)[1]
    script = script.replace("./run", shlex.join(TVWS)).replace("http://127.0.0.1:8000", demo.url)
    environment = demo.environment | {"no_proxy": "127.0.0.1"}
    done = subprocess.run(["bash", "-ec", script], env=environment, capture_output=True, check=True)
    return [*map(json.loads, done.stdout.splitlines())]


def test_a_radios_whole_cycle(demo):
    replies = replies_to("paws.md", demo)
    assert [each.get("error") or each["result"]["type"] for each in replies] == [
        "INIT_RESP",
        "REGISTRATION_RESP",
        "AVAIL_SPECTRUM_RESP",
        "AVAIL_SPECTRUM_BATCH_RESP",
        "SPECTRUM_USE_RESP",
        "DEV_VALID_RESP",
    ]
    assert replies[2]["result"]["spectrumSpecs"][0]["spectrumSchedules"][0]["spectra"][0]["profiles"]
    assert replies[5]["result"]["deviceValidities"][0]["isValid"]


PAGES = [DOCS.parent / "README.md", *DOCS.rglob("*.md")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (name or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_every_setting_is_documented():
    read = re.findall(r'(?:env|real)\.\w+\("(\w+)"', (DOCS.parent / "portal/settings.py").read_text())
    docs = "".join(page.read_text() for page in PAGES)
    assert {name for name in read if name not in docs} == {"TVWS_DEMO"}  # `tvws demo` sets it


def prose_of(page):
    """The page without its headings and its code."""
    text = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    return re.sub(r"`[^`]*`|^#.*", "", text, flags=re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_numbered_reading_links_to_its_own_heading(page):
    link = r"\[[Rr]eading\s(\d+)\]\((?:[\w./]*guidelines\.md)?#reading-\1\)"
    unlinked = re.sub(link, "", prose_of(page))
    assert re.findall(r"\b[Rr]eadings?\s+\d+", unlinked) == []


ABBREVIATIONS = {
    "NBC": "National Broadcasting Commission",
    "NCC": "Nigerian Communications Commission",
    "PAWS": "Protocol to Access White-Space Databases",
    "EIRP": "equivalent isotropically radiated power",
    "ERP": "effective radiated power",
    "HAAT": "height above average terrain",
}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_abbreviations_are_spelt_out_at_first_use(page):
    text = " ".join(prose_of(page).split())
    for short, long in ABBREVIATIONS.items():
        if first := re.search(rf"\b{short}\b", text):
            assert text[: first.start()].lower().endswith(f"{long.lower()} ("), short


def test_every_clause_links_to_its_code_or_says_that_it_has_none():
    """`test_links_lead_somewhere` checks that the files exist."""
    rows = re.findall(r"^\| (\d.*?) \| .* \| (.*) \|$", (DOCS / "guidelines.md").read_text(), re.MULTILINE)
    assert {int(section) for clauses, _ in rows for section in re.findall(r"\d+", clauses)} == {*range(1, 15)}
    for clauses, code in rows:
        assert re.search(r"\]\(\.\./[\w/]+\.py\)", code) or code.startswith("No code: "), clauses


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_name_is_defined_in_the_file_that_is_linked_for_it(page):
    for name, path in re.findall(r"`(\w+)`\s+in\s+\[[^]]*\]\(([^)]*\.py)\)", page.read_text()):
        source = (page.parent / path).read_text()
        assert re.search(rf"^(def |class )?{name}\b", source, re.MULTILINE), (name, path)


def test_the_diagram_of_statuses_is_the_workflow_table():
    page = (DOCS / "statuses.md").read_text()
    diagram = re.search(r"```mermaid\n(.*?)```", page, re.DOTALL)[1]
    drawn = re.findall(r"(\w+) --> (\w+)(?:: (.*))?", diagram)
    tabled = [(source, row.target, row.action) for row in TRANSITIONS for source in row.sources]
    assert sorted(drawn) == sorted(tabled)
    assert dict(re.findall(r"^ +(\w+): (.*)", diagram, re.MULTILINE)) == dict(Status.choices)
    assert [label for label in Status.labels if f"\n| {label} |" not in page] == []
