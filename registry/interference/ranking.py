"""Who could be the cause of a report, by the field that each is predicted to put there."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from math import isfinite
from typing import Any

from django.contrib.gis.geos import Point
from django.utils import timezone

from registry.availability import planner as planners
from registry.availability.impact import Use
from registry.geography.borders import KM_PER_DEGREE
from registry.interference.models import InterferenceReport
from registry.signals import users_wanted
from registry.spectrum.limits import CHANNELS
from registry.spectrum.rules import UHF, protection_ratios
from registry.spectrum.terrain import MissingTerrain

SEARCHED_KM = 100
ENDED_WITHIN = timedelta(days=180)


@dataclass(frozen=True)
class Holder:
    label: str
    name: str
    url: str
    standing: str


@dataclass(frozen=True)
class Suspect:
    use: Use[Holder]
    km: float
    field_dbuv_m: float
    felt_dbuv_m: float  # the field on the reported channel that would do the same harm
    is_enough: bool  # to spoil a picture at the edge of a station's area


def suspects(report: InterferenceReport) -> list[Suspect]:
    """The devices that could have caused a report, strongest first, each once on its worst channel."""
    engine = planners.current().engine_for()
    since = (report.began_on or timezone.localdate(report.received_at)) - ENDED_WITHIN
    answers: list[Any] = users_wanted.send(
        InterferenceReport,
        around=Point(report.longitude, report.latitude, srid=4326),
        degrees=SEARCHED_KM / KM_PER_DEGREE,
        since=since,
    )
    field_from = cache(lambda question: engine.field_at(question, report.latitude, report.longitude))
    rules = engine.rules
    found = []
    for use in (each for _, uses in answers for each in uses):
        with suppress(MissingTerrain):
            km, fields = field_from(use.question)
            column = use.channel - CHANNELS.start
            watched = report.channel or use.channel
            ratios = protection_ratios(rules, use.question.emission_class)[:, watched - UHF[0], column]
            offset_db = float(max(ratios - (rules.digital_ratio_db, rules.analogue_ratio_db)))
            field = float(fields[column]) + use.eirp_dbm
            bearable = rules.protected_dbuv_m(watched, analogue=False) - rules.digital_ratio_db
            if isfinite(felt := field + offset_db):
                found.append(Suspect(use, km, field, felt, felt > bearable - rules.digital_margin_db))
    worst = {each.use.of: each for each in sorted(found, key=lambda each: each.felt_dbuv_m)}
    return sorted(worst.values(), key=lambda each: -each.felt_dbuv_m)
