"""The SMTP receiver. It relays nothing, and answers 250 only once the message is committed."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from aiosmtpd.smtp import SMTP, Envelope, Session
from django.conf import settings
from django.db import close_old_connections

from portal.heartbeat import EVERY_S, Pulse
from portal.mail import inbox
from portal.mail.models import Incoming

logger = logging.getLogger(__name__)


class Server(SMTP):
    line_length_limit = 25 * 2**20  # real senders break the limit of 1,000, and their mail still counts


class Receiver:
    def __init__(self) -> None:
        self.thread = ThreadPoolExecutor(max_workers=1)  # Django's database calls block
        self.pulse = Pulse(Incoming.Way.SMTP)

    async def handle_DATA(self, server: SMTP, session: Session, envelope: Envelope) -> str:  # noqa: N802
        raw = envelope.original_content or b""
        if envelope.mail_from in ("", "<>"):  # the surest mark of a bounce, which the last server records
            raw = b"Return-Path: <>\r\n" + raw
        if self.pulse.was_broken:
            await self.attempt(self.pulse.beat)
        if await self.attempt(lambda: inbox.store(raw, Incoming.Way.SMTP, envelope_to=envelope.rcpt_tos)):
            return "250 2.0.0 Stored"
        self.pulse.was_broken = True
        return "451 4.3.0 The message could not be stored. Try again later."

    async def attempt(self, work: Callable[[], Any]) -> bool:
        def in_thread() -> None:
            close_old_connections()
            work()

        try:
            await asyncio.get_running_loop().run_in_executor(self.thread, in_thread)
        except Exception:
            logger.exception("The receiver could not write to the database")
            return False
        return True

    async def serve(self, host: str, port: int) -> None:
        def protocol() -> Server:
            domain = settings.DEFAULT_FROM_EMAIL.rpartition("@")[2]
            limit = settings.MAIL_MAX_BYTES
            return Server(self, hostname=domain, ident="TVWS", data_size_limit=limit, enable_SMTPUTF8=True)

        server = await asyncio.get_running_loop().create_server(protocol, host, port, start_serving=False)
        async with server:
            while True:
                # The first beat records the outage before the mail that waited through it comes in.
                await self.attempt(self.pulse.beat)
                await server.start_serving()
                await asyncio.sleep(EVERY_S)
