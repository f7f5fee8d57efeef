"""What ends quickly on a native table ends quickly on ours. Work is counted, not timed: SQLite's
steps, and the bytes that are read without a mapping."""
import os
import random
import sqlite3
import threading
import time
import unittest
from pathlib import Path

from fixtures.generators import dbf, paradox

from .support import Scenario, bytes_read, bytes_read_so_far
from .test_sources import write_zip

ID = dbf.Field("id", "N", 9)
WITH_LISTS = unittest.skipIf(sqlite3.sqlite_version_info < (3, 38), "3.37 does not tell IN from =")


def table(fields, rows):
    return dbf.table(fields, [list(map(str, row)) for row in rows], language=3)


def settle():
    time.sleep(0.05)  # a file that has only just changed is opened anew for each statement


class Counting(Scenario):
    def steps_and_rows(self, sql, most=10**9):
        steps = 0

        def count():
            nonlocal steps
            steps += 100
            return steps > most

        self.db.set_progress_handler(count, 100)
        try:
            rows = sorted(self.rows(sql), key=repr)
        except sqlite3.OperationalError as error:
            self.fail(f"{error} after {steps} steps: {sql}")
        self.db.set_progress_handler(None, 0)
        return steps, rows

    def assert_steps_like_native(self, sql):
        """@ stands for n, a native copy, and then for v."""
        steps, rows = self.steps_and_rows(sql.replace("@", "n"))
        self.assertEqual(self.steps_and_rows(sql.replace("@", "v"), 5 * steps + 5000)[1], rows)

    def open_both(self, path, options="", module="dbf", suffix=""):
        self.open(path, options, module, name=f"v{suffix}")
        self.db.execute(f"DROP TABLE IF EXISTS n{suffix}")
        self.db.execute(f"CREATE TABLE n{suffix} AS SELECT * FROM v{suffix}")

    def keys(self, values):
        self.db.executescript("DROP TABLE IF EXISTS k; CREATE TABLE k(i INTEGER); BEGIN")
        self.db.executemany("INSERT INTO k VALUES (?)", [[value] for value in values])
        self.db.execute("COMMIT")

    def assert_reads(self, sql, answer, most):
        self.assertLess(bytes_read(lambda: self.assertEqual(self.rows(sql), answer)), most, sql)


class Plans(Counting):
    def test_chains_of_small_tables(self):
        pick = random.Random(1)
        for count, sizes in [(4, [1]), (16, [2, 3]), (64, [10]), (30, [1, 10, 100]), (64, [100])]:
            for number in range(count):
                size = pick.choice(sizes)
                Path(f"{number}.dbf").write_bytes(
                    table([ID, dbf.Field("link", "N", 9)], enumerate(pick.sample(range(size), size))))
                self.open_both(f"{number}.dbf", suffix=number)
            for _ in range(4):
                order = pick.sample(range(count), count)
                terms = [f"@{a}.link = @{b}.id" for a, b in zip(order, order[1:])]
                terms.append(f"@{pick.choice(order)}.id = 0")
                self.assert_steps_like_native(
                    f"SELECT @0.link FROM {', '.join(f'@{each}' for each in pick.sample(order, count))} "
                    f"WHERE {' AND '.join(pick.sample(terms, count))}")

    def test_filters_that_most_rows_pass(self):
        """The outer table must not seem so small that the inner one needs no index."""
        pick = random.Random(1)
        fields = [ID, dbf.Field("a", "C", 1), dbf.Field("b", "C", 1), dbf.Field("late", "N", 1)]
        rows = [(n, pick.choice("YYYN"), pick.choice("YYYN"), int(n > 1000)) for n in range(3000)]
        Path("t.dbf").write_bytes(table(fields, rows))
        write_zip("t.zip", {"t.dbf": table(fields, rows)})
        for part in range(3):
            Path(f"p{part}.dbf").write_bytes(table(fields, rows[part * 1000:][:1000]))
        for path in ("t.dbf", "t.zip", "p?.dbf"):
            self.open_both(path)
            for where in ("t.a = 'Y' AND t.b = 'Y'", "t.a = upper('y') AND t.b = upper('y')",
                          "t.late = 1 AND t.id > 1100",
                          "t.a IN ('Y', 'X') AND t.b IN ('Y', 'X') AND t.late IN (1, 2)"):
                with self.subTest(path=path):
                    self.assert_steps_like_native(
                        f"SELECT count(o.id) FROM @ t LEFT JOIN n o ON o.id = t.id WHERE {where}")

    def test_a_table_is_planned_as_it_is_now(self):
        sql = "SELECT count(o.id) FROM @ t LEFT JOIN n o ON o.id = t.id WHERE t.id >= 0"
        self.db.execute("CREATE TABLE n(id INTEGER)")
        self.db.executemany("INSERT INTO n VALUES (?)", [[n] for n in range(3000)])
        for module, columns in (("dbf", "id N(9)"), ("fdb", "id INTEGER")):
            for start, end in (("SELECT 1", "SELECT 1"), ("BEGIN", "ROLLBACK")):
                self.open(f"{start}.{module}", f"columns='{columns}'", module, name="v")
                self.db.execute(start)
                self.db.execute("INSERT INTO v VALUES (0)")
                self.rows(sql.replace("@", "v") + " AND 1")
                self.db.execute("INSERT INTO v SELECT * FROM n WHERE id > 0")
                self.assert_steps_like_native(sql)
                self.db.execute(end)
        Path("t.dbf").write_bytes(table([ID], [[1]]))
        self.open("t.dbf", name="v")
        Path("t.dbf").write_bytes(table([ID], [[n] for n in range(3000)]))
        self.assert_steps_like_native(sql)


