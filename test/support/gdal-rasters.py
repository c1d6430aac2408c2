"""Have GDAL write the rasters that a JSON list on standard input describes. See gdal-rasters.ts."""

import json
import sys

import numpy as np
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")


def samples_of(rng, spec, dtype):
    """Slopes, flat stretches and noise, over the whole range that the samples have."""
    height, width = spec["height"], spec["width"]
    y, x = np.ogrid[:height, :width]
    shares = (x / 97 + y / 61 + rng.random() + spec.get("noise", 0.05) * rng.random((height, width))) % 1
    shares[(x // 23 + y // 19) % 5 == 0] = 0.25
    if dtype.kind == "f":
        return ((shares - 0.5) * 2000).astype(dtype)
    bits = min(52, spec.get("bits", 8 * dtype.itemsize))
    return np.floor((shares - (0.5 if dtype.kind == "i" else 0)) * 2.0**bits).astype(dtype)


def write(spec, seed):
    rng = np.random.default_rng(seed)
    data_type = gdal.GetDataTypeByName(spec.get("type", "Byte"))
    dtype = np.dtype(gdal_array.GDALTypeCodeToNumericTypeCode(data_type))
    width, height, no_data = spec["width"], spec["height"], spec.get("noData")
    image = gdal.GetDriverByName("MEM").Create("", width, height, spec.get("bands", 1), data_type)
    for index in range(image.RasterCount):
        band, samples = image.GetRasterBand(index + 1), samples_of(rng, spec, dtype)
        if "hole" in spec:
            samples[: spec["hole"], : spec["hole"]] = float(no_data or 0)
        band.WriteArray(samples)
        if no_data is not None:
            band.SetNoDataValue(int(no_data) if dtype.kind in "iu" else float(no_data))
        if "scale" in spec:
            band.SetScale(spec["scale"])
            band.SetOffset(spec["offset"])
    if "palette" in spec:
        table = gdal.ColorTable()
        for index, colour in enumerate(spec["palette"]):
            table.SetColorEntry(index, tuple(colour))
        image.GetRasterBand(1).SetColorTable(table)
    if "mask" in spec:
        image.CreateMaskBand(gdal.GMF_PER_DATASET)
        image.GetRasterBand(1).GetMaskBand().WriteArray(255 * (samples_of(rng, spec, np.dtype("f4")) > -500))
    if "geoTransform" in spec:
        image.SetGeoTransform(spec["geoTransform"])
    if "crs" in spec:
        system = osr.SpatialReference()
        system.SetFromUserInput(spec["crs"])
        image.SetSpatialRef(system)
    image.SetMetadata(spec.get("metadata", {}))

    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "NO" if spec.get("mask") == "external" else "YES")
    options = spec.get("options", "").split() + ([f"NBITS={spec['bits']}"] if "bits" in spec else [])
    gdal.GetDriverByName(spec.get("driver", "GTiff")).CreateCopy(spec["path"], image, options=options)
    if "overviews" in spec:
        access = gdal.GA_ReadOnly if spec["overviews"] == "external" else gdal.GA_Update
        gdal.Open(spec["path"], access).BuildOverviews("NEAREST", [2, 4])


for seed, spec in enumerate(json.load(sys.stdin)):
    try:
        write(spec, seed)
    except Exception as error:
        sys.exit(f"{spec}: {error}")
