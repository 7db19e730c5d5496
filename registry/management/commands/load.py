"""`tvws load`: import a register, or data for the calculation, from a file."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import transaction

from portal.errors import Refused
from portal.files import naming_the_file
from portal.tables._notations import readable_columns
from portal.tables.exporting import as_record
from portal.tables.importing import Fault, Question
from portal.tables.records import MAX_BYTES
from registry.availability import _questions, _rasters, loading
from registry.catalogue import REGISTERS
from registry.registers import imports
from registry.registers.models import Import
from registry.registers.planning import Plan

ERRORS_SHOWN = 50
TILES = (*_rasters.SUFFIXES, ".zip")

_ASK_ACCURACY = (
    "How far may these boundaries be from the true line? Until you say, answers near the border warn that it "
    f"may be coarse. Load them again with --answer {_questions.ACCURACY}=1, or whatever the distance is."
)


def _pair(text: str) -> tuple[str, str]:
    name, value = text.split("=", 1)
    return name.strip(), value.strip()


def _as_fault(question: Question) -> Fault:
    meanings = [f"  {key}: {text}" for key, text in question.options.items() if key != text]
    how = f"Add --answer {question.key}={'|'.join(question.options)}"
    if not meanings:
        return Fault(None, question.column, f"{question.text} {how}")
    return Fault(None, question.column, "\n".join([question.text, *meanings, how]))


class Command(BaseCommand):
    help = "Load a whole register, or data for the calculation. It is applied entirely or not at all."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=[*REGISTERS, *map(str, loading.KINDS)])
        parser.add_argument(
            "file", type=Path, help="a table or a map; for terrain, a tile, a zip or a folder"
        )
        parser.add_argument(
            "--dry-run", action="store_true", help="say what would change, and change nothing"
        )
        parser.add_argument(
            "--json", action="store_true", help="print the rows as read, the errors and the flags"
        )
        parser.add_argument(
            "--keep-missing", action="store_true", help="keep entries that the file does not list"
        )
        parser.add_argument("--column", type=_pair, action="append", default=[], metavar="FIELD=HEADING")
        parser.add_argument("--answer", type=_pair, action="append", default=[], metavar="QUESTION=ANSWER")

    def handle(self, *args: Any, kind: str, file: Path, dry_run: bool, **options: Any) -> None:
        if kind in loading.KINDS:
            self.load_datasets(kind, file, dry_run, as_json=options["json"], answers=dict(options["answer"]))
            return
        choices = {"mapping": dict(options["column"]), "answers": dict(options["answer"])}
        names = [column.name for column in readable_columns(REGISTERS[kind].columns)]
        if unknown := choices["mapping"].keys() - set(names):
            raise CommandError(f"There is no field {', '.join(unknown)}. The fields are {', '.join(names)}.")
        with naming_the_file(file), file.open("rb") as opened:
            content = opened.read(MAX_BYTES + 1)
        run = Import(register=kind, origin=Import.Origin.COMMAND, name=file.name[:200], content=content)
        run.choices = choices
        run.keep_missing = options["keep_missing"]
        with transaction.atomic():
            plan = imports.work_through(run, self.progress, unattended=not dry_run)
            if dry_run or not plan.is_sound:
                transaction.set_rollback(True)
            else:
                run.save()

        errors = plan.errors + [_as_fault(each) for each in plan.questions]
        self.stdout.write(self.as_json(plan, errors) if options["json"] else self.summary(run, dry_run))
        if errors:
            lines = [str(each) for each in errors[:ERRORS_SHOWN]]
            if len(errors) > ERRORS_SHOWN:
                lines.append(f"And {len(errors) - ERRORS_SHOWN:,} more.")
            raise CommandError("\n".join(["Nothing was loaded.", *lines]))

    def load_datasets(
        self, kind: str, path: Path, dry_run: bool, *, as_json: bool, answers: dict[str, str] | None = None
    ) -> None:
        with transaction.atomic():
            rows, errors = self._load_each(kind, path, answers or {})
            transaction.set_rollback(dry_run or bool(errors))
        if kind == "boundaries" and not errors and _questions.ACCURACY not in (answers or {}):
            self.stderr.write(_ASK_ACCURACY, style_func=str)
        if as_json:
            self.stdout.write(json.dumps({"rows": rows, "errors": [*map(asdict, errors)]}))
        if errors:
            raise CommandError("\n".join(["Nothing was loaded.", *map(str, errors[:ERRORS_SHOWN])]))
        if not as_json:
            new = sum(bool(each["is_new"]) for each in rows)
            self.stdout.write(
                f"{'Dry run' if dry_run else 'Loaded'}: {new} new, {len(rows) - new} already in force."
            )

    def _load_each(
        self, kind: str, path: Path, answers: dict[str, str]
    ) -> tuple[list[dict[str, Any]], list[Fault]]:
        """Load a file, or each tile in a folder, and return the results and the errors.

        Downloads of terrain come with other rasters, so in a folder those are left out and named.
        """
        files = [path]
        if path.is_dir():
            files = sorted(each for each in path.rglob("*") if each.suffix.lower() in TILES) or files
            answers = {}  # a person's word that it is terrain holds for one file only
        rows = []
        errors = []
        doubts = []
        for done, each in enumerate(files):
            self.progress("Loading", done, len(files))
            try:
                dataset = loading.load(kind, each, each.name, by=None, answers=answers)
            except _questions.NotLikeTerrain as doubt:
                how = f"If it is, load it by itself with --answer {_questions.IS_TERRAIN}=yes"
                doubts.append(Fault(None, "", f"{doubt} {how}"))
            except Refused as refusal:
                errors.append(Fault(None, "", str(refusal)))
            else:
                rows.append(
                    {"file": each.name, "is_new": bool(dataset), **(dataset.about if dataset else {})}
                )
        if not rows:
            return rows, errors + doubts
        for fault in doubts:
            self.stderr.write(f"Left out: {fault}", style_func=str)
        return rows, errors

    def progress(self, doing: str, done: int, total: int) -> None:
        if done:
            self.stderr.write(f"{doing}: {done:,} of {total:,}", style_func=str)

    def as_json(self, plan: Plan, errors: list[Fault]) -> str:
        rows = [as_record(plan.register.columns, row) for row in plan.rows.values()]
        flags = [
            {"column": c, "message": m, "rows": [*filter(None, at)]} for (c, m), at in plan.flags.items()
        ]
        return json.dumps({"rows": rows, "errors": [*map(asdict, errors)], "flags": flags})

    def summary(self, run: Import, dry_run: bool) -> str:
        if not run.report["is_sound"]:
            return ""
        lines = [
            ("{count:,} rows: {message}" if flag["rows"] else "{column} {message}").format(**flag).strip()
            for flag in run.report["flags"]
        ]
        counts = "{added:,} added, {changed:,} changed, {removed:,} removed, {same:,} the same".format(
            **run.report["counts"]
        )
        outcome = "Dry run" if dry_run else str(run.version or "Nothing to change")
        freeing = [
            f"{how}: {label}. {'; '.join(changes)}".strip()
            for label, how, changes in run.report.get("freeing", ())
        ]
        if on_air := run.report.get("on_air"):
            lines.append("On the air today: {after:,} of {listed:,} stations.".format(**on_air))
        return "\n".join([*freeing, *lines, *run.reasons, f"{outcome}: {counts}."])