class Indexes(Counting):
    def test_blobs_nulls_and_long_codes(self):
        self.open("t.dbf", "dialect=vfp, columns='id I, guid Q(16), code C(44), few N(9), some N(9)'")
        self.db.execute("BEGIN")
        self.db.executemany("INSERT INTO t VALUES (?, ?, ?, ?, ?)", [
            (n, n.to_bytes(16, "big"), str(10**43 + n), n or None, n
             if n % 2 else None) for n in range(2000)])
        self.db.execute("COMMIT")
        settle()
        for on in ("b.guid = a.guid", "b.code = a.code", "b.few IS a.some",
                   "b.few IS a.some AND b.id IS a.id"):
            self.open_both("t.dbf", "mmap=no")
            sql = f"SELECT count(*), sum(b.id) FROM @ a CROSS JOIN @ b ON {on}"
            if "code" not in on or sqlite3.sqlite_version_info >= (3, 38):
                answer = self.rows(sql.replace("@", "n"))
                self.assert_reads(sql.replace("@", "v"), answer, 40 * os.path.getsize("t.dbf"))

    def test_an_unchanging_filter_on_keys_that_repeat(self):
        Path("t.dbf").write_bytes(table([ID, dbf.Field("kind", "N", 1), dbf.Field("code", "C", 999)],
                                        [(n, n % 2, f"k{n}") for n in range(2000)]))
        settle()
        tests = ["b.id < abs(3)", "b.code LIKE '%777'", "b.id IN (5, 6)"]
        for test in tests[:3 if sqlite3.sqlite_version_info >= (3, 38) else 1]:
            self.open_both("t.dbf", "mmap=no")
            sql = f"SELECT count(*) FROM @ a CROSS JOIN @ b ON b.kind = a.kind AND {test}"
            self.rows("SELECT count(*) FROM v a CROSS JOIN v b USING (kind) WHERE a.id < 9 AND b.id > 9")
            self.assert_reads(sql.replace("@", "v"), self.rows(sql.replace("@", "n")),
                              60 * os.path.getsize("t.dbf"))

    def test_an_fdb_keeps_its_look_up_in_a_transaction(self):
        self.open("t.fdb", "columns='id INTEGER, x INTEGER'", "fdb")
        self.keys(range(500))
        self.db.executescript("""BEGIN; INSERT INTO t SELECT i, 0 FROM k; UPDATE t SET x = 1 WHERE id = 7;
            SAVEPOINT s; UPDATE t SET id = 900 WHERE id = 8; INSERT INTO t VALUES (901, 0)""")
        self.assertIn("key hash look-up", self.rows("EXPLAIN QUERY PLAN DELETE FROM t WHERE id = 1")[0][3])
        found = "SELECT id, x FROM t WHERE id IN (7, 8, 900, 901)"
        self.assertEqual(sorted(self.rows(found)), [(7, 1), (900, 0), (901, 0)])
        self.db.execute("ROLLBACK TO s")
        self.assertEqual(sorted(self.rows(found)), [(7, 1), (8, 0)])

    @WITH_LISTS
    def test_a_list_that_is_left_to_sqlite_keeps_its_answers(self):
        self.open("t.fdb", "columns='id INTEGER, x INTEGER'", "fdb")
        self.keys(range(300))
        self.db.execute("INSERT INTO t SELECT i, i % 7 FROM k WHERE i < 100")
        self.open_both("t.fdb", "table=t", "fdb")
        for on in ("x = k.i AND id IN (SELECT i * 2 FROM k)", "x IN (SELECT i FROM k j WHERE j.i > k.i % 9)",
                   "x = k.i % 7 AND id IN (k.i, k.i + 7)"):
            self.assert_steps_like_native(f"SELECT count(id), sum(id) FROM k LEFT JOIN @ ON {on}")


