#!/usr/bin/python3
"""Write packages/geometry/src/crs/epsg.json from the EPSG dataset that Debian's PROJ ships.

Each system gets its PROJ string and one Helmert shift to WGS 84: of those that are valid over most of the system's
area, the most accurate. Systems without any get none.
"""

import json
import math
import re
import sqlite3
from pathlib import Path

from osgeo import gdal, osr

TARGET = Path(__file__).parent.parent / "packages/geometry/src/crs/epsg.json"
DATUM_TERMS = re.compile(r"\+(ellps|datum|a|b|rf|R|pm|towgs84|nadgrids)=")
# EPSG method 9607 turns the frame, where PROJ strings turn the point, so its rotations change sign.
COORDINATE_FRAME_METHOD = 9607

database = sqlite3.connect(next(p for p in (Path(d) / "proj.db" for d in osr.GetPROJSearchPaths()) if p.exists()))
gdal.PushErrorHandler("CPLQuietErrorHandler")


def shifts_to_wgs84(name):
    """A datum on another meridian, such as "NTF (Paris)", uses the shifts of its Greenwich twin."""
    return database.execute(
        """select h.accuracy, h.method_code, h.tx, h.ty, h.tz, h.rx, h.ry, h.rz, u.conv_factor, h.scale_difference,
                  e.west_lon, e.south_lat, e.east_lon, e.north_lat
           from helmert_transformation h
           join geodetic_crs g on g.auth_name = h.source_crs_auth_name and g.code = h.source_crs_code
           join usage s on s.object_table_name = 'helmert_transformation' and s.object_auth_name = h.auth_name
                       and s.object_code = h.code
           join extent e on e.auth_name = s.extent_auth_name and e.code = s.extent_code
           left join unit_of_measure u on u.auth_name = h.rotation_uom_auth_name and u.code = h.rotation_uom_code
           where h.auth_name = 'EPSG' and h.target_crs_code = '4326' and not h.deprecated and g.name in (?, ?)
             and h.method_code in (9603, 9606, 9607)
           order by h.code""",
        (name, re.sub(r" \(.*\)$", "", name)),
    ).fetchall()


def share_covered(area, west, south, east, north):
    def unwrap(w, e):
        return (w, e + 360) if w > e else (w, e)

    (a_west, a_east), (west, east) = unwrap(area.west_lon_degree, area.east_lon_degree), unwrap(west, east)
    width = max(min(a_east, east + turn) - max(a_west, west + turn) for turn in (-360, 0, 360))
    height = min(area.north_lat_degree, north) - max(area.south_lat_degree, south)
    whole = (a_east - a_west) * (area.north_lat_degree - area.south_lat_degree)
    return max(0, width) * max(0, height) / whole if whole else 0


def best_shift(system):
    area = system.GetAreaOfUse()
    shifts = shifts_to_wgs84(system.GetAttrValue("GEOGCS") or "") if area else []
    if not shifts:
        return None
    shares = [share_covered(area, *shift[10:]) for shift in shifts]
    wide = [shift for shift, share in zip(shifts, shares) if share >= 0.8 * max(shares)]
    _, method, tx, ty, tz, rx, ry, rz, radians, scale, *_ = min(wide, key=lambda shift: shift[0] or 0)
    if rx is None:
        return [tx, ty, tz]
    arc_seconds = math.degrees(radians) * 3600 * (-1 if int(method) == COORDINATE_FRAME_METHOD else 1)
    return [tx, ty, tz, *(r * arc_seconds + 0 for r in (rx, ry, rz)), scale]


def fits_a_proj_string(system, terms):
    """PROJ strings drop grads and the axes of some old grids. Such systems are better unknown than misplaced."""
    if system.IsGeographic():
        return math.isclose(system.GetAngularUnits(), math.radians(1))
    counts_backwards = "+proj=cass" in terms and system.GetAxisOrientation("PROJCS", 0) == osr.OAO_South
    return not counts_backwards


def main():
    codes = database.execute(
        """select code from projected_crs where auth_name = 'EPSG'
           union select code from geodetic_crs where auth_name = 'EPSG' and type like 'geographic%'
           union select code from compound_crs where auth_name = 'EPSG'"""
    )
    datums, lines = [], []
    for code in sorted(int(code) for (code,) in codes):
        system = osr.SpatialReference()
        if system.ImportFromEPSG(code) != 0:
            continue
        terms = [t for t in system.ExportToProj4().split() if not re.match(r"\+(no_defs|vunits|vto_meter|geoid)", t)]
        if not terms or not fits_a_proj_string(system, terms):
            continue
        datum = [t for t in terms if DATUM_TERMS.match(t) and not re.match(r"\+(towgs84|nadgrids=[^@])", t)]
        datum = ["+ellps=clrk66" if t == "+datum=NAD27" else t for t in datum]
        shift = best_shift(system)
        if shift and any(shift) and "+nadgrids=@null" not in datum:
            datum.append("+towgs84=" + ",".join(f"{value:.10g}" for value in shift))
        if " ".join(datum) not in datums:
            datums.append(" ".join(datum))
        projection = " ".join(t for t in terms if not DATUM_TERMS.match(t) and t != "+units=m")
        lines.append(f'"{code}":[{json.dumps(projection)},{datums.index(" ".join(datum))}]')
    (version,) = database.execute("select value from metadata where key = 'EPSG.VERSION'").fetchone()
    datum_lines, system_lines = ",\n".join(map(json.dumps, datums)), ",\n".join(lines)
    TARGET.write_text(f'{{"version":"{version}",\n"datums":[\n{datum_lines}],\n"systems":{{\n{system_lines}}}}}\n')


if __name__ == "__main__":
    main()
