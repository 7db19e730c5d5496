"""Forms for the channel finder, the protection rules and the calculation's data files."""

from dataclasses import fields, replace
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.utils import timezone

from portal.forms import DateField, LineField, ParsedField, TableField
from portal.tables.kinds import Column, Convention, Number, Text
from registry.availability import _gazetteer, _questions, datasets, formats, loading, national_map
from registry.availability.models import Dataset
from registry.equipment.columns import GAIN
from registry.geography.coordinates import parse_point
from registry.registers._clues import HEIGHT_CLUES
from registry.registers.columns import metres, position
from registry.spectrum import limits
from registry.spectrum.conformity import ACLR_DB
from registry.spectrum.protected import Town
from registry.spectrum.question import Question
from registry.spectrum.rules import Rules

MOST_PLACES = 1000
HEIGHT = metres(0, 1000)
UNCERTAINTY = metres(0, 50_000)
PLACE_COLUMNS = (
    Column("name", "Name", Text(), "site, site name, place, location, town"),
    *position(required=True),
    Column(
        "height_m",
        "Antenna height",
        HEIGHT,
        "height, mast height",
        never="amsl sea haat",
        qualifiers="agl antenna",
        clues=HEIGHT_CLUES,
    ),
)


def _figure(kind: Number, label: str, **options: Any) -> ParsedField:
    read = partial(kind.read, convention=Convention(unit=kind.unit))
    return ParsedField(
        read, label=label, required=False, widget=forms.TextInput({"class": "short"}), **options
    )


class DeviceForm(forms.Form):
    height = _figure(HEIGHT, "Antenna height above the ground (m)", help_text="Else 30 m, or 1.5 m for IoT.")
    type = forms.ChoiceField(
        label="Device type", choices=[("fixed", "Fixed"), ("iot", "IoT")], required=False
    )
    emission_class = forms.TypedChoiceField(
        choices=[("", "Not known: class 5"), *((each, f"Class {each}") for each in ACLR_DB)],
        coerce=int,
        required=False,
    )
    gain = _figure(GAIN, "Antenna gain (dBi)")
    uncertainty = _figure(UNCERTAINTY, "Uncertainty of the place (m)")
    until = DateField(label="Last day of use", help_text="Else 180 days from today.", required=False)

    def clean_until(self) -> date | None:
        if (self.cleaned_data["until"] or date.max) < timezone.localdate():
            raise forms.ValidationError("The last day must be today or later.")
        return self.cleaned_data["until"]

    def question(self, latitude: float, longitude: float, height_m: float | None = None) -> Question:
        given = self.cleaned_data
        usual = national_map.usual_question(latitude, longitude)
        iot = given["type"] == "iot"
        heights = (height_m, given["height"], limits.IOT_HEIGHT_M if iot else usual.height_m)
        return replace(
            usual,
            height_m=next(each for each in heights if each is not None),
            uncertainty_m=given["uncertainty"] or 0,
            iot=iot,
            emission_class=given["emission_class"] or usual.emission_class,
            gain_dbi=given["gain"],
            last_day=given["until"] or usual.last_day,
        )


class PlaceForm(DeviceForm):
    place = ParsedField(str, label="Town or coordinates", help_text="Like Keffi, or 8.85, 7.87")

    def __init__(self, data: Any, *, confirming: bool = False) -> None:
        self.confirming = confirming
        self.town: Town | None = None
        self.namesakes: list[Town] = []
        if data and "place" not in data and "latitude" in data:
            data = {name: data[name] for name in data} | {
                "place": f"{data['latitude']}; {data.get('longitude', '')}"
            }
        super().__init__(data)

    def clean_place(self) -> tuple[float, float]:
        text = self.cleaned_data["place"]
        try:
            if _gazetteer.has_coordinates(text):
                return parse_point(text)
            self.town = _gazetteer.find(text, confirming=self.confirming)
        except ValueError as cause:
            if isinstance(cause, _gazetteer.WhichPlace):
                self.namesakes = cause.towns
            raise forms.ValidationError(str(cause)) from None
        return self.town.latitude, self.town.longitude

    @property
    def notes(self) -> list[str]:
        """A note of which town was assumed, if it is small: it may have namesakes that no list has."""
        if self.town is None or self.town.population >= _gazetteer.CITY_PEOPLE:
            return []
        return [f"The place was taken to be {self.town.name}, {self.town.state}."]

    @property
    def asked(self) -> Question:
        return self.question(*self.cleaned_data["place"])