class Jumps(Counting):
    def noise(self, count, width):
        pick = random.Random(1)
        return [pick.randbytes(width // 2).hex() for _ in range(count)]

    def test_look_ups_and_rescans(self):
        texts = self.noise(3000, 200)
        write_zip("t.zip", {"t.dbf": table([ID, dbf.Field("note", "C", 200)], enumerate(texts))})
        self.keys(random.Random(1).sample(range(3000), 3000))
        settle()
        for sql, answer in [("SELECT count(note) FROM k CROSS JOIN t ON t.rowid = i + 1", 3000),
                            ("SELECT count(note) FROM k CROSS JOIN t WHERE i < 99 AND id + 0 = i", 99),
                            ("SELECT sum((SELECT count(*) FROM t WHERE id + 0 = i)) FROM k WHERE i < 99",
                             99)]:
            for options in ("", "index_limit=0"):
                self.db.execute("DROP TABLE IF EXISTS t")
                self.open("t.zip", options)
                self.assert_reads(sql, [(answer,)], 12 * os.path.getsize("t.zip"))

    def test_rescans_of_a_small_pattern(self):
        for part in range(5):
            Path(f"p{part}.dbf").write_bytes(table([ID], [[part * 5 + n] for n in range(5)]))
        self.keys(range(1000))
        settle()
        self.open("p?.dbf", "mmap=no")
        self.assert_reads("SELECT sum((SELECT count(*) FROM t WHERE id < i % 25)) FROM k", [(12_000,)],
                          50_000)

    def test_a_paradox_chain_that_runs_backwards(self):
        texts = self.noise(8000, 100)
        made = paradox.Table([paradox.Field("name", "A", 100)], driver=b"ANSII850", block_kib=1)
        for text in texts:
            made.add([text.encode()])
        write_zip("t.zip", {"t.db": made.data(7, True)})
        settle()

        def open_and_scan():
            self.open("t.zip", module="paradox")
            self.assertEqual(self.rows("SELECT * FROM t"), [(text,) for text in texts])

        self.assertLess(bytes_read(open_and_scan), 6 * os.path.getsize("t.zip"))

    def test_a_member_too_large_for_memory_goes_to_a_file_without_a_name(self):
        fields, count = [ID, dbf.Field("pad", "C", 250)], 280_000
        write_zip("t.zip", {"t.dbf": dbf.header(fields, count, language=3)
                            + b"".join(b" %9d%250s" % (n, b"") for n in range(count))})
        os.mkdir("scratch")
        self.assertRegex(self.output_of(f"""
            import glob, os, random
            from scenarios.support import bytes_read
            db = connect()
            db.execute("CREATE VIRTUAL TABLE t USING dbf('t.zip', index_limit=0)")
            def look_up():
                for n in random.Random(1).sample(range({count}), 4000):
                    assert db.execute("SELECT id FROM t WHERE rowid = ?", [n + 1]).fetchall() == [(n,)]
            assert bytes_read(look_up) < 20_000_000
            for link in glob.glob("/proc/self/fd/*"):
                if "scratch" in os.path.realpath(link):
                    print(oct(os.stat(link).st_mode), os.stat(link).st_nlink, os.listdir("scratch"))
            """, env=os.environ | {"SQLITE_TMPDIR": os.path.abspath("scratch")}), r"^0o100600 0 \[\]$")

    def test_copies_of_wide_rows_in_many_files(self):
        """They learn the columns that a view hides, and do not end at index_limit=."""
        fields = [ID, *(dbf.Field(f"c{n}", "C", 40) for n in range(1, 90))]
        for part in range(150):
            Path(f"p{part:03}.dbf").write_bytes(
                table(fields, [[n] + [f"{n:040}"] * 89 for n in range(part * 20, part * 20 + 20)]))
        self.keys(random.Random(1).sample(range(3000), 3000))
        columns = " + ".join(f"c{n}" for n in range(60, 80))
        self.db.execute(f"CREATE VIEW j AS SELECT {columns} AS total, c80 FROM k LEFT JOIN t ON id = i")
        settle()
        for options in ("mmap=no", "mmap=no, index_limit=100000"):
            self.open("p*.dbf", options)
            once = bytes_read(lambda: self.rows("SELECT max(c1) FROM t"))
            self.assert_reads("SELECT sum(total), count(c80) FROM j", [(20 * sum(range(3000)), 3000)],
                              4 * once)


class Interrupts(Scenario):
    def test_long_work_stops(self):
        """Each would read gigabytes."""
        fields, count = [dbf.Field(f"c{n}", "C", 200) for n in range(5)], 4_000_000
        Path("t.dbf").write_bytes(dbf.header(fields, count, language=3))
        os.truncate("t.dbf", os.path.getsize("t.dbf") + 1001 * count)
        self.open("t.dbf", "mmap=no, mode=rw")
        for sql in ("SELECT * FROM legacy_check('t.dbf', 'mmap=no')", "SELECT legacy_pack('t')",
                    "SELECT legacy_import('t.dbf', 'mmap=no')", "SELECT * FROM t WHERE c1 > 'x'",
                    "SELECT count(*) FROM (SELECT 1 AS n UNION ALL SELECT 2) CROSS JOIN t ON c1 IS n"):
            def run():
                self.assertRaisesRegex(sqlite3.OperationalError, "interrupted", self.rows, sql)

            def interrupt_soon(start):
                while not done.wait(0.001):
                    if bytes_read_so_far() > start + 20_000_000:
                        self.db.interrupt()

            done = threading.Event()
            watcher = threading.Thread(target=interrupt_soon, args=[bytes_read_so_far()])
            watcher.start()
            try:
                self.assertLess(bytes_read(run), 1001 * count / 2, sql)
            finally:
                done.set()
                watcher.join()
        self.assertEqual(os.listdir(), ["t.dbf"])
