"""Find stored stations that may be wrong, by running the import's checks and by rereading their files."""

from collections.abc import Iterator

from django.core.cache import cache

from portal.tables.importing import Fault, Values
from portal.text import quoted
from registry.registers import changes, planning
from registry.registers._importer import Finding
from registry.registers.models import Import, Stamp
from registry.registers.register import Register
from registry.stations import _doubts

CHECKS = (
    _doubts.swapped,
    _doubts.misplaced,
    _doubts.whole_degrees,
    _doubts.unlikely_power,
    _doubts.above_the_sea,
    _doubts.said_to_be_on_air,
)
KEPT_S = 24 * 3600


def findings(register: Register) -> list[Finding]:
    """The stored stations that may be wrong. Cached for a day, or until an edit or an accepted import."""
    token = Stamp.objects.filter(subject=register.name).values_list("token", flat=True).first()
    accepted = Import.objects.filter(register=register.name, status__in=Import.ACCEPTED)
    key = f"findings:{register.name}:{token}:{accepted.count()}"
    return cache.get_or_set(key, lambda: _findings(register), KEPT_S) or []


def _findings(register: Register) -> list[Finding]:
    names = [column.name for column in register.columns]
    stored = list(register.entries().values("pk", "key", "added_in", "is_edited", *names))
    doubts = [*_by_their_files(register, stored), *_by_their_values(stored)]
    return [Finding(entry["pk"], register.label(entry), message) for entry, message in doubts]


def _by_their_values(stored: list[Values]) -> Iterator[tuple[Values, str]]:
    for check in CHECKS:
        for index, message in check(stored).items():
            yield stored[index], message
    for entry in stored:
        if entry["haat_m"] == 0:
            yield (
                entry,
                "Its HAAT is 0, which lists write for “not known”. It is calculated as a real height.",
            )


def _by_their_files(register: Register, stored: list[Values]) -> Iterator[tuple[Values, str]]:
    """Reread the files that release 0.1.0 loaded, and yield each station that today's reader doubts.

    Files older than the last whole list accepted under today's rules are skipped.
    """
    accepted = Import.objects.filter(register=register.name, status__in=Import.ACCEPTED)
    strict = accepted.filter(report__has_key="rules")
    confirmed = strict.filter(keep_missing=False).order_by("pk").only("pk").last()
    by_version: dict[int, list[Values]] = {}
    for entry in stored:
        if not entry["is_edited"]:
            by_version.setdefault(entry["added_in"], []).append(entry)
    loose = accepted.exclude(pk__in=strict).filter(version__number__in=by_version)
    for run in loose.filter(pk__gt=confirmed.pk if confirmed else 0).select_related("version").iterator(1):
        assert run.version is not None
        yield from _read_again(register, run, by_version[run.version.number])


def _read_again(register: Register, run: Import, entries: list[Values]) -> Iterator[tuple[Values, str]]:
    # Not its matched columns: the form for those came filled in with the release's own guesses.
    choices = {"answers": run.report.get("choices", {}).get("answers", {})}
    today = planning.plan(register, bytes(run.content), choices)
    source = f"Its file, {quoted(run.name)},"
    if not today.is_sound:
        first = (
            today.errors[0]
            if today.errors
            else Fault(None, today.questions[0].column, today.questions[0].text)
        )
        cause = str(first).splitlines()[0]
        yield from ((entry, f"{source} would not be taken as it is today. {cause}") for entry in entries)
        return
    differing = {
        register.key(old): changes.described(register, old, new) for old, new in today.difference.changed
    }
    for entry in entries:
        if entry["key"] not in today.rows:
            yield entry, f"{source} no longer reads as having this station, or has it at another place."
        elif lines := [each for each in differing.get(entry["key"], ()) if ": empty → " not in each]:
            yield entry, f"{source} reads otherwise today. {'; '.join(lines)[:300]}."
