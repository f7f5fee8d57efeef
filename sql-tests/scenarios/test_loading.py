"""Loading the library again, as connection pools do, changes nothing or fails whole."""
import os
import shutil
import sqlite3

from .support import LIBRARY, Scenario

FULL, READ_ONLY = "sqlite3_legacy_init", "sqlite3_legacyread_init"


class Loading(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures()
        os.mkdir("copy")
        self.copy = os.path.abspath(shutil.copy(LIBRARY, "copy"))

    def load(self, library, entry=FULL):
        self.rows("SELECT load_extension(?, ?)", str(library), entry)

    def start_without_library(self):
        self.db = sqlite3.connect(":memory:", isolation_level=None)
        self.addCleanup(self.db.close)
        self.db.enable_load_extension(True)

    def test_the_open_tables_stay_ours(self):
        self.open("shop/customers.dbf", "mode=rw")
        self.db.execute("BEGIN")
        self.db.execute("DELETE FROM t WHERE id = 1")
        for library in (LIBRARY, self.copy):
            self.load(library)
            self.db.load_extension(str(library))
        self.db.execute("COMMIT")
        self.assertEqual(self.value("SELECT legacy_pack('t')"), 2)
        self.value("SELECT legacy_export('out.dbf', 'SELECT * FROM t')")
        fields = "SELECT name, native_type, width, decimals FROM legacy_columns(?)"
        self.assertEqual(self.rows(fields, "out.dbf"), self.rows(fields, "shop/customers.dbf"))

    def test_an_authorizer_that_hides_the_first_load(self):
        self.open("shop/customers.dbf", "mode=rw")
        self.db.set_authorizer(lambda *_: sqlite3.SQLITE_DENY)
        self.db.load_extension(str(LIBRARY))
        self.db.set_authorizer(lambda *_: sqlite3.SQLITE_OK)
        self.assertEqual(self.value("SELECT legacy_pack('t')"), 1)

    def test_the_other_entry_point_is_refused(self):
        for first, second, exports in ((FULL, READ_ONLY, True), (READ_ONLY, FULL, False)):
            self.start_without_library()
            self.load(LIBRARY, first)
            for library in (LIBRARY, self.copy):
                self.load(library, first)
                self.assertRaisesRegex(sqlite3.Error, "already loaded", self.load, library, second)
            self.open("shop/customers.dbf")
            self.assertEqual(self.value("SELECT count(*) FROM t"), 3)
            if not exports:
                self.assertRaisesRegex(sqlite3.Error, "no such function", self.rows,
                                       "SELECT legacy_export('out.dbf', 'SELECT 1')")

    def test_another_version_is_refused(self):
        self.db.create_function("legacy_version", 0, lambda: "0.0.1")
        self.assertRaisesRegex(sqlite3.Error, "already loaded sqlite-legacy 0.0.1", self.load, self.copy)

    def test_a_first_load_that_fails_halfway_leaves_its_code_in_place(self):
        self.start_without_library()
        self.db.create_function("legacy_pack", 1, len)  # which a running statement cannot replace
        self.assertRaisesRegex(sqlite3.Error, "active statements", self.load, self.copy)
        self.assertRaisesRegex(sqlite3.Error, "not NULL", self.rows, "SELECT legacy_attach(NULL)")
        self.db.load_extension(self.copy)
        self.assertEqual(self.value("SELECT legacy_attach('shop')"), 2)
