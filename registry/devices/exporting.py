"""The devices as a table, and everything in the database as one archive (9(H)(i))."""

import json
import tempfile
import zipfile
from collections.abc import Iterator
from typing import IO

from django.db.models import QuerySet

from portal.tables.exporting import as_csv
from portal.tables.importing import Values
from portal.tables.kinds import Column, Text
from registry.catalogue import REGISTERS
from registry.devices import registration
from registry.devices.columns import COLUMNS
from registry.devices.models import Contact, Direction, Exchange, Radio, RadioEvent
from registry.equipment.models import Block
from registry.registers.changes import BATCH

FACTS = {
    "reference": "Reference",
    "organisation": "Organisation",
    "standing": "Standing",
    "answered_at": "Last answered",
    "channels_in_use": "Channels in use",
    "refusal": "Refusal",
    "flag_labels": "Flags",
}
EXPORTED = (*COLUMNS, *(Column(name, label, Text()) for name, label in FACTS.items()))


def rows(radios: QuerySet[Radio]) -> Iterator[Values]:
    for radio in (
        radios.select_related("organisation", "contact", "next_contact").defer("answer").iterator(BATCH)
    ):
        facts = {name: getattr(radio, name, radio) or "" for name in FACTS}
        texts = {k: "; ".join(map(str, v)) if isinstance(v, list) else str(v) for k, v in facts.items()}
        yield registration.particulars(radio) | texts


def everything() -> IO[bytes]:
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("devices.csv", as_csv(EXPORTED, rows(Radio.objects.order_by("pk"))))
        for name, register in REGISTERS.items():
            entries = register.entries().values(*(each.name for each in register.columns))
            archive.writestr(f"{name}.csv", as_csv(register.columns, entries.iterator(BATCH)))
        tables = {
            "history": RadioEvent,
            "answers": Exchange,
            "contacts": Contact,
            "blocks": Block,
            "directions": Direction,
        }
        for name, model in tables.items():
            with archive.open(f"{name}.jsonl", "w", force_zip64=True) as member:
                for row in model._default_manager.order_by("pk").values().iterator(BATCH):
                    member.write(json.dumps(row, default=str).encode() + b"\n")
    file.seek(0)
    return file
