import sqlite3
from pathlib import Path

from fixtures.generators import dbf, dbf_index
from fixtures.generators.dbf_index import Tag

from .support import Scenario

NAMES = ["ANA", "BRUNO", "ZICO"]


def write_table(path, values=NAMES, field=dbf.Field("NAME", "C", 6), **options):
    Path(path).write_bytes(dbf.table([field], [[value] for value in values], **options))


def entries_of(values, length=6):
    return sorted((value.encode("cp850").ljust(length), number) for number, value in enumerate(values, 1))


def write_ntx(path, values=NAMES, key="NAME", length=6):
    Path(path).write_bytes(dbf_index.ntx(Tag("", key, length), entries_of(values, length)))


def entries_in(path):
    return list(dbf_index.ntx_entries(Path(path).read_bytes()))


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


class Indexed(Scenario):
    """A table t with empty indexes: a CDX of the `tags`, and an NTX for each of the `others`."""

    def make(self, columns, tags=(), others=(), dialect="vfp", options=""):
        self.db.execute("DROP TABLE IF EXISTS t")
        for path in contents():
            path.unlink()
        self.open("t.dbf", f"columns='{columns}', dialect={dialect}")
        header = bytearray(Path("t.dbf").read_bytes())
        header[28] |= bool(tags)
        Path("t.dbf").write_bytes(header)
        if tags:
            Path("t.cdx").write_bytes(dbf_index.cdx(tags))
        for tag in others:
            Path(f"{tag.name}.ntx").write_bytes(dbf_index.ntx(tag))
        self.named = "indexes='" + ", ".join(f"{tag.name}.ntx" for tag in others) + "'"
        self.open("t.dbf", f"mode=rw, {self.named}" + (options and ", " + options))

    def entries(self, place=1, padding=b" "):
        return list(dbf_index.cdx_entries(Path("t.cdx").read_bytes(), 1536 * place, padding))

    def ntx_entries(self, name):
        return list(dbf_index.ntx_entries(Path(f"{name}.ntx").read_bytes()))

    def index_problems(self):
        return [message for message, in self.rows("SELECT message FROM legacy_check('t.dbf', ?)", self.named)
                if "legacy_reindex" in message or "the index" in message]

    def assert_refused(self, sql, pattern, error=sqlite3.OperationalError):
        before = contents()
        with self.assertRaisesRegex(error, pattern):
            self.db.execute(sql)
        self.assertEqual(contents(), before)
