"""What is written reads back the same: here, in other programs, and on public files."""
import csv
import datetime
import decimal
import importlib.util
import io
import random
import shutil
import sqlite3
import subprocess
import unittest
from pathlib import Path

from .support import PROJECT, Scenario, needs, typed

DIALECTS = ["dbase3", "dbase4", "foxpro", "vfp", "dbase7", "dbfkit"]
CORPUS = PROJECT.parent / "shared" / "corpus"
COLUMNS = "NAME C(12), QTY N(6), PRICE N(8,2), BORN D, OK L, NOTES M"
ROWS = [("Привет", -12, 3.25, "1984-02-29", 1, "Ёлка\r\n" * 300), ("x", 0, -0.5, "2026-12-31", 0, "y")]


class RandomTransactions(Scenario):
    def random_statement(self, pick):
        name = f"s{pick.randrange(3)}"
        note = pick.choice(["NULL", "'short'", f"printf('%.{pick.randrange(1, 9000)}c', 'é')"])
        number = pick.choice([pick.randrange(30)] * 9 + [1000])
        where = pick.choice([f"n = {number}", f"n % 3 = {number % 3}", f"id > {pick.randrange(400)}"])
        self.next_id += 3
        return pick.choice([
            f"INSERT INTO {{}} VALUES ({self.next_id}, {number}, {note})",
            f"INSERT {pick.choice(['', 'OR IGNORE', 'OR FAIL'])} INTO {{}} VALUES "
            f"({self.next_id}, 1, {note}), ({self.next_id + 1}, {number}, 'b'), ({self.next_id + 2}, 2, '')",
            f"UPDATE {{}} SET n = n + {number * pick.choice([1, 30])} WHERE {where}",
            f"UPDATE {{}} SET note = {note} WHERE {where}",
            f"DELETE FROM {{}} WHERE {where}",
            pick.choice(["BEGIN", "BEGIN", "COMMIT", "ROLLBACK"]),
            pick.choice([f"SAVEPOINT {name}", f"RELEASE {name}", f"ROLLBACK TO {name}"]),
        ])

    def test_match_a_native_table(self):
        def outcome(db, sql):
            try:
                return db.execute(sql.format("t")).fetchall()
            except sqlite3.Error as error:
                return type(error)

        for seed, dialect in enumerate(DIALECTS):
            pick, native, self.next_id = random.Random(seed), self.connect(), 0
            native.execute("CREATE TABLE t(id, n CHECK (n < 1000), note)")
            self.open(f"{dialect}.dbf", f"columns='id N(6), n N(3), note M', dialect={dialect}")
            for step in range(400):
                change = self.random_statement(pick)
                if not self.db.in_transaction and pick.random() < 0.1:
                    self.rows("SELECT legacy_pack('t')")
                for sql in [change, "SELECT * FROM t", "SELECT count(*) FROM t a JOIN t b USING (n)"]:
                    self.assertEqual(outcome(self.db, sql), outcome(native, sql),
                                     f"{dialect}, step {step}: {change}")
            for db in (self.db, native):
                db.commit()
            fresh = self.connect()
            fresh.execute(f"CREATE VIRTUAL TABLE t USING dbf('{dialect}.dbf')")
            self.assertEqual(outcome(fresh, "SELECT * FROM t"), outcome(native, "SELECT * FROM t"))
            self.assertEqual(self.rows(f"SELECT * FROM legacy_check('{dialect}.dbf')"), [])