def query_for(question: Question) -> dict[str, Any]:
    """The URL parameters that make the finder ask this question."""
    query = {
        "place": f"{question.latitude:.6f}, {question.longitude:.6f}",
        "height": f"{question.height_m:g}",
        "type": "iot" if question.iot else "fixed",
        "emission_class": question.emission_class,
        "gain": question.gain_dbi,
        "uncertainty": question.uncertainty_m or None,
        "until": max(question.last_day, timezone.localdate()),
    }
    return {name: value for name, value in query.items() if value is not None}


class LayerForm(forms.Form):
    channel = forms.TypedChoiceField(
        label="The map shows",
        choices=[
            ("", "How many channels are free"),
            *((each, f"Channel {each}") for each in limits.CHANNELS),
        ],
        coerce=int,
        empty_value=None,
        required=False,
    )

    @property
    def chosen(self) -> int | None:
        return self.cleaned_data["channel"] if self.is_valid() else None


class BatchForm(DeviceForm):
    file = TableField(
        PLACE_COLUMNS,
        MOST_PLACES,
        help_text=f"A table of up to {MOST_PLACES:,} places: latitude, longitude, and any name and height.",
    )
    format = forms.ChoiceField(
        label="Give the result as",
        choices=[(each, each.upper().replace("GEO", "Geo")) for each in formats.CONTENT_TYPES],
    )
    field_order = ["file", "format"]


def _figures(rule: Any, text: str) -> Any:
    kind = Number(rule.metadata["low"], rule.metadata["high"])
    several = isinstance(rule.default, tuple)
    parts = text.replace(";", " ").replace(",", " ").split() if several else [text]
    values = tuple(kind.read(each, Convention()) for each in parts)
    if several and len(values) != len(rule.default):
        raise ValueError(f"Give {len(rule.default)} figures, with commas between them.")
    if isinstance(rule.default, int) and not values[0].is_integer():
        raise ValueError("Give a whole number.")
    return values if several else type(rule.default)(values[0])


class RulesForm(forms.Form):
    reason = LineField(label="Reason for the change", max_length=500)
    seen = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, rules: Rules, number: int) -> None:
        super().__init__(data, initial={"seen": number})
        for rule in fields(Rules):
            value = getattr(rules, rule.name)
            about = {"label": rule.metadata["label"]}
            about["help_text"] = f"Default: {datasets.shown(rule, rule.default)}"
            if choices := rule.metadata.get("choices"):
                self.fields[rule.name] = forms.TypedChoiceField(
                    choices=choices.items(),
                    coerce=int if isinstance(value, int) else str,
                    initial=value,
                    **about,
                )
            else:
                self.fields[rule.name] = ParsedField(
                    partial(_figures, rule), initial=datasets.shown(rule, value), **about
                )
        self.order_fields([each.name for each in fields(Rules)])

    @property
    def rules(self) -> Rules:
        return Rules(**{each.name: self.cleaned_data[each.name] for each in fields(Rules)})


class DatasetForm(forms.Form):
    kind = forms.ChoiceField(
        label="What it is",
        choices=[(each.value, each.label) for each in loading.KINDS],
        widget=forms.RadioSelect,
    )
    file = forms.FileField()
    accuracy_km = forms.ChoiceField(
        label="For boundaries: how far may they be from the true line?",
        help_text="Near a border that may be over 1 km off, every answer says so.",
        choices=[
            ("1", "Up to 1 km: they are surveyed"),
            ("5", "Up to 5 km"),
            ("20", "Up to 20 km: they are from a small-scale map"),
            ("unknown", "I do not know"),
        ],
        widget=forms.RadioSelect,
        required=False,
    )
    is_terrain = forms.BooleanField(
        label="It is terrain in metres, although it disagrees with the known heights",
        required=False,
        widget=forms.HiddenInput,
    )

    def clean(self) -> None:
        if self.cleaned_data.get("kind") == Dataset.Kind.BOUNDARIES and not self.cleaned_data.get(
            "accuracy_km"
        ):
            self.add_error("accuracy_km", "Say how accurate the boundaries are.")

    def ask_if_terrain(self) -> None:
        self.fields["is_terrain"].widget = forms.CheckboxInput()

    @property
    def answers(self) -> dict[str, str]:
        is_terrain = "yes" if self.cleaned_data["is_terrain"] else "no"
        return {_questions.ACCURACY: self.cleaned_data["accuracy_km"], _questions.IS_TERRAIN: is_terrain}
