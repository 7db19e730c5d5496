"""Records that the site or the SMTP receiver is up, so that an outage extends applicants' deadlines.

Any break counts as an outage, however short: a mail server that is turned away once may not come back until
after the deadline (reading 6 in docs/guidelines.md).
"""

import logging
import time
from dataclasses import dataclass
from typing import NoReturn

from django.db import Error, connection

from portal.models import Heartbeat

logger = logging.getLogger(__name__)

WEB = "web"
EVERY_S = 30


@dataclass
class Pulse:
    name: str
    was_broken: bool = True  # so the first beat after a start records the downtime as an outage

    def beat(self) -> None:
        try:
            Heartbeat.beat(self.name, after_break=self.was_broken)
            self.was_broken = False
        except Error as error:
            logger.warning("The %s heartbeat could not be recorded: %s", self.name, error)
            self.was_broken = True
        finally:
            connection.close()

    def keep_beating(self) -> NoReturn:
        while True:
            time.sleep(EVERY_S)
            self.beat()
