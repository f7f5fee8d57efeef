"""Parquet and data frames, beside GDAL's, on tables that are shaped as an analyst's are."""
import os
import random
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from fixtures.generators import dbf

from .conversions import peak_resident_kilobytes
from .data import Data
from .measure import Result, best_times, command
from .shapes import LATIN, Values

# It prints the milliseconds of a new process's first frame, without the imports.
FIRST_FRAME = """
import sys, time, pandas, pyarrow, pyogrio
sys.path.insert(0, "ext/frontends/python")
import sqlite_legacy
sqlite_legacy.loadable_path = lambda: sys.argv[3]
start = time.perf_counter()
if sys.argv[1] == "pyogrio":
    pyogrio.read_arrow(sys.argv[2], read_geometry=False)[1].to_pandas()
else:
    getattr(sqlite_legacy, sys.argv[1])(sqlite_legacy.connect(sys.argv[2], as_table="t"), "t")
print((time.perf_counter() - start) * 1000)
"""


def codes(width: int, distinct: int) -> Values:
    return lambda pick: f"{int(distinct * pick.random() ** 3) * 7919 % 10**width:0{width}}"


def numbers(form: str, lowest: float, highest: float) -> Values:
    return lambda pick: format(pick.uniform(lowest, highest), form)


# As a month of hospital stays has them: mostly short codes, of which a few are frequent.
STAY = [("C", 13, 0, codes(13, 10**7)), *[("C", 8, 0, codes(8, 5000))] * 6,
        *[("C", 6, 0, codes(6, 300))] * 20,
        *[("C", 2, 0, codes(2, 9))] * 43, *[("N", 4, 0, numbers(".0f", 0, 30))] * 25,
        *[("N", 10, 2, numbers(".2f", 0, 0))] * 13, *[("N", 10, 2, numbers(".2f", 0, 3000))] * 5]
AREA = [*[("C", 10, 0, codes(10, 10**5))] * 2, ("C", 80, 0, LATIN),
        *[("N", 9, 0, numbers(".0f", 0, 1e5))] * 2,
        *[("N", 24, 15, numbers(".15f", -180, 180))] * 2, *[("N", 24, 15, numbers(".15f", 0, 1e7))] * 2]
TABLES = {"DATASUS-like": (STAY, 55_000), "GIS-like": (AREA, 200_000)}


def table_bytes(name: str, times: int) -> list[bytes]:
    pick, (columns, count) = random.Random(name), TABLES[name]
    fields = [dbf.Field(f"f{place}", *column[:3]) for place, column in enumerate(columns)]
    records = dbf.records(fields, ([column[3](pick) for column in columns] for _ in range(count)), "cp1252")
    return [dbf.header(fields, count * times, language=3), *[records] * times, b"\x1a"]


def run(library: Path, data: Data) -> Iterator[Result]:
    tools = Path(os.environ["ANALYSTS_TOOLS"]) / "bin"
    os.environ["PROJ_DATA"] = str(tools.parent / "share/proj")
    out = data.folder / "out.parquet"
    for name in TABLES:
        source, tenfold = (data.file(f"{name}{times}.dbf", partial(table_bytes, name, times))
                           for times in (1, 10))

        def converting(path: Path) -> list[str | Path]:
            return [library.with_name("sqlite-legacy"), "convert", path, out, "--force"]

        def frame_by(function: str) -> Callable[[], float]:
            return lambda: float(subprocess.check_output(
                [tools / "python", "-W", "ignore", "-c", FIRST_FRAME, function, source, library]))

        ours, theirs = best_times([command(*converting(source)), command(tools / "ogr2ogr", out, source)], 7,
                                  lambda: out.unlink(missing_ok=True))
        yield Result(f"{name}: convert to Parquet", ours, "ogr2ogr", theirs)
        large, small = (peak_resident_kilobytes(*converting(path)) for path in (tenfold, source))
        yield Result(f"{name}: its resident memory at ten times the size", large, "at the size", small, "kB")
        runs = [frame_by(function) for function in ("to_pandas", "to_arrow", "pyogrio")]
        rounds = [[each() for each in runs] for _ in range(5)]
        pandas, arrow, pyogrio = (min(times[place] for times in rounds) for place in range(len(runs)))
        yield Result(f"{name}: to_pandas", pandas, "pyogrio", pyogrio)
        yield Result(f"{name}: to_arrow", arrow, "pyogrio", pyogrio)
