"""The benchmark's files. Each is made once, from a fixed seed, and kept."""
import datetime
import io
import random
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from fixtures.generators import datasus, dbf, dbisam, fdb, paradox

ROWS = 1_000_000
KEYED_ROWS = 200_000
RECORD_BYTES = 160
COLUMNS = ["id", "amount", "day", "paid", "name", "city", "note"]
DBF_FIELDS = [dbf.Field("id", "N", 9), dbf.Field("amount", "N", 12, 2), dbf.Field("day", "D", 8),
              dbf.Field("paid", "L", 1), dbf.Field("name", "C", 30), dbf.Field("city", "C", 20),
              dbf.Field("note", "C", 79)]

Row = tuple[int, float, datetime.date, bool, bytes, bytes, bytes]


def words(count: int, seed: int) -> list[str]:
    pick = random.Random(seed)
    found: set[str] = set()
    while len(found) < count:
        found.add("".join(pick.choice("bcdfghklmnprstvw") + pick.choice("aeiou")
                          for _ in range(pick.randint(2, 6))))
    return sorted(found)


CITIES = [word.title() for word in words(500, 1)]


def rows(count: int) -> Iterator[Row]:
    """Ids are unique, a city has 0.2% of the rows, and a tenth of the names are not ASCII."""
    pick, vocabulary = random.Random(2), words(5000, 3)
    notes = [" ".join(pick.choices(vocabulary, k=9))[:pick.randint(15, 79)].rstrip()
             for _ in range(50_000)]
    for number in pick.sample(range(1, count + 1), count):
        name = " ".join(pick.choices(vocabulary, k=2)).title()
        name = name[:2] + "é" + name[2:] if pick.random() < 0.1 else name
        yield (number, pick.randrange(10_000_000) / 100,
               datetime.date.fromordinal(pick.randrange(720_000, 740_000)), pick.random() < 0.5,
               name.encode("cp1252"), pick.choice(CITIES).encode(), pick.choice(notes).encode())


def dbf_header(count: int) -> bytes:
    return dbf.header(DBF_FIELDS, count, language=3)


def dbf_records(count: int) -> bytes:
    return b"".join(b" %9d%12.2f%04d%02d%02d%c%-30s%-20s%-79s"
                    % (number, amount, day.year, day.month, day.day, b"FT"[paid], name, city, note)
                    for number, amount, day, paid, name, city, note in rows(count))


class Data:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    def file(self, name: str, make: Callable[[], list[bytes]]) -> Path:
        path = self.folder / name
        if not path.exists():
            with open(draft := path.with_suffix(".draft"), "wb") as out:
                out.writelines(make())
            draft.rename(path)
        return path

    def dbf(self) -> Path:
        return self.file("million.dbf", lambda: [dbf_header(ROWS), dbf_records(ROWS), b"\x1a"])

    def half_blank_dbf(self) -> Path:
        def records() -> list[bytes]:
            pick, content = random.Random(4), bytearray(self.dbf().read_bytes())
            offset, width = len(dbf_header(0)) + 1 + DBF_FIELDS[0].width, DBF_FIELDS[1].width
            for start in range(offset, len(content), RECORD_BYTES):
                if pick.random() < 0.5:
                    content[start:start + width] = b" " * width
            return [bytes(content)]

        return self.file("half_blank.dbf", records)

    def tenfold_dbf(self) -> Path:
        return self.file("ten_million.dbf", lambda: [
            dbf_header(10 * ROWS), *[self.dbf().read_bytes()[len(dbf_header(0)):-1]] * 10, b"\x1a"])

    def datasus(self) -> Path:
        return self.file("million.dbc", lambda: [
            datasus.compress(dbf_header(ROWS), dbf_records(ROWS // 200), 200)])

    def zipped(self) -> Path:
        def make() -> list[bytes]:
            with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out:
                out.write(self.dbf(), "million.dbf")
            return [packed.getvalue()]
        return self.file("million.zip", make)

    def split(self, files: int = 300) -> Path:
        """The pattern of the DBF's records, dealt out over many files."""
        def part(index: int) -> list[bytes]:
            with open(self.dbf(), "rb") as whole:
                whole.seek(len(dbf_header(0)) + index * (ROWS // files) * RECORD_BYTES)
                return [dbf_header(ROWS // files), whole.read(ROWS // files * RECORD_BYTES), b"\x1a"]
        for index in range(files):
            self.file(f"part{index:03}.dbf", partial(part, index))
        return self.folder / "part*.dbf"

    def months(self, files: int = 24) -> Path:
        """The pattern of DATASUS files of 50,000 records each."""
        first = self.file("month00.dbc", lambda: [
            datasus.compress(dbf_header(50_000), dbf_records(5000), 10)])
        for index in range(1, files):
            self.file(f"month{index:02}.dbc", lambda: [first.read_bytes()])
        return self.folder / "month*.dbc"

    def dbisam(self) -> Path:
        def make() -> list[bytes]:
            types = [("Integer", 0), ("Currency", 0), ("Date", 0), ("Boolean", 0), ("String", 30),
                     ("String", 20), ("String", 79)]
            table = dbisam.Table([dbisam.Field(name, *kind) for name, kind in zip(COLUMNS, types)],
                                 locale=0x0409)
            for number, amount, day, paid, name, city, note in rows(ROWS):
                table.add([number, amount, day.toordinal(), paid, name, city, note])
            return [table.data()]
        return self.file("million.dat", make)

    def paradox(self) -> Path:
        def make() -> list[bytes]:
            types = [("I", 0), ("$", 0), ("D", 0), ("L", 0), ("A", 30), ("A", 20), ("A", 79)]
            table = paradox.Table([paradox.Field(name, *kind) for name, kind in zip(COLUMNS, types)],
                                  block_kib=16)
            for number, amount, day, paid, name, city, note in rows(ROWS):
                table.add([number, amount, day.toordinal(), paid, name, city, note])
            return [table.data()]
        return self.file("million.db", make)

    def fdb(self, keyed: bool = False) -> Path:
        """Table t. Keyed: fewer rows, five to a key. Otherwise id is not the key, but `serial`."""
        def make() -> list[bytes]:
            tags = [fdb.INTEGER, fdb.FLOAT, fdb.BIGINT, fdb.BOOLEAN, fdb.TEXT, fdb.TEXT, fdb.TEXT]
            cells: list[list[fdb.Cell]] = [
                [serial // 5 if keyed else serial, number, amount,
                 day.toordinal(), paid, *texts]
                for serial, (number, amount, day, paid, *texts)
                in enumerate(rows(KEYED_ROWS if keyed else ROWS))]
            columns = [("serial", fdb.INTEGER), *zip(COLUMNS, tags)]
            return [fdb.database([fdb.Table("t", columns, cells, 2**16 if keyed else 2**20)])]
        return self.file("keyed.fdb" if keyed else "million.fdb", make)
