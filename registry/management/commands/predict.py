"""`tvws predict`: print the field strength that a propagation model gives for each path in a table."""

import csv
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from portal.tables.exporting import guarded
from portal.tables.files import Unreadable
from registry.availability.planner import curves_in
from registry.spectrum import prediction
from registry.spectrum.curves import read_curves
from registry.spectrum.itm import LongleyRice
from registry.spectrum.rules import MODELS


class Command(BaseCommand):
    help = "Print each path's field strength for 1 kW ERP. Longley-Rice has its default settings."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--model", choices=MODELS, required=True)
        parser.add_argument(
            "--curves", type=Path, metavar="FILE", help="for P.1546; else those that NBC loaded"
        )
        parser.add_argument(
            "paths", type=Path, help="case, frequency_mhz, time_pct, distance_km, heff_m, ha_m, h2_m…"
        )

    def handle(self, *args: Any, model: str, curves: Path | None, paths: Path, **options: Any) -> None:
        try:
            rows = prediction.read_paths(paths.read_bytes())
            if model == "itm":
                fields = prediction.by_longley_rice(rows, LongleyRice())
            elif (tables := read_curves(curves.read_bytes()) if curves else curves_in()) is None:
                raise CommandError(
                    "P.1546 needs ITU's curves: give --curves FILE, or run `tvws load curves FILE`."
                )
            else:
                fields = prediction.by_p1546(rows, tables)
        except Unreadable as cause:
            raise CommandError(cause) from None
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}") from None
        writer = csv.writer(self.stdout, lineterminator="\n")
        writer.writerow(["case", "field_dbuv_m"])
        writer.writerows(
            [guarded(row["case"]), f"{field:.6f}"] for row, field in zip(rows, fields, strict=True)
        )
