#!/usr/bin/python3
"""Time `gdal_translate -of COG`, called as a library: write_peers.py DIR WORKLOAD. Prints one JSON line."""

import json
import sys
import time
from pathlib import Path

import numpy as np
from osgeo import gdal

DATA, NAME = Path(sys.argv[1]), sys.argv[2]
# The input, deflate's level, the resampling that we choose for such data, and the number of rounds.
WORKLOADS = {
    "write-cog": ("dem-deflate.tif", 6, "AVERAGE", 3),
    "write-cog-int16": ("dem-lzw.tif", 6, "NEAREST", 3),
    "convert-4gib": ("dem-4gib.tif", 1, "AVERAGE", 1),
}
gdal.UseExceptions()
gdal.SetConfigOption("GDAL_NUM_THREADS", "ALL_CPUS")


def make_large_input(path, repeats=4):
    """The terrain, repeated to 32768 by 32768. It lies in strips, which take the most memory to turn into tiles."""
    terrain = gdal.Open(str(DATA / "dem-deflate.tif"))
    side, draft = terrain.RasterXSize, path.with_suffix(".part")
    large = gdal.GetDriverByName("GTiff").Create(str(draft), repeats * side, repeats * side, 1, gdal.GDT_Float32)
    large.SetGeoTransform(terrain.GetGeoTransform())
    large.SetProjection(terrain.GetProjection())
    for y in range(0, repeats * side, 256):
        large.WriteArray(np.tile(terrain.ReadAsArray(0, y % side, side, 256), repeats), 0, y)
    del large
    draft.rename(path)


source, level, resampling, rounds = WORKLOADS[NAME]
if not (DATA / source).exists():
    make_large_input(DATA / source)
output = DATA / "written-by-gdal.tif"
options = ["COMPRESS=DEFLATE", f"LEVEL={level}", "PREDICTOR=YES", f"RESAMPLING={resampling}", "BIGTIFF=IF_SAFER"]
times = []
for _ in range(rounds):
    output.unlink(missing_ok=True)
    start = time.perf_counter()
    gdal.Translate(str(output), str(DATA / source), format="COG", creationOptions=options)
    times.append(time.perf_counter() - start)
written = gdal.Open(str(output))
check, _ = written.GetRasterBand(1).ComputeBandStats()
result = {"workload": NAME, "peer": "gdal_translate", "ms": round(min(times) * 1e3, 1), "bytes": output.stat().st_size}
print(json.dumps({**result, "check": check}))
output.unlink()
