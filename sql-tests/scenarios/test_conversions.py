"""A nested folder of every format is converted, read back by other programs, and compared cell by cell."""
import csv
import datetime
import importlib.util
import json
import shutil
import sqlite3
import zipfile
from decimal import Decimal
from pathlib import Path

from fixtures.generators import dbf

from .servers import POSTGRES, Postgres
from .support import SANITIZED, Scenario, needs

ODD_FIELDS = [dbf.Field("CODE", "C", 12), dbf.Field("MONEY", "N", 22, 2), dbf.Field("BIG", "N", 20),
              dbf.Field("BORN", "D", 8), dbf.Field("xmin", "C", 3), dbf.Field('a"b', "D", 8)]
ODD_ROWS = [["007", "1234567890123456789.01", "99999999999999999999", "24/01/20", "\0\0A", "18991231"],
            ["=1+1", "0.10", "5", "20200124", "", "20000229"], ["\\.\t<&\r\n\1", "", "", "", "", ""]]
SOURCES = {"shop": "shop", "vfp/contacts.dbf": "2003/vfp/contacts.dbf",
           "monthly": "2003/health", "palmdb": "2004/handheld",
           "fdb/game.fdb": "2004/game.fdb", "dbf/basic.dbf": "2003/basic.dbf", "paradox": "2004/paradox"}


def spelled(value):
    return "" if value is None else value.hex().upper() if isinstance(value, bytes) else str(value)


