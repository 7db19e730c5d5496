"""Polling NBC's existing mailbox. It is opened read-only and followed by UID, so staff can still use it."""

import logging
import ssl
from contextlib import suppress
from datetime import date, timedelta
from urllib.parse import unquote, urlsplit

import requests
from django.conf import settings
from django.core.cache import cache
from django.utils import timezone
from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError

from portal.mail import inbox
from portal.mail.models import Incoming, MailboxPosition
from portal.models import Heartbeat

logger = logging.getLogger(__name__)

TIMEOUT_S = 60
KEPT_WHOLE = 4  # times the size limit; of a larger message only the start is copied, and the mailbox keeps it


class NoToken(Exception):
    pass


def poll() -> None:
    """Store what is new. The heartbeat says that everything up to its time has been stored."""
    started_at = timezone.now()
    try:
        client = _connect()
        try:
            stuck = _store_new(client)
        finally:
            with suppress(OSError, IMAPClientError):
                client.logout()
    except (OSError, IMAPClientError, NoToken) as error:
        logger.warning("Could not poll the mailbox: %s", error)
        Heartbeat.fail(Incoming.Way.IMAP, str(error))
        return
    if stuck:
        Heartbeat.fail(Incoming.Way.IMAP, f"The server will not hand over the messages with UID {stuck}.")
    else:
        Heartbeat.beat(Incoming.Way.IMAP, started_at)


def _connect() -> IMAPClient:
    """`imaps://` is TLS from the start, and `imap://` must offer STARTTLS. Nothing is ever sent in clear."""
    url = urlsplit(settings.IMAP_URL)
    context = ssl.create_default_context(cafile=settings.IMAP_CA_FILE or None)
    client = IMAPClient(
        url.hostname, url.port, ssl=url.scheme == "imaps", ssl_context=context, timeout=TIMEOUT_S
    )
    client.normalise_times = False
    try:
        if url.scheme != "imaps":
            client.starttls(context)
        if settings.IMAP_OAUTH2:
            client.oauth2_login(unquote(url.username or ""), _access_token())
        else:
            client.login(unquote(url.username or ""), unquote(url.password or ""))
    except Exception:
        cache.delete("imap-token")
        with suppress(OSError):
            client.shutdown()
        raise
    return client


def _access_token() -> str:
    if token := cache.get("imap-token"):
        return token
    form = dict(settings.IMAP_OAUTH2)
    form["grant_type"] = "refresh_token" if "refresh_token" in form else "client_credentials"
    response = requests.post(form.pop("token_url"), form, timeout=TIMEOUT_S)
    answer = response.json()
    if "access_token" not in answer:
        raise NoToken(f"No OAuth2 token was given: {answer.get('error_description') or answer.get('error')}")
    cache.set("imap-token", answer["access_token"], int(answer.get("expires_in", 0)) - TIMEOUT_S)
    return answer["access_token"]


def _store_new(client: IMAPClient) -> list[int]:
    """Store the new messages, and return the UIDs that could not be fetched, for the next poll to retry."""
    url = urlsplit(settings.IMAP_URL)
    folder = unquote(url.path.lstrip("/")) or "INBOX"
    validity = client.select_folder(folder, readonly=True)[b"UIDVALIDITY"]
    position, _ = MailboxPosition.objects.get_or_create(mailbox=f"{url.username}@{url.hostname}/{folder}")
    since = settings.IMAP_SINCE or position.first_polled_on
    if (position.validity, position.since) != (validity, since):  # start again: `store` skips what we have
        position.validity = validity
        position.since = since
        position.last_uid = 0
        position.stuck = []

    # The server's idea of a day is not Lagos's, so ask for one more and compare the times ourselves.
    found = client.search(["UID", f"{position.last_uid + 1}:*", "SINCE", since - timedelta(days=1)])
    new = sorted(uid for uid in found if uid > position.last_uid)  # "n:*" always includes the last message
    for uid in [*position.stuck, *new]:
        position.stuck = [each for each in position.stuck if each != uid]
        try:
            _store(client, uid, since)
        except IMAPClientAbortError:
            raise
        except IMAPClientError:
            position.stuck.append(uid)
        position.last_uid = max(position.last_uid, uid)
        position.save()
    position.save()
    return position.stuck


def _store(client: IMAPClient, uid: int, since: date) -> None:
    most = settings.MAIL_MAX_BYTES * KEPT_WHOLE
    parts = client.fetch([uid], ["INTERNALDATE", f"BODY.PEEK[]<0.{most}>"]).get(uid)
    if parts is None:  # someone has just deleted it
        return
    raw = next((value for name, value in parts.items() if name.startswith(b"BODY[]")), None)
    if raw is None:
        raise IMAPClientError("No body")
    arrived_at = parts.get(b"INTERNALDATE") or timezone.now()
    if timezone.localdate(arrived_at) >= since:
        inbox.store(raw, Incoming.Way.IMAP, received_at=arrived_at)
