"""The host keeps its locks, its descriptors, its SQLite and its life."""
import fcntl
import os
import sqlite3
import unittest
from pathlib import Path

from .support import LIBRARY, SANITIZED, Scenario, write_numbered

LOOKS = ["SELECT legacy_attach('gis')", "SELECT * FROM legacy_check('gis/*')",
         "SELECT * FROM legacy_tables('gis/map.gpkg')", "CREATE VIRTUAL TABLE p USING dbf('gis/*')",
         "CREATE VIRTUAL TABLE w USING dbf('gis/map.gpkg', mode=rw)",
         "CREATE VIRTUAL TABLE f USING fdb('gis/link')",
         "CREATE VIRTUAL TABLE s USING dbf('gis/map.gpkg-shm')"]


def open_descriptors():
    return len(os.listdir("/proc/self/fd"))


class Locks(Scenario):
    def setUp(self):
        super().setUp()
        write_numbered("gis/roads.dbf", 0, 3)
        self.host = self.connect("gis/map.gpkg")
        self.host.execute("CREATE TABLE t(x)")
        os.symlink("map.gpkg", "gis/link")

    def look_in_every_way(self):
        db = self.connect()
        for sql in LOOKS:
            try:
                db.execute(sql).fetchall()
            except sqlite3.OperationalError as error:
                self.assertRegex(str(error), "not a|no such file")
        db.close()

    def elsewhere(self, sql):
        return self.in_new_process(f"db = connect('gis/map.gpkg'); db.execute({sql!r}); db.close()").stderr

    def test_exclusive_transaction(self):
        self.host.execute("BEGIN EXCLUSIVE")
        self.look_in_every_way()
        self.assertIn("locked", self.elsewhere("INSERT INTO t VALUES (1)"))

    def test_commits_in_wal_mode(self):
        self.host.executescript("PRAGMA journal_mode=WAL; INSERT INTO t VALUES (1)")
        self.look_in_every_way()
        self.elsewhere("SELECT * FROM t")  # would take itself for the last, and delete the WAL
        self.host.execute("INSERT INTO t VALUES (2)")
        self.elsewhere("INSERT INTO t VALUES (3)")
        self.host.close()
        self.assertEqual(self.connect("gis/map.gpkg").execute("SELECT sum(x) FROM t").fetchall(), [(6,)])

    def test_the_hosts_own_lock_on_a_table(self):
        with open("gis/roads.dbf", "r+b") as file:
            fcntl.lockf(file, fcntl.LOCK_EX, 1, 5)
            self.open("gis/roads.dbf", "mode=rw")
            self.db.execute("DELETE FROM t WHERE id = 1")
            self.db.close()
            self.assertIn("BlockingIOError", self.in_new_process("""
                import fcntl
                fcntl.lockf(open("gis/roads.dbf", "r+b"), fcntl.LOCK_EX | fcntl.LOCK_NB, 1, 5)""").stderr)

    def test_descriptors_that_were_kept_open_are_few_and_go_in_the_end(self):
        self.look_in_every_way()
        before = open_descriptors()
        for _ in range(5):
            self.look_in_every_way()
        self.assertEqual(open_descriptors(), before)
        self.host.close()
        self.look_in_every_way()
        self.assertEqual([link for link in Path("/proc/self/fd").iterdir()
                          if link.resolve() == Path("gis/map.gpkg").resolve()], [])

    def test_a_filter_locks_no_database_that_its_query_does_not_use(self):
        self.host.execute("CREATE VIRTUAL TABLE temp.r USING dbf('gis/roads.dbf')")
        scan = self.host.execute("SELECT * FROM r WHERE name LIKE 'n%' AND name IN ('n0', 'n1', 'n2')")
        scan.fetchone()
        self.assertEqual(self.elsewhere("INSERT INTO t VALUES (1)"), "")