class Conversions(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures("f")
        for source, target in SOURCES.items():
            Path("app", target).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(f"f/{source}", f"app/{target}")
        with zipfile.ZipFile("app/2004/more.zip", "w") as archive:
            for path in [*Path("f/dbisam").glob("types*"), Path("app/2003/basic.dbf")]:
                archive.write(path, path.name)
        Path("app/odd.dbf").write_bytes(dbf.table(ODD_FIELDS, ODD_ROWS, language=3))

    def expected(self, options="numbers=text"):
        """For each table, its name, its columns' kinds and its rows."""
        self.db = self.connect()
        self.assertGreater(self.value("SELECT legacy_attach('app', ?)", f"recursive=yes, {options}"), 25)
        for name, in self.rows("SELECT name FROM temp.sqlite_master"):
            kinds = [kind for kind,
                     in self.rows("SELECT legacy_kind(?1, name) FROM pragma_table_info(?1)", name)]
            yield name, kinds, self.rows(f'SELECT * FROM "{name}"')

    def test_sqlite(self):
        self.assertRegex(self.command("convert", "app", "out.db").stderr,
                         "odd: .*rounds 2 values.*numbers=text")
        self.command("convert", "app", "exact.db", "-o", "numbers=text")
        for path, options in [("out.db", ""), ("exact.db", "numbers=text")]:
            copy, imported = sqlite3.connect(path), self.connect()
            imported.execute("SELECT legacy_import('app', ?)", [f"recursive=yes, {options}"])
            for name, _, rows in self.expected(options):
                self.assertEqual(copy.execute(f'SELECT * FROM "{name}"').fetchall(), rows, name)
                sql = "SELECT name, type FROM pragma_table_info(?)"
                self.assertEqual(*(db.execute(sql, [name]).fetchall() for db in (copy, imported)))

    def test_csv(self):
        self.command("convert", "app", "out/")
        for name, _, rows in self.expected():
            with open(f"out/{name}.csv", newline="", encoding="utf-8") as file:
                self.assertEqual([row or [""] for row in csv.reader(file)][1:],
                                 [list(map(spelled, row)) for row in rows], name)

    @needs(POSTGRES, "PostgreSQL")
    def test_postgresql(self):
        def is_same(value, loaded, declared):
            if value is None or loaded is None:
                return value is loaded
            if declared == "bytea":
                return loaded == "\\x" + (value if isinstance(value, bytes) else str(value).encode()).hex()
            if declared.startswith("time"):
                parser = datetime.datetime if declared.startswith("timestamp") else datetime.time
                return parser.fromisoformat(value) == parser.fromisoformat(loaded.ljust(len(value), "0"))
            convert = {"numeric": lambda each: Decimal(str(each)), "bigint": int, "double precision": float,
                       "boolean": bool}.get(declared, str)
            return convert(value) == convert(loaded)

        warnings = self.command("convert", "app", "out.sql").stderr
        for words in ("BORN ('24/01/20') does not fit date", "does not fit bigint", "name xmin"):
            self.assertIn(words, warnings)
        server = Postgres(self.addCleanup)
        server.load("out.sql")
        types = {}
        for name, _, rows in self.expected():
            loaded, types[name] = (json.loads(line or "[]", parse_float=Decimal) for line, in server.run(f"""
                SELECT replace(json_agg(t.*)::text, e'\\n', '') FROM "{name}" t;
                SELECT json_agg(data_type ORDER BY ordinal_position) FROM information_schema.columns
                WHERE table_name = '{name}' AND table_schema = 'public'"""))
            for row, other in zip(rows, loaded, strict=True):
                for cell in zip(row, other.values(), types[name], strict=True):
                    self.assertTrue(is_same(*cell), f"{name}: {cell}")
        self.assertEqual(types["odd"], ["text", "numeric", "numeric", "text", "bytea", "date"])
        self.assertLessEqual({"boolean", "bigint", "double precision", "timestamp without time zone"},
                             {each for row in types.values() for each in row})

    def sheets(self, path):
        import openpyxl
        return {sheet.title: list(sheet.iter_rows(min_row=2)) for sheet in openpyxl.load_workbook(path)}

    @needs(importlib.util.find_spec("openpyxl"), "openpyxl")
    def test_excel(self):
        from openpyxl.utils.escape import unescape

        def is_same(value, cell, kind):
            if value is None or cell.value is None or isinstance(cell.value, str):
                return cell.data_type != "f" and unescape(cell.value or "") == spelled(value)
            if cell.is_date:
                return cell.value == cell.value.fromisoformat(value)
            return kind != "text" and float(cell.value) == float(value)

        self.assertIn("odd: Excel has no exact number or date for 4 values",
                      self.command("convert", "app", "out.xlsx").stderr)
        sheets = self.sheets("out.xlsx")
        for (name, kinds, rows), cells in zip(self.expected(), sheets.values(), strict=True):
            self.assertTrue(all(value is None for row in rows[len(cells):] for value in row))
            for row, others in zip(rows, cells):
                for cell in zip(row, others, kinds):
                    self.assertTrue(is_same(*cell), f"{name}: {cell} {cell[1].value!r}")
        self.assertEqual([[cell.data_type for cell in row[:4]] for row in sheets["odd"][:2]],
                         [["s", "s", "s", "s"], ["s", "n", "n", "d"]])

    @needs(importlib.util.find_spec("openpyxl"), "openpyxl")
    def test_excels_limits(self):
        self.open("long.dbf", "columns='NOTE M'")
        self.db.execute("INSERT INTO t VALUES (printf('%.40000c', 'x')), ('_x0041_')")
        done = self.command("convert", "long.dbf", "f/dbf/odd/pointers.dbf", "app/odd.dbf", "a.xlsx",
                            status=1)
        self.assertRegex(done.stderr,
                         "error: long: .*32,767 characters cuts 1 value, in row 1 of column NOTE")
        sheets = self.sheets("a.xlsx")
        self.assertEqual((list(sheets), len(sheets["long"][0][0].value)), (["long", "odd"], 32767))
        self.assertIn(b">_x005F_x0041_<", zipfile.ZipFile("a.xlsx").read("xl/worksheets/sheet1.xml"))
        if not SANITIZED:
            Path("many.dbf").write_bytes(dbf.header([dbf.Field("A", "L", 1)], 2**20 + 1, language=3)
                                         + b" ?" * 2**20 + b" T")
            self.assertIn("2 sheets: many, many_2", self.command("convert", "many.dbf", "b.xlsx").stderr)
            first, second = (zipfile.ZipFile("b.xlsx").read(f"xl/worksheets/sheet{n}.xml") for n in (1, 2))
            self.assertEqual((first.count(b"<row "), second.count(b"<row ")), (2**20, 3))
            self.assertIn(b'<c r="A3" t="b"><v>1<', second)
