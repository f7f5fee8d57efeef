"""Joins and scans on each kind of source. Every run is a new connection, and so a first query."""
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .data import CITIES, Data
from .measure import Result, best_times, connect, peak_heap
from .queries import SUM

JOIN = "SELECT count(*), sum(t.id), count(DISTINCT c.region) FROM {} ON t.city = c.name"
WRITTEN = {"JOIN": "t JOIN cities c", "LEFT JOIN from the small table": "cities c LEFT JOIN t"}
FORCED = ["t CROSS JOIN cities c", "cities c CROSS JOIN t"]


def ask(library: Path, path: Path, sql: str, options: str = "") -> list[tuple[object, ...]]:
    db = connect(library)
    db.execute("CREATE TABLE cities(name TEXT, region INTEGER)")
    db.executemany("INSERT INTO cities VALUES (?, ?)", [(name, len(name)) for name in CITIES])
    db.execute(f"CREATE VIRTUAL TABLE t USING dbf('{path}'{options})")
    answer = db.execute(sql).fetchall()
    db.close()
    return answer


def joins(library: Path, kind: str, path: Path) -> Iterator[Result]:
    actions = [partial(ask, library, path, JOIN.format(order)) for order in [*WRITTEN.values(), *FORCED]]
    if actions[0]() != actions[-1]():
        raise AssertionError(f"{kind}: the joins differ")
    times = best_times(actions, 7)
    for name, written in zip(WRITTEN, times):
        yield Result(f"{kind}: {name}", written, "the best forced order", min(times[-2:]))


def expansion(library: Path, data: Data) -> Iterator[Result]:
    packed, plain = (partial(ask, library, path, SUM.format("t"), ", threads=0")
                     for path in (data.datasus(), data.dbf()))
    heap = peak_heap(packed)
    this, that = best_times([packed, plain], 5)
    speed = data.dbf().stat().st_size / this / 1000
    yield Result(f"DATASUS, threads=0: sum(amount), {speed:.0f} MB/s expanded, {heap / 1000:.1f} MB of heap",
                 this, "the plain DBF", that)
    usual, alone = (partial(ask, library, data.months(), SUM.format("t"), options)
                    for options in ("", ", threads=0"))
    this, that = best_times([usual, alone], 7)
    yield Result(f"24 DATASUS files: sum(amount), {peak_heap(usual) / 1000:.0f} MB of heap", this,
                 "threads=0", that)


def run(library: Path, data: Data) -> Iterator[Result]:
    for kind, path in [("plain", data.dbf()), ("DATASUS", data.datasus()), ("zipped", data.zipped()),
                       ("300 files", data.split())]:
        yield from joins(library, kind, path)
    yield from expansion(library, data)
