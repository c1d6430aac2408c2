#!/usr/bin/python3
"""Time `gdal_translate -of COG`, called as a library: write_peers.py DIR WORKLOAD. Prints one JSON line."""

import json
import sys
import time
from pathlib import Path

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

source, level, resampling, rounds = WORKLOADS[NAME]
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
