"""Joins and scans on sources that are dear to read. Work is counted in bytes read, not timed."""
import os
import sqlite3
import time
import zipfile
from pathlib import Path

from fixtures.generators import datasus, dbf

from .support import SANITIZED, Scenario, bytes_read, write_numbered

FIELDS = [dbf.Field("id", "N", 9), dbf.Field("kind", "N", 3), dbf.Field("name", "C", 187)]


def records(first, count):
    return b"".join(b" %9d%3d%-187s" % (n, n % 100, b"n%d" % n) for n in range(first, first + count))


def plain(first, count):
    return dbf.header(FIELDS, count, language=3) + records(first, count)


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as out:
        for name, data in members.items():
            out.writestr(name, data)


def threads():
    return len(os.listdir("/proc/self/task"))


class Joins(Scenario):
    def sources(self):
        Path("t.dbc").write_bytes(datasus.compress(dbf.header(FIELDS, 20_000), records(0, 200), 100))
        write_zip("t.zip", {"t.dbf": plain(0, 20_000)})
        for part in range(200):
            Path(f"p{part:03}.dbf").write_bytes(plain(part * 100, 100))
        time.sleep(0.1)  # a file that has only just changed is opened anew for each statement
        self.db.execute("CREATE TABLE kinds AS WITH RECURSIVE n(k) AS "
                        "(SELECT 0 UNION ALL SELECT k + 1 FROM n WHERE k < 119) SELECT k FROM n")
        return ["t.dbc", "t.zip", "p*.dbf"]

    def test_a_join_reads_the_source_about_once(self):
        for path in self.sources():
            self.open(path, "mmap=no")
            once = bytes_read(lambda: self.rows("SELECT max(name) FROM t"))
            for join, count in [("t JOIN kinds", 20_000), ("kinds CROSS JOIN t", 20_000),
                                ("kinds LEFT JOIN t", 20_020)]:
                with self.subTest(path=path, join=join):
                    self.open(path, "mmap=no")
                    sql = f"SELECT count(*), count(name) FROM {join} ON kind = k"
                    self.assertLess(bytes_read(lambda: self.assertEqual(self.rows(sql), [(count, 20_000)])),
                                    2.5 * once)

    def test_copies_give_what_a_scan_gives(self):
        for path in self.sources():
            answers = []
            for options in ("index_limit=0", "", "index_limit=300000"):
                self.open(path, options)
                answers.append([self.rows(
                    f"SELECT k, {columns} FROM kinds LEFT JOIN t ON kind = k {more} WHERE k % 50 = 7")
                    for columns, more in [("id", "AND id < 150"), ("id", ""), ("t.rowid, t.*, _file", "")]
                    if "*" in path or "_file" not in columns])
            self.assertEqual(answers[1:], [answers[0]] * 2)

    def test_a_file_filter_keeps_the_index(self):
        self.open(self.sources()[2], "mmap=no")
        sql = "SELECT count(name) FROM kinds CROSS JOIN t ON kind = k WHERE _file LIKE '%p0%'"
        self.assertLess(bytes_read(lambda: self.assertEqual(self.value(sql), 10_000)), 3 * 20_000 * 200)

    def test_a_write_elsewhere_does_not_reopen_a_pattern(self):
        self.open(self.sources()[2], "mmap=no")
        write_numbered("other/w.dbf", 0, 1)
        self.open("other/w.dbf", "mode=rw", name="w")
        self.db.execute("BEGIN")
        self.assertLess(bytes_read(lambda: self.db.executemany(
            "INSERT INTO w(id) SELECT id FROM t WHERE rowid = ?", [[n] for n in range(1, 6)])), 500_000)
        self.assertEqual(self.value("SELECT count(*) FROM w"), 6)

    def test_an_old_index_makes_room_for_a_new_one(self):
        Path("t.dbf").write_bytes(plain(0, 20_000))
        time.sleep(0.1)  # a file that has only just changed is opened anew for each statement
        self.open("t.dbf", "mmap=no, index_limit=300000")
        for column, spell in [("id", int), ("name", "n{}".format), ("id", int)]:
            def look_up():
                for n in range(50):
                    self.assertEqual(self.rows(f"SELECT id FROM t WHERE {column} = ?", spell(n)), [(n,)])
            self.assertLess(bytes_read(look_up), 6 * 20_000 * 200)

    def test_a_selective_range_on_the_large_table_drives_the_join(self):
        Path("t.dbf").write_bytes(plain(0, 20_000))
        write_numbered("small.dbf", 0, 2500)
        self.open("t.dbf")
        self.open("small.dbf", name="small")
        plan = self.rows("EXPLAIN QUERY PLAN SELECT small.name FROM small JOIN t ON t.kind = small.id "
                         "WHERE t.id BETWEEN 100 AND 300")
        self.assertRegex(plan[0][3], "^SCAN t ")


class Threads(Scenario):
    def setUp(self):
        super().setUp()
        write_zip("t.zip", {f"m{part}.dbf": plain(part * 8000, 8000) for part in range(6)})
        self.before = threads()

    def test_rows_come_in_order_and_threads_end_with_the_statement(self):
        for count in (0, 1, 3):
            self.open("t.zip/m*.dbf", f"threads={count}")
            cursor = self.db.execute("SELECT id FROM t")
            rows = cursor.fetchmany(20_000)
            self.assertEqual(threads(), self.before + count)
            self.assertEqual(rows + cursor.fetchall(), [(n,) for n in range(48_000)])
            self.assert_threads_ended()
            self.assertEqual(self.value("SELECT id FROM t LIMIT 1 OFFSET 9000"), 9000)
            self.assert_threads_ended()

    def assert_threads_ended(self):
        """The system may list a thread for a moment after it was joined."""
        for _ in range(500):
            if threads() > self.before:
                time.sleep(0.01)
        self.assertEqual(threads(), self.before)

    def test_damage_is_met_at_the_same_row(self):
        data = bytearray(Path("t.zip").read_bytes())
        data[len(data) * 3 // 4:len(data) * 3 // 4 + 40] = b"\xff" * 40
        Path("t.zip").write_bytes(data)
        outcomes = []
        for count in (0, 3):
            self.open("t.zip/m*.dbf", f"threads={count}")
            seen = 0
            with self.assertRaisesRegex(sqlite3.Error, "m4.dbf") as caught:
                for seen, in self.db.execute("SELECT rowid FROM t"):
                    pass
            outcomes.append((seen // 8000, str(caught.exception)))
            self.assert_threads_ended()
        self.assertEqual(outcomes[0], outcomes[1])

    def test_an_interrupt(self):
        self.open("t.zip/m*.dbf", "threads=2")
        self.db.create_function("stop_at", 1, lambda n: n == 20_000 and self.db.interrupt())
        with self.assertRaisesRegex(sqlite3.OperationalError, "interrupted"):
            self.rows("SELECT count(stop_at(id)) FROM t")
        self.assert_threads_ended()

    def test_a_forked_child_goes_on_alone(self):
        if SANITIZED:
            self.skipTest("a child may inherit the sanitizer's locks from a worker")
        self.assertEqual(self.output_of("""
            import os
            db = connect()
            db.execute("CREATE VIRTUAL TABLE t USING dbf('t.zip/m*.dbf', threads=2)")
            cursor = db.execute("SELECT id FROM t")
            cursor.fetchmany(12_000)
            child = os.fork()
            right = cursor.fetchall() == [(n,) for n in range(12_000, 48_000)]
            db.close()
            if child == 0:
                os._exit(0 if right else 1)
            print(right, os.waitpid(child, 0)[1])"""), "True 0")
