"""The JSON that the requests API accepts and returns."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from applications.formatting import DEVICE_TYPES
from applications.models import Allocation, Application, Grant, Purpose
from applications.particulars import (
    _TOO_MANY_DEVICES,
    MAX_DEVICES,
    MAX_LENGTH,
    Applicant,
    Device,
    Particulars,
)
from applications.reading import values
from applications.workflow import Status
from portal.contacts import parse_email, parse_phone
from portal.text import one_line
from registry.geography.coordinates import parse_latitude, parse_longitude
from registry.geography.states import parse_state
from registry.spectrum.power import parse_eirp_dbm


@extend_schema_field(OpenApiTypes.STR)
class Parsed(serializers.Field):
    """Takes what the forms take. A JSON number is in the unit that the field's name gives."""

    def __init__(self, parse: Callable[[str], Any], unit: str = "", **options: Any) -> None:
        super().__init__(**{"allow_null": True, "required": False, **options})
        self.parse = parse
        self.unit = unit

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, bool) or not isinstance(data, str | int | float) or len(str(data)) > 300:
            raise serializers.ValidationError("Expected a number or a short string.")
        if not isinstance(data, str):
            data = f"{data:.9f}".rstrip("0").rstrip(".") + self.unit
        try:
            return self.parse(data) if data.strip() else None
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None

    def to_representation(self, value: Any) -> Any:
        return value


@extend_schema_field(OpenApiTypes.DOUBLE)
class Measure(Parsed):
    pass


@extend_schema_field(OpenApiTypes.INT)
class Count(Parsed):
    pass


class Line(serializers.CharField):
    def __init__(self, field: str, *, required: bool = False) -> None:
        optional = not required
        super().__init__(
            max_length=MAX_LENGTH[field], required=required, allow_null=optional, allow_blank=optional
        )

    def run_validation(self, data: Any = serializers.empty) -> Any:
        text = one_line(super().run_validation(data) or "")
        if self.required and not text:
            self.fail("blank")
        return text or None


class Strict(serializers.Serializer):
    """A misspelt field must not pass as a missing one."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := sorted(data.keys() - self.fields.keys())):
            raise serializers.ValidationError({one_line(name): ["No such field."] for name in unknown})
        return super().to_internal_value(data)


class ApplicantSerializer(Strict):
    name = Line("name", required=True)
    address = Line("address")
    email = Parsed(parse_email)
    phone = Parsed(parse_phone)


class DeviceSerializer(Strict):
    brand = Line("brand")
    model = Line("model")
    latitude = Measure(parse_latitude, help_text="WGS-84 degrees north")
    longitude = Measure(parse_longitude, help_text="WGS-84 degrees east")
    state = Parsed(parse_state)
    channels = Count(values.parse_count, help_text="How many channels are asked for")
    eirp_dbm = Measure(parse_eirp_dbm, " dBm")
    device_type = serializers.ChoiceField(list(DEVICE_TYPES), allow_null=True, required=False)
    height_m = Measure(values.parse_height_m, " m")
    gain_dbi = Measure(values.parse_gain_dbi, " dBi")
    ncc_id = Line("ncc_id")


class ParticularsSerializer(Strict):
    applicant = ApplicantSerializer()
    devices = serializers.ListField(child=DeviceSerializer(), min_length=1)

    def to_internal_value(self, data: Any) -> Any:
        devices = data.get("devices") if isinstance(data, dict) else None
        if isinstance(devices, list) and len(devices) > MAX_DEVICES:  # before the work of validating them
            raise serializers.ValidationError({"devices": [_TOO_MANY_DEVICES]})
        return super().to_internal_value(data)

    def particulars(self, current: Particulars | None = None) -> Particulars:
        data = self.validated_data
        current = current or Particulars()
        applicant = Applicant(**data["applicant"]) if "applicant" in data else current.applicant
        devices = tuple(Device(**each) for each in data["devices"]) if "devices" in data else current.devices
        kept = (each for each in current.problems if ("devices" if each.device else "applicant") not in data)
        return Particulars(applicant, devices, tuple(kept))


class SubmissionSerializer(ParticularsSerializer):
    purpose = serializers.ChoiceField(Purpose.choices, default=Purpose.NEW)
    replaces = serializers.CharField(
        required=False, allow_null=True, help_text="For a renewal or a change: the reference of the grant"
    )

    def validate_replaces(self, reference: str | None) -> Application | None:
        if reference is None:
            return None
        own = Application.objects.visible_to(self.context["request"].user)
        if grant := own.filter(reference=reference, grant__isnull=False).first():
            return grant
        raise serializers.ValidationError("Your organisation has no grant with this reference.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if (attrs["purpose"] == Purpose.NEW) == bool(attrs.get("replaces")):
            raise serializers.ValidationError(
                "`replaces` goes with the purpose `renewal` or `change`, and only those."
            )
        return attrs


class AnswerSerializer(ParticularsSerializer):
    applicant = ApplicantSerializer(required=False, help_text="Replaces the applicant's details")
    devices = serializers.ListField(
        child=DeviceSerializer(), min_length=1, required=False, help_text="Replaces all"
    )
    text = serializers.CharField(max_length=10_000, default="", allow_blank=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not any(attrs.values()):
            raise serializers.ValidationError("An answer needs `applicant`, `devices` or `text`.")
        return attrs


class WithdrawalSerializer(Strict):
    reason = serializers.CharField(max_length=10_000, default="", allow_blank=True)


class AllocationSerializer(serializers.ModelSerializer):
    device = serializers.IntegerField(
        source="device.number", help_text="Its place in `devices`, counted from 1"
    )
    valid_until = serializers.DateField(source="ends_on")

    class Meta:
        model = Allocation
        fields = ["device", "channel", "eirp_dbm", "valid_until"]


class GrantSerializer(serializers.ModelSerializer):
    allocations = AllocationSerializer(many=True)
    verify_url = serializers.URLField()

    class Meta:
        model = Grant
        fields = ["valid_from", "allocations", "conditions", "remarks", "verify_url"]


class ApplicationSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(Status.choices, source="standing")
    replaces = serializers.CharField(source="replaces.reference", allow_null=True)
    due_on = serializers.DateField(
        source="running_until", allow_null=True, help_text="The last day of the running period"
    )
    version = serializers.IntegerField(source="version.number")
    applicant = ApplicantSerializer(source="particulars.applicant")
    devices = DeviceSerializer(source="particulars.devices", many=True)
    points_to_clarify = serializers.ListField(
        source="clarification.points", child=serializers.CharField(), allow_null=True
    )
    grant = GrantSerializer(allow_null=True)

    class Meta:
        model = Application
        fields = [
            *("reference", "status", "purpose", "replaces", "source", "submitted_at", "due_on", "version"),
            *("applicant", "devices", "points_to_clarify", "grant"),
        ]
