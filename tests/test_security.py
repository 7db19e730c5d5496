"""What must hold on every page."""

import csv
import io
from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from django.apps import apps
from django.db import connection, models
from pypdfium2 import PdfDocument

from applications.intake import submission
from applications.models import Source
from portal import letters
from portal.accounts.models import Role
from tests import given
from tests.test_permissions import ROLES, ROWS
from tests.world import url_of

HOSTILE = """='"></textarea><x-hostile onclick=a>{{ 7|add:7 }}"""
# What the portal makes or picks from a list, and nobody types.
NOT_TYPED = """key token digest reference status action kind register state email contact sender approval_key
    licence_key serial_key holder_key fingerprint area device_type role technology polarisation origin
    idempotency_key password"""


def poison_every_typed_field():
    own = [
        each
        for each in apps.get_models()
        if each._meta.app_label in ("applications", "registry", "accounts", "mail")
    ]
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET LOCAL session_replication_role = replica")
        for model in own:
            for field in model._meta.fields:
                is_text = isinstance(field, models.CharField | models.TextField) and not field.choices
                is_typed = field.name not in NOT_TYPED.split() and not field.primary_key
                if is_text and is_typed and (field.max_length or 99) >= len(HOSTILE):
                    cursor.execute(f'UPDATE {model._meta.db_table} SET "{field.column}" = %s', [HOSTILE])
        cursor.execute("SET LOCAL session_replication_role = origin")


def test_hostile_text_stays_text_and_downloads_stay_private(world, client, operator, manager):
    people = {"owner": operator, "manager": manager, "ncc": given.person(Role.NCC)}
    poison_every_typed_field()
    shown = 0
    for role, user in people.items():
        client.force_login(user)
        for method, route, *answers in ROWS:
            if method != "GET" or answers[ROLES.index(role)] != "ok" or route.startswith(("api", "schema")):
                continue
            response = client.get(url_of(route, world), {"q": HOSTILE} if route == "search" else {})
            assert response.status_code < 400, route
            kind, content = response.get("Content-Type", ""), response.getvalue().decode(errors="replace")
            if "attachment" in response.get("Content-Disposition", ""):
                assert "no-store" in response.get("Cache-Control", "") or answers[0] == "ok", route
                if "export" in route:
                    assert not [
                        cell for row in csv.reader(io.StringIO(content)) for cell in row if cell[:1] == "="
                    ]
            elif "html" in kind or "xml" in kind:
                assert "<x-hostile" not in content, route
                assert "unsafe" not in response["Content-Security-Policy"]
                assert "default-src 'none'" in response["Content-Security-Policy"]
                shown += "&lt;x-hostile" in content
    assert shown > 100


def test_a_letter_fetches_nothing(tmp_path, monkeypatch):
    (tmp_path / "secret.txt").write_text("Secret")
    page = (
        f'<link rel="attachment" href="file://{tmp_path}/secret.txt"><img src="file://{tmp_path}/secret.txt">'
    )
    monkeypatch.setattr(letters, "render_to_string", lambda *_: page)
    assert not PdfDocument(letters.as_pdf("any")).count_attachments()


@pytest.mark.parametrize(
    ("url", "allowed"),
    [
        ("/accounts/login/", 30),
        ("/accounts/signup/", 20),
        ("/report-interference/", 6),
        ("/databases/apply/", 6),
        ("/databases/claims/", 6),
        ("/channels/batch/", 6),
    ],
)
def test_open_forms_are_throttled(db, client, url, allowed):
    assert [client.post(url).status_code for _ in range(allowed + 1)] == [200] * allowed + [429]
    assert client.post(url, REMOTE_ADDR="127.0.0.2").status_code == 200


def test_guessing_a_password_locks_out_the_guesses(operator, client):
    for password in [*"12345", given.PASSWORD]:
        page = client.post("/accounts/login/", {"login": operator.email, "password": password})
    assert "Too many failed" in page.text


def test_hostile_text_stays_text_in_pdfs_and_the_workbook(client, reviewer):
    stated = replace(given.particulars(), applicant=replace(given.APPLICANT, name=HOSTILE))
    case = submission.submit(stated, Source.PAPER, actor=reviewer)
    given.granted(case, reviewer, until=date(2027, 2, 20))
    client.force_login(reviewer)
    for url in (f"/requests/{case}/grant.pdf", "/dashboard/2027-02.pdf"):
        text = PdfDocument(client.get(url).content)[0].get_textpage().get_text_range()
        assert HOSTILE.replace(" ", "") in "".join(text.split())
    book = openpyxl.load_workbook(io.BytesIO(client.get("/dashboard/2027-02.xlsx").content))
    assert book["Grants about to end"]["B2"].value == f"'{HOSTILE}"
