"""Converting and writing, beside the programs that people use for it today."""
import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path

from . import shapes
from .data import DBF_FIELDS, Data
from .measure import Action, Result, best_times, command, connect, peak_heap


def is_installed(program: str) -> bool:
    if not shutil.which(program):
        print(f"{program} is skipped: it is not installed")
    return bool(shutil.which(program))


def exports(library: Path, source: Path, scratch: Path, clear: Action) -> Iterator[Result]:
    opening = [f".load {library}", f"CREATE VIRTUAL TABLE temp.t USING dbf('{source}')"]
    if is_installed("ogr2ogr"):
        ours, theirs = best_times([
            command("sqlite3", scratch / "out.sqlite", *opening, "CREATE TABLE n AS SELECT * FROM t"),
            command("ogr2ogr", "-f", "SQLite", scratch / "out.sqlite", source)], 3, clear)
        yield Result("dbf: CREATE TABLE AS SELECT", ours, "ogr2ogr", theirs)


def peak_resident_kilobytes(*words: str | Path) -> float:
    """GNU time is small; a child of this process would start out with this one's memory."""
    return float(subprocess.run(["time", "-f", "%M", *words], check=True, capture_output=True).stderr)


def postgres_scripts(library: Path, data: Data, scratch: Path, clear: Action) -> Iterator[Result]:
    def converting(source: Path) -> list[str | Path]:
        return [library.with_name("sqlite-legacy"), "convert", source, scratch / "out.sql", "--force"]

    def run_pgdbf(source: Path, encoding: str) -> None:
        with open(scratch / "out.sql", "wb") as out:
            subprocess.run(["pgdbf", "-s", encoding, source], check=True, stdout=out)

    sources = {"": (data.dbf(), "cp1252")} | {
        f", {shape}": (shapes.path_of(shape, data), encoding)
        for shape, (encoding, _) in shapes.SHAPES.items()}
    for name, (source, encoding) in sources.items() if is_installed("pgdbf") else ():
        ours, theirs = best_times([command(*converting(source)), partial(run_pgdbf, source, encoding)], 7,
                                  clear)
        yield Result(f"convert to PostgreSQL text{name}", ours, "pgdbf", theirs)
    large, small = (peak_resident_kilobytes(*converting(path)) for path in (data.tenfold_dbf(), data.dbf()))
    yield Result("convert: resident memory at ten million records", large, "at one million", small, "kB")


def inserts(library: Path, source: Path, scratch: Path, clear: Action) -> Iterator[Result]:
    columns = ", ".join(f"{field.name!s} {field.type}({field.width},{field.decimals})"
                        for field in DBF_FIELDS)

    def write() -> None:
        db = connect(library)
        db.execute(f"CREATE VIRTUAL TABLE source USING dbf('{source}')")
        db.execute(f"CREATE VIRTUAL TABLE t USING dbf('{scratch}/out.dbf', columns='{columns}')")
        db.execute("INSERT INTO t SELECT * FROM source")
        db.close()

    clear()
    yield Result("dbf: heap for a million inserts", peak_heap(write) / 1000, "the limit", 64, "MB")
    if is_installed("ogr2ogr"):
        ours, theirs = best_times([write, command(
            "ogr2ogr", "-f", "ESRI Shapefile", "-lco", "ENCODING=CP1252", scratch / "out.dbf", source)],
            3, clear)
        yield Result("dbf: a million inserts", ours, "ogr2ogr", theirs)


def updates(library: Path, data: Data, scratch: Path) -> Iterator[Result]:
    db, amounts = connect(library), count()
    for name, path in [("large", data.tenfold_dbf()), ("small", data.dbf())]:
        db.execute(f"CREATE VIRTUAL TABLE {name} USING dbf('{shutil.copy(path, scratch)}', mode=rw)")

    def update(name: str) -> Action:
        return lambda: db.execute(f"UPDATE {name} SET amount = ? WHERE rowid = 500000", [next(amounts)])

    large, small = best_times([update("large"), update("small")], 50)
    yield Result("dbf: one-row UPDATE at ten million records", large, "at one million", small)


def run(library: Path, data: Data) -> Iterator[Result]:
    scratch = data.folder / "scratch"

    def clear() -> None:
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir()

    yield from exports(library, data.dbf(), scratch, clear)
    yield from postgres_scripts(library, data, scratch, clear)
    yield from inserts(library, data.dbf(), scratch, clear)
    yield from updates(library, data, scratch)
    clear()
