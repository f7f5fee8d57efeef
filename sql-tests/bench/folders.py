"""Finding the tables of a large folder."""
import shutil
from collections.abc import Iterator
from pathlib import Path

from .data import Data, dbf_header, dbf_records
from .measure import Result, best_times, command

TABLES = 5000


def run(library: Path, data: Data) -> Iterator[Result]:
    shutil.rmtree(folder := data.folder / "scratch", ignore_errors=True)
    folder.mkdir()
    table = dbf_header(10) + dbf_records(10)
    for number in range(TABLES):
        (folder / f"t{number}.dbf").write_bytes(table)
    alone = data.folder / "alone.dbf"
    alone.write_bytes(table)

    def asking(sql: str) -> list[str]:
        return ["sqlite3", ":memory:", f".load {library}", sql]

    one = "CREATE VIRTUAL TABLE t USING dbf('{}'); SELECT count(*) FROM t"
    crowded, single = best_times([command(*asking(one.format(path))) for path in (folder / "t7.dbf", alone)],
                                 21)
    yield Result("opening one table among 5,000", crowded, "alone", single)
    files, tables = best_times([command(*asking(f"SELECT count({column}) FROM {listing}('{folder}')"))
                                for listing, column in [("legacy_files", "role"),
                                                        ("legacy_tables", "name")]], 5)
    yield Result("legacy_files on 5,000 tables", files, "legacy_tables", tables)
    shutil.rmtree(folder)
