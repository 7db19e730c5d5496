"""Django's SMTP backend, except that it reports recipients whom the server turned away."""

import smtplib
from typing import Any

from django.core.mail.backends.smtp import EmailBackend


class PartlyRefused(smtplib.SMTPRecipientsRefused):
    """The server refused some recipients. The others have the mail, so it must not be sent again."""


class RelayBackend(EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        class Connection(super().connection_class):  # type: ignore[misc]
            def sendmail(self, *args: Any, **kwargs: Any) -> None:
                if refused := super().sendmail(*args, **kwargs):
                    raise PartlyRefused(refused)

        return Connection
