"""What a user meets: a new sqlite3 process that asks once, timed whole."""
import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .data import ROWS, Data
from .measure import Result, best_times, command, connect
from .queries import QUERIES

FIRST_QUERIES = {"count(*)": "SELECT count(*) FROM {}"} | dict(list(QUERIES.items())[:3])


def read_back_from_disk(path: Path) -> None:
    """The system then caches the file in larger pieces than it does for a file that was written."""
    with open(path, "rb") as file:
        os.fsync(file.fileno())
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        while file.read(1 << 20):
            pass


def on_copies(library: Path, module: str, path: Path, scratch: Path) -> Iterator[Result]:
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    copy = Path(shutil.copy(path, scratch))
    opening = f"CREATE VIRTUAL TABLE temp.t USING {module}('{copy}')"
    db = connect(library, scratch / "made.sqlite")
    db.executescript(f"{opening}; CREATE TABLE native AS SELECT * FROM t")
    db.close()
    native = Path(shutil.copy(scratch / "made.sqlite", scratch / "native.sqlite"))
    os.sync()
    for state in ("just copied", "read back"):
        for name, sql in FIRST_QUERIES.items():
            ours = ["sqlite3", ":memory:", f".load {library}", opening, sql.format("t")]
            theirs = ["sqlite3", str(native), sql.format("native")]
            if subprocess.check_output(ours) != subprocess.check_output(theirs):
                raise AssertionError(f"{name}: the answers differ")
            floor = [command("sqlite3", ":memory:", f".load {library.parent}/sql-tests/floor",
                             f"CREATE VIRTUAL TABLE t USING floor({ROWS})", sql.format("t"))]
            with_floor = (module, state) == ("dbf", "just copied") and "WHERE" not in name
            this, that, *least = best_times([command(*ours), command(*theirs), *floor * with_floor], 21)
            yield Result(f"{module}, {state}: {name}", this, "native", that, charted=state == "just copied")
            yield from (Result(f"floor: {name}", each, "native", that) for each in least)
        for each in (copy, native):
            read_back_from_disk(each)
    shutil.rmtree(scratch)


def run(library: Path, data: Data) -> Iterator[Result]:
    yield from on_copies(library, "dbf", data.dbf(), data.folder / "scratch")
    yield from on_copies(library, "dbisam", data.dbisam(), data.folder / "scratch")
    yield from on_copies(library, "paradox", data.paradox(), data.folder / "scratch")
