"""A rowid that a running statement has read means its row, or a write with it is refused."""
import os
import sqlite3
from pathlib import Path

from .support import Scenario, write_numbered


class Rowids(Scenario):
    def setUp(self):
        super().setUp()
        self.open("t.fdb", "columns='id INTEGER, name TEXT'", "fdb")
        self.db.execute("BEGIN")
        self.db.executemany("INSERT INTO t VALUES (?, 'n')", [[n * 7] for n in range(200)])
        self.db.execute("COMMIT")

    def stored(self):
        db = self.connect()
        db.execute("CREATE VIRTUAL TABLE t USING fdb('t.fdb')")
        return sorted(db.execute("SELECT * FROM t"))

    def test_through_commits_and_rollbacks(self):
        self.open("t.fdb", "table=t", "fdb", name="reader")
        for source in ("t", "reader"):
            wanted = []
            for rowid, key, name in self.db.execute(f"SELECT rowid, * FROM {source} ORDER BY id"):
                self.assertEqual(self.rows("SELECT id FROM reader WHERE rowid = ?", rowid), [(key,)])
                if key % 10 == 0:
                    self.db.execute("DELETE FROM t WHERE rowid = ?", [rowid])
                elif key % 10 == 1:
                    self.db.execute("UPDATE t SET id = id + 9999 WHERE rowid = ?", [rowid])
                    self.db.execute("INSERT INTO t VALUES (?, 'new')", [-key - 1])
                    wanted += [(key + 9999, name), (-key - 1, "new")]
                else:
                    self.db.executescript(f"BEGIN; DELETE FROM t WHERE rowid = {rowid}; ROLLBACK")
                    wanted.append((key, name))
            self.assertEqual(self.stored(), sorted(wanted))

    def test_after_the_select_has_ended(self):
        self.open("t.fdb", "columns='a INTEGER'", "fdb", name="u")
        self.db.execute("INSERT INTO u VALUES (1)")
        for rowid, key in self.rows("SELECT rowid, id FROM t WHERE id % 2 = 0"):
            self.assertEqual(self.value("SELECT count(*) FROM t WHERE id = ? OR name = 'z'", key), 1)
            self.assertEqual(self.value("SELECT id FROM t WHERE rowid + 0 = ?", rowid), key)
            self.db.executescript("BEGIN; DELETE FROM u; SELECT rowid FROM t; ROLLBACK; SELECT rowid FROM u")
            running = self.db.execute("SELECT name FROM t")
            self.assertEqual(self.value("SELECT id FROM t WHERE rowid = ?", rowid), key)
            self.db.execute("DELETE FROM t WHERE rowid = ?", [rowid])
            running.close()
        self.assertEqual(self.stored(), [(n * 7, "n") for n in range(1, 200, 2)])

    def test_the_last_insert_rowid(self):
        for key in (8, 16):
            self.db.execute("INSERT INTO t VALUES (?, 'new')", [key])
            self.db.execute("UPDATE t SET name = 'changed' WHERE rowid = last_insert_rowid()")
            self.assertEqual(self.value("SELECT id FROM t WHERE rowid = last_insert_rowid()"), key)
        self.assertEqual([row for row in self.stored() if row[1] != "n"], [(8, "changed"), (16, "changed")])

    def test_what_does_not_rest_on_old_rowids_is_as_in_the_file(self):
        other = self.connect()
        other.execute("CREATE VIRTUAL TABLE t USING fdb('t.fdb')")
        for sql in ("SELECT rowid, * FROM t", "SELECT * FROM t"):
            self.db.execute("INSERT INTO t VALUES (8, 'new')")
            self.assertEqual(self.rows(sql), other.execute(sql).fetchall())

    def test_after_another_connections_commit(self):
        other = self.connect()
        other.execute("CREATE VIRTUAL TABLE t USING fdb('t.fdb', mode=rw)")
        for own_commits in (0, 1):
            rows = self.db.execute("SELECT rowid FROM t")
            self.db.execute("DELETE FROM t WHERE rowid <= ?", [own_commits])
            other.execute("DELETE FROM t WHERE rowid = 1")
            self.db.execute("INSERT INTO t VALUES (-1, 'needs no rowid')")
            before = self.stored()
            for sql in ("DELETE FROM t WHERE rowid = 5", "UPDATE t SET name = 'x' WHERE rowid = 5"):
                self.assertRaisesRegex(sqlite3.Error, "another row", self.db.execute, sql)
            self.assertEqual(self.stored(), before)
            rows.close()
            self.assertEqual(self.db.execute("DELETE FROM t WHERE rowid = 5").rowcount, 1)

    def test_a_dbf_that_its_program_packs(self):
        for pack in (lambda: os.replace("packed.dbf", "t.dbf"),
                     lambda: Path("t.dbf").write_bytes(Path("packed.dbf").read_bytes())):
            write_numbered("t.dbf", 0, 100)
            write_numbered("packed.dbf", 10, 90)
            self.open("t.dbf", "mode=rw")
            rows = self.db.execute("SELECT rowid FROM t")
            self.db.execute("DELETE FROM t WHERE rowid = 1")
            pack()
            self.assertRaisesRegex(sqlite3.Error, "another row", self.rows, "DELETE FROM t WHERE rowid = 2")
            rows.close()
            self.db.execute("DELETE FROM t WHERE rowid = 2")
            self.assertEqual(self.value("SELECT count(*) FROM t"), 89)
