"""Filling the small gaps in a terrain file from the heights round them.

Radar leaves its gaps on steep ground, which is where the coarse grid that would stand in is most wrong.
"""

import numpy as np

from registry.spectrum.geodesy import Array

WIDEST_CELLS = 64
RIM_CELLS = 3  # deep enough to show the slope, so that a summit is not cut off flat
MARGIN_CELLS = WIDEST_CELLS + RIM_CELLS + 1
MOST_RIM_POINTS = 500
LEAST_RIM_POINTS = 8


def filled(heights: Array) -> Array:
    """The heights with their small gaps (NaN) filled.

    A gap wider than `WIDEST_CELLS` stays, since it may be the sea or another country.
    """
    gaps = np.isnan(heights)
    if not gaps.any() or gaps.all():
        return heights
    from scipy import ndimage  # slow to load, and seldom needed

    result = heights.copy()
    labels, _ = ndimage.label(gaps, np.ones((3, 3)))
    for label, box in enumerate(ndimage.find_objects(labels), 1):
        if max(side.stop - side.start for side in box) > WIDEST_CELLS:
            continue
        around = tuple(slice(max(side.start - RIM_CELLS, 0), side.stop + RIM_CELLS) for side in box)
        void = labels[around] == label
        rim = ndimage.binary_dilation(void, np.ones((3, 3)), RIM_CELLS) & ~gaps[around]
        result[around][void] = _surface(heights[around], rim, void)
    return result


def _surface(heights: Array, rim: Array, void: Array) -> Array:
    """Heights for a gap, from a thin-plate spline through its rim. NaN if the rim has too few points."""
    from scipy.interpolate import RBFInterpolator

    points = np.argwhere(rim)
    known = heights[rim]
    if len(points) < LEAST_RIM_POINTS or not np.ptp(points, axis=0).all():
        return np.array(np.nan)
    chosen = np.linspace(0, len(points) - 1, min(len(points), MOST_RIM_POINTS)).astype(int)
    return RBFInterpolator(points[chosen], known[chosen], kernel="thin_plate_spline")(np.argwhere(void))