class Process(Scenario):
    def setUp(self):
        super().setUp()
        write_numbered("t.dbf", 0, 20000)

    @unittest.skipIf(SANITIZED, "ASan forbids RTLD_DEEPBIND")
    def test_a_second_sqlite_waits_its_turn(self):
        self.assertRegex(self.output_of(f"""
            import ctypes, os, re, shutil
            db = connect()
            db.execute("CREATE VIRTUAL TABLE t USING dbf('t.dbf')")
            shutil.copy(re.search(r"/.*libsqlite3.*", open("/proc/self/maps").read())[0], "other.so")
            other = ctypes.CDLL("./other.so", os.RTLD_LOCAL | os.RTLD_DEEPBIND)
            handle, error = ctypes.c_void_p(), ctypes.c_char_p()
            other.sqlite3_open(b":memory:", ctypes.byref(handle))
            other.sqlite3_enable_load_extension(handle, 1)
            load = lambda path: other.sqlite3_load_extension(handle, path, None, ctypes.byref(error))
            print(load(b"{LIBRARY}"), error.value)
            print(load(shutil.copy("{LIBRARY}", ".").encode()))
            print(db.execute("SELECT name FROM t WHERE id IN (1, 2)").fetchall())
            db.close()
            print(load(b"{LIBRARY}"))"""), r"^1 .*another copy of SQLite.*\n0\n.*'n1'.*'n2'.*\n0$")

    def test_an_idle_forked_worker_holds_no_lock(self):
        self.output_of("""
            import os
            db = connect()
            db.execute("CREATE VIRTUAL TABLE t USING dbf('t.dbf', mode=rw)")
            db.executescript("BEGIN; UPDATE t SET name = 'x' WHERE rowid = 1")
            scan = db.execute("SELECT * FROM t")
            wait, wake = os.pipe()
            if os.fork() == 0:
                os.close(wake)
                os.read(wait, 1)
                os._exit(0)
            scan.fetchall()
            db.execute("COMMIT")
            db.execute("UPDATE t SET name = 'y' WHERE rowid = 1")""")

    def test_a_forked_child_that_tidies_up_leaves_the_readers_mark(self):
        self.assertIn("locked", self.in_new_process("""
            import os
            db, writer = connect(), connect()
            db.execute("CREATE VIRTUAL TABLE t USING dbf('t.dbf')")
            scan = db.execute("SELECT * FROM t")
            if os.fork() == 0:
                scan.close()
                os._exit(0)
            os.wait()
            writer.executescript("CREATE VIRTUAL TABLE t USING dbf('t.dbf', mode=rw); DELETE FROM t")
            """).stderr)

    @unittest.skipIf(SANITIZED, "ASan has its own handler")
    def test_a_handler_that_comes_or_goes_after_ours(self):
        for before, after in [("", "faulthandler.enable()"),
                              ("faulthandler.enable()", "faulthandler.disable()"),
                              ("", "signal.signal(signal.SIGBUS, signal.SIG_DFL)"),
                              ("", "signal.signal(signal.SIGBUS, print)")]:
            write_numbered("t.dbf", 0, 20000)
            self.assertIn("cut short", self.in_new_process(f"""
                import faulthandler, os, signal, time
                time.sleep(0.05)  # or the file is opened anew for each query
                {before}
                db = connect()
                db.execute("CREATE VIRTUAL TABLE t USING dbf('t.dbf')")
                for _ in range(3):
                    db.execute("SELECT count(*) FROM t").fetchall()
                {after}
                scan = db.execute("SELECT * FROM t")
                os.truncate("t.dbf", 1000)
                scan.fetchall()""").stderr, after)

    def test_many_tables_in_one_statement_need_few_descriptors(self):
        for number in range(400):
            write_numbered(f"m/{number}/m.dbf", number, 70)
        self.assertEqual(self.output_of("""
            import resource
            db = connect()
            for number in range(400):
                db.execute(f"CREATE VIRTUAL TABLE m{number} USING dbf('m/{number}/m.dbf', mmap=no)")
            resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))
            for arm in ("SELECT id FROM m{}", "SELECT (SELECT id FROM m{} LIMIT 1) + m0.id FROM m0"):
                print(len(db.execute(" UNION ALL ".join(map(arm.format, range(400)))).fetchall()))
            firsts = " + ".join(f"(SELECT id FROM m{number})" for number in range(400))
            print(db.execute(f"SELECT count({firsts} + id) FROM m1").fetchone()[0])
            """).split(), ["28000", "28000", "70"])
