"""Forms for registering and finding devices, authenticating a contact, and directing a deletion."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from portal.accounts.models import Organisation
from portal.forms import LineField, TableField, TextField
from portal.searching import has_words, words_of
from portal.tables.importing import Values
from portal.tables.kinds import Choice, Column
from portal.text import fold
from registry.devices.columns import COLUMNS, DEVICE, PEOPLE
from registry.devices.models import Contact, Radio
from registry.registers.forms import ColumnField

MOST_ROWS = 2000
IDENTITY = ("serial", "ncc_id", "manufacturer")


class PeopleForm(forms.Form):
    """A device's owner and contact.

    They are not required here: only a fixed device needs them, and its approval says which kind it is.
    """

    columns: tuple[Column, ...] = PEOPLE

    def __init__(self, data: Any, values: Values, files: Any = None) -> None:
        super().__init__(data, files)
        for column in self.columns:
            field = self.fields[column.name] = ColumnField(column)
            field.is_optional = column not in PEOPLE and column.name != "height_m"  # type: ignore[attr-defined]
            value = values.get(column.name)
            self.initial[column.name] = value if isinstance(column.kind, Choice) else column.write(value)

    @property
    def people(self) -> list[forms.BoundField]:
        return [self[each.name] for each in PEOPLE]


class RadioForm(PeopleForm):
    columns = COLUMNS

    def __init__(self, data: Any, values: Values) -> None:
        super().__init__(data, values)
        for name in IDENTITY if "serial" in values else ():
            self.fields[name].disabled = True

    @property
    def device(self) -> list[forms.BoundField]:
        return [self[each.name] for each in DEVICE]

    def clean(self) -> None:
        given = self.cleaned_data
        if not (self.errors or given["ncc_id"] or (given["manufacturer"] and given["model"])):
            self.add_error("ncc_id", "Give the NCC ID, or the manufacturer and the model.")


class FileForm(PeopleForm):
    file = TableField(COLUMNS, MOST_ROWS, help_text=f"A spreadsheet or CSV of up to {MOST_ROWS:,} devices.")

    def rows(self) -> dict[str, Values]:
        common = {each.name: self.cleaned_data[each.name] for each in PEOPLE}
        return {f"Row {number}": common | row for number, row in self.cleaned_data["file"].items()}


class FilterForm(forms.Form):
    SHOWN = {
        "": Q(removed_at=None),
        "flagged": ~Q(flags=[]),
        "refused": Q(removed_at=None) & ~Q(refusal=""),
        "unconfirmed": Q(removed_at=None, device_type="fixed", contact__authenticated_at=None),
        "removed": Q(removed_at__isnull=False),
    }

    q = forms.CharField(label="Search", required=False, max_length=200, widget=forms.SearchInput)
    show = forms.ChoiceField(
        choices=[(each, each.capitalize() or "Registered") for each in SHOWN], required=False
    )

    def narrow(self, radios: QuerySet[Radio]) -> QuerySet[Radio]:
        if not self.is_valid():
            return radios.none()
        return radios.filter(
            self.SHOWN[self.cleaned_data["show"]], searched(self.cleaned_data["q"])
        ).order_by("-pk")


def searched(words: str) -> Q:
    if not words:
        return Q()
    number = fold(words).removeprefix("dev")
    found = Q()
    for word in words_of(words):
        named = Organisation.objects.filter(has_words(word, "name"))
        found &= Q(organisation__in=named) | has_words(
            word, "serial", "manufacturer", "model", "approval_key"
        )
    return found | Q(pk=int(number)) if number.isdecimal() and len(number) < 18 else found


class VouchForm(forms.Form):
    means = forms.ChoiceField(
        label="What you checked", choices=Contact.Means.choices[1:], widget=forms.RadioSelect
    )
    note = LineField(label="How", max_length=500)


class DirectionForm(forms.Form):
    ncc_id = LineField(label="NCC ID", max_length=60)
    serial = LineField(label="Serial number", max_length=64)
    reason = TextField(
        help_text="It is kept, and sent to the operator and to every database. Name no one in it."
    )
    sure = forms.BooleanField(label="I understand that this cannot be undone")
