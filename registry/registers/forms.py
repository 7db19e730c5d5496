"""Forms to edit, filter and import a register, with fields made from its columns."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.template.defaultfilters import linebreaksbr

from portal.forms import DateField
from portal.tables._notations import readable_columns
from portal.tables.importing import Values
from portal.tables.kinds import Choice, Column, Convention, Day, Text
from portal.tables.records import MAX_BYTES
from portal.text import clean
from registry.registers import changes
from registry.registers.models import EntryQuerySet, Import
from registry.registers.register import Register


def read_typed(column: Column, text: str) -> Any:
    """One value from a form or the API. It is in the column's own unit unless it names another."""
    text = clean(text).strip()
    value = column.kind.read(text, Convention(unit=column.kind.unit)) if text else column.kind.empty
    if column.required and column.is_empty(value):
        raise ValueError("This field is required.")
    return value


class ColumnField(forms.CharField):
    def __init__(self, column: Column, blank: str = "Not stated") -> None:
        self.column = column
        kind = column.kind
        widget: forms.Widget = forms.TextInput(
            {} if isinstance(kind, Text) or kind.empty is not None else {"class": "short"}
        )
        if isinstance(kind, Choice):
            widget = forms.Select(
                choices=[("", blank), *((str(v), words[0]) for v, words in kind.options.items())]
            )
        elif isinstance(kind, Day):
            widget = DateField.widget()
        super().__init__(label=column.heading, help_text=column.hint, required=column.required, widget=widget)

    def clean(self, value: Any) -> Any:
        try:
            return read_typed(self.column, super().clean(value))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class EntryForm(forms.Form):
    def __init__(self, data: Any, register: Register, values: Values) -> None:
        super().__init__(data)
        self.register = register
        for column in register.columns:
            value = values[column.name]
            self.fields[column.name] = ColumnField(column)
            self.initial[column.name] = str(value) if isinstance(column.kind, Choice) else column.write(value)

    def clean(self) -> None:
        if not self.errors:
            for name, message in changes.objections(self.register, dict(self.cleaned_data)):
                self.add_error(name, message)


class FilterForm(forms.Form):
    q = forms.CharField(label="Search", required=False, max_length=200, widget=forms.SearchInput)

    def __init__(self, data: Any, register: Register) -> None:
        super().__init__(data)
        self.register = register
        for name in register.filters:
            column = register.column(name)
            self.fields[name] = ColumnField(Column(name, column.label, column.kind), blank="Any")
        latest = register.latest_number()
        self.fields["version"] = forms.IntegerField(
            label="Past version",
            required=False,
            min_value=1,
            max_value=latest,
            error_messages={"max_value": f"The latest version is {latest}."},
        )

    def entries(self) -> EntryQuerySet:
        if not self.is_valid():
            return self.register.entries().none()
        chosen = self.cleaned_data
        entries = self.register.entries(chosen["version"]).search(chosen["q"])
        for name in self.register.filters:
            if not self.register.column(name).is_empty(chosen[name]):
                entries = self.register.narrow(entries, name, chosen[name])
        return entries


class UploadForm(forms.Form):
    file = forms.FileField(
        help_text="CSV, xlsx, xls, ods or JSON, up to 50 MB and 500,000 rows. Stations and sites may "
        "also be a map: GeoJSON, KML, KMZ, a GeoPackage or a zipped shapefile. Stations may be ITU's notices."
    )
    keep_missing = forms.BooleanField(
        label="It is only part of the register: keep the entries that it does not list", required=False
    )

    def clean_file(self) -> UploadedFile:
        if self.cleaned_data["file"].size > MAX_BYTES:
            raise forms.ValidationError(f"The file is larger than {MAX_BYTES // 2**20} MB.")
        return self.cleaned_data["file"]


class QuestionsForm(forms.Form):
    """The importer's open questions about a file, each as a set of radio buttons."""

    def __init__(self, data: Any, run: Import) -> None:
        super().__init__(data)
        self.run = run
        for question in run.report.get("questions", ()):
            label, _, details = question["text"].partition("\n")
            options = question["options"]
            self.fields[question["key"]] = forms.ChoiceField(
                label=": ".join(filter(None, (question["column"], label))),
                help_text=linebreaksbr(details, autoescape=True),
                choices=[(key, options[key]) for key in question.get("order", options)],
                widget=forms.RadioSelect,
            )

    def choices(self) -> dict[str, Any]:
        return self.run.choices | {"answers": self.run.choices.get("answers", {}) | self.cleaned_data}


class ColumnsForm(forms.Form):
    """Which of the file's columns holds each field."""

    def __init__(self, data: Any, register: Register, run: Import) -> None:
        super().__init__(data)
        self.used = run.report.get("choices", {})
        headings = [(place, text[:60]) for place, text in enumerate(run.report.get("headings", ())) if text]
        self.own = [column.name for column in register.columns]
        for column in readable_columns(register.columns):
            self.fields[column.name] = forms.TypedChoiceField(
                label=column.label,
                choices=[("", "Not in the file"), *headings],
                coerce=int,
                empty_value=None,
                required=column.required and not column.notation,
                initial=self.used.get("mapping", {}).get(column.name),
            )
            self.fields[column.name].is_optional = not column.required  # type: ignore[attr-defined]

    @property
    def groups(self) -> tuple[list[forms.BoundField], list[forms.BoundField]]:
        """The register's own fields, and those that they can be worked out from."""
        return [self[name] for name in self.own], [each for each in self if each.name not in self.own]

    def clean(self) -> None:
        places = [place for place in self.cleaned_data.values() if place is not None]
        if len(set(places)) < len(places):
            raise forms.ValidationError("One column of the file is chosen for two fields.")

    def choices(self) -> dict[str, Any]:
        """The chosen mapping, with all answers but the sheet cleared: a new column may be in another unit."""
        answers = {key: text if key == "sheet" else "" for key, text in self.used.get("answers", {}).items()}
        return {"mapping": self.cleaned_data, "answers": answers}
