"""The import paths of released modules that have moved. Each old path gives the very same module.

The project's own code uses only the new paths. `applications.review` is now a package, and hands on the old
module's names itself.
"""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "applications.authorisations": "applications.casework.authorisations",
    "applications.cases": "applications.casework.cases",
    "applications.clocks": "applications.casework.deadlines",
    "applications.closing": "applications.grants.closing_date",
    "applications.delivery": "applications.review.delivery",
    "applications.describing": "applications.formatting",
    "applications.displacement": "applications.grants.displacement",
    "applications.findings": "applications.review.findings",
    "applications.granting": "applications.grants.granting",
    "applications.highlighting": "applications.intake.highlighting",
    "applications.holding": "applications.intake.suggestions",
    "applications.holidays": "applications.casework.holidays",
    "applications.letters": "applications.grants.letters",
    "applications.mailroom": "applications.intake.mailroom",
    "applications.notices": "applications.casework.notices",
    "applications.oversight.concerns": "applications.oversight.health_checks",
    "applications.oversight.figures": "applications.oversight.statistics",
    "applications.ownership": "applications.casework.ownership",
    "applications.proposals": "applications.grants.proposals",
    "applications.reading.blanks": "applications.reading.blank_forms",
    "applications.reading.scanning.apportioning": "applications.reading.scanning.per_device",
    "applications.reading.scanning.digressions": "applications.reading.scanning.unrelated_blocks",
    "applications.reading.scanning.stationery": "applications.reading.scanning.letterheads",
    "applications.reading.settling": "applications.reading.reconciling",
    "applications.recomputing": "applications.grants.recomputing",
    "applications.submission": "applications.intake.submission",
    "applications.suspects": "applications.grants.interference",
    "applications.terms": "applications.grants.terms",
    "portal.mail.automatic": "portal.mail.auto_replies",
    "portal.mail.relay": "portal.mail.smtp_backend",
    "portal.mail.scans": "portal.mail.pdf_pages",
    "portal.operations.archive": "portal.operations.backup_file",
    "portal.operations.fitness": "portal.operations.preflight",
    "portal.operations.traffic": "portal.operations.request_logs",
    "portal.pulse": "portal.heartbeat",
    "portal.tables.whole": "portal.tables.small_tables",
    "registry.administrators.copying": "registry.administrators.feed_import",
    "registry.administrators.examination.paper": "registry.administrators.examination.checks",
    "registry.administrators.examination.sittings": "registry.administrators.examination.scheduling",
    "registry.administrators.outbound": "registry.administrators.http_client",
    "registry.administrators.procedure": "registry.administrators.designation",
    "registry.administrators.records": "registry.administrators.feed",
    "registry.administrators.sealing": "registry.administrators.signing",
    "registry.availability.national": "registry.availability.national_map",
    "registry.devices.oversight": "registry.devices.regulator_views",
    "registry.devices.samples": "registry.paws.samples",
    "registry.devices.upkeep": "registry.devices.maintenance",
    "registry.equipment.bars": "registry.equipment.blocks",
    "registry.geography.land": "registry.geography.builtin_map",
    "registry.paws.cards": "registry.paws.jcard",
    "registry.paws.reading": "registry.paws.parsing",
    "registry.paws.state": "registry.paws.caching",
    "registry.paws.writing": "registry.paws.responses",
    "registry.registers.catalogue": "registry.catalogue",
    "registry.spectrum.choosing": "registry.spectrum.selection",
    "registry.stations.mapping": "registry.stations.geojson",
}


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # Python hands the importer whatever is in `sys.modules` once this returns.
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])


sys.meta_path.append(_OldPaths())
