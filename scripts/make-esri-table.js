// Writes the table from which a Shapefile's .prj gets its EPSG code. Run it after make-epsg-table.py; it needs GDAL.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { ROOT, readJson } from "./workspace.js";

const FOLDER = join(ROOT, "packages/io/src/vector/prj");

const PRINT_TEXTS = `
import json, sys
from osgeo import gdal, osr
gdal.PushErrorHandler("CPLQuietErrorHandler")
osr.UseExceptions()
gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
withdrawn = {int(info.code) for info in osr.GetCRSInfoListFromDatabase("EPSG") if info.deprecated}
for code in sorted(json.load(sys.stdin), key=lambda code: code in withdrawn):
    system = osr.SpatialReference()
    try:
        system.ImportFromEPSG(code)
        if system.GetAxesCount() == 2:
            print(json.dumps([code, system.ExportToWkt(["FORMAT=WKT1_ESRI"])]))
    except RuntimeError:
        pass
`;

const { code: source } = transformSync(readFileSync(join(FOLDER, "wkt.ts"), "utf8"), { loader: "ts" });
const { fingerprintsOf, parseWkt } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
const input = JSON.stringify(Object.keys(readJson("packages/geometry/src/crs/epsg.json").systems).map(Number));
const lines = execFileSync("/usr/bin/python3", ["-c", PRINT_TEXTS], { input, encoding: "utf8", maxBuffer: 2 ** 28 });

// Where several codes describe one system, the first stands for them, unless the name is another's.
const codes = {};
const seen = new Set();
for (const [code, text] of lines.trim().split("\n").map(JSON.parse)) {
  const { named, unnamed } = fingerprintsOf(parseWkt(text)[0]);
  if (!seen.has(named)) codes[unnamed in codes ? named : unnamed] = code;
  seen.add(named);
}
writeFileSync(join(FOLDER, "esri-codes.json"), `${JSON.stringify(codes).replaceAll(",", ",\n")}\n`);
