"""The extension decides, so the front ends agree with it. The page's part is in page/using.test.mjs."""
import importlib.util
import json
import os
import shutil
import sqlite3
import sys
import warnings
from pathlib import Path
from unittest import mock

from . import awkward_folder
from .support import LIBRARY, PROJECT, Scenario, needs, write_numbered

sys.path.append(str(PROJECT / "ext/frontends/python"))
import sqlite_legacy  # noqa: E402


class FrontEnds(Scenario):
    def setUp(self):
        super().setUp()
        self.enterContext(mock.patch.object(sqlite_legacy, "loadable_path", lambda: str(LIBRARY)))
        awkward_folder.make("w")

    def by_python(self, *paths, **options):
        db = sqlite_legacy.connect(*paths, **options)
        self.addCleanup(db.close)
        return db

    def names_by_command(self, *words, status=0):
        listed = self.command("tables", "--json", *words, status=status).stdout
        return [table["name"] for table in json.loads(listed)]

    def last_error(self, sql):
        with self.assertRaises(sqlite3.Error) as caught:
            self.rows(sql)
        facts = json.loads(self.value("SELECT legacy_last_error()"))
        self.assertEqual(facts.pop("text"), str(caught.exception))
        return facts

    def test_all_agree_on_names_columns_and_errors(self):
        truth = awkward_folder.seen_by_sql("w")
        errors = {name: seen for name, seen in truth.items() if isinstance(seen, str)}
        tables = {name: seen for name, seen in truth.items() if name not in errors}
        self.assertEqual(sorted(errors), ["a_t", "short", "vault"])
        self.assertLessEqual({"_sqlite_master", "x=1", "sales[2]", "data[1]_sales[2]", "b_t_2"}, set(tables))

        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            self.assertEqual(awkward_folder.attached(self.by_python("w", recursive=True)), tables)
        self.assertEqual(sorted(str(each.message) for each in warned), sorted(errors.values()))

        self.assertEqual(sorted(self.names_by_command("w", status=1)), sorted(truth))
        sql = "SELECT t.name AS t, c.name AS c FROM temp.sqlite_master t, pragma_table_info(t.name) c"
        done = self.command("query", "--json", "w", sql, status=1)
        columns = {}
        for row in json.loads(done.stdout):
            columns.setdefault(row["t"], []).append(row["c"])
        self.assertEqual(columns, tables)
        for name, error in errors.items():
            self.assertIn(f"error: {name}: {error}", done.stderr)

    @needs(importlib.util.find_spec("pandas"), "pandas")
    def test_a_frame_tells_its_deleted_rows(self):
        shop = PROJECT / "fixtures/shop"
        frame = sqlite_legacy.to_pandas(self.by_python(shop, deleted=True), "customers")
        self.assertEqual(sorted(frame["_deleted"]), [0, 0, 0, 1])
        self.assertNotIn("_deleted", sqlite_legacy.to_pandas(self.by_python(shop), "customers"))

    @needs(importlib.util.find_spec("pandas"), "pandas")
    def test_frames_and_paths_of_any_name(self):
        folder = os.fsdecode(b"d\xff")
        write_numbered(f"{folder}/temp.t.dbf", 7, 1)
        write_numbered(f"{folder}/legacy_tables.dbf", 1, 1)
        shutil.copy(PROJECT / "fixtures/dbf/basic.dbf", f"{folder}/t.dbf")
        db = self.by_python(folder)
        self.assertEqual(sqlite_legacy.to_pandas(db, "temp.t").to_dict("records"), [{"id": 7, "name": "n7"}])
        db.executescript("CREATE TABLE g(a INTEGER, b AS (a * 100), c INTEGER); INSERT INTO g VALUES (1, 2)")
        self.assertEqual(sqlite_legacy.to_pandas(db, "g").to_dict("records"), [{"a": 1, "b": 100, "c": 2}])

    def test_brackets_in_a_zip_are_no_pattern(self):
        self.assertEqual(self.names_by_command("w/app.zip/data[1]"), ["sales[2]", "stock"])
        self.assertEqual(self.names_by_command("w/app.zip/data[1]/sales[2].dbf"), ["sales[2]"])

    def test_a_broken_table_takes_no_name_from_a_sound_one(self):
        Path("w/b/T.DBF").unlink()
        counted = self.command("query", "w/a", "w/b", "SELECT count(*) AS n FROM t", status=1)
        self.assertEqual(counted.stdout, "n\r\n3\r\n")
        self.rows("SELECT legacy_attach('w/a'), legacy_attach('w/b')")
        self.assertEqual(self.value("SELECT count(*) FROM t"), 3)

    def test_one_table_takes_only_the_options_of_its_module(self):
        write_numbered("years/y1.dbf", 1, 2)
        write_numbered("years/y2.dbf", 3, 2)
        db = self.by_python("years/y*.dbf", "w/vault.dat", as_table="all", password="Sésame", prefix="p_")
        self.assertEqual(db.execute('SELECT count(*), max(_file) FROM "all"').fetchall(),
                         [(4, "years/y2.dbf")])
        self.assertEqual(sorted(awkward_folder.attached(db)), ["all", "p_vault"])
        self.assertEqual(self.rows("SELECT name, records FROM legacy_tables('years/y*.dbf', 'unite=yes')"),
                         [("y", 4)])
        self.assertEqual(self.last_error("SELECT legacy_attach('years', 'as_table=x')")["kind"], "option")
        self.assertIn("one format",
                      self.last_error("SELECT legacy_attach('w/[gs]*', 'unite=yes')")["message"])

    def test_advice_follows_the_kind_of_error_and_not_its_words(self):
        facts = self.last_error("SELECT legacy_import('w/vault.dat')")
        self.assertEqual((facts["kind"], facts["remedy"]), ("password", "password="))
        self.assertNotIn("salvage", self.value("SELECT legacy_last_error('text')"))
        self.assertNotIn("password=", facts["message"])
        for folder in ("plain", "a=b salvage=yes"):
            Path(folder).mkdir()
            shutil.copy("w/short.dbf", folder)
            shutil.copy("w/vault.dat", folder)
            said = self.command("tables", folder, status=1).stderr.splitlines()
            self.assertEqual([line[line.rindex("("):] for line in said],
                             ["(-o salvage=yes)", "(-o password=...)"])

    def test_the_last_error_has_its_place(self):
        self.assertIsNone(self.value("SELECT legacy_last_error()"))
        self.open("w/customers.dbf")
        facts = self.last_error("SELECT * FROM t")
        self.assertEqual([facts[name] for name in ("kind", "remedy", "path", "record")],
                         ["missing", "salvage=yes", str(Path("w/customers.dbf").resolve()), 1])
        self.assertIn(f"column {facts['column']}: the memo file", facts["message"])
        self.assertEqual(self.connect().execute("SELECT legacy_last_error()").fetchall(), [(None,)])
        self.assertEqual(self.rows("SELECT error_kind, remedy FROM legacy_tables('w/short.dbf')"),
                         [("damaged", "salvage=yes")])

    def test_a_survey_finds_the_kind_that_holds_a_column(self):
        self.open("new.dbf", "columns='D D, N N(9,2), C C(3)', numbers=text")
        self.db.execute("INSERT INTO t VALUES ('2001-02-03', 1.5, 'a'), ('2001-02-04', 2, 'b')")
        Path("new.dbf").write_bytes(Path("new.dbf").read_bytes().replace(b"20010204", b"24/01/20"))
        self.assertEqual(
            self.rows("SELECT name, number_type, held_by, misfit_row, misfit FROM legacy_table_columns('t')"),
            [("D", None, "text", 2, "24/01/20"), ("N", "REAL", "decimal", None, None),
             ("C", None, "text", None, None)])
