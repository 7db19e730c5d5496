"""The configured provider's webhooks. Anymail checks each post; the original bytes are taken here,
because its parsed message does not keep them."""

import json
from base64 import b64decode
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from importlib import import_module
from typing import Any

import requests
from anymail.signals import AnymailTrackingEvent, EventType
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from portal import links
from portal.mail import inbox, outbox
from portal.mail.models import Incoming, Outgoing
from portal.models import Heartbeat

NO_RAW_MESSAGE = "A post had no raw message"  # only a post that has one clears this error
BYTE_FOR_BYTE = "latin-1"  # one character for each byte, so a message survives the form parser unchanged
NEVER_ARRIVED = (EventType.BOUNCED, EventType.REJECTED, EventType.FAILED)
LONGEST_RETRY = timedelta(days=1)  # providers give up sooner, so an older time is not to be believed


@dataclass(frozen=True)
class Delivery:
    raw: bytes
    recipient: str
    received_at: datetime | None = None


def _bytes(text: str, is_base64: bool = False) -> bytes:
    return b64decode(text) if is_base64 else text.encode(errors="replace")


def _mailgun(request: HttpRequest) -> Iterator[Delivery]:
    is_multipart = request.content_type == "multipart/form-data"
    form = (request.POST if is_multipart else QueryDict(request.body, encoding=BYTE_FOR_BYTE)).dict()
    at = datetime.fromtimestamp(int(str(form["timestamp"])), UTC)
    believed = at if at > timezone.now() - LONGEST_RETRY else None
    yield Delivery(str(form["body-mime"]).encode(BYTE_FOR_BYTE), str(form.get("recipient", "")), believed)


def _postmark(request: HttpRequest) -> Iterator[Delivery]:
    event = json.loads(request.body)
    yield Delivery(_bytes(event["RawEmail"]), event.get("OriginalRecipient", ""))


def _postal(request: HttpRequest) -> Iterator[Delivery]:
    event = json.loads(request.body)
    yield Delivery(_bytes(event["message"], event.get("base64", False)), event.get("rcpt_to", ""))


def _sparkpost(request: HttpRequest) -> Iterator[Delivery]:
    for wrapped in json.loads(request.body):
        if event := wrapped["msys"].get("relay_message"):  # its test post has none
            content = event["content"]
            yield Delivery(
                _bytes(content["email_rfc822"], content["email_rfc822_is_base64"]), event["rcpt_to"]
            )


ORIGINALS: dict[str, Callable[[HttpRequest], Iterator[Delivery]]] = {
    "mailgun": _mailgun,
    "postal": _postal,
    "postmark": _postmark,
    "sparkpost": _sparkpost,
}


def _provider_view(*kinds: str) -> Any:
    """Anymail's view class for the configured provider. Without a provider and its secret there is none."""
    if settings.MAIL_PROVIDER and settings.ANYMAIL.get("WEBHOOK_SECRET"):
        module = import_module(f"anymail.webhooks.{settings.MAIL_PROVIDER}")
        for name, view in vars(module).items():
            if name.endswith(tuple(f"{kind}WebhookView" for kind in kinds)):
                return view
    raise Http404


def _refusal(why: str) -> HttpResponse:
    """A 400 response, which makes every provider retry. After 403 or 406 some give the message up."""
    return HttpResponse(why, content_type="text/plain", status=400)


@login_not_required
@csrf_exempt
@require_http_methods(["POST", "HEAD"])
def inbound(request: HttpRequest) -> HttpResponse:
    if settings.MAIL_PROVIDER not in ORIGINALS:
        raise Http404
    checker = _provider_view("Inbound")()
    if request.method == "HEAD":
        return HttpResponse()
    if request.content_type == "multipart/form-data":
        request.encoding = BYTE_FOR_BYTE
    checker.run_validators(request)
    try:
        deliveries = list(ORIGINALS[settings.MAIL_PROVIDER](request))
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        Heartbeat.fail(Incoming.Way.WEBHOOK, f"{NO_RAW_MESSAGE} ({error!r}). Set the provider to send it.")
        return _refusal("The post does not hold the raw message.")
    for each in deliveries:
        inbox.store(
            each.raw, Incoming.Way.WEBHOOK, received_at=each.received_at, envelope_to=[each.recipient]
        )
    Heartbeat.beat(Incoming.Way.WEBHOOK)
    return HttpResponse()


@login_not_required
@csrf_exempt
def tracking(request: HttpRequest) -> HttpResponse:
    return _provider_view("Tracking", "Combined").as_view()(request)


def note_delivery(event: AnymailTrackingEvent, **_: Any) -> None:
    """Record a bounce that the provider reports by webhook. A deferral is only a delay, and is ignored."""
    if event.event_type in NEVER_ARRIVED and (provider_id := outbox.plain_id(event.message_id)):
        for outgoing in Outgoing.objects.filter(provider_id=provider_id):
            outbox.record_bounce(outgoing, f"{event.recipient}: {event.mta_response or event.description}")


def probe() -> None:
    """Call our own webhook and record its heartbeat, to tell "no mail came" from "the webhook is down"."""
    try:
        requests.head(links.absolute("mail_webhook"), timeout=20).raise_for_status()
    except OSError as error:
        Heartbeat.fail(Incoming.Way.WEBHOOK, str(error))
    else:
        if not Heartbeat.objects.filter(name=Incoming.Way.WEBHOOK, error__startswith=NO_RAW_MESSAGE).exists():
            Heartbeat.beat(Incoming.Way.WEBHOOK)
