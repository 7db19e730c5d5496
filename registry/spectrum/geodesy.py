"""Distances and directions on a spherical earth, and a little plane geometry.

The sphere's error, under 0.6 %, is far below that of any propagation model. Most functions take a place as
its "up": the unit vector from the earth's centre (its n-vector), so that a distance is one dot product.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

EARTH_KM = 6371.0
KM_PER_DEGREE = EARTH_KM * np.pi / 180


def frames(latitude: ArrayLike, longitude: ArrayLike) -> Array:
    """The unit vectors up, east and north at each place, as (x, y, z).

    The shape is (3, 3) for one place and (3, places, 3) for several, so `frames(...)[0]` is their ups.
    """
    north, east = np.radians(latitude), np.radians(longitude)
    sin_n, cos_n = np.sin(north), np.cos(north)
    sin_e, cos_e = np.sin(east), np.cos(east)
    vectors = [
        [cos_n * cos_e, cos_n * sin_e, sin_n],
        [-sin_e, cos_e, np.zeros_like(east)],
        [-sin_n * cos_e, -sin_n * sin_e, cos_n],
    ]
    return np.ascontiguousarray(np.moveaxis(np.array(vectors), 1, -1))


def km_apart(ups: Array, up: Array) -> Array:
    """The great-circle distance from each of `ups` (places, 3) to `up` (3,), by the angle between them."""
    return EARTH_KM * np.arccos(np.clip(ups @ up, -1, 1))


def bearings(frame: Array, ups: Array) -> Array:
    """From the place with this frame to each of `ups` (places, 3), in radians clockwise from north."""
    return np.arctan2(ups @ frame[1], ups @ frame[2])


def destinations(latitude: float, longitude: float, bearing: ArrayLike, km: ArrayLike) -> tuple[Array, Array]:
    """The latitudes and longitudes that lie `km` from a place along `bearing`, in radians from north.

    This is the direct problem on a sphere, by the spherical law of cosines.
    """
    north = np.radians(latitude)
    arc = np.asarray(km) / EARTH_KM
    sin_latitude = np.sin(north) * np.cos(arc) + np.cos(north) * np.sin(arc) * np.cos(bearing)
    eastwards = np.arctan2(
        np.sin(bearing) * np.sin(arc) * np.cos(north), np.cos(arc) - np.sin(north) * sin_latitude
    )
    return np.degrees(np.arcsin(np.clip(sin_latitude, -1, 1))), longitude + np.degrees(eastwards)


def densified(line: Array, step_km: float) -> Array:
    """Points along a line of (longitude, latitude), none more than a step from the next."""
    # A degree of longitude is counted at its longest, which only puts the points closer.
    edges_km = np.hypot(*np.diff(line, axis=0).T) * KM_PER_DEGREE
    corners_km = np.concatenate([[0], np.cumsum(edges_km)])
    points_km = np.linspace(0, corners_km[-1], int(corners_km[-1] / step_km) + 2)
    longitudes = np.interp(points_km, corners_km, line[:, 0])
    latitudes = np.interp(points_km, corners_km, line[:, 1])
    return np.column_stack([longitudes, latitudes])


def _half_angle(radius_km: Any, km: Array) -> Array:
    """Half the angle that a circle fills, in radians, seen from `km` from its centre. From inside, π."""
    return np.where(radius_km < km, np.arcsin(np.minimum(radius_km / (km + 1e-9), 1)), np.pi)


def nearest_on_edges(xs: Array, ys: Array) -> tuple[Array, Array]:
    """The point nearest the origin on each edge of closed rings: (..., edges + 1) in, (..., edges) out."""
    x, y = xs[..., :-1], ys[..., :-1]
    dx, dy = np.diff(xs), np.diff(ys)
    # Project the origin onto each edge. The 1e-12 allows an edge of no length.
    share = np.clip(-(x * dx + y * dy) / (dx * dx + dy * dy + 1e-12), 0, 1)
    return x + share * dx, y + share * dy


def crossings(xs: Array, ys: Array) -> Array:
    """How often each closed ring, (..., edges + 1), crosses the line east from the origin.

    An odd count puts the origin inside the ring (the even-odd rule).
    """
    above = ys > 0
    crosses_axis = above[..., :-1] != above[..., 1:]
    # East of the origin, an edge that goes north passes it anticlockwise, and one that goes south clockwise.
    anticlockwise = xs[..., :-1] * ys[..., 1:] - xs[..., 1:] * ys[..., :-1] > 0
    is_east = anticlockwise == above[..., 1:]
    return np.count_nonzero(crosses_axis & is_east, axis=-1)


def km_between(a: tuple[float, float], b: tuple[float, float]) -> float:
    """The haversine formula for one pair of (latitude, longitude), where NumPy would be slower."""
    north_a, north_b = math.radians(a[0]), math.radians(b[0])
    east = math.radians(a[1] - b[1])
    haversine = (
        math.sin((north_a - north_b) / 2) ** 2
        + math.cos(north_a) * math.cos(north_b) * math.sin(east / 2) ** 2
    )
    return 2 * EARTH_KM * math.asin(min(math.sqrt(haversine), 1))
