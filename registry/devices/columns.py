"""The particulars of 9(E)(ii) and 9(F), as forms, files and the API take them."""

from collections.abc import Callable
from dataclasses import dataclass

from portal.contacts import parse_email, parse_phone
from portal.tables.kinds import Column, Convention, Text
from registry.equipment.columns import DEVICE_TYPE, EMISSION_CLASS, GAIN
from registry.registers._clues import HEIGHT_CLUES
from registry.registers.columns import metres, position


@dataclass(frozen=True)
class Parsed(Text):
    parse: Callable[[str], str] = str

    def read(self, text: str, convention: Convention) -> str:
        return self.parse(text)


DEVICE = (
    Column(
        "serial", "Serial number", Text(64), "serial, serial no, sn, s/n, manufacturer serial number", True
    ),
    Column(
        "ncc_id",
        "NCC ID",
        Text(60),
        "ncc identifier, type approval, type approval id, approval id, approval no, approval number",
        hint="From the label. Without it, give the manufacturer and the model.",
    ),
    Column("manufacturer", "Manufacturer", Text(), "make, brand, maker, vendor"),
    Column("model", "Model", Text(100), "model no, model number, model id"),
    Column(
        "device_type", "Device type", DEVICE_TYPE, "type", hint="Used only if its type approval does not say."
    ),
    Column(
        "emission_class",
        "Emission class",
        EMISSION_CLASS,
        "class",
        hint="Its type approval's class is used, else class 5.",
    ),
    *position(required=True),
    Column(
        "height_m",
        "Antenna height",
        metres(0, 1000),
        "height, mast height, height agl, antenna height agl",
        hint="Above the ground. If empty, an IoT device is taken as 1.5 m.",
        never="amsl sea haat",
        qualifiers="agl antenna",
        clues=HEIGHT_CLUES,
    ),
    Column("gain_dbi", "Antenna gain", GAIN, "gain", qualifiers="db", clues="gain dbi dbd"),
)
PEOPLE = (
    Column("owner", "Owner", Text(), "owner name, device owner, company", hint="The person or the business"),
    Column("contact_name", "Contact name", Text(), "contact, contact person, responsible person"),
    Column("contact_address", "Contact address", Text(500), "address, postal address", never="mail email"),
    Column(
        "contact_email",
        "Contact e-mail",
        Parsed(254, parse_email),
        "email, email address, contact email address",
    ),
    Column(
        "contact_phone",
        "Contact telephone",
        Parsed(40, parse_phone),
        "phone, telephone, contact phone, mobile, phone number",
    ),
)
COLUMNS = (*DEVICE, *PEOPLE)
CONTACT_FIELDS = ("name", "address", "email", "phone")
