"""Locks, and sharing a file with other processes."""
import fcntl
import os
import sqlite3
import struct
import threading

from .support import Scenario, write_numbered

XBASE_LOCKS = {
    "Clipper header": 1_000_000_000, "Clipper record": 1_000_000_002,
    "extended Clipper record": 4_000_000_002, "FoxPro header": 0x40000000,
    "FoxPro record": 0x40000000 + 183, "FoxPro record with an index": 0x7FFFFFFE - 2,
    "dBASE IV header": 0xEFFFFFFF, "64-bit Harbour record": 0x7F00000000000002,
}


class OtherPrograms(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures()
        self.open("dbf/basic.dbf", "mode=rw")

    def can_lock(self, start, length=1):
        return self.in_new_process(f"""
            import fcntl
            fcntl.lockf(open("dbf/basic.dbf", "r+b"), fcntl.LOCK_EX | fcntl.LOCK_NB, {length}, {start})
            """).returncode == 0

    def assert_busy(self, sql):
        with self.assertRaises(sqlite3.OperationalError) as caught:
            self.db.execute(sql)
        self.assertIn("locked", str(caught.exception))

    def test_writer_respects_xbase_locks(self):
        for name, start in XBASE_LOCKS.items():
            holder = self.start(f"""
                import fcntl
                fcntl.lockf(file := open("dbf/basic.dbf", "r+b"), fcntl.LOCK_EX, 1, {start})
                input("locked\\n")
                """)
            holder.stdout.readline()
            with self.subTest(name):
                self.assert_busy("DELETE FROM t")
            holder.communicate("\n")
        with open("dbf/basic.dbf", "r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            self.assert_busy("DELETE FROM t")
            self.assertEqual(self.value("SELECT count(*) FROM t"), 3)
            fcntl.flock(file, fcntl.LOCK_SH)
            self.assert_busy("SELECT legacy_pack('t')")

    def test_writer_holds_xbase_locks_until_commit(self):
        self.db.executescript("BEGIN; DELETE FROM t")
        self.rows("SELECT * FROM legacy_check('dbf/basic.dbf')")  # opens and closes the file
        self.assertEqual([name for name, start in XBASE_LOCKS.items() if self.can_lock(start)], [])
        self.db.execute("COMMIT")
        self.assertTrue(self.can_lock(0, 0))

    def test_reader_blocks_no_lock(self):
        scan = self.db.execute("SELECT * FROM t")
        scan.fetchone()
        self.assertTrue(self.can_lock(0, 0))
        with open("dbf/basic.dbf", "r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        self.assertEqual(len(scan.fetchall()), 2)

    def test_writer_waits_for_the_busy_timeout(self):
        with open("dbf/basic.dbf", "r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            threading.Timer(0.1, fcntl.flock, [file, fcntl.LOCK_UN]).start()
            self.db.execute("PRAGMA busy_timeout = 60000")
            self.assertEqual(self.db.execute("DELETE FROM t").rowcount, 3)

    def test_reader_never_sees_half_a_commit(self):
        self.open("bank.dbf", "columns='n N(9), pad C(250), note M'")
        self.db.executemany("INSERT INTO t VALUES (0, '', '0')", [()] * 200)
        writer = self.start("""
            db = connect(timeout=60)
            db.execute("CREATE VIRTUAL TABLE t USING dbf('bank.dbf', mode=rw)")
            for n in range(1, 101):
                db.executescript(f'''BEGIN; INSERT INTO t(n) VALUES (0);
                                     UPDATE t SET n = {n}, note = '{n}'; COMMIT''')
            """)
        while True:
            finished = writer.poll() is not None
            low, high, count, notes = self.rows(
                "SELECT min(n), max(n), count(*), sum(note = CAST(n AS TEXT)) FROM t")[0]
            self.assertEqual((low, count, notes), (high, 200 + high, 200 + high))
            if finished:
                break
            threading.Event().wait(0.001)
        self.assertEqual(high, 100)

    def test_memo_added_during_a_scan_is_found(self):
        self.open("dbf/foxpro2.dbf")
        scan = self.db.execute("SELECT note FROM t")
        with open("dbf/foxpro2.fpt", "ab") as memos, open("dbf/foxpro2.dbf", "r+b") as table:
            table.seek(-11, os.SEEK_END)
            table.write(b"%10d" % memos.tell())
            memos.write(struct.pack(">II", 1, 4) + b"late")
        self.assertEqual(scan.fetchall()[-1], ("late",))


class CountingFirst(Scenario):
    def test_a_program_that_counts_a_record_before_it_appends_it(self):
        write_numbered("t.dbf", 0, 1)
        self.open("t.dbf")
        writer = self.start("""
            import os, struct, time
            file = os.open("t.dbf", os.O_RDWR)
            for count in range(2, 60):
                os.pwrite(file, struct.pack("<I", count), 4)
                print(flush=True)
                time.sleep(0.005)
                os.pwrite(file, b" %9d%-20s\\x1a" % (count - 1, b"new"), os.fstat(file).st_size - 1)""")
        for _ in writer.stdout:
            count, highest = self.rows("SELECT count(*), max(id) FROM t")[0]
            self.assertEqual(count, highest + 1)
        self.assertEqual(self.value("SELECT count(*) FROM t"), 59)
