"""The monthly report, as a PDF and as a workbook."""

import io
from contextlib import suppress
from datetime import date

import openpyxl
from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils import timezone
from openpyxl.styles import Alignment, Font

from applications.business_days import DAY
from applications.models import Application
from applications.oversight.periods import Period
from applications.oversight.statistics import Figures, Table
from portal import letters
from portal.accounts.models import Role, User
from portal.mail import outbox
from portal.tables.exporting import guarded
from portal.text import one_line


def file_name(period: Period, suffix: str) -> str:
    return f"tvws-report-{period.name}.{suffix}"


def as_pdf(period: Period) -> bytes:
    figures = Figures(period)
    context = {"headlines": figures.headlines(), "counts": figures.counts(), "cases": figures.cases()}
    return letters.as_pdf("applications/oversight/report.html", period=period, **context)


def as_xlsx(period: Period) -> bytes:
    figures = Figures(period)
    book = openpyxl.Workbook()
    file = io.BytesIO()
    rows = [(label[0].upper() + label[1:], number) for label, number in figures.headlines().items()]
    summary = Table(
        "Summary", (str(period), "Figure"), rows, "Invented data, from the demo." if settings.DEMO else ""
    )
    book.remove(book.active)
    for table in (summary, *figures.counts(), *figures.cases()):
        sheet = book.create_sheet(table.title)
        sheet.append(table.headings)
        for row in table.rows:
            sheet.append([guarded(one_line(each)) if isinstance(each, str) else each for each in row])
        for column in sheet.columns:
            column[0].font = Font(bold=True)
            width = max(len(str(cell.value)) for cell in column)
            sheet.column_dimensions[column[0].column_letter].width = min(width, 50) + 4
            if isinstance(column[-1].value, int | float | date):
                column[0].alignment = Alignment(horizontal="right")
        sheet.freeze_panes = "A2"
        sheet.cell(1, len(table.headings) + 2, table.note or None)
    book.save(file)
    return file.getvalue()


FORMATS = {
    "pdf": (as_pdf, "application/pdf"),
    "xlsx": (as_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}


def send_monthly() -> None:
    """Send last month's report to the managers, unless it has already been sent."""
    period = Period.month_of(timezone.localdate().replace(day=1) - DAY)
    key = f"report {period.name}"
    managers = User.objects.at_nbc().filter(role=Role.MANAGER)
    was_in_use = Application.objects.filter(submitted_at__lte=period.moments[1]).exists()
    if outbox.has_sent(key) or not (was_in_use and managers):
        return
    body = outbox.render("applications/staff/report.txt", period=period)
    attachment = file_name(period, "pdf"), as_pdf(period)
    with suppress(IntegrityError), transaction.atomic():  # another worker may have just sent it
        to = [each.email for each in managers]
        outbox.queue(to, f"TV white spaces in {period}", body, attachment=attachment, key=key)
