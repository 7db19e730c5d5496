"""Ground heights, and the average height of the terrain around a place.

Guidelines 9(D)(v) wants one program to give the height above average terrain (HAAT) of both stations and
devices. `Terrain.survey` is that program.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from registry.spectrum.geodesy import KM_PER_DEGREE, Array

BLOCK = 256  # cells a side. A block is stored with one more row and column, to interpolate up to the next.
VOID = -32768  # a cell with no height
COARSE_M = 250  # a result warns of cells larger than this
# The Guidelines do not define HAAT. This is the FCC's definition: 8 radials, from 3.2 to 16.1 km.
HAAT_RADIALS = 8
HAAT_KM = np.linspace(3.2, 16.1, 50)
EFFECTIVE_KM = np.linspace(3, 15, 25)  # for the effective height of ITU-R P.1546-6, Annex 5, §3
SURVEYED_KM = 16.1
KNOWN_SHARE = 0.8  # of each radial must have heights. Not all of it, because SRTM has small voids.


class MissingTerrain(ValueError):
    pass


@dataclass(frozen=True, eq=False)
class Raster:
    """A grid of heights, read a block at a time. `north` and `west` are the centre of its first cell."""

    name: str
    north: float
    west: float
    step_north: float  # degrees
    step_east: float
    rows: int
    columns: int
    block: Callable[[int, int], Array]  # the cells of a block, by its row and column among the blocks
    mark: str = ""  # a fingerprint, which changes if the heights do

    @property
    def resolution_m(self) -> float:
        return self.step_north * KM_PER_DEGREE * 1000

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """South, west, north and east, to the outer edges of its cells."""
        north = self.north + self.step_north / 2
        west = self.west - self.step_east / 2
        return north - self.rows * self.step_north, west, north, west + self.columns * self.step_east

    def heights(self, latitude: Array, longitude: Array) -> Array:
        """(points,): the height at each point, or NaN if it is off the grid or next to a void."""
        y = (self.north - latitude) / self.step_north  # in cells, from the centre of the first
        x = (longitude - self.west) / self.step_east
        result = np.full(y.shape, np.nan)
        within = np.flatnonzero(
            (y >= -0.5) & (y <= self.rows - 0.5) & (x >= -0.5) & (x <= self.columns - 0.5)
        )

        # Stop just short of the last row and column, so that there is always a next one to interpolate to.
        y = y[within].clip(0, self.rows - 1.000001)
        x = x[within].clip(0, self.columns - 1.000001)
        row, column = y.astype(np.intp), x.astype(np.intp)

        # Number the blocks, so that each is read only once.
        blocks = row // BLOCK * self.columns + column // BLOCK
        for block in np.unique(blocks).tolist():
            own = blocks == block
            cells = self.block(*divmod(block, self.columns))
            result[within[own]] = _bilinear(
                cells, row[own] % BLOCK, column[own] % BLOCK, down=y[own] % 1, across=x[own] % 1
            )
        return result


def _bilinear(cells: Array, row: Array, column: Array, *, down: Array, across: Array) -> Array:
    """(points,): bilinear interpolation. `down` and `across` are shares of the way to the next cell."""
    corners = np.array(
        [cells[row, column], cells[row, column + 1], cells[row + 1, column], cells[row + 1, column + 1]],
        float,
    )
    corners[corners == VOID] = np.nan
    west, east = corners[::2], corners[1::2]  # each (2, points)
    upper, lower = west + across * (east - west)
    return upper + down * (lower - upper)


def in_memory(name: str, cells: Array, north: float, west: float, step: float) -> Raster:
    def block(row: int, column: int) -> Array:
        return cells[row * BLOCK :, column * BLOCK :]

    return Raster(name, north, west, step, step, cells.shape[0], cells.shape[1], block)


@dataclass(frozen=True)
class Survey:
    """The terrain at and around a place, in metres above the sea."""

    ground_m: float
    average_m: float  # over all directions, for HAAT
    around_m: Array  # (directions,): the average along each, for effective heights
    coarsest: Raster | None  # of the rasters that gave any height


class Terrain:
    """Several rasters as one. A point takes its height from the finest that has one; of equals, the first."""

    is_flat = False

    def __init__(self, rasters: Sequence[Raster], last_resort: Raster | None = None) -> None:
        self.rasters = sorted(rasters, key=lambda each: round(each.resolution_m))
        if last_resort:
            self.rasters.append(last_resort)
        self._bounds = np.array([each.bounds for each in self.rasters]).reshape(-1, 4).T  # (4, rasters)

    def near(self, latitude: float, longitude: float, km: float = SURVEYED_KM) -> list[Raster]:
        """The rasters that come within `km` of a place, in the order in which they are tried."""
        south, west, north, east = self._bounds
        north_deg = km / KM_PER_DEGREE
        east_deg = north_deg / np.cos(np.radians(latitude))
        overlaps = (south <= latitude + north_deg) & (north >= latitude - north_deg)
        overlaps &= (west <= longitude + east_deg) & (east >= longitude - east_deg)
        return [self.rasters[index] for index in np.flatnonzero(overlaps)]

    def survey(self, latitude: float, longitude: float, directions: int) -> Survey:
        """Directions run clockwise from north. Raises `MissingTerrain` if too many heights are unknown."""
        north_deg, east_deg = _radials(directions)  # each (points,)
        latitudes = latitude + north_deg
        longitudes = longitude + east_deg / np.cos(np.radians(latitude))
        heights, coarsest = _first_heights(self.near(latitude, longitude), latitudes, longitudes)

        end_of_haat = 1 + HAAT_RADIALS * len(HAAT_KM)
        ground = _means(heights[:1], 1)
        average = _means(heights[1:end_of_haat], HAAT_RADIALS)
        around = _means(heights[end_of_haat:], directions)
        return Survey(float(ground[0]), float(average.mean()), around, coarsest)


class Flat(Terrain):
    """Level ground everywhere, for studies. It is only ever used when asked for."""

    is_flat = True

    def __init__(self) -> None:
        super().__init__([])

    def survey(self, latitude: float, longitude: float, directions: int) -> Survey:
        return Survey(0, 0, np.zeros(directions), None)


def _first_heights(
    rasters: Sequence[Raster], latitudes: Array, longitudes: Array
) -> tuple[Array, Raster | None]:
    """Each point's height from the first raster that has one, and the last raster that was of use."""
    heights = np.full(latitudes.shape, np.nan)
    last_used = None
    for raster in rasters:
        missing = np.flatnonzero(np.isnan(heights))
        if not len(missing):
            break
        found = raster.heights(latitudes[missing], longitudes[missing])
        heights[missing] = found
        if not np.isnan(found).all():
            last_used = raster
    return heights, last_used


def _means(heights: Array, radials: int) -> Array:
    """(radials,): the mean of the known heights on each radial."""
    heights = heights.reshape(radials, -1)
    known = ~np.isnan(heights)
    counts = known.sum(axis=1)
    if counts.min() < KNOWN_SHARE * heights.shape[1]:
        raise MissingTerrain("No terrain is loaded for this place, or for part of the 16 km around it.")
    return heights.sum(axis=1, where=known) / counts


@cache
def _radials(directions: int) -> tuple[Array, Array]:
    """The points to survey, in degrees of arc north and east of a place.

    First comes the place itself, then the radials for HAAT, then a radial for each direction.
    """

    def fan(count: int, km: Array) -> Array:
        headings = np.exp(2j * np.pi * np.arange(count) / count)  # north is real, and east imaginary
        return np.outer(headings, km).ravel()

    points = np.concatenate([[0], fan(HAAT_RADIALS, HAAT_KM), fan(directions, EFFECTIVE_KM)]) / KM_PER_DEGREE
    return points.real, points.imag
