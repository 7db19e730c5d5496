"""The fields of a type approval, and the headings that offices give them."""

from portal.tables.kinds import YES_NO, Choice, Column, Day, Names, Number, Text
from registry.registers import status
from registry.registers._clues import DATE_CLUES, POWER_CLUES
from registry.registers._terms import TermNotation
from registry.registers.columns import ENDS, ISSUED, NOTE, dbm
from registry.spectrum import conformity
from registry.spectrum.power import ERP_TO_EIRP_DB

DEVICE_TYPE = Choice(
    {
        "fixed": ("Fixed", "fixed device"),
        "iot": ("IoT", "iot device", "internet of things", "master iot", "iot master"),
    }
)
ROLE = Choice(
    {
        "master": ("Master",),
        "client": ("Client", "slave"),
        "both": ("Master or client", "master/client", "master and client"),
    }
)
EMISSION_CLASS = Choice({n: (f"Class {n}", f"{n}.0") for n in conformity.ACLR_DB}, empty=None)

DECLARATIONS = {
    "power_control": "Transmit power control, 4(D)",
    "external_antenna": "External antenna, 5(A)(i)",
    "geolocation": "Geo-location, 8(A) and (B)",
    "database_access": "Obeys the database, 8(C), (D) and (F)",
    "identification": "Transmits its identity, 8(E)",
    "security": "Security, 8(G)",
    "display": "Shows its channels, 12(a)",
    "label": "Label, 12(b)",
    "instructions": "Instructions on interference, 12(c)",
    "exposure": "Instructions on exposure, 12(d)",
}

IDS = """ncc identifier, ncc no, ncc number, ncc id no, ncc approval no, ncc approval number,
    ncc type approval no, type approval id, type approval no, type approval number, approval id, approval no,
    approval number, approval ref, certificate no, certificate number, cert no, ta no, ta number, id"""
HOLDERS = """certificate holder, approval holder, name of holder, holder name, applicant, applicant name,
    company, grantee"""
MAKERS = "manufacturer name, name of manufacturer, brand, brand name, make, maker, oem, vendor"
MODELS = "model, model no, model nos, model number, model numbers, model name, model names, approved models"
POWERS = "conducted output power, output power, rf output power, rf power, power"
DENSITIES = (
    "psd, conducted psd, power density, conducted power density, power spectral density, spectral density"
)
APPROVED = f"approved, approval date, date of approval, date approved, {ISSUED}"
GAIN = Number(-20, 40, "dBi", {"dBd": lambda gain: gain + ERP_TO_EIRP_DB})
OFFSETS = {1: "in the next channel", 2: "two channels away", 3: "three or more channels away"}
_TYPES = "device type, type, category"
_OF_THE_APPROVAL = "approval type certificate cert ncc on validity"

COLUMNS = (
    Column(
        "ncc_id", "NCC ID", Text(60), IDS, required=True, qualifiers="ncc type approval certificate reference"
    ),
    Column("holder", "Holder", Text(), HOLDERS),
    Column("manufacturer", "Manufacturer", Text(), MAKERS, required=True),
    Column(
        "models_covered",
        "Models",
        Names(),
        MODELS,
        required=True,
        qualifiers="name number",
        hint="Put semicolons between them.",
    ),
    Column("device_type", "Device type", DEVICE_TYPE, "fixed or iot, fixed/iot", vague=_TYPES),
    Column("role", "Role", ROLE, "master or client, master/client, master/slave", vague="mode"),
    Column("emission_class", "Emission class", EMISSION_CLASS, "emissions class", vague="class"),
    Column(
        "conducted_power_dbm",
        "Conducted power",
        dbm(-30, 60, ask=True),
        POWERS,
        never="eirp erp",
        qualifiers="conducted rf output rated",
        clues=POWER_CLUES,
    ),
    Column(
        "conducted_density_dbm",
        "Conducted density",
        dbm(-60, 60),
        DENSITIES,
        hint="In 100 kHz",
        never="mhz eirp erp",
        qualifiers="conducted per 100 khz",
        clues="psd density",
    ),
    Column("antenna_gain_dbi", "Antenna gain", GAIN, "gain", qualifiers="db", clues="gain dbi dbd"),
    Column("issued_on", "Approved on", Day(), APPROVED, qualifiers=_OF_THE_APPROVAL, clues=DATE_CLUES),
    Column(
        "expires_on",
        "Expires on",
        Day(),
        ENDS,
        qualifiers=_OF_THE_APPROVAL,
        clues=DATE_CLUES,
        notation=TermNotation(),
    ),
    status.status_column("approved"),
    status.REASON,
    NOTE,
    Column("measured_power_dbm", "Measured power", dbm(-30, 60, ask=True), "measured conducted power"),
    Column(
        "measured_density_dbm",
        "Measured density",
        dbm(-60, 60),
        "measured psd",
        hint="Conducted, in 100 kHz",
        qualifiers="per 100 khz",
    ),
    *(
        Column(
            f"leakage_{n}_dbm",
            f"Leakage at offset {n}",
            dbm(-150, 40),
            hint=f"Measured EIRP in 100 kHz, {where}",
        )
        for n, where in OFFSETS.items()
    ),
    *(Column(f"declares_{name}", label, YES_NO) for name, label in DECLARATIONS.items()),
)
