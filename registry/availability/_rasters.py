"""SRTM tiles and GeoTIFFs, zipped or not, as grids in degrees that can be read a window at a time."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
from django.contrib.gis.gdal import GDALException, GDALRaster

from portal.tables.files import ZIP, Unreadable
from registry.availability._terrain_checks import is_another_layer
from registry.spectrum.geodesy import Array

TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
HGT_NAME = re.compile(r"([NS])(\d\d)([EW])(\d{3})", re.IGNORECASE)
HGT_SIDES = {2 * side**2: side for side in (1201, 3601)}  # by the file's size
SUFFIXES = (".hgt", ".tif", ".tiff")
MOST_UNPACKED_BYTES = 4 * 2**30

_UNSIGNED = {1: 2**8 - 1, 2: 2**16 - 1, 4: 2**32 - 1}  # GDAL's types, and the greatest value of each
_NO_HEIGHT = -32768

Window = Callable[[int, int, int, int], Array]  # top, left, rows, columns
Grid = dict[str, Any]


def unzipped(path: Path, name: str) -> Iterator[tuple[Path, str]]:
    """The file itself, or each file of heights in it, one at a time."""
    if _start_of(path) != ZIP:
        yield path, name
        return
    try:
        with zipfile.ZipFile(path) as archive:
            members = [each for each in archive.infolist() if _is_heights(each)]
            if not members:
                raise Unreadable("The zip file holds no .hgt tile and no GeoTIFF of heights.")
            if sum(each.file_size for each in members) > MOST_UNPACKED_BYTES:
                raise Unreadable(f"The zip file unpacks to more than {MOST_UNPACKED_BYTES // 2**30} GB.")
            for member in members:
                with tempfile.NamedTemporaryFile() as copy:
                    shutil.copyfileobj(archive.open(member), copy)
                    copy.flush()
                    yield Path(copy.name), PurePosixPath(member.filename).name
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise Unreadable("The zip file is damaged, or protected by a password.") from None


def _is_heights(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    is_raster = path.suffix.lower() in SUFFIXES or member.file_size in HGT_SIDES
    return is_raster and not (path.name.startswith(".") or is_another_layer(path.name))


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def opened(path: Path, name: str, scratch: Path) -> tuple[Grid, Window]:
    # GDAL would open anything, some of it from other files or hosts.
    return _geotiff(path, scratch) if _start_of(path) in TIFF else _hgt(path, name)


def _hgt(path: Path, name: str) -> tuple[Grid, Window]:
    side = HGT_SIDES.get(path.stat().st_size)
    corner = HGT_NAME.search(name)
    if not side:
        raise Unreadable("The file is neither a GeoTIFF nor a whole SRTM .hgt tile.")
    if not corner:
        raise Unreadable("An .hgt tile is placed by its name, which must be like N09E007.hgt.")
    south, west = (int(corner[n + 1]) * (-1 if corner[n].upper() in "SW" else 1) for n in (1, 3))
    cells = np.memmap(path, ">i2", "r", shape=(side, side))
    step = 1 / (side - 1)
    grid = {
        "north": south + 1,
        "west": west,
        "step_north": step,
        "step_east": step,
        "rows": side,
        "columns": side,
    }
    return grid, lambda top, left, rows, columns: cells[top : top + rows, left : left + columns]


def _geotiff(path: Path, scratch: Path) -> tuple[Grid, Window]:
    try:
        raster = GDALRaster(str(path))
        if len(raster.bands) != 1 or min(raster.width, raster.height) < 2:
            raise Unreadable("The GeoTIFF must be one band of heights, not a picture.")
        if not (raster.srs and (raster.srs.geographic or raster.srs.projected)):
            raise Unreadable("The GeoTIFF does not say which coordinate system it is in.")
        if not _is_in_plain_degrees(raster):
            raster = _in_degrees(path, scratch)
    except GDALException:
        raise Unreadable("The GeoTIFF is damaged.") from None
    west, step_east, _, north, _, step = raster.geotransform
    band = raster.bands[0]

    def window(top: int, left: int, rows: int, columns: int) -> Array:
        try:
            cells = np.array(band.data(offset=(left, top), size=(columns, rows)), float)
        except GDALException:
            raise Unreadable("The GeoTIFF is damaged or cut off.") from None
        return np.where(cells == band.nodata_value, np.nan, cells).reshape(rows, columns)

    grid = {
        "north": north + step / 2,
        "west": west + step_east / 2,
        "step_north": -step,
        "step_east": step_east,
    }
    return grid | {"rows": raster.height, "columns": raster.width}, window


def _is_in_plain_degrees(raster: Any) -> bool:
    _, step_east, skew, _, other_skew, step = raster.geotransform
    is_north_up = step < 0 < step_east and not (skew or other_skew)
    return is_north_up and raster.srs.geographic and "WGS" in (raster.srs["DATUM"] or "").upper()


def _in_degrees(path: Path, scratch: Path) -> Any:
    """Reproject a raster to WGS-84 degrees.

    That leaves empty corners, so it first gets a no-data value that cannot be taken for a height.
    """
    raster = GDALRaster(str(shutil.copyfile(path, scratch / "given.tif")), write=True)
    band = raster.bands[0]
    if band.nodata_value is None:
        band.nodata_value = _UNSIGNED.get(band.datatype(), _NO_HEIGHT)
    return raster.transform(4326, name=str(scratch / "degrees.tif"), resampling="Bilinear")
