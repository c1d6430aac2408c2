"""Print, as JSON, what GDAL finds in each raster named on the command line."""

import base64
import json
import sys

from osgeo import gdal
from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate

gdal.UseExceptions()
complaints = []
gdal.PushErrorHandler(lambda _level, _code, message: complaints.append(message))


def pixels(band):
    encode = lambda data: base64.b64encode(data).decode()
    return {"width": band.XSize, "samples": encode(band.ReadRaster()), "mask": encode(band.GetMaskBand().ReadRaster())}


def describe_band(band):
    table = band.GetColorTable()
    no_data = band.GetNoDataValue()
    is_signed = band.GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE") == "SIGNEDBYTE"
    return {
        **pixels(band),
        "type": "Int8" if is_signed else gdal.GetDataTypeName(band.DataType),
        "noData": None if no_data is None else repr(no_data),
        "colour": gdal.GetColorInterpretationName(band.GetColorInterpretation()),
        "palette": table and [table.GetColorEntry(i) for i in range(table.GetCount())],
        "block": band.GetBlockSize(),
        "overviews": [pixels(band.GetOverview(i)) for i in range(band.GetOverviewCount())],
    }


def describe(path):
    complaints.clear()
    dataset = gdal.Open(path)
    system = dataset.GetSpatialRef()
    structure = dataset.GetMetadata("IMAGE_STRUCTURE")
    cog_problems = sum(validate(dataset, full_check=True)[:2], []) if structure.get("LAYOUT") == "COG" else None
    return {
        "bands": [describe_band(dataset.GetRasterBand(i + 1)) for i in range(dataset.RasterCount)],
        "geoTransform": dataset.GetGeoTransform(can_return_null=True),
        "code": system and system.GetAuthorityCode(None),
        "proj": system and system.ExportToProj4(),
        "structure": structure,
        "cogProblems": cog_problems,
        "complaints": list(complaints),
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
