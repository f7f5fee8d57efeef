"""Converting and writing, beside the programs that people use for it today."""
import shutil
from collections.abc import Iterator
from itertools import count
from pathlib import Path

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
        yield Result("dbf: CREATE TABLE AS SELECT", ours, "ogr2ogr", theirs, 1 / 6)
    if is_installed("pgdbf"):
        ours, theirs = best_times([command("sqlite3", "-csv", ":memory:", *opening, "SELECT * FROM t"),
                                   command("pgdbf", "-s", "cp1252", source)], 3)
        yield Result("dbf: CSV from the sqlite3 shell", ours, "pgdbf", theirs)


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
    yield Result("dbf: heap for a million inserts", peak_heap(write) / 1000, "the limit", 64, 1, "MB")
    if is_installed("ogr2ogr"):
        ours, theirs = best_times([write, command(
            "ogr2ogr", "-f", "ESRI Shapefile", "-lco", "ENCODING=CP1252", scratch / "out.dbf", source)],
            3, clear)
        yield Result("dbf: a million inserts", ours, "ogr2ogr", theirs, 1 / 3)


def updates(library: Path, data: Data, scratch: Path) -> Iterator[Result]:
    db, amounts = connect(library), count()
    for name, path in [("large", data.tenfold_dbf()), ("small", data.dbf())]:
        db.execute(f"CREATE VIRTUAL TABLE {name} USING dbf('{shutil.copy(path, scratch)}', mode=rw)")

    def update(name: str) -> Action:
        return lambda: db.execute(f"UPDATE {name} SET amount = ? WHERE rowid = 500000", [next(amounts)])

    large, small = best_times([update("large"), update("small")], 50)
    yield Result("dbf: one-row UPDATE at ten million records", large, "at one million", small, 1.2)


def run(library: Path, data: Data) -> Iterator[Result]:
    scratch = data.folder / "scratch"

    def clear() -> None:
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir()

    yield from exports(library, data.dbf(), scratch, clear)
    yield from inserts(library, data.dbf(), scratch, clear)
    yield from updates(library, data, scratch)
    clear()
