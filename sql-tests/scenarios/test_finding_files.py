"""Tables inside zips, and paths that nearly name a table."""
import os
import shutil
import sqlite3
import struct
import zipfile
from pathlib import Path
from unittest import mock

from .support import Scenario, write_numbered


def make_zip(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return bytearray(Path(path).read_bytes())


def files_in(folder, prefix=""):
    return {prefix + path.relative_to(folder).as_posix(): path.read_bytes()
            for path in Path(folder).rglob("*") if path.is_file()}


class Zips(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures("f")

    def assert_error(self, words, path, options=""):
        with self.assertRaisesRegex(sqlite3.DatabaseError, words):
            self.open(path, options)
            self.rows("SELECT * FROM t")

    def everything_in(self, folder):
        db = self.connect()
        db.execute("SELECT legacy_attach(?)", [folder])
        return {name: db.execute(f'SELECT * FROM "{name}"').fetchall()
                for name, in db.execute("SELECT name FROM temp.sqlite_master").fetchall()}

    def test_every_format_reads_as_it_does_unpacked(self):
        for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            make_zip("all.ZIP", files_in("f"), method)
            for folder in ("dbf", "dbf/text", "dbisam", "fdb", "palmdb", "monthly", "vfp"):
                self.assertEqual(self.everything_in(f"all.ZIP/{folder}"), self.everything_in(f"f/{folder}"))
        self.assertEqual(sorted(os.listdir()), ["all.ZIP", "f"])

    def test_a_zip_of_one_folder_or_one_table(self):
        make_zip("shop.zip", files_in("f/shop", "shop/") | {"__MACOSX/shop/._customers.dbf": b"junk"})
        self.assertEqual(self.everything_in("shop.zip"), self.everything_in("f/shop"))
        self.open("shop.zip")
        self.assertEqual(self.value("SELECT count(notes) FROM t"), 2)
        make_zip("many.zip", files_in("f/monthly"))
        self.assert_error("3 tables; name one of them: many.zip/RDSP2401.dbc, ", "many.zip")
        self.assert_error("zip is read-only", "shop.zip/shop/customers.dbf", "mode=rw")
        self.assert_error("did you mean shop.zip/shop/customers.dbf", "shop.zip/shop/CUSTOMERS")

    def test_patterns_enter_zips_only_if_they_say_so(self):
        write_numbered("plain/t.dbf", 0, 2)
        for name in ("a.zip", "b.zip"):
            make_zip(name, files_in("plain"))
        for pattern, count in [("*.zip/*.dbf", 4), ("*.zip", 4), ("a.zip/?.dbf", 2), ("*/t.dbf", 2)]:
            self.open(pattern)
            self.assertEqual(self.value("SELECT count(*) FROM t"), count, pattern)

    def test_names_zip64_and_a_program_in_front(self):
        table = Path("f/dbf/basic.dbf").read_bytes()
        with mock.patch.object(zipfile, "ZIP64_LIMIT", 9):
            archive = make_zip("t.zip", {"данные/X.dbf": table, "old\\X.dbf": table, "../up.dbf": table})
        self.assertIn(b"PK\6\6", archive)
        Path("t.zip").write_bytes(b"MZ" * 50 + archive.replace(b"old\\X", b"old\\\x82"))
        self.assertEqual(self.rows("SELECT path, records FROM legacy_tables('t.zip/*/*')"),
                         [("t.zip/old/é.dbf", 3), ("t.zip/данные/X.dbf", 3)])

    def test_look_ups_in_a_large_member(self):
        write_numbered("t.dbf", 0, 60000)
        make_zip("t.zip", {"t.dbf": Path("t.dbf").read_bytes()})
        self.open("t.zip")
        for rowid in (50000, 3, 60000, 20000):
            self.assertEqual(self.value("SELECT id FROM t WHERE rowid = ?", rowid), rowid - 1)

    def test_damage_is_found_by_the_crc(self):
        for name, word in [("customers.dbf", b"Taco"), ("customers.dbt", b"noon")]:
            archive = make_zip("t.zip", files_in("f/shop"), zipfile.ZIP_STORED)
            Path("t.zip").write_bytes(archive.replace(word, b"XXXX"))
            self.assert_error("CRC.*salvage=yes", "t.zip/customers.dbf")
            self.assertIn("CRC", self.value("SELECT message FROM legacy_check('t.zip/customers.dbf')"))
            self.open("t.zip/customers.dbf", "salvage=yes")
            self.assertIn("XXXX", str(self.rows("SELECT * FROM t")), name)

    def test_what_cannot_be_read_is_refused_by_name(self):
        table = Path("f/dbf/basic.dbf").read_bytes()
        make_zip("t.zip", {"t.dbf": table}, zipfile.ZIP_BZIP2)
        self.assert_error("compressed with bzip2", "t.zip")
        archive = make_zip("t.zip", {"t.dbf": table + bytes(10**6)})
        entry = archive.rindex(b"PK\1\2")
        for offset, value, words in [(8, b"\1", "encrypted"), (24, struct.pack("<I", 228), "expands past"),
                                     (24, struct.pack("<I", 2**31), "too short to hold")]:
            Path("t.zip").write_bytes(archive[:entry + offset] + value
                                      + archive[entry + offset + len(value):])
            self.assert_error(words, "t.zip/t.dbf")
        Path("t.zip").write_bytes(archive[:-30])
        self.assert_error("t.zip: it cannot be read as a zip", "t.zip/t.dbf")


class NearMisses(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures()

    def test_hints(self):
        for name in ("customers.shp", "customers.cdx", "orders.idx"):
            Path("shop", name).write_bytes(bytes(range(200)))
        make_zip("renamed.bin", {"a": b"anything"})
        customers = "did you mean shop/customers.dbf"
        for path, hint in [("shop/customers.dbt", customers), ("shop/customers.shp", customers),
                           ("shop/customers.cdx", customers), ("Shop/CUSTOMERS.DBF", customers),
                           ("shop/customers", customers), ("shop\\customers.dbf", "not by .*" + customers),
                           ("~/shop/customers.dbf", "expands ~.*" + customers),
                           ("shop/orders.idx", r"shop/orders.dat \(a DBISAM table"),
                           ("renamed.bin", "a zip")]:
            for sql in (f"CREATE VIRTUAL TABLE t USING dbf('{path}')", f"SELECT legacy_attach('{path}')"):
                with mock.patch.dict(os.environ, HOME=os.getcwd()):
                    self.assertRaisesRegex(sqlite3.OperationalError, hint, self.rows, sql)

    def test_a_renamed_blob_file_is_found_by_its_content(self):
        blobs = Path("dbisam/people.blb").read_bytes()
        for ending, note in [("", b"first"), ("_", b"older")]:
            shutil.copy("dbisam/people.dat", "t.1" + ending)
            Path("t.2" + ending).write_bytes(blobs[:512] + bytes(4096))
            Path("t.3" + ending).write_bytes(blobs.replace(b"first", note))
        for path, note in [("t.1", "first"), ("t.1_", "older")]:
            self.open(path, module="dbisam")
            self.assertEqual(self.value("SELECT note FROM t"), note)
