import io
from datetime import date

import openpyxl
import pdfplumber
import pytest

from applications import sweep
from applications.models import Application
from applications.oversight import reports
from applications.oversight.periods import Period
from applications.oversight.statistics import Figures
from applications.review import decisions
from portal.mail.models import Outgoing
from tests import given


@pytest.fixture
def february(operator, reviewer, clock):
    """Four requests on Monday the 1st: granted that day, rejected on the 8th, abandoned, and lapsed."""
    granted, rejected, asked, _ = (given.web_case(operator) for _ in range(4))
    given.granted(granted, reviewer, until=date(2027, 3, 20))
    clock.to("2027-02-03 09:00")
    given.asked(asked, reviewer)
    clock.to("2027-02-08 09:00")
    decisions.reject(rejected, reviewer=reviewer, reasons="Invented")
    clock.to("2027-02-28 23:30")
    given.mail_case()
    clock.to("2027-03-01 00:30")  # still February in UTC
    given.web_case(operator)
    sweep.run()
    return Figures(Period.named("2027-02"))


def test_a_months_figures(february):
    assert list(february.headlines().values()) == [5, 1, 2, 1, 1, 0]
    assert dict(february.by_status().rows) == dict.fromkeys(
        ["Received", "Granted", "Rejected", "Deemed rejected", "Abandoned"], 1
    )
    assert february.by_state().rows == [("Plateau", 4, 1), ("Kano", 1, 0)]
    assert [count for _, count in february.time_to_respond().rows] == [1, 1, 1, 0, 0]
    assert [row for row in february.channel_use().rows if row[1]] == [(27, 1, 1), (28, 1, 1)]
    assert [row[2:] for row in february.ending().rows] == [(date(2027, 3, 20), "Not asked for")]
    assert [row[2:] for row in february.lapses().rows] == [(date(2027, 2, 15), "Nobody")]
    assert Figures(Period.last_twelve_months()).by_month().rows[-2:] == [
        ("February 2027", 5, 1, 1),
        ("March 2027 so far", 1, 0, 0),
    ]


def test_a_lapse_counts_before_any_sweep_has_recorded_it(case, clock):
    clock.to("2027-02-16 00:01")
    assert [row[0] for row in Figures(Period.named("2027-02")).lapses().rows] == [case.reference]


def test_the_reports_name_applicants_as_text_and_the_public_page_names_none(february, manager, client):
    Application.objects.update(applicant_name="=1+1 <b>Ltd</b>")
    for url in ("/statistics/", "/statistics.json"):
        page = client.get(url).content.decode()
        assert "Plateau" in page
        assert not [word for word in ("Ltd", "TVWS-2027", "operator@") if word in page]
    client.force_login(manager)
    book = openpyxl.load_workbook(io.BytesIO(client.get("/dashboard/2027-02.xlsx").content))
    assert (book["Summary"]["B2"].value, book["Lapses"]["B2"].data_type) == (5, "s")
    assert [client.get(f"/dashboard/{name}").status_code for name in ("2027-04.pdf", "2027-13.pdf")] == [
        404
    ] * 2

    reports.send_monthly()
    reports.send_monthly()
    mail = Outgoing.objects.get(subject="TV white spaces in February 2027", to=[manager.email])
    with pdfplumber.open(io.BytesIO(mail.attachment)) as pdf:
        assert "<b>Ltd</b>" in "".join(page.extract_text() for page in pdf.pages)
