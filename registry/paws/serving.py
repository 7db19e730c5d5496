"""Which device is calling, whether it may be served, and what it may use (sections 8 and 9)."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from portal.accounts.models import Organisation
from portal.errors import Refused
from portal.text import fold
from registry.devices import flags, permits, registration
from registry.devices.models import Flag, Radio
from registry.devices.permits import NOTHING, Permit
from registry.equipment.matching import Match, Unapproved, id_key
from registry.paws import jcard
from registry.paws.caching import Caller, State
from registry.paws.errors import Code, PawsError, invalid, missing
from registry.paws.parsing import Antenna, Descriptor, Location
from registry.spectrum import limits
from registry.spectrum.question import Question

BLOCKED = "The NCC has blocked this device or its model."
# The ORM takes longer to build this query than PostgreSQL takes to run it.
BY_SERIAL = """
    SELECT radio.*, contact.authenticated_at IS NOT NULL AS is_confirmed
    FROM registry_radio radio LEFT JOIN registry_contact contact ON contact.id = radio.contact_id
    WHERE serial_key = %s AND is_test = %s AND removed_at IS NULL"""


@dataclass(frozen=True)
class Device:
    described: Descriptor
    equipment: Match
    model: str
    radio: Radio | None

    @property
    def is_iot(self) -> bool:
        """Whether it is an IoT device: by its approval, else its registration, else its own descriptor."""
        approved = self.equipment.approval and self.equipment.approval.device_type
        return (approved or (self.radio.device_type if self.radio else self.described.device_type)) == "iot"

    @property
    def is_blocked(self) -> bool:
        return self.equipment.blocks_unit(self.described.serial)

    @property
    def may_be_master(self) -> bool:
        return bool(self.equipment.approval and self.equipment.approval.role != "client")


class Serving:
    def __init__(self, state: State, caller: Caller) -> None:
        self.state = state
        self.caller = caller

    def find(self, described: Descriptor) -> tuple[Radio | None, list[Radio]]:
        """The caller's own device that fits, and other organisations' with the same serial number."""
        if not fold(described.serial):
            raise missing(f"{described.path}.serialNumber")
        same = list(Radio.objects.raw(BY_SERIAL, [fold(described.serial), self.caller.is_examiner]))
        own = [
            each
            for each in same
            if each.organisation_id == self.caller.organisation_id
            and id_key(described.ncc_id) in ("", each.approval_key)
            and fold(described.model) in ("", fold(each.model))
        ]
        if len(own) > 1:
            own = [each for each in own if fold(each.manufacturer) == fold(described.manufacturer)]
        return own[0] if own else None, [
            each for each in same if each.organisation_id != self.caller.organisation_id
        ]

    def identify(self, described: Descriptor, radio: Radio | None, others: list[Radio]) -> Device:
        if radio:
            named = radio.manufacturer, radio.model, radio.ncc_id
        elif described.ncc_id or described.foreign_id or described.model:
            named = described.manufacturer, described.model, described.ncc_id
            with suppress(Unapproved):
                if described.foreign_id and not described.ncc_id:
                    self.state.approved(*named[:2], described.foreign_id)
                    named = *named[:2], described.foreign_id
        else:
            raise missing(f"{described.path}.nccId")
        try:
            equipment, model = self.state.approved(*named)
        except Unapproved as cause:
            raise PawsError(Code.UNAUTHORIZED, str(cause)) from None
        key = equipment.approval and equipment.approval.key
        if theirs := next((each for each in others if each.approval_key == key), None):
            flags.add(
                theirs, Flag.CLAIMED, "Another organisation's credential was used with its serial number."
            )
            raise PawsError(Code.UNAUTHORIZED, str(registration.Taken()))
        return Device(described, equipment, model, radio)

    def why_not_served(self, device: Device, where: Location | None) -> str:
        """Why the device must register before it is served, or "" if it need not."""
        if not (radio := device.radio):
            return "This device is not registered."
        if radio.has_lapsed:
            return "This device has been silent for three months, and must register again."
        if where and not device.is_iot:
            slack_m = where.uncertainty_m if where.is_region else 0
            if registration.has_moved(radio, where.place, slack_m):
                return f"This device has moved more than {limits.MAX_MOVE_M} m, and must register again."
        return ""

    def require_registered(self, device: Device, where: Location | None = None) -> Radio:
        if (why := self.why_not_served(device, where)) or not (radio := device.radio):
            raise PawsError(Code.NOT_REGISTERED, why)
        if not (device.is_iot or getattr(radio, "is_confirmed", False)) and radio.awaits_contact:
            raise PawsError(
                Code.NOT_REGISTERED,
                "Its contact must first open the link that we e-mailed, or satisfy the NCC.",
            )
        return radio

    def register(self, device: Device, where: Location, antenna: Antenna, people: dict[str, str]) -> Device:
        if where.is_region and not device.is_iot:
            raise PawsError(Code.UNIMPLEMENTED, "A fixed device registers at a point, not in a region.")
        described = device.described
        approval = device.equipment.approval
        height_m = self._above_ground(antenna, where.place)
        if (height_m or 0) > 1000:
            raise invalid("antenna.height", "is over 1,000 m above the ground")
        values = {
            "serial": described.serial,
            "ncc_id": approval and approval.ncc_id,
            "model": device.model,
            "device_type": "iot" if device.is_iot else "fixed",
            "latitude": where.place[0],
            "longitude": where.place[1],
            "height_m": height_m,
            "gain_dbi": _first(antenna.gain_dbi, described.gain_dbi),
        }
        organisation = Organisation(pk=self.caller.organisation_id)
        try:
            radio = registration.register(
                organisation, values | people, by="The device", is_test=self.caller.is_examiner
            )
        except registration.Incomplete as gaps:
            paths = (
                jcard.PATHS[each] if people or each == "height_m" else "deviceOwner" for each in gaps.names
            )
            raise missing(*dict.fromkeys(paths)) from None
        except Refused as refusal:
            raise PawsError(Code.NOT_REGISTERED, str(refusal)) from None
        return replace(device, radio=radio)

    def _above_ground(self, antenna: Antenna, place: tuple[float, float]) -> float | None:
        if antenna.height_m is None:
            return None
        ground_m = self.state.planner.terrain.survey(*place, 1).ground_m if antenna.is_above_sea else 0
        return round(max(antenna.height_m - ground_m, 0), 2)

    def permit(self, device: Device, where: Location | None, antenna: Antenna) -> Permit:
        """The channels that a registered device may use.

        Its last answer is reused if nothing has changed. A fixed device is never taken to be lower than it is
        registered.
        """
        radio = self.require_registered(device, where)
        planner = self.state.planner
        today = self.state.today
        place = where.place if where else radio.last_place
        stated_m = _first(self._above_ground(antenna, place), radio.height_m)
        question = Question(
            *place,
            height_m=max(stated_m, limits.IOT_HEIGHT_M if device.is_iot else radio.height_m)
            + antenna.uncertainty_m,
            uncertainty_m=where.uncertainty_m if where else 0,
            iot=device.is_iot,
            emission_class=device.equipment.emission_class,
            gain_dbi=_first(antenna.gain_dbi, device.described.gain_dbi, radio.gain_dbi),
            first_day=today,
            last_day=today,
        )
        if not where and radio.answer:  # a master that asks for a client: as it last described itself
            last = radio.answer["question"]
            question = replace(
                question,
                uncertainty_m=last["uncertainty_m"],
                height_m=max(question.height_m, last["height_m"]),
            )
        if device.is_blocked:
            return Permit(question, "", NOTHING, today + permits.DAYS_AHEAD * permits.DAY, why_none=BLOCKED)
        if (
            radio.answer
            and radio.answer["basis"] == planner.basis.mark
            and radio.answer["question"] == question.as_dict()
        ):
            return Permit.from_dict(radio.answer)
        return permits.calculate(planner, question)


def _first(*values: float | None) -> Any:
    return next((each for each in values if each is not None), None)
