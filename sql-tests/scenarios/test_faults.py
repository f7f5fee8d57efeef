"""Every write, sync and rename of a commit fails in turn, or the process is killed there."""
import fcntl
import itertools
import os
import shutil
import signal
import sqlite3
import struct
import unittest
from pathlib import Path

from .support import Scenario, with_faults

KINDS = ["fail", "full", "kill", "tear"]
CHANGES = """BEGIN; UPDATE t SET note = 'changed ' || n WHERE n % 2; DELETE FROM t WHERE n = 4;
             INSERT INTO t SELECT n + 100, pad, printf('%.5000c', 'x') FROM t WHERE n < 30; COMMIT"""
WIDENING = "SELECT legacy_alter('t', 'ALTER COLUMN pad C(250)')"

# Forks for each request, so that a killed writer costs no new interpreter.
SERVER = """
import ctypes, os, sqlite3, sys
getenv = ctypes.CDLL(None).getenv
for line in sys.stdin:
    if os.fork() == 0:
        kind, at, sql = eval(line)
        db = connect()
        try:
            if os.path.exists("work/t.dbf"):
                db.execute("CREATE VIRTUAL TABLE t USING dbf('work/t.dbf', mode=rw)")
            os.environ.update(FAULT_KIND=kind, FAULT_AT=str(at))
            db.executescript(sql)
        except sqlite3.OperationalError:
            db.close()
            os._exit(1)
        os._exit(2 if getenv(b"FAULT_STRUCK") else 0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""
UNHARMED, FAILED, SURVIVED, KILLED = 0, 1, 2, -signal.SIGKILL


def contents():
    return {path.name: path.read_bytes() for path in Path("work").iterdir()}


def append_as_another_program(by_size):
    """Clipper goes by the file's size, FoxPro by the header's count."""
    with open("work/t.dbf", "r+b") as file:
        count, start, length = struct.unpack("<4xIHH", file.read(12))
        count = (file.seek(0, os.SEEK_END) - start) // length if by_size else count
        file.seek(start + count * length)
        file.write(b" 9999theirs".ljust(length) + b"\x1a")
        file.seek(4)
        file.write(struct.pack("<I", count + 1))


def restore(files):
    shutil.rmtree("work", ignore_errors=True)
    os.mkdir("work")
    for name, content in files.items():
        Path("work", name).write_bytes(content)


class Faults(Scenario):
    def setUp(self):
        super().setUp()
        self.server = self.start(SERVER, env=with_faults())
        restore({})

    def make_table(self, dialect):
        restore({})
        self.open("work/t.dbf", f"columns='n N(4), pad C(200), note M', dialect={dialect}")
        self.db.executemany("INSERT INTO t VALUES (?, 'pad', ?)", [(n, f"note {n}") for n in range(50)])
        self.db.execute("UPDATE t SET note = 'again' WHERE n < 9")
        self.db.execute("DELETE FROM t WHERE n % 7 = 0")

    def write(self, sql, kind="fail", at=10**6):
        print((kind, at, sql), file=self.server.stdin, flush=True)
        return int(self.server.stdout.readline())

    def read(self):
        if not os.path.exists("work/t.dbf"):
            return None
        before = contents()
        self.open("work/t.dbf", "deleted=yes")
        rows = self.rows("SELECT rowid, *, _deleted FROM t")
        self.assertEqual(contents(), before, "reading changed a file")
        return rows

    def at_every_step(self, sql, kinds=KINDS):
        """Checks each outcome, and yields those that a kill left with a journal."""
        old_files, old = contents(), self.read()
        self.assertEqual(self.write(sql), UNHARMED)
        new_files, new = contents(), self.read()
        for kind in kinds:
            for at in itertools.count(1):
                restore(old_files)
                ending = self.write(sql, kind, at)
                if ending == UNHARMED:
                    self.assertGreater(at, 3)
                    break
                allowed = {FAILED: [old], SURVIVED: [new], KILLED: [old, new]}[ending]
                seen = self.read()
                self.assertTrue(seen in allowed, f"{kind} at step {at}, ending {ending}")
                if ending == KILLED and "t.dbf-journal" in contents():
                    yield contents()
                if old is not None and "t.dbf-journal" not in old_files:
                    self.assertEqual(self.write("DELETE FROM t WHERE 0"), UNHARMED)
                    self.assertTrue(contents() == (old_files if seen == old else new_files),
                                    f"recovery from {kind} at step {at}")

    def test_commit(self):
        for dialect in ("dbase3", "vfp"):
            self.make_table(dialect)
            self.assertGreater(len(list(self.at_every_step(CHANGES))), 10)

    def test_pack(self):
        self.make_table("dbase4")
        self.assertGreater(len(list(self.at_every_step("SELECT legacy_pack('t')"))), 10)

    def test_alteration(self):
        many = ", ".join(f"ADD COLUMN c{n} L" for n in range(130))  # so that the header has several pages
        for changes in (f"ALTER COLUMN pad M, {many}", "DROP COLUMN pad, ADD COLUMN b L"):
            self.make_table("dbase4")
            self.assertGreater(len(list(self.at_every_step(f"SELECT legacy_alter('t', '{changes}')"))), 10)

    def test_the_first_and_the_last_memo_field(self):
        self.make_table("foxpro")
        for changes in ("ALTER COLUMN note C(9)", "ALTER COLUMN note M"):
            sql, old_files, old = f"SELECT legacy_alter('t', '{changes}')", contents(), self.read()
            for _ in self.crashes(sql):
                self.assertEqual(self.read(), old)
                self.assertEqual(self.write(sql), UNHARMED)
                self.assertEqual(self.read(), old)
            restore(old_files)
            self.assertEqual(self.write(sql), UNHARMED)

    def test_recovery_itself(self):
        for sql in (CHANGES, "SELECT legacy_pack('t')"):
            self.make_table("foxpro")
            crashes = list(self.at_every_step(sql, ["kill"]))
            restore(crashes[-4])
            self.assertTrue(list(self.at_every_step("DELETE FROM t WHERE 0", ["kill", "tear", "fail"])))

    def crashes(self, sql):
        """The files after each kill that leaves a journal."""
        old_files = contents()
        for at in itertools.count(1):
            restore(old_files)
            if self.write(sql, "kill", at) != KILLED:
                return
            if "t.dbf-journal" in contents():
                yield contents()

    def test_recovery_waits_for_the_memo_file(self):
        self.make_table("dbase3")
        rows, refusals = [row[1:] for row in self.read() if not row[-1]], 0
        for _ in self.crashes("SELECT legacy_pack('t')"):
            os.rename("work/t.dbt", "away.dbt")
            before = contents()
            if self.write("DELETE FROM t WHERE 0") == FAILED:
                self.assertEqual(contents(), before)
                refusals += 1
            os.rename("away.dbt", "work/t.dbt")
            self.assertEqual([row[1:] for row in self.read() if not row[-1]], rows)
        self.assertGreater(refusals, 5)

    def test_records_are_not_moved_back_under_a_program_that_has_the_table_open(self):
        for sql, ending in [("SELECT legacy_pack('t')", FAILED), (WIDENING, FAILED), (CHANGES, UNHARMED)]:
            self.make_table("dbase3")
            restore(list(self.crashes(sql))[-4])
            with open("work/t.dbf", "rb") as table:
                fcntl.flock(table, fcntl.LOCK_SH)
                self.assertEqual(self.write("DELETE FROM t WHERE 0"), ending)
                self.assertEqual("t.dbf-journal" in contents(), ending == FAILED)
            self.assertEqual(self.write("DELETE FROM t WHERE 0"), UNHARMED)

    def test_another_program_appends_after_the_crash(self):
        for sql, by_size in itertools.product([CHANGES, "SELECT legacy_pack('t')", WIDENING], [False, True]):
            self.make_table("foxpro")
            self.db.executescript("SELECT legacy_pack('t'); DELETE FROM t WHERE rowid = 1")
            for _ in self.crashes(sql):
                append_as_another_program(by_size)
                self.write("DELETE FROM t WHERE 0")
                self.assertIn(b"9999theirs", contents()["t.dbf"])
                try:
                    rows = self.read()
                except sqlite3.OperationalError as error:
                    self.assertRegex(str(error), "salvage=yes")
                    continue
                for _, n, _, note, _ in rows:
                    self.assertIn(note, [None, "again", f"note {n}", f"changed {n}", "x" * 5000])

    def test_a_finished_commit_outlives_another_programs_edit(self):
        self.make_table("dbase3")
        old_table, old, finished = contents()["t.dbf"], self.read(), 0
        for files in self.crashes("UPDATE t SET n = n + 1000"):
            if (seen := self.read()) != old:
                first = struct.unpack("<8xH", old_table[:10])[0] + 215
                Path("work/t.dbf").write_bytes(old_table[:first + 5] + files["t.dbf"][first + 5:])
                self.assertEqual(self.write("DELETE FROM t WHERE 0"), UNHARMED)
                self.assertEqual(self.read(), old[:2] + seen[2:])
                finished += 1
        self.assertGreater(finished, 0)

    @unittest.skipUnless(os.getuid() == 0, "needs root, to be other users")
    def test_the_journal_is_readable_for_the_tables_group(self):
        self.make_table("dbase3")
        for path, mode in [(".", 0o755), ("work", 0o777), ("work/t.dbf", 0o660), ("work/t.dbt", 0o660)]:
            os.chown(path, 0, 5000)
            os.chmod(path, mode)
        self.in_new_process("""
            import os
            db = connect()
            os.setgroups([5000]), os.setgid(5001), os.setuid(5001)
            db.execute("CREATE VIRTUAL TABLE t USING dbf('work/t.dbf', mode=rw)")
            os.environ.update(FAULT_KIND="kill", FAULT_AT="4")
            db.execute("DELETE FROM t")""", env=with_faults())
        journal = os.stat("work/t.dbf-journal")
        self.assertEqual((journal.st_uid, journal.st_gid, journal.st_mode & 0o777), (5001, 5000, 0o660))

    def test_export(self):
        sql = "SELECT legacy_export('work/t.dbf', 'SELECT printf(''%.300c'', 1)', 'encoding=utf-8')"
        self.assertEqual(list(self.at_every_step(sql)), [])
