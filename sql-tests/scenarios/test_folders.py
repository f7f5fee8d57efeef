"""Subfolders, imports, and databases that move with their files."""
import os
import shutil
import sqlite3
import zipfile
from pathlib import Path

from .support import Scenario, typed, write_numbered


class Subfolders(Scenario):
    def setUp(self):
        super().setUp()
        for first, name in enumerate(["cars", "data/2003/cars", "data/2004/CARS", "data/2004/bikes"]):
            write_numbered(f"app/{name}.dbf", first, 1)
        with zipfile.ZipFile("app/data/old.zip", "w") as archive:
            archive.write("app/cars.dbf", "cars.dbf")
        os.symlink("..", "app/data/up")

    def names(self, path, options=""):
        return sorted(name for name, in self.rows("SELECT name FROM legacy_tables(?, ?)", path, options))

    def test_recursive(self):
        self.assertEqual(self.names("app"), ["cars"])
        self.assertEqual(self.names("app", "recursive=yes"),
                         ["2003_cars", "2004_CARS", "bikes", "cars", "old_cars"])
        self.assertEqual(self.value("SELECT legacy_attach('app', 'recursive=yes')"), 5)
        self.assertEqual(self.rows('SELECT id FROM "2004_cars"'), [(2,)])

    def test_a_broken_zip_does_not_stop_the_rest(self):
        Path("app/broken.zip").write_text("no zip")
        self.assertEqual(self.value("SELECT legacy_attach('app', 'recursive=yes')"), 5)
        self.assertEqual(self.rows("SELECT table_name, severity FROM legacy_check('app', 'recursive=yes')"),
                         [("broken.zip", "error")])

    def test_two_stars(self):
        for pattern, ids in [("app/**/cars.dbf", [0, 1, 2]), ("app/**/**/2004/*.dbf", [2, 3]),
                             ("**/*.zip/*.dbf", [0]), ("app/data/2004/**", [2, 3])]:
            self.open(pattern)
            self.assertEqual(self.rows("SELECT id FROM t ORDER BY id"), [(n,) for n in ids], pattern)

    def test_the_check_says_what_it_passed_over(self):
        self.assertRegex(self.value("SELECT message FROM legacy_check('app') WHERE severity = 'warning'"),
                         "passed over, such as app/data/2003/cars.dbf; recursive=yes")
        self.assertEqual(self.rows("SELECT * FROM legacy_check('app/data/2004')"), [])

    def test_a_database_moves_with_its_files(self):
        self.copy_fixtures("app/more")
        db = self.connect("app/data/all.sqlite")
        db.execute("SELECT legacy_attach('app/cars.dbf', 'schema=main')")
        db.execute("SELECT legacy_attach('app/more/vfp', 'schema=main')")
        tables = [name for name, in db.execute("SELECT name FROM sqlite_master")]
        expected = [db.execute(f'SELECT * FROM "{name}"').description for name in tables]
        shutil.copytree("app", "copy", symlinks=True)
        write_numbered("copy/cars.dbf", 77, 1)
        shutil.copy("app/data/all.sqlite", "alone.sqlite")
        self.assertEqual(self.connect("copy/data/all.sqlite").execute("SELECT id FROM cars").fetchall(),
                         [(77,)])
        self.assertEqual(self.connect("alone.sqlite").execute("SELECT id FROM cars").fetchall(), [(0,)])
        shutil.rmtree("app")
        moved = self.connect("copy/data/all.sqlite")
        self.assertEqual([moved.execute(f'SELECT * FROM "{name}"').description for name in tables], expected)


class Imports(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures()

    def tables(self):
        return [name for name, in self.rows("SELECT name FROM sqlite_master")]

    def test_copies_hold_what_the_files_do(self):
        for path in ("shop", "palmdb", "fdb/game.fdb", "monthly", "dbf/vfp.dbf"):
            self.db = self.connect()
            attached = self.connect()
            self.assertEqual(self.value("SELECT legacy_import(?)", path),
                             attached.execute("SELECT legacy_attach(?)", [path]).fetchone()[0])
            for name in self.tables():
                self.assertEqual(self.rows(f'SELECT * FROM "{name}"'),
                                 attached.execute(f'SELECT * FROM "{name}"').fetchall(), name)
            self.assertFalse(self.db.in_transaction)

    def test_declarations(self):
        self.db.execute("SELECT legacy_import('fdb/game.fdb')")
        self.db.execute("SELECT legacy_import('shop', 'deleted=yes, prefix=a_')")
        self.assertEqual(self.rows("SELECT type FROM pragma_table_info('Objects') LIMIT 2"),
                         [("int32",), ("text_4",)])
        self.assertEqual(typed(self.rows("SELECT id FROM a_customers WHERE _deleted")), typed([(3,)]))
        self.assertEqual(self.rows("SELECT kind FROM legacy_columns('shop/customers.dbf') "
                                   "WHERE name IN ('ID', 'SINCE', 'BALANCE')"),
                         [("integer",), ("date",), ("decimal",)])
        self.assertEqual(len(self.rows("SELECT * FROM legacy_columns('shop')")[0]), 7)
        self.open("shop/customers.dbf")
        self.assertEqual(self.rows("SELECT legacy_kind('t', 'since'), legacy_kind('a_customers', 'since')"),
                         [("date", None)])

    def test_all_or_nothing(self):
        shutil.copy("dbf/odd/pointers.dbf", "shop")
        shutil.copy("dbf/odd/pointers.fpt", "shop")
        self.db.execute("CREATE TABLE mine(n)")
        for start in ("", "BEGIN; INSERT INTO mine VALUES (1)"):
            self.db.executescript(start)
            for sql in ("SELECT legacy_import('shop')", "INSERT INTO mine VALUES (legacy_import('shop'))"):
                with self.assertRaisesRegex(sqlite3.Error, "table pointers cannot be read.*salvage=yes"):
                    self.db.execute(sql)
                self.assertEqual((self.tables(), self.db.in_transaction), (["mine"], bool(start)))
        self.db.execute("INSERT INTO mine VALUES (legacy_import('shop', 'salvage=yes'))")
        self.assertEqual(self.rows("SELECT n FROM mine"), [(1,), (3,)])

    def test_an_interrupt_leaves_nothing(self):
        for word in ("INSERT", "CREATE"):
            def interrupt_at_second_table(sql):
                if word in sql and '"orders"' in sql:
                    self.db.interrupt()

            self.db.set_trace_callback(interrupt_at_second_table)
            with self.assertRaisesRegex(sqlite3.OperationalError, "interrupt"):
                self.db.execute("SELECT legacy_import('shop')")
            self.assertEqual((self.tables(), self.db.in_transaction), ([], False))
