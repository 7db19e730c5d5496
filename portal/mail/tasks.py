"""Celery tasks that fetch, read and send mail."""

from portal.celery import app
from portal.mail import imap, inbox, outbox, webhooks


@app.task
def read_inbox() -> None:
    inbox.read_waiting()


@app.task
def send_outbox() -> None:
    outbox.send_waiting()


@app.task
def poll_mailbox() -> None:
    imap.poll()


@app.task
def probe_webhook() -> None:
    webhooks.probe()
