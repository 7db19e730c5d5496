"""SRTM and GeoTIFF files, cut into blocks in the database, and read back as terrain."""

import hashlib
import tempfile
import zlib
from functools import lru_cache, partial
from itertools import product
from pathlib import Path

import numpy as np
from django.db import transaction

from portal.accounts.models import User
from portal.tables.files import Unreadable
from registry.availability import _rasters, _terrain_checks, _voids, datasets
from registry.availability._questions import NotLikeTerrain
from registry.availability.models import Dataset, TerrainBlock
from registry.geography import builtin_map
from registry.spectrum.geodesy import KM_PER_DEGREE, Array
from registry.spectrum.terrain import BLOCK, VOID, Raster, Terrain

LOWEST_M, HIGHEST_M = -500, 9000
BLOCKS_HELD = 512  # 68 MB

_LINES_COMPARED = 40

Window = _rasters.Window


@transaction.atomic
def load(path: Path, name: str, *, by: User | None, is_terrain: bool = False) -> Dataset | None:
    """Load a terrain file or a zip of them, and return the last new dataset, if any.

    `is_terrain` means that a person has confirmed it, so the check that it looks like terrain is skipped.
    """
    loaded = [_load_one(*each, by=by, is_terrain=is_terrain) for each in _rasters.unzipped(path, name)]
    return next(filter(None, reversed(loaded)), None)


def _load_one(path: Path, name: str, *, by: User | None, is_terrain: bool) -> Dataset | None:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256")
    with tempfile.TemporaryDirectory() as scratch:
        grid, window = _rasters.opened(path, name, Path(scratch))
        digest.update(repr(grid).encode())
        # Release 0.1.0 kept a file's voids, so such a file is loaded again in place of that copy.
        with_voids = datasets.in_version(Dataset.Kind.TERRAIN).filter(digest=digest.hexdigest())
        if _has_small_voids(grid, window):
            digest.update(b"filled")
        is_in_force = datasets.in_version(Dataset.Kind.TERRAIN).filter(digest=digest.hexdigest()).exists()
        if not (is_terrain or is_in_force) and (doubt := _doubt(name, grid, window)):
            raise NotLikeTerrain(f"{name} may not be terrain. {doubt}")
        about = {"grid": grid, "resolution_m": round(grid["step_north"] * KM_PER_DEGREE * 1000)}
        dataset = datasets.publish(Dataset.Kind.TERRAIN, name, by=by, about=about, digest=digest.hexdigest())
        if dataset is None:
            return None
        if not sum(_store_row(dataset, window, top) for top in range(0, grid["rows"], BLOCK)):
            raise Unreadable("The file holds no heights in metres.")
    with_voids.exclude(pk=dataset.pk).update(retired_in=dataset.added_in)
    return dataset


def _doubt(name: str, grid: _rasters.Grid, window: Window) -> str:
    """Why the file may not be terrain, or "". It compares sample cells with the terrain in force."""
    if _terrain_checks.is_another_layer(name):
        return "Its name is that of a quality layer or a mask."
    rows, columns = (
        np.linspace(0, grid[side] - 1, _LINES_COMPARED).astype(int) for side in ("rows", "columns")
    )
    heights = np.concatenate([window(row, 0, 1, grid["columns"])[0, columns] for row in rows.tolist()])
    north = np.repeat(grid["north"] - rows * grid["step_north"], len(columns))
    east = np.tile(grid["west"] + columns * grid["step_east"], len(rows))
    known = np.full(north.shape, np.nan)
    for raster in terrain(datasets.latest_number(Dataset.Kind.TERRAIN)).rasters:
        missing = np.isnan(known)
        known[missing] = raster.heights(north[missing], east[missing])
    return _terrain_checks.disagreement(np.where(heights >= LOWEST_M, heights, np.nan), known)


def _has_small_voids(grid: _rasters.Grid, window: Window) -> bool:
    for top, left in product(range(0, grid["rows"], BLOCK), range(0, grid["columns"], BLOCK)):
        gaps = np.isnan(_heights(grid, window, top, left, margin=0))
        if gaps.any() and not gaps.all():
            left_over = np.isnan(_heights(grid, window, top, left, margin=_voids.MARGIN_CELLS))
            if left_over.sum() < gaps.sum():
                return True
    return False


def _store_row(dataset: Dataset, window: Window, top: int) -> int:
    grid = dataset.about["grid"]
    blocks = []
    for left in range(0, grid["columns"], BLOCK):
        found = _heights(grid, window, top, left, margin=0)
        if np.isnan(found).all():
            continue
        if np.isnan(found).any():  # a void may run on into the next block
            found = _heights(grid, window, top, left, margin=_voids.MARGIN_CELLS)
        cells = np.full((BLOCK + 1, BLOCK + 1), VOID, "<i2")
        cells[: len(found), : found.shape[1]] = np.nan_to_num(np.rint(found), nan=VOID)
        packed = zlib.compress(cells.tobytes(), 1)
        blocks.append(TerrainBlock(dataset=dataset, row=top // BLOCK, column=left // BLOCK, cells=packed))
    return len(TerrainBlock.objects.bulk_create(blocks))


def _heights(grid: _rasters.Grid, window: Window, top: int, left: int, *, margin: int) -> Array:
    """One block, with NaN for voids. With a margin, the small voids are filled from that far around."""
    first_row = max(top - margin, 0)
    first_column = max(left - margin, 0)
    rows = min(top + BLOCK + 1 + margin, grid["rows"]) - first_row
    columns = min(left + BLOCK + 1 + margin, grid["columns"]) - first_column
    found = np.array(window(first_row, first_column, rows, columns), float)
    found[(found < LOWEST_M) | (found > HIGHEST_M)] = np.nan
    if margin:
        found = _voids.filled(found).clip(LOWEST_M, HIGHEST_M)
    return found[top - first_row :, left - first_column :][: BLOCK + 1, : BLOCK + 1]


@lru_cache(maxsize=BLOCKS_HELD)
def _block(dataset: int, row: int, column: int) -> Array:
    stored = TerrainBlock.objects.filter(dataset=dataset, row=row, column=column)
    cells = stored.values_list("cells", flat=True).first()
    if cells is None:
        return np.broadcast_to(np.int16(VOID), (BLOCK + 1, BLOCK + 1))
    return np.frombuffer(zlib.decompress(cells), "<i2").reshape(BLOCK + 1, BLOCK + 1)


def terrain(number: int) -> Terrain:
    """The terrain of one version: the newest files first, and the built-in grid where they have nothing."""
    files = datasets.in_version(Dataset.Kind.TERRAIN, number).order_by("-pk")
    loaded = [
        Raster(each.name, **each.about["grid"], block=partial(_block, each.pk), mark=each.digest)
        for each in files
    ]
    return Terrain(loaded, last_resort=builtin_map.grid("heights"))
