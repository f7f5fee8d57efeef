"""Queries on each module beside a native copy, in one process with a warm cache."""
import sqlite3
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .data import CITIES, COLUMNS, KEYED_ROWS, ROWS, Data
from .measure import Result, best_times, connect, peak_heap, query

EVERY_MAX = "SELECT " + ", ".join(f"max({column})" for column in COLUMNS) + " FROM {}"
SUM = "SELECT sum(amount) FROM {}"
QUERIES = {
    "sum(amount)": SUM,
    "max() of every column": EVERY_MAX,
    "WHERE city = 'x'": f"SELECT count(*), sum(id) FROM {{}} WHERE city = '{CITIES[250]}'",
    "WHERE amount > x": "SELECT count(*), sum(id) FROM {} WHERE amount > 99900",
}
# These read a value at a time, rather than whole batches, or filter on a date.
OTHER_SHAPES = {
    "two more columns of a tenth of the rows": "SELECT max(name), sum(id) FROM {} WHERE amount > 90000",
    "WHERE id % 100 = 0": "SELECT count(*), max(name) FROM {} WHERE id % 100 = 0",
    "one month": "SELECT count(*), sum(id) FROM {} WHERE day BETWEEN '1999-01-01' AND '1999-01-31'",
}
JOIN = "SELECT count(*), sum(t.paid) FROM keys JOIN {} t ON t.id = keys.k"


def with_native_copy(library: Path, module: str, path: Path, keys: str) -> sqlite3.Connection:
    """Table t builds no index, so that a repeated filter is still a scan."""
    (database := path.with_name("native.sqlite")).unlink(missing_ok=True)
    db = connect(library, database)
    db.execute(f"CREATE VIRTUAL TABLE temp.t USING {module}('{path}', index_limit=0)")
    db.execute("CREATE TABLE native AS SELECT * FROM t")
    db.execute(f"CREATE TABLE keys AS {keys}")
    return db


def compare(db: sqlite3.Connection, name: str, sql: str, table: str, rounds: int = 9) -> Result:
    actions = [query(db, sql.format(table)), query(db, sql.format("native"))]
    if table == "t" and actions[0]() != actions[1]():
        raise AssertionError(f"{name}: the answers differ")
    ours, native = best_times(actions, rounds)
    return Result(name, ours, "native", native)


def module_queries(library: Path, module: str, path: Path) -> Iterator[Result]:
    db = with_native_copy(library, module, path, "SELECT id AS k FROM t WHERE id % 10 = 0 ORDER BY name")
    for name, sql in (QUERIES | OTHER_SHAPES).items():
        yield compare(db, f"{module}: {name}", sql, "t")

    def join_on_new_table() -> object:
        table = ", table=t" if module == "fdb" else ""
        db.execute(f"CREATE VIRTUAL TABLE temp.fresh USING {module}('{path}'{table})")
        answer = query(db, JOIN.format("fresh"))()
        db.execute("DROP TABLE fresh")
        return answer

    if join_on_new_table() != query(db, JOIN.format("native"))():
        raise AssertionError(f"{module}: the joins differ")
    ours, native = best_times([join_on_new_table, query(db, JOIN.format("native"))], 5)
    yield Result(f"{module}: join of 100,000 keys", ours, "native", native)
    if module == "dbf":
        yield from other_modules(db, library, path)
    db.close()


def blank_numbers(library: Path, data: Data) -> Iterator[Result]:
    db = with_native_copy(library, "dbf", data.half_blank_dbf(), "SELECT 1")
    for name in ("sum(amount)", "WHERE amount > x"):
        yield compare(db, f"dbf, half the amounts blank: {name}", QUERIES[name], "t")
    db.close()


def other_modules(db: sqlite3.Connection, library: Path, path: Path) -> Iterator[Result]:
    db.load_extension(str(library.parent / "sql-tests" / "floor"))
    db.execute(f"CREATE VIRTUAL TABLE temp.constants USING floor({ROWS})")
    yield compare(db, "floor: sum(amount)", SUM, "constants")
    yield compare(db, "floor: max() of every column", EVERY_MAX, "constants")
    try:
        db.load_extension("mod_spatialite")
    except sqlite3.OperationalError:
        print("VirtualDbf is skipped: libsqlite3-mod-spatialite is not installed")
        return
    db.text_factory = bytes  # its max() of a text column is not always valid UTF-8
    db.execute(f"CREATE VIRTUAL TABLE temp.spatial USING VirtualDbf('{path}', 'CP1252')")
    for name, sql in list(QUERIES.items())[:2]:
        ours, theirs = best_times([query(db, sql.format("t")), query(db, sql.format("spatial"))], 3)
        yield Result(f"dbf: {name}", ours, "VirtualDbf", theirs)


def key_lookups(library: Path, data: Data) -> Iterator[Result]:
    path = data.fdb(keyed=True)
    db = with_native_copy(library, "fdb", path, "SELECT serial AS k FROM t ORDER BY id")
    db.execute("CREATE INDEX native_key ON native(serial)")
    sql = "SELECT count(*), sum(t.id) FROM keys CROSS JOIN {} t ON t.serial = keys.k"
    found = compare(db, f"fdb: {KEYED_ROWS:,} key look-ups", sql, "t", rounds=5)
    yield Result(found.name, found.ours, "native with an index", found.baseline)
    db.execute("DROP TABLE t")

    def on_new_table(sql: str) -> None:
        db.execute(f"CREATE VIRTUAL TABLE temp.t USING fdb('{path}')")
        query(db, sql)()

    lookup, every_column, one_column = best_times(
        [partial(on_new_table, sql.format("t"))
         for sql in ("SELECT * FROM {} WHERE serial = 12345", EVERY_MAX, SUM)],
        before_each=query(db, "DROP TABLE IF EXISTS t"))
    name = "fdb: open and first look-up"
    yield Result(name, lookup, "open and scan of every column", every_column)
    yield Result(name, lookup, "open and scan of one column", one_column)
    db.close()


def scaling(library: Path, data: Data) -> Iterator[Result]:
    db = connect(library)
    sizes = {"large": data.tenfold_dbf(), "small": data.dbf()}

    def open_and_scan(name: str) -> None:
        db.execute(f"CREATE VIRTUAL TABLE {name} USING dbf('{sizes[name]}', index_limit=0)")
        query(db, EVERY_MAX.format(name))()

    for name in sizes:
        open_and_scan(name)
        db.execute(f"DROP TABLE {name}")
    large, small = (peak_heap(partial(open_and_scan, name)) for name in sizes)
    yield Result("dbf: heap at ten million records", large, "at one million", small, "kB")
    for title, sql in QUERIES.items():
        large, small = best_times([query(db, sql.format(name)) for name in sizes], 5)
        yield Result(f"dbf: {title}, a record at ten million", large / 10, "at one million", small, "ns")

    def open_only(path: Path) -> None:
        db.execute(f"CREATE VIRTUAL TABLE opened USING dbf('{path}')")

    large, small = best_times([partial(open_only, path) for path in sizes.values()], 200,
                              query(db, "DROP TABLE IF EXISTS opened"))
    yield Result("dbf: open ten million records", large, "one million", small)


def run(library: Path, data: Data) -> Iterator[Result]:
    yield from module_queries(library, "dbf", data.dbf())
    yield from blank_numbers(library, data)
    yield from module_queries(library, "dbisam", data.dbisam())
    yield from module_queries(library, "fdb", data.fdb())
    yield from key_lookups(library, data)
    yield from scaling(library, data)
