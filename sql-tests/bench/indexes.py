"""Keeping and rebuilding a CDX of three tags, and finding indexes in a large folder."""
import shutil
import sqlite3
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path

from fixtures.generators import dbf, dbf_index

from .data import RECORD_BYTES, ROWS, Data, dbf_header
from .measure import Result, best_times, connect, peak_heap, query

TAGS = [dbf_index.Tag("ID", "id", 8), dbf_index.Tag("NAME", "UPPER(name)", 30),
        dbf_index.Tag("PLACE", "city + DTOS(day)", 28)]
NATIVE = ("BEGIN; CREATE INDEX a ON native(id); CREATE INDEX b ON native(upper(name));"
          "CREATE INDEX c ON native(city, day); COMMIT")


def open_indexed(db: sqlite3.Connection, name: str, source: Path, rows: int, scratch: Path) -> None:
    records = source.read_bytes()[len(dbf_header(0)):][:rows * RECORD_BYTES]
    (scratch / f"{name}.dbf").write_bytes(dbf_header(rows) + records + b"\x1a")
    (scratch / f"{name}.cdx").write_bytes(dbf_index.cdx(TAGS))
    db.execute(f"CREATE VIRTUAL TABLE temp.{name} USING dbf('{scratch}/{name}.dbf', mode=rw)")
    db.execute("SELECT legacy_reindex(?)", [name])


def write_application(folder: Path, tables: int) -> None:
    """Each table has the same fields, and three indexes that only their entries tie to it."""
    folder.mkdir()
    fields = [dbf.Field(name, "C", 8) for name in "ABC"]
    for table in range(tables):
        rows = [[f"{table:04}{field.name!s}{row:03}" for field in fields] for row in range(60)]
        (folder / f"TAB{table:03}.DBF").write_bytes(dbf.table(fields, rows))
        for place, field in enumerate(fields):
            entries = [(row[place].encode(), number) for number, row in enumerate(rows, 1)]
            index = dbf_index.ntx(dbf_index.Tag("", str(field.name), 8), entries)
            (folder / f"TAB{table:03}{field.name!s}.NTX").write_bytes(index)


def crowded_folder(library: Path, scratch: Path) -> Iterator[Result]:
    db, numbers = connect(library), count()
    for name, tables in [("crowded", 500), ("alone", 1)]:
        write_application(scratch / name, tables)
        db.execute(f"CREATE VIRTUAL TABLE temp.{name} USING dbf('{scratch}/{name}/TAB000.DBF', mode=rw)")

    def update(name: str) -> None:
        db.execute(f"UPDATE {name} SET a = ?1, b = ?1, c = ?1 WHERE rowid = 9", [str(next(numbers))])

    first, = best_times([partial(update, "crowded")], 1)
    crowded, alone = best_times([partial(update, "crowded"), partial(update, "alone")], 50)
    yield Result("one-row UPDATE among 500 tables and 1,500 indexes", crowded, "the table alone", alone)
    yield Result("the first such UPDATE, which surveys the folder", first, "a later one", crowded)
    db.close()


def alterations(library: Path, data: Data, scratch: Path) -> Iterator[Result]:
    db = connect(library)

    def open_copy(source: Path) -> None:
        """Its first record is deleted, so that a pack moves all the others."""
        shutil.copy(source, scratch / "altered.dbf")
        db.executescript(f"""DROP TABLE IF EXISTS t;
                             CREATE VIRTUAL TABLE t USING dbf('{scratch}/altered.dbf', mode=rw);
                             DELETE FROM t WHERE rowid = 1""")

    alter = query(db, "SELECT legacy_alter('t', 'ADD COLUMN extra C(20)')")
    pack = query(db, "SELECT legacy_pack('t')")
    ours, packing = best_times([alter, pack], 5, partial(open_copy, data.dbf()))
    yield Result("legacy_alter: adding a column, with no index", ours, "legacy_pack", packing)
    heaps = []
    for task in (alter, pack):
        open_copy(data.dbf())
        heaps.append(peak_heap(task))
    yield Result("heap for legacy_alter", heaps[0], "legacy_pack", heaps[1], "kB")
    open_copy(data.tenfold_dbf())
    yield Result("heap for legacy_alter at ten million records", peak_heap(alter), "at one million", heaps[0],
                 "kB")
    db.close()


def run(library: Path, data: Data) -> Iterator[Result]:
    shutil.rmtree(scratch := data.folder / "scratch", ignore_errors=True)
    scratch.mkdir()
    db, numbers = connect(library, scratch / "native.sqlite"), count()
    for name, rows in [("large", ROWS), ("small", 10_000)]:
        open_indexed(db, name, data.dbf(), rows, scratch)
    db.execute("CREATE TABLE native AS SELECT * FROM large")

    def update(name: str) -> None:
        db.execute(f"UPDATE {name} SET id = ?1 * 7919 % 10000, name = 'N' || ?1, city = 'C' || ?1"
                   " WHERE rowid = 5000 + ?1", [next(numbers)])

    large, small = best_times([partial(update, "large"), partial(update, "small")], 50)
    yield Result("one-row UPDATE of all three keys at a million records", large, "at ten thousand", small)

    def unsettle() -> None:
        """So that neither side finds its work already done."""
        db.executescript("DROP INDEX IF EXISTS a; DROP INDEX IF EXISTS b; DROP INDEX IF EXISTS c")
        update("large")

    reindex = query(db, "SELECT legacy_reindex('large')")
    ours, native = best_times([reindex, partial(db.executescript, NATIVE)], 5, unsettle)
    yield Result("legacy_reindex", ours, "three CREATE INDEX", native)
    yield Result("heap for legacy_reindex", peak_heap(reindex) / 1000, "the limit", 64, "MB")
    first, = best_times([partial(update, "large")], 3, (scratch / "large.cdx").touch)
    yield Result("the first UPDATE, which verifies", first, "three CREATE INDEX", native)
    db.close()
    yield from alterations(library, data, scratch)
    yield from crowded_folder(library, scratch)
    shutil.rmtree(scratch)
