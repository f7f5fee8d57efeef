"""Indexes follow their table through growth, rollbacks and kills, and running programs notice."""
import fcntl
import os
import random
import shutil
import sqlite3
import subprocess
from itertools import product
from pathlib import Path

from fixtures.generators import dbf_index
from fixtures.generators.dbf_index import Tag

from .indexed import Indexed, contents
from .support import PROJECT, needs, with_faults

HAS_XBASE = shutil.which("perl") and subprocess.run(["perl", "-MXBase", "-e1"], stderr=subprocess.DEVNULL,
                                                    env={"PATH": os.defpath}).returncode == 0
LIVE = "!DELETED()"
TAGS = [Tag("WORD", "word", 60, LIVE), Tag("WIDE", "word + word + word + word", 240, LIVE, descending=True),
        Tag("N", "n", 8)]
OTHERS = [Tag("t", "word", 60), Tag("down", "STR(n, 240)", 240, LIVE, descending=True)]
COUNTERS = {".cdx": slice(8, 12), ".ntx": slice(2, 4)}


def without_counters(files):
    cut = {path: COUNTERS.get(path.suffix, slice(0, 0)) for path in files}
    return {path: data[:cut[path].start] + data[cut[path].stop:] for path, data in files.items()}


class Trees(Indexed):
    def setUp(self):
        super().setUp()
        self.make("WORD C(60), N N(6)", TAGS, OTHERS, "foxpro", "deleted=yes")

    def order(self, clauses):
        return [number for number, in self.rows(f"SELECT rowid FROM t {clauses}, rowid")]

    def read_with_xbase(self, *index):
        return list(map(int, subprocess.check_output(
            ["perl", PROJECT / "sql-tests/hosts/read_with_xbase.pl", "t.dbf", *index],
            env={"PATH": os.defpath}).split()))

    def assert_current(self):
        by_word = self.order("WHERE NOT _deleted ORDER BY word")
        for entries, expected in [
                (self.entries(1), by_word), (self.entries(2), by_word),
                (self.ntx_entries("t"), self.order("ORDER BY word")),
                (self.entries(3, b"\0"), self.order("ORDER BY n")),
                (self.ntx_entries("down"), self.order("WHERE NOT _deleted ORDER BY n DESC"))]:
            self.assertEqual([number for _, number in entries], expected)
        self.assertEqual(self.index_problems(), [])
        if by_word:
            self.assertEqual(self.read_with_xbase("t.cdx", "WORD"), by_word)
            self.assertEqual(self.read_with_xbase("t.ntx"), by_word)
            self.assertEqual(self.read_with_xbase("t.cdx", "N"), self.order("WHERE NOT _deleted ORDER BY n"))

    def levels(self):
        return len(dbf_index.cdx_leftmost_pages(Path("t.cdx").read_bytes(), 1536))

    def statement(self, pick, grows):
        word = "".join(pick.choices("abc", k=pick.choice([1, 3, 60])))
        rows = f"rowid % 40 = {pick.randrange(40)}"
        values = ", ".join(f"('{word[n + 1:]}{pick.randrange(9)}', {pick.randrange(300)})" for n in range(30))
        growing = [f"INSERT INTO t VALUES {values}"] * 3 + [f"UPDATE t SET _deleted = 0 WHERE {rows}"]
        shrinking = [f"DELETE FROM t WHERE rowid % 9 = {pick.randrange(9)}"] * 3
        return pick.choice([f"UPDATE t SET word = '{word}', n = n / 2 WHERE {rows}"]
                           + (growing if grows else shrinking))

    def killed_in(self, script, step):
        return self.in_new_process(f"""
            import os
            db = connect()
            db.execute("CREATE VIRTUAL TABLE t USING dbf('t.dbf', mode=rw, deleted=yes, {self.named})")
            os.environ.update(FAULT_KIND="kill", FAULT_AT="{step}")
            db.executescript({script!r})""", env=with_faults()).returncode < 0

    @needs(HAS_XBASE, "libdbd-xbase-perl")
    def test_growing_and_shrinking(self):
        pick, depths, kills = random.Random(16), [], 0
        for grows in [True] * 6 + [False] * 3 + [True] * 2:
            self.db.execute("BEGIN")
            for _ in range(10):
                self.db.execute("SAVEPOINT s")
                self.db.execute(self.statement(pick, grows))
                self.db.execute("ROLLBACK TO s" if pick.random() < 0.2 else "RELEASE s")
            self.db.execute("ROLLBACK" if pick.random() < 0.15 else "COMMIT")
            kills += self.killed_in(self.statement(pick, grows), pick.randrange(1, 40))
            self.db.execute("DELETE FROM t WHERE 0")
            self.assert_current()
            depths.append(self.levels())
        for sql in ("SELECT legacy_reindex('t')", "SELECT legacy_pack('t')", "DELETE FROM t WHERE rowid > 3",
                    "DELETE FROM t", "UPDATE t SET _deleted = 0", "DELETE FROM t", "SELECT legacy_pack('t')"):
            self.db.execute(sql)
            self.assert_current()
        self.assertEqual((max(depths) >= 3, self.levels(), kills >= 3), (True, 1, True))

    def test_rebuilding_at_every_size(self):
        for count in range(40):
            self.db.executescript(f"INSERT INTO t VALUES ('w{count * 7 % 11}', {count})")
            self.db.execute("SELECT legacy_reindex('t')")
            self.assertEqual([n for _, n in self.ntx_entries("down")], self.order("ORDER BY n DESC"))
            self.assertEqual(self.index_problems(), [])

    def test_equal_keys_in_harbours_order(self):
        self.make("A C(90)", others=[Tag("i", "a", 90)], dialect="dbase3")
        self.db.executemany("INSERT INTO t VALUES ('same')", [()] * 60)
        data, key = Path("i.ntx").read_bytes(), b"\0\0\0same"
        pieces = data.split(key)
        Path("i.ntx").write_bytes(key.join([piece[:-1] + bytes([61 - piece[-1]]) for piece in pieces[:-1]]
                                           + pieces[-1:]))
        self.assertEqual([n for _, n in self.ntx_entries("i")], list(range(60, 0, -1)))
        self.db.execute("UPDATE t SET a = printf('%02d', rowid)")
        self.assertEqual([n for _, n in self.ntx_entries("i")], list(range(1, 61)))

    def test_a_kill_at_any_step_leaves_all_files_old_or_new(self):
        self.make("WORD C(60), N N(6), NOTE M", TAGS[:1], OTHERS[1:], "foxpro")
        self.db.executemany("INSERT INTO t VALUES (?, ?, 'note')", [(str(n) * 30, n) for n in range(9)])
        self.db.execute("DELETE FROM t WHERE n = 2")
        for script in ("INSERT INTO t SELECT word, n + 1, 'new' FROM t", "SELECT legacy_pack('t')"):
            old, outcomes = contents(), []
            while self.killed_in(script, len(outcomes) + 1):
                self.open("t.dbf", "mode=rw", name="unaware")
                self.db.execute(f"DELETE FROM {'unaware' if len(outcomes) % 2 else 't'} WHERE 0")
                outcomes.append(contents())
                for path, content in old.items():
                    path.write_bytes(content)
            self.assertGreater(len(outcomes), 15)
            whole = [without_counters(old), without_counters(contents())]
            self.assertEqual([step for step, each in enumerate(outcomes)
                              if without_counters(each) not in whole],
                             [])

    def test_recovery_never_gives_a_counter_a_value_twice(self):
        self.make("A C(1)", [Tag("A", "a", 1)], [Tag("t", "a", 1)])
        old, step = contents(), 1
        while self.killed_in("INSERT INTO t VALUES ('a')", step):
            crashed = contents()
            self.db.execute("INSERT INTO t VALUES ('b')")
            for name, counter in COUNTERS.items():
                path = Path("t" + name)
                self.assertNotIn(path.read_bytes()[counter], (old[path][counter], crashed[path][counter]),
                                 step)
                path.write_bytes(old[path])
            Path("t.dbf").write_bytes(old[Path("t.dbf")])
            step += 1
        self.assertGreater(step, 8)

    def test_recovery_mends_an_index_that_the_program_rebuilt_after_the_crash(self):
        self.make("A C(1)", others=[Tag("order", "a", 1)], dialect="dbase3")
        self.db.execute("INSERT INTO t VALUES ('a'), ('b'), ('c')")
        old, mended, step = contents(), 0, 1
        rebuilt = dbf_index.ntx(Tag("order", "a", 1), [(b"b", 2), (b"c", 3), (b"z", 1)])
        while self.killed_in("UPDATE t SET a = 'z' WHERE rowid = 1", step):
            if b" z b" in Path("t.dbf").read_bytes():
                Path("order.ntx").write_bytes(rebuilt)
            self.open("t.dbf", "mode=rw", name="unaware")
            self.db.executescript("BEGIN; DELETE FROM unaware WHERE 0; ROLLBACK")
            rows = self.rows("SELECT CAST(a AS BLOB), rowid FROM t ORDER BY a")
            self.assertEqual(self.ntx_entries("order"), rows, step)
            mended += len(Path("order.ntx").read_bytes()) == 2048 and rows[0] == (b"a", 1)
            for path, content in old.items():
                path.write_bytes(content)
            step += 1
        self.assertGreater(mended, 1)

    def test_recovery_mends_every_index_of_the_commit_whatever_the_next_writer_lists(self):
        tags = [Tag("first", "a", 1), Tag("second", "b", 1)]
        self.make("A C(1), B C(1)", others=tags, dialect="dbase3")
        self.db.execute("INSERT INTO t VALUES ('a', 'x')")
        old, rebuilt, step = contents(), 0, 1
        while self.killed_in("INSERT INTO t VALUES ('b', 'y')", step):
            crashed = contents()
            for options in ("", ", indexes=first.ntx") if b"by" in Path("t.dbf").read_bytes() else ():
                for path, content in crashed.items():
                    path.write_bytes(content)
                for tag, keys in zip(tags, [(b"a", b"b"), (b"x", b"y")]):
                    Path(tag.name + ".ntx").write_bytes(dbf_index.ntx(tag, list(zip(keys, (1, 2)))))
                self.open("t.dbf", "mode=rw" + options, name="unaware")
                self.db.execute("DELETE FROM unaware WHERE 0")
                count = self.value("SELECT count(*) FROM t")
                self.assertEqual([len(self.ntx_entries(tag.name)) for tag in tags], [count, count], step)
                rebuilt += count == 1
            for path, content in old.items():
                path.write_bytes(content)
            step += 1
        self.assertGreater(rebuilt, 3)

    def test_counters_advance_once_for_each_commit_that_changes_the_file(self):
        def counters():
            return int.from_bytes(Path("t.cdx").read_bytes()[8:12], "big"), Path("t.ntx").read_bytes()[2]

        for sql, expected in [("INSERT INTO t VALUES ('a', 1), ('b', 2)", (1, 1)),
                              ("UPDATE t SET n = 5", (2, 1)),
                              ("BEGIN; DELETE FROM t; ROLLBACK", (2, 1)),
                              ("SELECT legacy_pack('t')", (3, 2))]:
            self.db.executescript(sql)
            self.assertEqual(counters(), expected)
        self.assertEqual(Path("t.dbf").read_bytes()[28], 1)

    def test_a_programs_index_lock_holds_off_the_commit(self):
        for name, offset in product(["t.cdx", "t.ntx"],
                                    [1_000_000_000, 0x7FFFFFFE, 0xFFFEFFFF + 77, 0x7FFFFFFF00000001 + 77]):
            before = contents()
            with open(name, "r+b") as file:
                fcntl.lockf(file, fcntl.LOCK_SH, 1, offset)
                with self.assertRaisesRegex(sqlite3.OperationalError, "locked"):
                    self.db.execute("INSERT INTO t VALUES ('a', 1)")
            self.assertEqual(contents(), before)
        self.db.execute("INSERT INTO t VALUES ('a', 1)")
        self.assertEqual(self.entries(), [(b"a".ljust(60), 1)])
