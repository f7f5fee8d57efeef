"""The portable Linux build beside the ordinary one, and the page on large files."""
import json
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .data import Data
from .first_query import FIRST_QUERIES
from .measure import Result, best_times, command
from .queries import SUM


def portable(library: Path, data: Data) -> Iterator[Result]:
    builds = [library.parent / "linux-x86_64", library.parent]
    work = [(name, data.dbf(), sql) for name, sql in FIRST_QUERIES.items()]
    for name, path, sql in [*work, ("DATASUS sum(amount)", data.datasus(), SUM),
                            ("zipped sum(amount)", data.zipped(), SUM)]:
        this, that = best_times([command("sqlite3", ":memory:", f".load {build}/legacy",
                                         f"CREATE VIRTUAL TABLE t USING dbf('{path}')", sql.format("t"))
                                 for build in builds], rounds=21)
        yield Result(f"portable library: {name}", this, "the ordinary build", that)
    for ending in ("sql", "sqlite"):
        target = data.folder / f"converted.{ending}"
        this, that = best_times([command(build / "sqlite-legacy", "convert", data.dbf(), target, "--force")
                                 for build in builds])
        target.unlink()
        yield Result(f"portable command: convert to .{ending}", this, "the ordinary build", that)


def in_browser(path: Path) -> dict[str, float]:
    runs = [json.loads(subprocess.check_output(["node", "sql-tests/bench/page.mjs", path])) for _ in range(3)]
    return {name: min(run[name] for run in runs) for name in runs[0]}


def run(library: Path, data: Data) -> Iterator[Result]:
    yield from portable(library, data)
    small, large = in_browser(data.dbf()), in_browser(data.tenfold_dbf())
    yield Result("page: first rows of 1.6 GB", large["first_rows"], "of 160 MB", small["first_rows"])
    yield Result("page: memory after a scan of 1.6 GB", large["megabytes"], "of 160 MB", small["megabytes"],
                 unit="MB")
    [native] = best_times([command(library.with_name("sqlite-legacy"), "query", data.tenfold_dbf(),
                                   SUM.format("ten_million"))], rounds=3)
    yield Result("page: sum(amount) of 1.6 GB", large["scan"], "the command", native)
