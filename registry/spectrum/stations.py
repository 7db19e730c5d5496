"""The limit that each TV station puts on a device's power (Guidelines 9(C)).

For each station, find the TV aerial inside its contour that would hear the device loudest. Then, in dB:

    headroom = the station's protected field - margins - the field that aerial hears from 0 dBm
    the device's limit on a channel = headroom - the protection ratio for that channel

Aerials point at the station, so the worst one is either on the contour's edge or just beyond the mast, where
it points at the device too. Both are tried: with the edge alone, a stronger station could allow more power.

The Guidelines give no method, so this one is the project's own. See "Method" in docs/calculation.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from registry.spectrum import contours, geodesy, limits
from registry.spectrum.antenna import Antenna
from registry.spectrum.conformity import ACLR_DB
from registry.spectrum.contours import BEARINGS, RADIALS, Contour
from registry.spectrum.geodesy import Array
from registry.spectrum.propagation import Propagation
from registry.spectrum.protected import Transmitter
from registry.spectrum.question import Question
from registry.spectrum.rules import protection_ratios

POINTS_AN_EDGE = 8  # aerials tried along each straight edge of a contour
# A TV aerial rejects nothing within the first angle of its axis, and the most beyond the second.
# The pattern is that of ITU-R BT.419, taken second-hand.
ON_BEAM_DEG, OFF_BEAM_DEG = 20, 60
# (RADIALS + 1,): a unit step along each radial. The first is repeated, to close the ring.
EAST = np.sin(np.append(BEARINGS, 0))
NORTH = np.cos(np.append(BEARINGS, 0))
BATCH = 200  # stations at a time when every point is tried, to bound the memory used


@dataclass(frozen=True)
class Constraints:
    """What is protected near a device. Each array is (rows,): a row for a station, or for a site's channel.

    A row limits the device to `headroom_db` less the protection ratio, in dBm EIRP.
    """

    index: Array  # into the list of stations or sites
    channel: Array
    analogue: Array  # 0 for digital, 1 for analogue
    headroom_db: Array
    km: Array  # to the protected area
    inside: Array  # whether the device may be in that area, given its location uncertainty
    wanted_dbuv_m: Array  # the field that is protected


@dataclass(frozen=True)
class _Paths:
    """The paths from a device to some of the stations. Each array is (paths,)."""

    index: Array  # into the list of stations
    km: Array  # to the mast
    height_m: Array  # the device's effective height in that direction
    sea_share: Array | None

    def take(self, rows: Any) -> Self:
        sea_share = None if self.sea_share is None else self.sea_share[rows]
        return type(self)(self.index[rows], self.km[rows], self.height_m[rows], sea_share)


@dataclass(frozen=True)
class _Plane:
    """Each path's station and contour on a flat map: km east (x) and north (y) of the device."""

    bearing: Array  # (paths,): from the mast to the device, in radians
    mast_x: Array  # (paths,)
    mast_y: Array
    corners_x: Array  # (paths, RADIALS + 1): the contour, as a closed ring
    corners_y: Array
    nearest_x: Array  # (paths, RADIALS): the point of each edge that is nearest the device
    nearest_y: Array


