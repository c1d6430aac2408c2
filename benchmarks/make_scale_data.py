#!/usr/bin/python3
"""Write relatives of make_data.py's inputs: make_scale_data.py DIR NAME."""

import json
import sys
from pathlib import Path

import numpy as np
from make_data import FILE_SIDE, NORTH, WEST, districts
from osgeo import gdal

# Ten times the pixels, in a square, since a wider image is the harder one for whatever works row by row.
LARGE_SIDE = round(FILE_SIDE * 10**0.5)
ROWS_AT_ONCE = 256


def write_mirrored(path, side, data_type, predictor, convert=lambda heights: heights):
    """The terrain, reflected at its edges until it fills the square."""
    source = gdal.Open(str(path.parent / "dem-deflate.tif"))
    heights = source.ReadAsArray()
    options = ["TILED=YES", "COMPRESS=DEFLATE", f"PREDICTOR={predictor}", "ZLEVEL=4", "NUM_THREADS=ALL_CPUS"]
    tiff = gdal.GetDriverByName("GTiff").Create(str(path), side, side, 1, data_type, options)
    tiff.SetGeoTransform(source.GetGeoTransform())
    tiff.SetProjection(source.GetProjection())
    reflected = np.pad(np.arange(FILE_SIDE), (0, side - FILE_SIDE), "symmetric")
    for top in range(0, side, ROWS_AT_ONCE):
        rows = convert(heights[reflected[top : top + ROWS_AT_ONCE]])
        tiff.GetRasterBand(1).WriteArray(np.pad(rows, ((0, 0), (0, side - FILE_SIDE)), "symmetric"), 0, top)
        tiff.FlushCache()


def write_repeated(path, repeats):
    """The terrain, repeated. It lies uncompressed in strips, which take the most memory to turn into tiles."""
    terrain = gdal.Open(str(path.parent / "dem-deflate.tif"))
    side = repeats * FILE_SIDE
    large = gdal.GetDriverByName("GTiff").Create(str(path), side, side, 1, gdal.GDT_Float32)
    large.SetGeoTransform(terrain.GetGeoTransform())
    large.SetProjection(terrain.GetProjection())
    for top in range(0, side, ROWS_AT_ONCE):
        large.WriteArray(np.tile(terrain.ReadAsArray(0, top % FILE_SIDE, FILE_SIDE, ROWS_AT_ONCE), repeats), 0, top)


def classify(heights):
    return np.digitize(heights, range(1000, 2000, 100)).astype("u1")


def to_grey(heights):
    return np.clip(heights / 4 - 250, 0, 255).astype("u1")


def write_districts(path, stretch=1, **sizes):
    features = list(districts(np.random.default_rng(1), **sizes))
    for feature in features:
        rings = np.array(feature["geometry"]["coordinates"])
        feature["geometry"]["coordinates"] = ((rings - (WEST, NORTH)) * stretch + (WEST, NORTH)).tolist()
    crs = json.loads((path.parent / "districts.geojson").read_text())["crs"]
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))


MAKERS = {
    "dem-10x.tif": lambda path: write_mirrored(path, LARGE_SIDE, gdal.GDT_Float32, 3),
    "dem-4gib.tif": lambda path: write_repeated(path, 4),
    "dem-4gib-deflate.tif": lambda path: write_mirrored(path, 4 * FILE_SIDE, gdal.GDT_Float32, 3),
    "classes.tif": lambda path: write_mirrored(path, FILE_SIDE, gdal.GDT_Byte, 1, classify),
    "classes-10x.tif": lambda path: write_mirrored(path, LARGE_SIDE, gdal.GDT_Byte, 1, classify),
    "grey.tif": lambda path: write_mirrored(path, FILE_SIDE, gdal.GDT_Byte, 2, to_grey),
    "districts-10x-area.geojson": lambda path: write_districts(path, stretch=LARGE_SIDE / FILE_SIDE),
    "districts-10x-zones.geojson": lambda path: write_districts(path, count=20_000),
    "districts-10x-vertices.geojson": lambda path: write_districts(path, vertices=1000),
}

if __name__ == "__main__":
    target = Path(sys.argv[1]) / sys.argv[2]
    unfinished = target.with_suffix(".part")
    MAKERS[target.name](unfinished)
    unfinished.rename(target)
