"""The devices that an examination poses as. Their approvals and blocks are the register's own."""

from collections.abc import Iterator
from dataclasses import dataclass

from registry.catalogue import APPROVALS
from registry.equipment import matching
from registry.equipment.models import Block
from registry.paws.responses import ETSI, Json


@dataclass(frozen=True)
class Device:
    serial: str
    ncc_id: str
    manufacturer: str
    model: str
    emission_class: int = 5
    iot: bool = False

    @property
    def described(self) -> Json:
        return {
            "serialNumber": self.serial,
            "manufacturerId": self.manufacturer,
            "modelId": self.model,
            "nccId": self.ncc_id,
            "rulesetIds": [ETSI],
            "etsiEnDeviceType": "B" if self.iot else "A",
            "etsiEnDeviceCategory": "master",
            "etsiEnDeviceEmissionsClass": str(self.emission_class),
            "etsiEnTechnologyId": "Examination",
        }


def _matched(serial: str, manufacturer: str, model: str, ncc_id: str) -> tuple[Device, bool]:
    found, _ = matching.approved(manufacturer, model, ncc_id)
    iot = bool(found.approval and found.approval.device_type == "iot")
    return Device(serial, ncc_id, manufacturer, model, found.emission_class, iot), found.blocks_unit(serial)


def approved(seed: int) -> list[Device]:
    """One of each type and emission class in the register, fixed ones first."""
    in_force = APPROVALS.narrow(APPROVALS.entries(), "status", "approved").exclude(role="client")
    unblocked = in_force.exclude(key__in=Block.objects.filter(lifted_at=None).values("approval_key"))
    kinds = unblocked.order_by("device_type", "emission_class", "-pk").distinct(
        "device_type", "emission_class"
    )
    found = (
        _matched(f"NBC-{seed}-{n}", each.manufacturer, each.models_covered[0], each.ncc_id)
        for n, each in enumerate(kinds)
    )
    return [device for device, is_blocked in found if not is_blocked]


def unapproved(seed: int) -> Device:
    return Device(f"NBC-{seed}-U", f"TA/{seed}/X", f"Maker {seed}", f"X{seed}")


def blocked(seed: int) -> Iterator[Device]:
    """A device for each of the ten newest blocks in force."""
    for block in Block.objects.filter(lifted_at=None)[:10]:
        approval = block.approval
        serial = block.serial or f"NBC-{seed}-B{block.pk}"
        model = block.model or approval.models_covered[0]
        iot = approval.device_type == "iot"
        yield Device(serial, approval.ncc_id, approval.manufacturer, model, iot=iot)
