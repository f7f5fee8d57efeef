"""Reading Paradox and writing FDB, beside the ways that people have today."""
import shutil
import subprocess
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from .data import Data
from .measure import Result, best_times, command
from .queries import EVERY_MAX, QUERIES, compare, with_native_copy


def paradox(library: Path, data: Data, scratch: Path) -> Iterator[Result]:
    db = with_native_copy(library, "paradox", data.paradox(), "SELECT 1")
    for name, sql in QUERIES.items():
        yield compare(db, f"paradox: {name}", sql, "t")
    db.close()
    program = scratch / "pxlib_scan"
    subprocess.run(["cc", "-O2", Path(__file__).with_name("pxlib_scan.c"), "-lpx", "-o", program], check=True)
    ours, theirs = best_times([
        command("sqlite3", ":memory:", f".load {library}",
                f"CREATE VIRTUAL TABLE t USING paradox('{data.paradox()}')", EVERY_MAX.format("t")),
        command(program, data.paradox())], 1)
    yield Result("paradox: every value, as a new process", ours, "pxlib", theirs)


def fdb_edit(library: Path, data: Data, scratch: Path) -> Iterator[Result]:
    path, numbers, converter = scratch / "game.fdb", count(), library.with_name("sqlite-legacy")
    shell = ["sqlite3", ":memory:", f".load {library}"]
    command(*shell, f"CREATE VIRTUAL TABLE source USING fdb('{data.fdb(keyed=True)}', t)",
            f"CREATE VIRTUAL TABLE t USING fdb('{path}', columns='serial int32, id int32, amount real, "
            "day int64, paid int_bool, name text_4, city text_4, note text_4')",
            "INSERT INTO t SELECT * FROM source LIMIT 85000")()

    def edit() -> None:
        command(*shell, f"CREATE VIRTUAL TABLE t USING fdb('{path}', mode=rw)",
                f"UPDATE t SET name = 'n{next(numbers)}' WHERE rowid = 1000")()

    def round_trip() -> None:
        command(converter, "convert", path, scratch / "game.sqlite", "--force")()
        command(converter, "convert", scratch / "game.sqlite", path, "--force")()

    ours, theirs = best_times([edit, round_trip])
    yield Result(f"fdb: one UPDATE and commit on {path.stat().st_size / 1e6:.0f} MB, as a new process", ours,
                 "to SQLite and back", theirs)


def run(library: Path, data: Data) -> Iterator[Result]:
    shutil.rmtree(scratch := data.folder / "scratch", ignore_errors=True)
    scratch.mkdir()
    yield from paradox(library, data, scratch)
    yield from fdb_edit(library, data, scratch)
    shutil.rmtree(scratch)
