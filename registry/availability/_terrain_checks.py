"""Whether a raster is terrain at all. Quality layers and population counts come in the same format."""

import re
from pathlib import PurePath

import numpy as np

from registry.spectrum.geodesy import Array

# As the makers of ASTER, SRTM, ALOS and Copernicus name the layers that go with their heights.
_OTHER_LAYERS = re.compile(r"[_.](num|msk|stk|swb|wbm|edm|flm|hem|qa|att|ql)$", re.IGNORECASE)
# The built-in grid averages over 9 km, so true heights differ from it by a good share of themselves.
USUAL_M = 50
USUAL_SHARE = 0.4
WORST_M = 150
WORST_SHARE = 0.6
LEAST_POINTS = 20


def is_another_layer(name: str) -> bool:
    return bool(_OTHER_LAYERS.search(PurePath(name).stem))


def disagreement(heights: Array, known: Array) -> str:
    """How a file's heights differ from those already known at the same points, if they differ too much."""
    both = ~np.isnan(heights) & ~np.isnan(known)
    if both.sum() < LEAST_POINTS:
        return ""
    heights = heights[both]
    known = known[both]
    apart = np.abs(heights - known)
    is_usually_off = np.median(apart) > max(USUAL_M, USUAL_SHARE * np.median(known))
    is_often_far_off = np.quantile(apart, 0.9) > max(WORST_M, WORST_SHARE * np.quantile(known, 0.9))
    if not (is_usually_off or is_often_far_off):
        return ""
    return f"Its values are mostly {_spread(heights)}, where the known heights are {_spread(known)} m."


def _spread(values: Array) -> str:
    low, high = np.quantile(values, [0.05, 0.95])
    return f"{low:,.0f} to {high:,.0f}"
