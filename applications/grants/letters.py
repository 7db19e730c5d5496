"""The grant as a schedule of devices, and as a PDF."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from applications import formatting as words
from applications.business_days import day_of
from applications.casework import cases
from applications.grants import recomputing
from applications.models import Allocation, Application, Device, Grant
from applications.workflow import ENDED_EARLY, Status
from portal.letters import as_pdf
from portal.mail.models import Outgoing

LONGEST_TABLE = 100
LINES_A_PAGE = 45


@dataclass(frozen=True)
class Line:
    """Channels that one device may use on the same terms. A device with none has one empty line."""

    device: Device
    channels: tuple[int, ...] = ()
    eirp_dbm: float | None = None
    ends_on: date | None = None
    is_cut_short: bool = False
    is_valid_today: bool = False


def schedule(grant: Grant) -> list[Line]:
    application = grant.application
    today = timezone.localdate()
    terms: dict[int, dict[tuple[float, date, bool], list[int]]] = defaultdict(lambda: defaultdict(list))
    rows = Allocation.objects.filter(grant=grant).order_by("ends_on", "channel")
    for device_id, channel, eirp_dbm, ends_on, cut_by in rows.values_list(
        "device", "channel", "eirp_dbm", "ends_on", "cut_by"
    ):
        terms[device_id][eirp_dbm, ends_on, cut_by is not None].append(channel)

    lines = []
    stands = application.status == Status.GRANTED
    last_day = date.max
    if application.status in ENDED_EARLY and (end := cases.outcome(application)):
        last_day = day_of(end.at)
    for device in Device.objects.filter(version=application.version_id or 0).defer("location"):
        lines += [
            Line(
                device,
                tuple(channels),
                eirp_dbm,
                min(ends_on, last_day),
                cut and ends_on <= last_day,
                stands and today <= ends_on,
            )
            for (eirp_dbm, ends_on, cut), channels in terms[device.pk].items()
        ] or [Line(device)]
    return lines


def grant_pdf(grant: Grant, *, supersedes: Application | None = None) -> bytes:
    lines = schedule(grant)
    context = {
        "grant": grant,
        "application": grant.application,
        "applicant": grant.application.particulars.applicant,
        "schedule": lines,
        "annex": list(_annex(lines)) if len(lines) > LONGEST_TABLE else [],
        "supersedes": supersedes,
        "planner": recomputing.planner_of(grant),
    }
    return as_pdf("applications/letters/grant.html", grant.verify_url, **context)


def _annex(lines: list[Line]) -> Iterator[str]:
    """A long schedule as pages of aligned text.

    As a table, 5,000 devices take WeasyPrint over a minute and a gigabyte.
    """
    rows = [("No.", "Latitude, longitude", "State", "Channels", "Max. EIRP", "Last day", "Device")]
    for line in lines:
        device = line.device
        place = f"{words.value('latitude', device.latitude)}, {words.value('longitude', device.longitude)}"
        terms = (
            words.runs(line.channels) or "None",
            words.value("eirp_dbm", line.eirp_dbm),
            str(line.ends_on or ""),
        )
        rows.append((str(device.number), place, device.state, *terms, f"{device.brand} {device.model}"))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    heading, *body = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    for start in range(0, len(body), LINES_A_PAGE):
        yield "\n".join([heading, *body[start : start + LINES_A_PAGE]])


def as_sent(application: Application) -> bytes:
    """The grant's PDF exactly as the holder received it, taken from the sent mail and never regenerated."""
    sent = Outgoing.objects.filter(filing__application=application, filing__kind="granted")
    return bytes(sent.earliest("pk").attachment)
