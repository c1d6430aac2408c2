#!/usr/bin/python3
"""Time `gdalwarp -multi`, called as a library: warp_peers.py DIR WORKLOAD. Prints one JSON line."""

import json
import sys
import time
from pathlib import Path

import numpy as np
from osgeo import gdal

SIDE = 4096
DATA, NAME = Path(sys.argv[1]), sys.argv[2]
# Without a no-data value for the destination, GDAL may take its fastest kernels.
OPTIONS = "-multi -wm 512 -wo NUM_THREADS=ALL_CPUS -wo INIT_DEST=nan"
gdal.UseExceptions()
gdal.SetConfigOption("GDAL_NUM_THREADS", "ALL_CPUS")


def in_memory():
    dataset = gdal.GetDriverByName("MEM").Create("", SIDE, SIDE, 1, gdal.GDT_Float32)
    dataset.GetRasterBand(1).WriteArray(np.fromfile(DATA / "dem.f32", "f4").reshape(SIDE, SIDE))
    dataset.SetGeoTransform((500_000, 10, 0, 5_000_000, 0, -10))
    dataset.SetProjection("EPSG:32632")
    return dataset


source = str(DATA / "dem-deflate.tif") if NAME == "reproject" else in_memory()
method = {"reproject": "bilinear", "reproject-nearest": "near"}.get(NAME, NAME.removeprefix("reproject-"))
# As on our side, the destination is made once.
destination = gdal.Warp("", source, options=f"-of MEM -t_srs EPSG:3035 {OPTIONS}")
times = []
for _ in range(3):
    start = time.perf_counter()
    gdal.Warp(destination, source, options=f"-r {method} {OPTIONS}")
    times.append(time.perf_counter() - start)
# The timed runs place pixels up to 1/8 off, all to one side, so the check comes from a run with a finer transform.
gdal.Warp(destination, source, options=f"-r {method} {OPTIONS} -et 0.001")
left, top = destination.RasterXSize // 4, destination.RasterYSize // 4
check = float(destination.ReadAsArray(left, top, 2 * left, 2 * top).mean(dtype="f8"))
print(json.dumps({"workload": NAME, "peer": "gdalwarp -multi", "ms": round(min(times) * 1e3, 1), "check": check}))