class Stations:
    """The stations as arrays, so that a device is checked against all of them at once.

    `found` has a contour for each station. Arrays are (stations,) unless marked.
    """

    def __init__(
        self, stations: Sequence[Transmitter], found: Sequence[Contour], propagation: Propagation
    ) -> None:
        def column(name: str) -> Array:
            return np.array([getattr(each, name) or 0 for each in stations], float)

        def by_radial(name: str) -> Array:
            return np.array([getattr(each, name) for each in found], np.float32).reshape(-1, RADIALS)

        rules = propagation.rules
        self.listed = stations
        self.contours = found
        self.propagation = propagation

        self.frames = geodesy.frames(column("latitude"), column("longitude"))  # (3, stations, 3)
        self.channel = column("channel").astype(np.intp)
        self.analogue = column("analogue").astype(np.intp)
        self.tilt = column("electrical_tilt_deg")
        self.tilt_spread = abs(column("mechanical_tilt_deg"))
        self.protected = np.array([contours.protected_dbuv_m(each, rules) for each in stations])
        self.mast_m = np.array([contours.mast_m(each, rules) for each in stations])
        self.first_day = np.array([each.first_day.toordinal() for each in stations])
        self.last_day = np.array([each.last_day.toordinal() for each in stations])

        self.erp_dbk = by_radial("erp_dbk")  # (stations, RADIALS)
        self.heights_m = by_radial("heights_m")  # (stations, RADIALS)
        radii = by_radial("radii_km")
        self.radii = np.hstack([radii, radii[:, :1]])  # (stations, RADIALS + 1): closed rings
        self.outer_km = radii.max(axis=1, initial=0).astype(float)  # the circle round each contour

        # An interfering field under `tolerated` is harmless on any channel, from any emission class.
        self.margin_db = rules.margins_db[self.analogue]
        ratios = [protection_ratios(rules, each) for each in ACLR_DB]
        strictest_db = np.max(ratios, axis=(0, 2, 3))  # (2,): digital, analogue
        self.tolerated = self.protected - self.margin_db - strictest_db[self.analogue]

    def on_air(self, question: Question) -> Array:
        """Whether each station transmits on any of the days asked about."""
        return question.overlaps(self.first_day, self.last_day)

    def constraints(
        self, question: Question, antenna: Antenna, reach_km: float, *, exhaustive: bool
    ) -> Constraints:
        """A row for each station that may limit the device.

        `exhaustive` tries every point of every contour. It is slow, and is there to check the fast search.
        """
        paths = self._paths_in_reach(question, antenna, reach_km, exhaustive)
        # An aerial just beyond the mast faces the device, so it rejects none of its signal.
        beyond_mast, on_circle = self._field(
            antenna, paths, np.array([paths.km, paths.km - self.outer_km[paths.index]])
        )
        if not exhaustive:
            keep = self._may_limit(antenna, paths, beyond_mast, on_circle)
            paths = paths.take(keep)
            beyond_mast = beyond_mast[keep]
        index = paths.index

        plane = self._plane(antenna, paths)
        in_circle = paths.km <= self.outer_km[index]
        edge_km = _km_to_contours(plane, in_circle)
        inside = edge_km <= antenna.uncertainty_km

        # Seen from outside the circle, any aerial nearer than the mast points over 60° away from the device,
        # so the nearest is the worst. Between a contour's lobes that does not hold, and all must be tried.
        on_edge = self._field(antenna, paths, edge_km) - self.propagation.rules.discrimination_db
        worst = np.maximum(beyond_mast, on_edge)
        between_lobes = np.flatnonzero(~inside & (exhaustive | in_circle))
        for start in range(0, len(between_lobes), BATCH):
            rows = between_lobes[start : start + BATCH]
            worst[rows] = np.maximum(beyond_mast[rows], self._loudest_on_edges(antenna, paths, plane, rows))

        # Inside a contour an aerial may be next door, but the station is stronger there than at its edge.
        wanted = self.protected[index]
        if inside.any():
            local = self._least_field(paths.take(inside), plane.bearing[inside], antenna.uncertainty_km)
            wanted[inside] = np.maximum(wanted[inside], local)
            worst[inside] = antenna.beside_dbuv_m

        headroom = wanted - self.margin_db[index] - worst
        return Constraints(
            index, self.channel[index], self.analogue[index], headroom, edge_km, inside, wanted
        )

    def _paths_in_reach(
        self, question: Question, antenna: Antenna, reach_km: float, exhaustive: bool
    ) -> _Paths:
        km = geodesy.km_apart(self.frames[0], antenna.frame[0])
        in_reach = exhaustive | (km - self.outer_km <= reach_km)
        index = np.flatnonzero(self.on_air(question) & in_reach)
        km = km[index]
        height_m, sea_share = antenna.towards(antenna.sector(self.frames[0, index]), km, self.outer_km[index])
        return _Paths(index, km, height_m, sea_share)

    def _field(self, antenna: Antenna, paths: _Paths, km: Array) -> Array:
        """The device's field at `km` along each path, on that station's channel, in dBµV/m from 0 dBm."""
        return antenna.field(self.channel[paths.index], km, paths.height_m, paths.sea_share)

    def _may_limit(self, antenna: Antenna, paths: _Paths, beyond_mast: Array, on_circle: Array) -> Array:
        """False for a station that would allow full power even if its contour filled the circle round it."""
        on_edge = on_circle - self.propagation.rules.discrimination_db
        at_full_power = np.maximum(beyond_mast, on_edge) + limits.RURAL_EIRP_DBM
        may_be_in_circle = paths.km - self.outer_km[paths.index] <= antenna.uncertainty_km
        return (at_full_power >= self.tolerated[paths.index]) | may_be_in_circle

    def _plane(self, antenna: Antenna, paths: _Paths) -> _Plane:
        """Azimuthal equidistant about each mast, where its radii are true, then shifted to the device."""
        _, east, north = self.frames[:, paths.index]  # each (paths, 3)
        device = antenna.frame[0]
        bearing = np.arctan2(east @ device, north @ device)
        mast_x = -paths.km * np.sin(bearing)
        mast_y = -paths.km * np.cos(bearing)
        radii = self.radii[paths.index]
        corners_x = mast_x[:, None] + radii * EAST
        corners_y = mast_y[:, None] + radii * NORTH
        nearest_x, nearest_y = geodesy.nearest_on_edges(corners_x, corners_y)
        return _Plane(bearing, mast_x, mast_y, corners_x, corners_y, nearest_x, nearest_y)

    def _loudest_on_edges(self, antenna: Antenna, paths: _Paths, plane: _Plane, rows: Array) -> Array:
        """(rows,): the most that any aerial along each contour hears of the device, given where it points."""
        x = _along_edges(plane.corners_x[rows], plane.nearest_x[rows])  # (rows, points)
        y = _along_edges(plane.corners_y[rows], plane.nearest_y[rows])
        column = rows[:, None]  # (rows, 1), to broadcast over the points
        field = self._field(antenna, paths.take(column), np.hypot(x, y))
        off_beam = _off_beam(x, y, plane.mast_x[column], plane.mast_y[column])
        heard = field - self.propagation.rules.discrimination_db * off_beam
        return heard.max(axis=1)

    def _least_field(self, paths: _Paths, bearing: Array, uncertainty_km: float) -> Array:
        """(paths,): each station's weakest field, in dBµV/m, anywhere that the device may really be."""
        index = paths.index

        # The least power and height on the radials that may pass over the device, and one more each side.
        half_angle = np.minimum(geodesy._half_angle(uncertainty_km, paths.km) + BEARINGS[1], np.pi)
        possible = np.cos(BEARINGS - bearing[:, None]) >= np.cos(half_angle)[:, None]  # (paths, RADIALS)
        erp_dbk = self.erp_dbk[index].min(axis=1, where=possible, initial=np.inf)
        effective_m = self.heights_m[index].min(axis=1, where=possible, initial=np.inf)

        # (2, paths): the nearest and the furthest that the device may be from the mast.
        span_km = np.maximum([paths.km - uncertainty_km, paths.km + uncertainty_km], 0.01)
        mast_m = self.mast_m[index]
        heights_m = self.propagation.path_height_m(span_km, effective_m, mast_m)
        height_m = np.broadcast_to(heights_m, span_km.shape).min(axis=0)
        field = erp_dbk + self.propagation.least_wanted.at(self.channel[index], height_m, span_km[1])

        # A tilted beam may pass above or below the device. A mechanical tilt is taken at its worst.
        tilt = self.tilt[index]
        spread = self.tilt_spread[index]
        off_deg = abs(contours.depression_deg(mast_m, span_km) - tilt).max(axis=0) + spread
        is_tilted = (tilt != 0) | (spread != 0)
        return field - np.where(is_tilted, contours.off_beam_db(off_deg, self.propagation.rules), 0)


