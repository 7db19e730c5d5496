"""What section 11 asks an applicant to state, as plain values. `None` means not stated, or not understood."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Self

MAX_DEVICES = 5000
_TOO_MANY_DEVICES = f"A request may have at most {MAX_DEVICES:,} devices."

LABELS = {
    "name": "Name",
    "address": "Physical address",
    "email": "E-mail address",
    "phone": "Telephone",
    "brand": "Brand",
    "model": "Model",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "state": "State",
    "channels": "Number of channels",
    "eirp_dbm": "Maximum radiated power",
    "device_type": "Device type",
    "height_m": "Antenna height",
    "gain_dbi": "Antenna gain",
    "ncc_id": "NCC ID",
}
MAX_LENGTH = {
    "name": 200,
    "address": 500,
    "email": 254,
    "phone": 30,
    "brand": 100,
    "model": 100,
    "ncc_id": 60,
}


@dataclass(frozen=True)
class Applicant:
    name: str | None = None
    address: str | None = None
    email: str | None = None
    phone: str | None = None


@dataclass(frozen=True)
class Device:
    brand: str | None = None
    model: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    state: str | None = None
    channels: int | None = None
    eirp_dbm: float | None = None
    device_type: str | None = None  # "fixed" or "iot"
    height_m: float | None = None
    gain_dbi: float | None = None
    ncc_id: str | None = None

    @property
    def is_placed(self) -> bool:
        return self.latitude is not None and self.longitude is not None

    @property
    def is_iot(self) -> bool:
        return self.device_type == "iot"


APPLICANT_FIELDS = tuple(each.name for each in fields(Applicant))
DEVICE_FIELDS = tuple(each.name for each in fields(Device))
OPTIONAL_FIELDS = ("device_type", "height_m", "gain_dbi", "ncc_id")  # not in section 11's list


@dataclass(frozen=True)
class Problem:
    """Why a value is missing or doubtful. Devices count from 1; the applicant's fields have no device."""

    field: str
    message: str
    device: int | None = None


@dataclass(frozen=True)
class Particulars:
    applicant: Applicant = field(default_factory=Applicant)
    devices: tuple[Device, ...] = ()
    problems: tuple[Problem, ...] = ()

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        return cls(
            Applicant(**data.get("applicant", {})),
            tuple(Device(**device) for device in data.get("devices", ())),
            tuple(Problem(**problem) for problem in data.get("problems", ())),
        )

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)

    def values(self) -> Iterator[tuple[int | None, str, Any]]:
        """Every (device number, field, value), the applicant's first."""
        for name in APPLICANT_FIELDS:
            yield None, name, getattr(self.applicant, name)
        for number, device in enumerate(self.devices, 1):
            for name in DEVICE_FIELDS:
                yield number, name, getattr(device, name)

    def places(self) -> set[tuple[float, float]]:
        """Where the devices are, to about 100 m."""
        points = ((device.latitude, device.longitude) for device in self.devices)
        return {
            (round(north, 3), round(east, 3))
            for north, east in points
            if north is not None and east is not None
        }

    @property
    def is_complete(self) -> bool:
        return bool(self.devices) and not self.missing()

    def missing(self) -> list[tuple[int | None, str]]:
        """The (device number, field) of each required value that is absent."""
        return [
            (number, name)
            for number, name, value in self.values()
            if value is None and name not in OPTIONAL_FIELDS
        ]
