"""Edits to a LEGO Universe file are whole, and lose nothing that they do not touch."""
import itertools
import os
import random
import sqlite3
from pathlib import Path

from fixtures.generators import fdb

from .support import Scenario, with_faults, write_numbered


class FdbWriting(Scenario):
    def test_random_transactions_match_a_native_table(self):
        pick = random.Random(18)
        for name, key in [("a", "INTEGER"), ("b", "TEXT")]:
            self.open("t.fdb", f"columns='k {key}, v BIGINT'", "fdb", name)
            self.db.execute(f"CREATE TABLE native_{name}(k {key}, v INTEGER)")
        for _ in range(25):
            self.db.execute("BEGIN")
            for _ in range(12):
                key, other = (pick.choice(["NULL", *range(-3, 30)]) for _ in range(2))
                sql = pick.choice([f"INSERT INTO {{}} VALUES ({key}, 1 << 40), ({other}, 2)",
                                   f"UPDATE {{}} SET k = {other}, v = v + 1 WHERE k IS {key}",
                                   f"DELETE FROM {{}} WHERE k = {key}"])
                name = pick.choice("ab")
                self.db.execute("SAVEPOINT s")
                for table in (name, f"native_{name}"):
                    self.db.execute(sql.format(table))
                self.db.execute(pick.choice(["RELEASE s", "SELECT 1", "ROLLBACK TO s"]))
            self.db.execute(pick.choice(["COMMIT", "COMMIT", "ROLLBACK"]))
            for name in "ab":
                self.assertEqual(*(self.rows(f"SELECT * FROM {table} ORDER BY k, v")
                                   for table in (name, f"native_{name}")))
            self.assertEqual(self.rows("SELECT * FROM legacy_check('t.fdb')"), [])

    def test_untouched_cells_keep_their_type_and_bytes(self):
        rows = [[1, b"caf\xe9", (fdb.TEXT, b"12")], [1, b"second", 5]]
        columns = [("id", fdb.INTEGER), ("name", fdb.TEXT), ("n", fdb.INTEGER)]
        Path("real.fdb").write_bytes(fdb.database([fdb.Table("t", columns, rows, 4)]))
        os.chmod("real.fdb", 0o640)
        os.symlink("real.fdb", "t.fdb")
        self.open("t.fdb", "mode=rw, encoding=utf-8", "fdb")
        self.db.execute("UPDATE t SET id = 2, name = name, n = n")
        self.assertEqual(self.rows("SELECT n FROM t WHERE id = 2"), [(12,), (5,)])
        self.assertIn(b"12\0\0caf\xe9\0", Path("real.fdb").read_bytes())
        self.assertEqual((Path("t.fdb").is_symlink(), os.stat("real.fdb").st_mode & 0o777), (True, 0o640))

    def test_a_damaged_file_is_not_rewritten(self):
        self.copy_fixtures()
        Path("fdb/game.fdb").write_bytes(before := Path("fdb/game.fdb").read_bytes()[:-3])
        self.open("fdb/game.fdb", "table=Objects, mode=rw", "fdb")
        self.assertRaisesRegex(sqlite3.Error, "salvage=yes", self.db.execute, "DELETE FROM t")
        self.assertEqual(Path("fdb/game.fdb").read_bytes(), before)

    def test_it_is_put_back_if_another_table_cannot_commit(self):
        self.open("t.fdb", "columns='id INTEGER'", "fdb")
        before = Path("t.fdb").read_bytes()
        write_numbered("other.dbf", 0, 3)
        self.open("other.dbf", "mode=rw", name="other")
        self.db.executescript("BEGIN; INSERT INTO t VALUES (1); DELETE FROM other")
        write_numbered("other.dbf", 0, 4)
        self.assertRaisesRegex(sqlite3.Error, "ignores its locks", self.db.execute, "COMMIT")
        self.assertEqual((Path("t.fdb").read_bytes(), sorted(os.listdir())), (before, ["other.dbf", "t.fdb"]))

    def test_a_fault_at_any_step_leaves_it_old_or_new(self):
        self.open("t.fdb", "columns='id INTEGER'", "fdb")
        old = Path("t.fdb").read_bytes()
        for kind in ("full", "kill"):
            for step in itertools.count(1):
                Path("t.fdb").write_bytes(old)
                status = self.in_new_process(f"""
                    import os
                    db = connect()
                    db.execute("CREATE VIRTUAL TABLE t USING fdb('t.fdb', mode=rw)")
                    os.environ.update(FAULT_KIND="{kind}", FAULT_AT="{step}")
                    db.execute("INSERT INTO t VALUES (1), (2)")""", env=with_faults()).returncode
                self.assertIn(self.value("SELECT count(*) FROM t"), {0: [2], 1: [0]}.get(status, [0, 2]))
                if status == 0:
                    self.assertGreater(step, 2)
                    break

    def test_to_sqlite_and_back(self):
        self.copy_fixtures()
        self.db.execute("SELECT legacy_attach('fdb/game.fdb')")
        self.command("convert", "fdb/game.fdb", "game.sqlite")
        game = sqlite3.connect("game.sqlite", isolation_level=None)
        self.assertRegex(self.command("convert", "game.sqlite", "back.fdb", status=1).stderr,
                         r"back.fdb was not written: table \w+, row \d+, column \w+: ")
        self.assertFalse(Path("back.fdb").exists())
        game.executescript("DROP TABLE MixedTags; DELETE FROM Types WHERE typeof(u64) = 'real'")
        self.command("convert", "game.sqlite", "back.fdb")
        self.command("convert", "back.fdb", "twice.fdb")
        self.db.execute("SELECT legacy_attach('twice.fdb', 'prefix=back_')")
        types = "SELECT table_name, name, native_type FROM legacy_columns(?) WHERE table_name <> 'MixedTags'"
        self.assertCountEqual(self.rows(types, "twice.fdb"), self.rows(types, "fdb/game.fdb"))
        for name, in game.execute("SELECT name FROM sqlite_master").fetchall():
            self.assertCountEqual(self.rows(f'SELECT * FROM "back_{name}"'),
                                  game.execute(f'SELECT * FROM "{name}"').fetchall(), name)
