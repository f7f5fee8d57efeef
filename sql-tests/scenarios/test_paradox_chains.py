"""A long chain of blocks is followed by the queries, not on opening."""
import random
import sqlite3
import struct
from pathlib import Path

from fixtures.generators import paradox

from .support import Scenario, bytes_read

BLOCKS, ROWS_IN_EACH = 1500, 3
ROWS = BLOCKS * ROWS_IN_EACH


def table(block_kib=1, backwards=False, name=b"name", driver=b"ANSII850"):
    made = paradox.Table([paradox.Field("id", "I"), paradox.Field("name", "A", 20)],
                         driver=driver, block_kib=block_kib)
    for number in range(1, ROWS + 1):
        made.add([number, name])
    return bytearray(made.data(ROWS_IN_EACH, backwards))


def with_head(block, offset, value):
    data = table()
    struct.pack_into("<H", data, 2048 + (block - 1) * 1024 + offset, value)
    return data


def with_count(count):
    data = table()
    struct.pack_into("<I", data, 6, count)
    return data


class LongChains(Scenario):
    def open_data(self, data, options=""):
        Path("t.db").write_bytes(data)
        self.open("t.db", options, "paradox")

    def test_rows_follow_the_chain_from_any_start(self):
        for backwards in (False, True):
            for options in ("", "mmap=no"):
                for sql, expected in [
                        ("SELECT id FROM t", range(1, ROWS + 1)),
                        ("SELECT id FROM t ORDER BY rowid DESC", range(ROWS, 0, -1)),
                        ("SELECT id FROM t WHERE rowid IN (7, 3000, 9999)", [7, 3000]),
                        ("SELECT b.id FROM t a JOIN t b ON b.id = a.id * 2 WHERE a.id < 3", [2, 4])]:
                    self.open_data(table(backwards=backwards), options)
                    self.assertEqual([id for id, in self.rows(sql)], list(expected))

    def test_the_first_rows_cost_little_reading(self):
        Path("t.db").write_bytes(table(16))

        def first_rows():
            self.open("t.db", "mmap=no, encoding=cp1252", "paradox")
            self.assertEqual(self.rows("SELECT id FROM t LIMIT 2"), [(1,), (2,)])
        self.assertLess(bytes_read(first_rows), BLOCKS * 100)

    def test_the_encoding_is_still_guessed(self):
        name = "Привет большой мир"
        self.open_data(table(name=name.encode("cp1251"), driver=b"DBWINUS0", backwards=True))
        self.assertEqual(self.rows("SELECT DISTINCT name FROM t"), [(name,)])

    def test_a_query_that_reaches_damage_fails(self):
        for data, message, reachable in [(with_head(900, 0, 5), "loops", 2700),
                                         (with_head(900, 0, 0), "its blocks hold 2700", 2700),
                                         (with_head(900, 0, 60000), "past the end", 2700),
                                         (with_head(900, 4, 30000), "lacks the", 2697),
                                         (with_head(BLOCKS, 0, 5), "loops", ROWS),
                                         (with_count(ROWS + 1), "its header counts", ROWS),
                                         (with_count(ROWS - 30), "its header counts", ROWS)]:
            with self.subTest(message=message, reachable=reachable):
                self.open_data(data)
                # A repeated equality would build an index.
                for sql in ("SELECT count(*) FROM t", "SELECT max(rowid) FROM t",
                            *["SELECT * FROM t WHERE id = 1"] * 3):
                    with self.assertRaisesRegex(sqlite3.DatabaseError, f"t.db.*{message}.*salvage=yes"):
                        self.rows(sql)
                    self.assertEqual(self.rows("SELECT id FROM t LIMIT 1"), [(1,)])
                self.assertIn(message, str(self.rows("SELECT * FROM legacy_check('t.db')")))
                self.open_data(data, "salvage=yes")
                self.assertEqual(self.value("SELECT count(*) FROM t"), reachable)

    def test_damage_that_the_header_shows_is_found_on_opening(self):
        for data in (table()[:-5000], with_count(0), with_count(2**31)):
            with self.assertRaisesRegex(sqlite3.DatabaseError, "salvage=yes"):
                self.open_data(data)

    def test_a_scan_fails_exactly_if_the_check_finds_fault(self):
        pick, outcomes = random.Random(1), set()
        for _ in range(25):
            self.open_data(with_head(pick.randint(1, BLOCKS), pick.choice([0, 2, 4]), pick.randrange(2000)))
            is_sound = not self.rows("SELECT * FROM legacy_check('t.db') WHERE severity = 'error'")
            try:
                count = self.value("SELECT count(*) FROM t")
            except sqlite3.DatabaseError:
                count = None
            self.assertEqual(count, ROWS if is_sound else None)
            outcomes.add(is_sound)
        self.assertEqual(outcomes, {True, False})