class OtherReaders(Scenario):
    def write(self, dialect, encoding="cp866"):
        self.open(f"{dialect}.dbf", f"columns='{COLUMNS}', dialect={dialect}, encoding={encoding}")
        self.db.executemany("INSERT INTO t VALUES (?, ?, ?, ?, ?, ?)", [ROWS[1], *ROWS])
        self.db.execute("DELETE FROM t WHERE rowid = 1")
        return f"{dialect}.dbf"

    @needs(importlib.util.find_spec("dbfread"), "python3-dbfread")
    def test_dbfread(self):
        from dbfread import DBF
        for dialect in DIALECTS[:4] + DIALECTS[5:]:  # it has no dBASE 7
            path = self.write(dialect)
            for _ in ("as written", "packed"):
                rows = [list(record.values())[:6] for record in DBF(path, encoding="cp866")]
                # dbfread takes eight bytes too many from each dBASE IV memo, which here are NULs.
                self.assertEqual([(*row[:3], row[3].isoformat(), row[4], row[5].rstrip("\0"))
                                  for row in rows], ROWS, dialect)
                self.rows("SELECT legacy_pack('t')")

        self.open("binary.dbf", "columns='A +, I I, B B, T T, Y Y, F F(5,1), G G', dialect=vfp")
        self.db.execute("INSERT INTO t VALUES (NULL, -5, 0.1, '2020-02-20 09:30:10', 1.2345, 2.5, x'0001')")
        self.assertEqual(list(next(iter(DBF("binary.dbf"))).values())[:7],
                         [1, -5, 0.1, datetime.datetime(2020, 2, 20, 9, 30, 10),
                          decimal.Decimal("1.2345"), 2.5, b"\0\1"])

    @needs(shutil.which("fpc"), "fp-compiler, fp-units-db and fp-units-fcl")
    def test_tdbf(self):
        subprocess.run(["fpc", "-FE.", PROJECT / "sql-tests/hosts/read_with_tdbf.pas"], check=True,
                       capture_output=True)

        def read(path):
            lines = subprocess.check_output(["./read_with_tdbf", path], text=True).splitlines()
            # It takes DBFKit's padding for part of a memo.
            return [[None if cell == "-" else bytes.fromhex(cell).decode("cp866").split("\0")[0]
                     for cell in line.split()] for line in lines]

        for dialect in DIALECTS:
            path = self.write(dialect)
            for _ in ("as written", "packed"):
                self.assertEqual([row[:6] for row in read(path)],
                                 [list(map(str, row)) for row in ROWS], dialect)
                self.rows("SELECT legacy_pack('t')")

        self.open("seven.dbf", "dialect=dbase7, columns='A_LONG_NAME_FOR_A_FIELD +, I I, O O, T @, G G'")
        self.db.execute("INSERT INTO t VALUES (NULL, -5, -0.25, '2020-02-20 09:30:10', 'ole'), "
                        "(NULL, 7, 3, NULL, NULL)")
        self.assertEqual(read("seven.dbf"), [["1", "-5", "-0.25", "2020-02-20 09:30:10", "ole"],
                                             ["2", "7", "3", None, None]])

    @needs(shutil.which("ogr2ogr"), "gdal-bin")
    def test_gdal_reads_hebrew_and_arabic(self):
        for word, encoding in [("שלום!", "cp1255"), ("سلام", "cp1256")]:
            self.rows("SELECT legacy_export(?, ?, ?)", f"{encoding}.dbf", f"SELECT '{word}' AS a",
                      f"encoding={encoding}")
            self.assertIn(word, subprocess.check_output(["ogrinfo", "-al", f"{encoding}.dbf"], text=True))

    @needs(shutil.which("ogr2ogr"), "gdal-bin")
    def test_gdal(self):
        # It reads neither memos nor dBASE 7. The last two encodings need a .cpg.
        for dialect, encoding in zip(DIALECTS, ["cp866", "cp1251", "utf-8", "iso-8859-5"]):
            text = subprocess.check_output(
                ["ogr2ogr", "-f", "CSV", "/vsistdout/", self.write(dialect, encoding)], text=True)
            rows = [(name, int(qty), float(price), born.replace("/", "-"), int(ok in "T1"))
                    for name, qty, price, born, ok, *_ in list(csv.reader(io.StringIO(text)))[1:]]
            self.assertEqual(rows, [row[:5] for row in ROWS], dialect)


