"""First queries on generated tables that are shaped as real ones are."""
import random
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from fixtures.generators import dbf

from .data import Data, words
from .measure import Result, best_times, command, connect

BYTES = 60_000_000
DISTINCT_ROWS = 5000
Values = Callable[[random.Random], str]


def text_of(vocabulary: list[str], most: int) -> Values:
    return lambda pick: " ".join(pick.choices(vocabulary, k=pick.randint(1, most)))


def spelled_with(letters: str, shortest: int, longest: int) -> list[str]:
    pick = random.Random(letters)
    return ["".join(pick.choices(letters, k=pick.randint(shortest, longest))) for _ in range(3000)]


def code(pick: random.Random) -> str:
    return str(pick.randrange(100_000))


LATIN = text_of(words(3000, 6), 3)
CHINESE = text_of(spelled_with("北京上海天津重庆河南山东西江苏浙安徽福建广州省市县区镇村", 2, 5), 1)
CYRILLIC = text_of(spelled_with("аааеееиииооонннттсрвлкмдпуя", 3, 9), 5)
# The encoding, and the fields with their values. Each has a `name` and an `area`.
SHAPES: dict[str, tuple[str, list[tuple[dbf.Field, Values]]]] = {
    "N(24,15), C(80)": ("utf-8", [
        (dbf.Field("code", "C", 10), code), (dbf.Field("name", "C", 80), LATIN),
        (dbf.Field("length", "N", 24, 15), lambda pick: f"{pick.uniform(-180, 180):.15f}"),
        (dbf.Field("area", "N", 24, 15), lambda pick: f"{pick.uniform(0, 1e7):.15f}")]),
    "F(19,11), C(254)": ("utf-8", [
        (dbf.Field("code", "N", 9), code), (dbf.Field("name", "C", 254), LATIN),
        (dbf.Field("area", "F", 19, 11), lambda pick: f"{pick.uniform(0, 1e9):.11e}".replace("+", "+0"))]),
    "Chinese": ("gbk", [
        (dbf.Field("code", "N", 9), code), (dbf.Field("name", "C", 60), CHINESE),
        (dbf.Field("kind", "C", 50), CHINESE),
        (dbf.Field("area", "N", 19, 15), lambda pick: f"{pick.uniform(0, 180):.15f}")]),
    "Cyrillic": ("cp866", [
        (dbf.Field("code", "N", 9), code), (dbf.Field("name", "C", 100), CYRILLIC),
        (dbf.Field("town", "C", 50), CYRILLIC),
        (dbf.Field("area", "N", 16, 2), lambda pick: f"{pick.uniform(0, 1e7):.2f}")]),
}


def table_bytes(shape: str) -> list[bytes]:
    pick, (encoding, columns) = random.Random(shape), SHAPES[shape]
    fields = [field for field, _ in columns]
    records = b"".join(
        b" " + b"".join((bytes.ljust if field.type == "C" else bytes.rjust)(values(pick).encode(encoding),
                                                                            field.width)
                        for field, values in columns) for _ in range(DISTINCT_ROWS))
    times = BYTES // len(records)
    return [dbf.header(fields, DISTINCT_ROWS * times), *[records] * times, b"\x1a"]


def path_of(shape: str, data: Data) -> Path:
    path = data.file(f"shape{list(SHAPES).index(shape)}.dbf", partial(table_bytes, shape))
    path.with_suffix(".cpg").write_text(SHAPES[shape][0])
    return path


def run(library: Path, data: Data) -> Iterator[Result]:
    for shape, (_, columns) in SHAPES.items():
        opening = f"CREATE VIRTUAL TABLE temp.t USING dbf('{path_of(shape, data)}')"
        (native := data.folder / "native.sqlite").unlink(missing_ok=True)
        db = connect(library, native)
        db.executescript(f"{opening}; CREATE TABLE main.t AS SELECT * FROM temp.t")
        word = db.execute("SELECT substr(name, 1, 4) FROM t").fetchone()[0]
        db.close()
        every_max = ", ".join(f"max({field.name!s})" for field, _ in columns)
        for name, sql in {
            "max() of every column": f"SELECT {every_max} FROM t",
            "sum(area)": "SELECT sum(area) FROM t",
            "WHERE area > x": "SELECT count(*) FROM t WHERE area > 1e12",
            "LIKE '%word%'": f"SELECT count(*) FROM t WHERE name LIKE '%{word}%'",
        }.items():
            ours, theirs = ["sqlite3", ":memory:", f".load {library}", opening, sql], ["sqlite3", str(native),
                                                                                       sql]
            if subprocess.check_output(ours) != subprocess.check_output(theirs):
                raise AssertionError(f"{name}: the answers differ")
            this, that = best_times([command(*ours), command(*theirs)], 15)
            yield Result(f"{shape}: {name}", this, "native", that)
