"""A long scan reads values ahead of SQLite and changes how it hands over text. No answer may differ."""
import os
import random
import sqlite3
import time
from pathlib import Path
from unittest import mock

from fixtures.generators import dbf, fdb

from . import random_tables
from .support import Scenario, typed

ROWS = 900


class LongScans(Scenario):
    def compare(self, module, write, *arguments, path="t"):
        with mock.patch.object(random_tables, "ROWS", ROWS):
            write(random.Random(1), *arguments)
        time.sleep(0.1)  # a file that has only just changed is opened anew for each statement
        for options in ("", "mmap=no"):
            self.open(path, options, module)
            # A cursor's first value of each column comes from the format's own decoder.
            expected = typed(self.rows("SELECT * FROM t WHERE rowid = ?", rowid)[0]
                             for rowid, in self.rows("SELECT rowid FROM t"))
            self.assertGreater(len(expected), ROWS * 0.8)
            # A new file is read at first, and mapped later.
            for _ in range(3):
                self.db.executescript("DROP TABLE IF EXISTS copy; CREATE TABLE copy("
                                      + ", ".join(f"c{n}" for n in range(len(expected[0])))
                                      + "); INSERT INTO copy SELECT * FROM t")
                self.assertEqual(typed(self.rows("SELECT * FROM copy")), expected)
                self.assertEqual(typed(self.rows("SELECT * FROM t")), expected)
                self.assertEqual(typed(self.rows("SELECT * FROM t ORDER BY rowid DESC")), expected[::-1])

    def test_dbf(self):
        self.compare("dbf", random_tables.write_dbf)

    def test_pattern(self):
        self.compare("dbf", random_tables.write_pattern, path="t?.dbc")

    def test_dbisam(self):
        self.compare("dbisam", random_tables.write_dbisam)

    def test_paradox(self):
        self.compare("paradox", random_tables.write_paradox, 0)

    def test_fdb(self):
        self.compare("fdb", random_tables.write_fdb, fdb.TEXT)

    def test_palmdb(self):
        self.compare("palmdb", random_tables.write_palmdb)

    def test_organizer(self):
        self.compare("palmdb", random_tables.write_organizer)

    def test_text_of_every_width_and_length(self):
        widths = [1, 15, 16, 17, 32, 33, 48, 49, 64, 65, 128, 129, 254]
        rows = [[("é" if n % 3 == 0 else "ab"[n % 2]) * (n % (width + 1)) for width in widths]
                for n in range(ROWS)]
        Path("t").write_bytes(dbf.table([dbf.Field(f"c{width}", "C", width) for width in widths],
                                        [[text.encode("cp1252") for text in row] for row in rows]))
        self.open("t", "encoding=cp1252")
        self.db.execute("CREATE TABLE copy AS SELECT * FROM t")
        for table in ("t", "copy"):
            found = self.rows(f"SELECT * FROM {table}")
            self.assertEqual([[text or "" for text in row] for row in found], rows)

    def test_text_that_sqlite_keeps_outlives_the_cursor(self):
        fields = [dbf.Field("name", "C", 9)]
        for encoding in ("UTF-8", "UTF-16le"):
            self.db = self.connect()
            self.db.execute(f"PRAGMA encoding = '{encoding}'")
            for count in range(200, 420, 20):
                Path("t").write_bytes(dbf.table(fields, [[f"n{n:04}"] for n in range(count)]))
                self.open("t")
                self.assertEqual(
                    self.rows("SELECT (SELECT max(name) FROM t), (SELECT min(name) FROM t), "
                              "(SELECT name FROM t LIMIT 1 OFFSET ?), (SELECT sum(length(name)) FROM t)",
                              count - 9),
                    [(f"n{count - 1:04}", "n0000", f"n{count - 9:04}", 5 * count)])

    def test_a_row_never_mixes_values_from_before_and_after_another_programs_write(self):
        def table(mark):
            fields = [dbf.Field(name, "C", 8) for name in ("a", "b", "c", "seldom")]
            return dbf.table(fields, [[mark] * 4] * ROWS)

        # One busy column is not worth a copy of the rows, but three are.
        for busy in ("a", "a, b, c"):
            Path("t").write_bytes(table("old"))
            time.sleep(0.1)  # a file that has only just changed is opened anew for each statement
            self.open("t")
            self.rows("SELECT * FROM t")
            scan = self.db.execute(f"SELECT CASE WHEN rowid % 10 = 0 THEN seldom END, {busy} FROM t")
            rows = scan.fetchmany(400)
            with open("t", "r+b") as file:
                file.write(table("new"))
            self.assertEqual({frozenset(row) for row in rows + scan.fetchall() if row[0]},
                             {frozenset(["old"]), frozenset(["new"])})

    def test_a_scan_that_may_go_over_to_the_mapping_misses_no_row_and_no_cut(self):
        # Whether it does is up to the machine. A large file that is read back from disk is the likeliest,
        # in a scan that does little with its first rows.
        rows = [(n, f"n{n}") for n in range(100_000)]
        content = dbf.table([dbf.Field("id", "N", 9), dbf.Field("name", "C", 250)],
                            [[str(n), name] for n, name in rows], language=3)

        def open_copy(path):
            with open(path, "wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            Path(path).read_bytes()
            self.open(path)

        open_copy("summed")
        self.assertEqual(self.rows("SELECT count(*), sum(id) FROM t"), [(len(rows), sum(range(len(rows))))])
        for first, sql in [(0, "SELECT * FROM t"), (10_000, "SELECT * FROM t WHERE id >= 10000")]:
            open_copy(f"whole{first}")
            self.assertTrue(self.rows(sql) == rows[first:])
            open_copy(f"cut{first}")
            scan = self.db.execute(sql)
            found = scan.fetchmany(30_000)
            os.truncate(f"cut{first}", len(content) // 2)
            with self.assertRaisesRegex(sqlite3.Error, "cut short"):
                for row in scan:
                    found.append(row)
            self.assertTrue(found == rows[first:first + len(found)])