def _km_to_contours(plane: _Plane, in_circle: Array) -> Array:
    """(paths,): from the device to each contour, or 0 from inside it."""
    km = np.sqrt((plane.nearest_x**2 + plane.nearest_y**2).min(axis=1))
    rows = np.flatnonzero(in_circle)  # no other contour can hold the device
    is_inside = geodesy.crossings(plane.corners_x[rows], plane.corners_y[rows]) % 2 == 1
    km[rows[is_inside]] = 0
    return km


def _along_edges(corners: Array, nearest: Array) -> Array:
    """(rings, points): one coordinate of evenly spaced points on every edge, then of its nearest point."""
    steps = np.arange(POINTS_AN_EDGE) / POINTS_AN_EDGE
    points = corners[:, :-1, None] + np.diff(corners)[:, :, None] * steps  # (rings, edges, POINTS_AN_EDGE)
    return np.hstack([points.reshape(len(corners), -1), nearest])


def _off_beam(x: Array, y: Array, station_x: Array, station_y: Array) -> Array:
    """The share, from 0 to 1, of its full discrimination that an aerial has against a device at the origin.

    The aerial is at (x, y) and points at the station. The share rises linearly with angle (ITU-R BT.419).
    """
    dx = station_x - x
    dy = station_y - y
    # Products of the directions from the aerial to the station, (dx, dy), and to the device, (-x, -y).
    cross = abs(dx * y - dy * x)
    dot = -(dx * x + dy * y)
    degrees = np.degrees(np.arctan2(cross, dot))
    return ((degrees - ON_BEAM_DEG) / (OFF_BEAM_DEG - ON_BEAM_DEG)).clip(0, 1)
