"""The six methods of RFC 7545."""

from collections.abc import Callable
from functools import cached_property

from portal.text import fold
from registry.devices import flags
from registry.devices.models import Flag, Radio
from registry.devices.permits import Permit
from registry.paws import jcard, log, parsing, responses
from registry.paws.caching import Caller, State
from registry.paws.errors import Code, PawsError, invalid, missing, shortened
from registry.paws.fields import Fields
from registry.paws.parsing import Antenna, Descriptor, Location
from registry.paws.responses import Json
from registry.paws.serving import BLOCKED, Device, Serving
from registry.spectrum import geodesy, limits

MOST_ITEMS = 50  # places in a batch, or devices to verify
CLIENT_WITHIN_KM = 50
REPORTING_SLACK_DB = 0.5


class Call:
    def __init__(self, state: State, caller: Caller | None, params: Fields, entry: log.Entry) -> None:
        self.state = state
        self.caller = caller
        self.params = params
        self.entry = entry

    def init(self) -> Json:
        self.params.require("deviceDesc", "location")
        described = self._described()
        self._location()
        rulesets = responses.rulesets_for(described.rulesets)
        self._device(described)
        return {"rulesetInfos": [*map(responses.ruleset_info, rulesets)]}

    def register(self) -> Json:
        self.params.require("deviceDesc", "location")
        described = self._described()
        where = self._covered(parsing.location(self.params.part("location")))
        rulesets = responses.rulesets_for(described.rulesets)
        device = self._device(described)
        self.entry.radio = self.serving.register(device, where, self.antenna, self._people()).radio
        return {"rulesetInfos": [*map(responses.ruleset_info, rulesets)]}

    def get_spectrum(self) -> Json:
        needed = [] if self.is_generic else ["deviceDesc"]
        if not self.params.get("masterDeviceLocation"):
            needed.append("location")
        self.params.require(*needed)
        described = self._described()
        where = self._location()
        return self._header(described) | {"spectrumSpecs": self._specs(described, where, may_register=True)}

    def get_spectrum_batch(self) -> Json:
        """The channels at several places. A place that would be refused is left out, unless all would."""
        needed = ["locations"] if self.is_generic else ["deviceDesc", "locations"]
        self.params.require(*needed)
        described = self._described()
        found = []
        refusals = []
        details = []
        for where in [*map(parsing.location, self.params.children("locations", MOST_ITEMS))]:
            try:
                found.append(
                    {"location": where.raw, "spectrumSpecs": self._specs(described, self._covered(where))}
                )
                details.append(self.entry.detail)
            except PawsError as refusal:
                if refusal.code not in (Code.OUTSIDE_COVERAGE, Code.NOT_REGISTERED):
                    raise
                refusals.append(refusal)
        if not found:
            raise min(refusals, key=lambda each: each.code, default=missing("locations"))
        self.entry.detail = {"places": details}
        return self._header(described) | {"geoSpectrumSpecs": found}

    def notify_spectrum_use(self) -> Json:
        self.params.require("deviceDesc", "spectra")
        device = self._device(self._described())
        in_use = parsing.spectra_in_use(self.params, iot=device.is_iot)
        if for_client := self._is_iot_client(device):
            self.entry.is_for_client = True
        self.entry.radio = radio = self.serving.require_registered(
            self._master(device.described) if for_client else device
        )
        self.entry.detail = {"in_use": in_use}
        most_dbm = limits.IOT_EIRP_DBM if device.is_iot else limits.RURAL_EIRP_DBM
        allowed = {
            channel: min(dbm, most_dbm) + REPORTING_SLACK_DB for channel, dbm in radio.limits_dbm.items()
        }
        if over := [str(n) for n, dbm in in_use.items() if n not in allowed or dbm > allowed[n]]:
            who = "One of its clients" if for_client else "It"
            flags.add(
                radio,
                Flag.OUTSIDE_ANSWER,
                f"{who} reported more than was allowed on channel {', '.join(over)}.",
            )
        if not for_client:
            Radio.objects.filter(pk=radio.pk).update(in_use=in_use)
        return {}

    def verify_device(self) -> Json:
        """Tell a master whether each listed client is approved and not blocked (9(A)(v), 9(D)(iv))."""
        listed = [*map(parsing.descriptor, self.params.children("deviceDescs", MOST_ITEMS))]
        if not listed:
            raise missing("deviceDescs")
        serving = self.serving
        is_master_blocked = False
        if given := self.params.child("masterDeviceDesc"):
            master = self._device(parsing.descriptor(given))
            serving.require_registered(master)
            is_master_blocked = master.is_blocked
        validities = []
        for each in listed:
            try:
                is_blocked = serving.identify(
                    each, *(serving.find(each) if each.serial else (None, []))
                ).is_blocked
                reason = BLOCKED if is_blocked else "Its master is blocked." if is_master_blocked else ""
            except PawsError as refusal:
                reason = str(refusal)
            why = {"reason": shortened(reason)} if reason else {}
            validities.append({"deviceDesc": each.raw, "isValid": not reason, **why})
        self.entry.detail = {"valid": [each["isValid"] for each in validities]}
        return {"deviceValidities": validities}

    @cached_property
    def serving(self) -> Serving:
        """The `Serving` for this caller.

        The first use checks their credential and licence. It also checks that this database is certified.
        Methods first check what anyone may learn: whether the request is well formed, and the place covered.
        """
        if not (caller := self.caller):
            raise PawsError(Code.UNAUTHORIZED, "The credential is missing, unknown or revoked.")
        if not (caller.is_examiner or self.state.service.is_certified):
            raise PawsError(Code.UNSUPPORTED, "NBC has not certified this database. Use one from its list.")
        if not caller.is_examiner and (why := self.state.why_unlicensed(caller.organisation_id)):
            raise PawsError(Code.UNAUTHORIZED, why)
        return Serving(self.state, caller)

    @cached_property
    def antenna(self) -> Antenna:
        return parsing.antenna(self.params.child("antenna", "antennaCharacteristics"))

    @cached_property
    def is_generic(self) -> bool:
        if (kind := fold(self.params.text("requestType"))) not in ("", "genericslave"):
            raise invalid("requestType", "must be Generic Slave")
        return bool(kind)

    def _described(self) -> Descriptor:
        described = parsing.descriptor(
            self.params.child("deviceDesc", "masterDeviceDesc") or self.params.part("deviceDesc")
        )
        self.entry.serial = described.serial[:64]
        return described

    def _people(self) -> dict[str, str]:
        return jcard.people(self.params.child("deviceOwner", "owner"))

    def _location(self) -> Location:
        """The device's location, else its master's. Microsoft's client sends a stale one for the master."""
        return self._covered(
            parsing.location(self.params.child("location") or self.params.part("masterDeviceLocation"))
        )

    def _covered(self, where: Location) -> Location:
        if abroad := self.state.planner.abroad(*where.place):
            raise PawsError(Code.OUTSIDE_COVERAGE, f"This place is {abroad}.")
        return where

    def _device(self, described: Descriptor) -> Device:
        self.entry.radio, others = self.serving.find(described)
        return self.serving.identify(described, self.entry.radio, others)

    def _master_described(self, client: Descriptor) -> Descriptor | None:
        """The master's descriptor, or None if there is none or, as some radios do, it names the client."""
        master = (given := self.params.child("masterDeviceDesc")) and parsing.descriptor(given)
        return master if master and fold(master.serial) != fold(client.serial) else None

    def _master(self, client: Descriptor) -> Device:
        if not (described := self._master_described(client)):
            raise missing("masterDeviceDesc")
        try:
            master = self.serving.identify(described, *self.serving.find(described))
            self.serving.require_registered(master)
        except PawsError as refusal:
            raise PawsError(refusal.code, f"Its master: {refusal}", refusal.data) from None
        if not master.may_be_master:
            raise PawsError(Code.UNAUTHORIZED, "Its master is approved only as a client.")
        return master

    def _is_iot_client(self, device: Device) -> bool:
        described = device.described
        return device.is_iot and bool(
            described.is_client or not device.may_be_master or self._master_described(described)
        )

    def _header(self, described: Descriptor) -> Json:
        return {"timestamp": responses.timestamp(self.entry.at), "deviceDesc": described.raw}

    def _specs(self, described: Descriptor, where: Location, *, may_register: bool = False) -> list[Json]:
        rulesets = responses.rulesets_for(described.rulesets)
        device = self._device(described)
        if not self.state.planner.has_stations:
            raise PawsError(Code.INTERNAL, "No list of TV stations is loaded, so there is no answer.")
        if self._is_iot_client(device):
            permit = self._for_iot_client(device, where)
        else:
            permit = self._for_itself(device, where, may_register)
            permit = permit.for_an_iot_client(self._iot_dbm) if self.is_generic else permit
        self.entry.detail = permit.as_dict()
        self.entry.message = permit.why_none
        capable_of = parsing.capable_of(self.params.child("capabilities"))
        return responses.spectrum_specs(permit, rulesets, capable_of, self.entry.at)

    @property
    def _iot_dbm(self) -> float:
        return self.state.planner.propagation.rules.iot_dbm

    def _for_itself(self, device: Device, where: Location, may_register: bool) -> Permit:
        """The permit for a device's own place. A fixed client never gets its master's list (8(C)(vii))."""
        serving = self.serving
        has_master = self._master_described(device.described)
        master = self._master(device.described) if has_master else None
        if may_register and device.radio:
            flags.check_journey(device.radio, where.place)
        if may_register and serving.why_not_served(device, where) and (people := self._people()):
            device = serving.register(device, where, self.antenna, people)
            self.entry.radio = device.radio
        is_own_place = self.params.get("location", "locations") or not master
        permit = serving.permit(device, where if is_own_place else None, self.antenna)
        self.entry.permit = (
            permit.withheld("Its master is blocked.") if master and master.is_blocked else permit
        )
        return self.entry.permit

    def _for_iot_client(self, client: Device, where: Location) -> Permit:
        master = self._master(client.described)
        self.entry.radio = master.radio
        self.entry.is_for_client = True
        is_masters_place = not self.params.get("location", "locations")
        self.entry.permit = permit = self.serving.permit(
            master, where if is_masters_place else None, Antenna()
        )
        if (
            geodesy.km_between(where.place, (permit.question.latitude, permit.question.longitude))
            > CLIENT_WITHIN_KM
        ):
            raise invalid("location", f"is over {CLIENT_WITHIN_KM} km from its master")
        return (permit.withheld(BLOCKED) if client.is_blocked else permit).for_an_iot_client(self._iot_dbm)


METHODS: dict[str, tuple[Callable[[Call], Json], str]] = {
    "init": (Call.init, "INIT_RESP"),
    "register": (Call.register, "REGISTRATION_RESP"),
    "getSpectrum": (Call.get_spectrum, "AVAIL_SPECTRUM_RESP"),
    "getSpectrumBatch": (Call.get_spectrum_batch, "AVAIL_SPECTRUM_BATCH_RESP"),
    "Batch": (Call.get_spectrum_batch, "AVAIL_SPECTRUM_BATCH_RESP"),  # as one client calls it
    "notifySpectrumUse": (Call.notify_spectrum_use, "SPECTRUM_USE_RESP"),
    "verifyDevice": (Call.verify_device, "DEV_VALID_RESP"),
}
