"""What is special about importing stations and protected sites."""

from collections import defaultdict
from typing import Any

from portal.tables.exporting import as_record
from portal.tables.importing import Fault, Reader, Values
from registry.geography import _map_files
from registry.registers import changes
from registry.registers._importer import Finding, Importer, Listed, Source
from registry.registers.register import Register
from registry.stations import _audit, _freeing, _itu_notices
from registry.stations._review import Review
from registry.stations.models import Station

LISTED = 500
MAPPED = 1000


class SiteImporter(Importer):
    def open(self, content: bytes) -> Source:
        if _map_files.is_map_file(content):
            return Source(_map_files.sheets_in(content))
        return super().open(content)

    def review(self, register: Register, rows: list[Listed], reader: Reader) -> list[Listed]:
        Review(register, rows, reader).of_positions()
        return rows

    def preview(self, register: Register, difference: changes.Difference) -> dict[str, Any]:
        freeing = self._gone(register, difference)
        others = []
        for old, new in difference.changed:
            lines = changes.described(register, old, new)
            if how := self._frees(old, new):
                freeing.append([register.label(new), how, lines])
            else:
                others.append([register.label(new), lines])
        return {
            "freeing": freeing[:LISTED],
            "freeing_count": len(freeing),
            "other_changes": others[:LISTED],
            "other_count": len(others),
        }

    def _gone(self, register: Register, difference: changes.Difference) -> list[list[Any]]:
        return [[register.label(old), "Gone", []] for old in difference.removed]

    def _frees(self, old: Values, new: Values) -> str:
        return _freeing.of_site(old, new)


class StationImporter(SiteImporter):
    def open(self, content: bytes) -> Source:
        if not _itu_notices.is_notices(content):
            return super().open(content)
        notices = _itu_notices.read_notices(content)
        stored = Station.objects.current().filter(site_id__in=notices.withdrawn)
        keys = dict(stored.values_list("key", "site_id"))
        unknown = [
            Fault(line, "", "The assignment that it replaces is not in the register, so none is removed.")
            for site_id, line in notices.withdrawn.items()
            if site_id not in keys.values()
        ]
        return Source(
            [notices.sheet], notices.notes + unknown, is_list_of_changes=True, withdrawn_keys=set(keys)
        )

    def review(self, register: Register, rows: list[Listed], reader: Reader) -> list[Listed]:
        review = Review(register, rows, reader)
        review.of_positions()
        review.of_stations()
        return review.rows

    def preview(self, register: Register, difference: changes.Difference) -> dict[str, Any]:
        blank = register.blank()
        before = [*difference.removed, *(old for old, _ in difference.changed)]
        after = [
            *(new for _, new in difference.changed),
            *(blank | each for each in difference.added[:MAPPED]),
        ]
        dates: list[Any] = list(Station.objects.current().values("on_air_from", "on_air_until"))
        on_air_now = sum(map(_freeing.is_on_air, dates))
        leaving = sum(map(_freeing.is_on_air, before))
        coming = sum(map(_freeing.is_on_air, [*difference.added, *(new for _, new in difference.changed)]))
        return super().preview(register, difference) | {
            "on_air": {
                "now": on_air_now,
                "after": on_air_now - leaving + coming,
                "listed": len(dates) - len(difference.removed) + len(difference.added),
            },
            "mapped": {
                "before": [as_record(register.columns, each) for each in before[:MAPPED]],
                "after": [as_record(register.columns, each) for each in after[:MAPPED]],
            },
        }

    def _gone(self, register: Register, difference: changes.Difference) -> list[list[Any]]:
        """The preview's lines for removed stations. A renamed one is listed too, with what replaces it."""
        added = defaultdict(list)
        for new in difference.added:
            added[new["channel"], round(new["latitude"], 1)].append(new)
        gone = []
        for old in difference.removed:
            nearby = added[old["channel"], round(old["latitude"], 1)]
            heirs = [register.blank() | new for new in nearby if _freeing.is_same_transmitter(old, new)]
            lines = [f"Added in its place: {register.label(new)}" for new in heirs[:1]]
            gone.append([register.label(old), "Gone", lines])
        return gone

    def _frees(self, old: Values, new: Values) -> str:
        return _freeing.of_station(old, new)

    def findings(self, register: Register) -> list[Finding]:
        return _audit.findings(register)
