"""Invented administrators, and servers on loopback to stand for their databases."""

import io
import threading
from contextlib import contextmanager
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from django.test import Client

from portal.accounts import tokens
from portal.accounts.models import Role
from portal.mail.models import Outgoing
from registry.administrators import designation, signing
from tests import given

FUNCTIONS = ["repository", "registration", "queries"]


def applied(name="Invented Data Ltd"):
    user = given.person(Role.CANDIDATE, f"{name.split()[0].lower()}@example.org")
    particulars = {"name": name, "address": "Abuja", "phone": "+2348035550107", "functions": FUNCTIONS}
    return designation.apply(by=user, text="Our plan", documents=[("plan.pdf", b"%PDF")], **particulars)


def designated(manager, name="Invented Data Ltd", url="https://db.example.org/paws", key="ab" * 32):
    it = applied(name)
    designation.perform(
        "describe_service", it, by=it.members.get(), proposed_url=url, credential="", public_key=key
    )
    designation.perform("approve_address", it, by=manager, url=url)
    designation.perform("designate", it, by=manager, term_until=date(2028, 1, 31), functions=FUNCTIONS)
    return it


def certified(manager, *arguments, **options):
    it = designated(manager, *arguments, **options)
    it.examinations.create(url=it.approved_url, seed=1, passed=True, finished_at=it.steps.first().at)
    designation.perform("certify", it, by=manager)
    return it


def client_of(it):
    return Client(headers={"Authorization": f"Bearer {tokens.issue(it.members.get(), 'Feed')}"})


def pulled(client, since=""):
    response = client.get("/api/v1/feed/", {"since": since})
    return signing.Opened(io.BytesIO(response.getvalue()), "feed", [signing.public_key()])


def mails(words):
    return list(Outgoing.objects.filter(subject__contains=words).order_by("pk"))


@contextmanager
def server(answer):
    """`answer` is given the handler, to write whatever it likes."""

    class Handler(BaseHTTPRequestHandler):
        do_GET = do_POST = answer  # noqa: N815

        def reply(self, content, status=200, **headers):
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}/paws"
        running.shutdown()