@unittest.skipUnless(CORPUS.is_dir(), "needs the corpus of public files")
class PublicFiles(Scenario):
    def writable_tables(self, groups=("dbf",)):
        for group in groups:
            shutil.copytree(CORPUS / group, f"corpus/{group}", copy_function=shutil.copyfile)
        for folder in [Path("corpus"), *Path("corpus").rglob("*")]:
            folder.chmod(0o755)
        for path in sorted(Path("corpus").rglob("*.[dD][bB][fF]")):
            try:
                self.open(path, "mode=rw, detach_index=yes, deleted=yes")
                rows = self.rows("SELECT * FROM t") if self.names() else None
                self.db.execute("DELETE FROM t WHERE 0")
            except sqlite3.OperationalError as error:
                self.assertRegex(str(error), "salvage=yes|can only be read|to write to it, give encoding=")
                continue
            if rows:
                yield path, rows

    def names(self):
        return [row[0] for row in self.rows("""SELECT printf('"%w"', name) FROM pragma_table_info('t')""")]

    def test_rewriting_every_value_changes_nothing(self):
        tables = 0
        for path, rows in self.writable_tables():
            before = {each: each.read_bytes() for each in path.parent.glob(path.stem + ".*")}
            self.db.execute("UPDATE t SET " + ", ".join(f"{name} = {name}" for name in self.names()))
            self.assertEqual({each: each.read_bytes() for each in before}, before, path)
            tables += 1
        self.assertGreater(tables, 200)

    def test_copied_rows_and_packing_keep_every_value(self):
        tables = 0
        for path, rows in self.writable_tables():
            try:
                self.db.execute("INSERT INTO t SELECT * FROM t WHERE rowid = 1")
                kept = self.rows("SELECT * FROM t WHERE NOT _deleted")
                *old, copy = self.rows("SELECT * FROM t")
                self.assertEqual(typed(old), typed(rows), path)
                for written, original in zip(copy, rows[0]):
                    # Some writers store more decimals than they declare; a copy is rounded.
                    self.assertAlmostEqual(written, original, 2, path)
                self.rows("SELECT legacy_pack('t')")
            except sqlite3.DatabaseError as error:
                self.assertRegex(str(error),
                                 "column|would be lost|only be read|shorter|is missing|shape|encoding="
                                 "|indexes=", path)
                continue
            self.assertEqual(typed(self.rows("SELECT * FROM t")), typed(kept), path)
            tables += 1
        self.assertGreater(tables, 190)

    @needs(importlib.util.find_spec("dbfread"), "python3-dbfread")
    def test_with_nothing_deleted_packing_changes_no_value(self):
        from dbfread import DBF

        def as_dbfread_sees(path):
            try:
                table = DBF(path, encoding="latin1", raw=True)
                memos = table._open_memofile() if table.memofilename else None
                with memos or open(path):
                    return [[memo_of(memos, value) if memos and field.type in "MGP" else value
                             for field, value in zip(table.fields, record.values())] for record in table]
            except Exception:
                return None  # it refuses some that we read

        def memo_of(memos, pointer):
            block = (int.from_bytes(pointer, "little") if len(pointer) == 4
                     else int(pointer.strip(b" \0") or 0))
            # It takes eight bytes too many from a dBASE IV memo.
            memo = memos[block]
            return memo[:-8] if memo and type(memos).__name__ == "DB4MemoFile" else memo

        tables = judged = 0
        for path, _ in self.writable_tables(["dbf", "dbf-text", "indexes"]):
            try:
                self.db.execute("UPDATE t SET _deleted = 0")
                rows, theirs = self.rows("SELECT * FROM t"), as_dbfread_sees(path)
                self.assertEqual(self.value("SELECT legacy_pack('t')"), 0)
            except sqlite3.OperationalError as error:
                self.assertRegex(str(error), "would be lost|shorter|is missing|shapefile|encoding=|indexes=",
                                 path)
                continue
            self.open(path)
            self.assertEqual(typed(self.rows("SELECT * FROM t")), typed(rows), path)
            self.assertTrue(theirs is None or as_dbfread_sees(path) == theirs, path)
            tables, judged = tables + 1, judged + (theirs is not None)
        self.assertGreater(tables, 400)
        self.assertGreater(judged, 300)
