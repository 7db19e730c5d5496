"""The registers of TV stations and protected sites: their keys, checks and warnings."""

from typing import Any

from portal.accounts.models import NBC
from portal.tables.importing import Values
from portal.text import fold
from registry.geography import borders
from registry.registers.models import EntryQuerySet
from registry.registers.register import Register, Remarks, dates_in_order
from registry.spectrum.limits import CHANNELS
from registry.stations import _doubts, geojson
from registry.stations._conflicts import km_between
from registry.stations._freeing import is_on_air
from registry.stations._importers import SiteImporter, StationImporter
from registry.stations.columns import _HIGHEST_ANTENNA_M, SITE_COLUMNS, STATION_COLUMNS
from registry.stations.models import Site, Station

FAR_KM = 2
NIGERIA = _doubts.NIGERIA


class _MappedRegister(Register):
    owner = "NBC"
    owners = NBC
    is_mapped = True

    def features(self, entries: Any) -> dict[str, Any]:
        return geojson.features(entries)


class Stations(_MappedRegister):
    name = "stations"
    title = "TV stations"
    singular = "TV station"
    clauses = "9(B)(i) and 9(G)"
    model = Station
    listed = ("site_name", "call_sign", "channel", "technology", "erp_kw", "latitude", "longitude")
    filters = ("channel", "technology")
    searched = ("call_sign", "site_id", "site_name", "service", "country")
    columns = STATION_COLUMNS
    importer = StationImporter()

    def key(self, values: Values) -> str:
        site = fold(values["site_id"]) or f"{fold(values['site_name'])} {fold(values['call_sign'])}".strip()
        return f"{site or self._position(values)} {values['channel']:02}"

    def _position(self, values: Values) -> str:
        return f"{values['latitude']:.4f}, {values['longitude']:.4f}"

    def label(self, values: Values) -> str:
        site = values["site_name"] or values["call_sign"] or values["site_id"] or self._position(values)
        return f"{site}, channel {values['channel']}"

    def faults(self, values: Values) -> Remarks:
        yield from dates_in_order(values, "on_air_from", "on_air_until")
        if (values["antenna_height_m"] or 0) > _HIGHEST_ANTENNA_M:
            yield "antenna_height_m", f"No antenna is more than {_HIGHEST_ANTENNA_M} m above the ground."

    def flags(self, values: Values) -> Remarks:
        if values["channel"] not in CHANNELS:
            yield "channel", "It is out of band: outside channels 21 to 48."
        if not is_on_air(values):
            name = "on_air_until" if values["on_air_until"] else "on_air_from"
            yield name, "By its dates it is not on the air today, so its channel is free today."
        if values["erp_kw"] == 0:
            yield "erp_kw", "Its power is zero, so 1 W is assumed."
        if not values["call_sign"]:
            yield "call_sign", "No call sign is given, so it is known by its site and channel."
        if not values["technology"]:
            yield "technology", "It is not said to be analogue or digital, so digital is assumed."
        if values["haat_m"] is None:
            is_stated = values["antenna_height_m"] or values["antenna_amsl_m"]
            basis = "the antenna height" if is_stated else "an assumed height"
            yield "haat_m", f"No HAAT is given, so it must come from {basis}."
        if not values["pattern_db"]:
            yield "pattern_db", "No pattern is given, so full power is assumed in every direction."
        if values["mechanical_tilt_deg"] and values["tilt_azimuth_deg"] is None:
            yield "tilt_azimuth_deg", "Its mechanical tilt has no azimuth."
        if fold(values["country"]) in NIGERIA and not borders.is_near_nigeria(
            values["latitude"], values["longitude"]
        ):
            yield (
                "latitude",
                "It lies outside Nigeria, but names no other country. Are the coordinates swapped?",
            )

    def alarm(self, old: Values, new: Values) -> str:
        km = km_between(old, new)
        return f"{self.label(new)} would move {km:,.0f} km." if km > FAR_KM else ""


class Sites(_MappedRegister):
    name = "sites"
    title = "Protected sites"
    singular = "protected site"
    clauses = "9(A)(vi) and 9(B)(ii)"
    model = Site
    listed = ("name", "purpose", "channels", "radius_km", "protected_from", "protected_until")
    filters = ("channels",)
    searched = ("name", "purpose")
    columns = SITE_COLUMNS
    importer = SiteImporter()

    def key(self, values: Values) -> str:
        own = fold(values["name"]) or values["name"]
        return f"{own} @{origin}" if (origin := values.get("origin")) else own

    def derived(self, values: Values) -> Values:
        return super().derived(values) | {"origin": values.get("origin", "")}

    def own(self, entries: EntryQuerySet) -> EntryQuerySet:
        return entries.filter(origin="")

    def label(self, values: Values) -> str:
        return values["name"]

    def narrow(self, entries: EntryQuerySet, name: str, value: Any) -> EntryQuerySet:
        return entries.filter(channels__overlap=list(value))

    def faults(self, values: Values) -> Remarks:
        yield from dates_in_order(values, "protected_from", "protected_until")
        if not values["area"] and None in (values["latitude"], values["longitude"]):
            yield "latitude", "Give a latitude and a longitude, or an area."

    def flags(self, values: Values) -> Remarks:
        if not (values["area"] or values["radius_km"]):
            yield "radius_km", "No radius is given, so only the point itself is protected."

    def alarm(self, old: Values, new: Values) -> str:
        placed = all(each[name] is not None for each in (old, new) for name in ("latitude", "longitude"))
        return (
            f"{new['name']} would move more than {FAR_KM} km."
            if placed and km_between(old, new) > FAR_KM
            else ""
        )
