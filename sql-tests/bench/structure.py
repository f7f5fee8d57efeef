"""Listing what an application declares, migrating it, and comparing."""
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from fixtures.generators import dbf, dbf_index
from fixtures.generators.container import Container

from .conversions import peak_resident_kilobytes
from .data import DBF_FIELDS, RECORD_BYTES, ROWS, Data, dbf_header, dbf_records
from .measure import Result, best_times, command

TABLES = 500


def write_application(folder: Path, rows: int) -> None:
    """Each table has a primary key, an index, a default and a relation to the one before."""
    box, table = Container(), dbf.header(DBF_FIELDS, rows, 0x30, 3, 1,
                                         backlink=b"app.dbc") + dbf_records(rows)
    tags = dbf_index.cdx([dbf_index.Tag("ID", "id", 8, options=4), dbf_index.Tag("NAME", "UPPER(name)", 30)])
    for number in range(TABLES):
        owner = box.add("Table", f"t{number}", path=f"t{number}.dbf", primary="id")
        for field in DBF_FIELDS:
            box.add("Field", str(field.name), owner, default=".T." * (field.type == "L"))
        box.add("Relation", "r", owner, child_tag="id", parent=f"t{max(number - 1, 0)}", parent_tag="id")
        (folder / f"t{number}.dbf").write_bytes(table)
        (folder / f"t{number}.cdx").write_bytes(tags)
    for name, content in box.files("app").items():
        (folder / name).write_bytes(content)


def listings(library: Path, folder: Path) -> Iterator[Result]:
    names = ["columns", "indexes", "relations", "code"]
    for rows in (10, 2000):
        write_application(folder, rows)
        columns, *others = best_times([command("sqlite3", ":memory:", f".load {library}",
                                               f"SELECT count(*) FROM legacy_{name}('{folder}')")
                                       for name in names], 5)
        for name, time in zip(names[1:], others):
            yield Result(f"legacy_{name}, {rows:,} rows each", time, "legacy_columns", columns)


def distinct_ten_million(data: Data, name: str, amount: bytes) -> Path:
    """The ids differ. Every hundred-thousandth record has that amount."""
    def make() -> list[bytes]:
        million = data.dbf().read_bytes()[len(dbf_header(0)):-1]
        pieces = [dbf_header(10 * ROWS)]
        for digit in b"0123456789":
            piece = bytearray(million)
            for place in (1, 2, 3, 4, 5, 6, 7, 8):
                piece[place::RECORD_BYTES] = piece[place::RECORD_BYTES].replace(b" ", b"0")
            piece[1::RECORD_BYTES] = bytes([digit]) * ROWS
            for start in range(10, len(piece), 100_000 * RECORD_BYTES):
                piece[start:start + 12] = amount.rjust(12)
            pieces.append(bytes(piece))
        return pieces
    return data.file(name, make)


def migrations(program: Path, data: Data, folder: Path) -> Iterator[Result]:
    def converting(source: Path, kind: str) -> list[str | Path]:
        return [program, "convert", source, folder / "out", "--force", "--to", kind]

    def whole(source: Path) -> list[str]:
        return ["--structure", "--verify", "--key", f"{source.stem}=id"]

    for kind in ("postgres", "mysql", "sqlite"):
        plain = converting(data.dbf(), kind)
        this, that = best_times([command(*plain, *whole(data.dbf())), command(*plain)], 5)
        yield Result(f"--structure --verify to {kind}", this, "a plain conversion", that)
    a, b = (distinct_ten_million(data, f"distinct_{name}.dbf", amount)
            for name, amount in [("a", b"1.00"), ("b", b"2.00")])
    yield Result("--structure --verify: resident memory at ten million records",
                 peak_resident_kilobytes(*converting(a, "postgres"), *whole(a)) / 1000, "the limit", 300,
                 "MB")
    done = subprocess.run(["time", "-qf", "%M", program, "diff", a, b, "--key", "id"], capture_output=True)
    if done.stdout.count(b"row changed") != 100:
        raise AssertionError("diff did not find the 100 changes")
    yield Result("diff: resident memory at ten million records", float(done.stderr) / 1000, "the limit", 300,
                 "MB")


def run(library: Path, data: Data) -> Iterator[Result]:
    shutil.rmtree(folder := data.folder / "scratch", ignore_errors=True)
    folder.mkdir()
    yield from listings(library, folder)
    yield from migrations(library.with_name("sqlite-legacy"), data, folder)
    shutil.rmtree(folder)
