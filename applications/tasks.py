"""The background tasks: the sweep, and housekeeping."""

from applications import sweep as timed_work
from applications.oversight import personal_data, reports
from portal.celery import app


@app.task
def sweep() -> None:
    timed_work.run()


@app.task
def keep_house() -> None:
    personal_data.forget_what_is_due()
    reports.send_monthly()
