"""`tvws channels`: print the power allowed on each channel at a place."""

import json
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from registry.availability import formats
from registry.availability.forms import DeviceForm, PlaceForm
from registry.availability.planner import Basis, NoAnswer, Planner


class Command(BaseCommand):
    help = "Print the greatest EIRP on each channel at a place, and what limits it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("latitude")
        parser.add_argument("longitude")
        parser.add_argument(
            "--height", metavar="M", help="of the antenna above the ground (30, or 1.5 for IoT)"
        )
        parser.add_argument("--type", choices=["fixed", "iot"])
        parser.add_argument("--emission-class", metavar="1-5", help="(5)")
        parser.add_argument("--gain", metavar="DBI", help="of the antenna, to get the conducted power")
        parser.add_argument("--uncertainty", metavar="M", help="of the place (0)")
        parser.add_argument("--until", metavar="DATE", help="the last day of use (in 180 days)")
        parser.add_argument(
            "--flat", action="store_true", help="take the ground as flat everywhere, for a study"
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        form = PlaceForm({name: options[name] for name in ("latitude", "longitude", *DeviceForm.base_fields)})
        if not form.is_valid():
            raise CommandError("\n".join(f"{name}: {errors[0]}" for name, errors in form.errors.items()))
        planner = Planner(Basis.current(), flat=options["flat"])
        try:
            answer = planner.ask(form.asked, anywhere=True)
        except NoAnswer as cause:
            raise CommandError(cause) from None
        record = formats.as_record(answer, planner)
        if options["json"]:
            self.stdout.write(json.dumps(record))
            return
        for each in answer.channels:
            power = "none" if each.eirp_dbm is None else f"{each.eirp_dbm:.1f} dBm"
            conducted = "" if each.conducted_dbm is None else f" ({each.conducted_dbm:.1f} conducted)"
            self.stdout.write(f"{each.channel}  {power:>9}{conducted}  {each.reason}")
        if answer.haat_m is not None:
            self.stdout.write(
                f"{'Rural' if answer.is_rural else 'Not rural'}. HAAT {answer.haat_m} m. {planner.model}."
            )
        self.stdout.write("\n".join(record["notes"]))
