"""Converting a folder for a database, loading it, and comparing every cell."""
import datetime
from collections import Counter
from decimal import Decimal, InvalidOperation

from .support import Scenario


def meaning(spelled, kind, is_source):
    """What the bytes that the extension or a database gives stand for."""
    if spelled is None:
        return None
    if not is_source and spelled.startswith(b"\\x") and kind == "bytea":
        return bytes.fromhex(spelled[2:].decode())
    parse = {"integer": Decimal, "decimal": Decimal, "real": float, "date": datetime.date.fromisoformat,
             "boolean": lambda text: {"true": 1, "false": 0}.get(text) if text.isalpha() else int(text),
             "time": datetime.time.fromisoformat, "timestamp": datetime.datetime.fromisoformat}.get(kind)
    try:
        return parse(spelled.decode()) if parse else spelled
    except (ValueError, InvalidOperation):
        return spelled


class Migrating(Scenario):
    """A subclass names its `server_class`."""

    @classmethod
    def setUpClass(cls):
        cls.server = cls.server_class(cls.addClassCleanup)

    def setUp(self):
        super().setUp()
        self.server.new_database()

    def convert(self, *words):
        return self.command("convert", *words, "out", "--force", "--to", self.server.kind).stderr

    def migrate(self, *words):
        """Returns the warnings."""
        warnings = self.convert(*words)
        self.server.load("out")
        return warnings

    def assert_same_cells(self, path):
        source = self.connect()
        source.execute("SELECT legacy_attach(?, 'numbers=text, recursive=yes')", [path])
        tables = [name for name, in source.execute("SELECT name FROM temp.sqlite_master")]
        self.assertTrue(tables)
        for table in tables:
            kinds = [kind for kind, in source.execute("SELECT held_by FROM legacy_table_columns(?)", [table])]
            kinds = ["bytea" if kind == "blob" and self.server.kind == "postgres" else kind for kind in kinds]
            rows = [[cell if cell is None or isinstance(cell, bytes) else str(cell).encode() for cell in row]
                    for row in source.execute('SELECT * FROM "%s"' % table.replace('"', '""'))]
            expected, loaded = (
                Counter(tuple(meaning(cell, kind, cells is rows)
                              for cell, kind in zip(row, kinds, strict=True))
                        for row in cells) for cells in (rows, self.server.cells(table)))
            self.assertEqual((list(expected - loaded)[:2], list(loaded - expected)[:2]), ([], []), table)
