"""What a write learns from the other files in its folder: whose an index is, its program, the encoding."""
import os
import shutil
import sqlite3
import struct
from pathlib import Path

from fixtures.generators import dbf, dbf_index
from fixtures.generators.dbf_index import Tag

from .indexed import Indexed, contents
from .support import bytes_read

NAMES = ["ANA", "BRUNO", "ZICO"]
INSERT = "INSERT INTO t VALUES ('NEW')"


def write_table(path, values=NAMES, field=dbf.Field("NAME", "C", 6), **options):
    Path(path).write_bytes(dbf.table([field], [[value] for value in values], **options))


def entries_of(values, length=6):
    return sorted((value.encode("cp850").ljust(length), number) for number, value in enumerate(values, 1))


def write_ntx(path, values=NAMES, key="NAME", length=6):
    Path(path).write_bytes(dbf_index.ntx(Tag("", key, length), entries_of(values, length)))


def write_harbours_cdx(path, tag, page_bytes=512):
    data = bytearray(dbf_index.cdx([tag]))
    data[16:24] = struct.pack("<HH4s", 1024, page_bytes, b"RCHB")
    Path(path).write_bytes(data)


def entries_in(path):
    return list(dbf_index.ntx_entries(Path(path).read_bytes()))


class Ownership(Indexed):
    def setUp(self):
        super().setUp()
        write_table("t.dbf")
        self.open("t.dbf", "mode=rw")

    def assert_changes(self, *names, sql=INSERT):
        before = contents()
        self.db.execute(sql)
        self.assertEqual({str(path) for path, data in contents().items() if before.get(path) != data},
                         {"t.dbf", *names})

    def test_an_index_of_any_name_and_ending_is_kept(self):
        for name in ("byname.ntx", "T.NT1", "sorted.007", "t.ind", "byname.bak", "byname.ntx.detached"):
            write_ntx(name)
        Path("two.cdx").write_bytes(dbf_index.filled_cdx(Tag("N", "name", 6), entries_of(NAMES)))
        shutil.copy("t.dbf", "t.bak")
        self.assert_changes("byname.ntx", "T.NT1", "sorted.007", "t.ind", "two.cdx")
        self.assertEqual(entries_in("sorted.007"), entries_of([*NAMES, "NEW"]))
        self.db.execute("DELETE FROM t WHERE rowid = 1")
        self.assertEqual(self.rows("SELECT legacy_pack('t'), legacy_reindex('t')"), [(1, 5)])
        self.assertEqual(entries_in("byname.ntx"), entries_of([*NAMES[1:], "NEW"]))

    def test_the_indexes_of_others_are_left(self):
        write_table("u.dbf", ["X", "Y", "Z"])
        write_ntx("t1.ntx", ["X", "Y", "Z"])
        write_ntx("u.ntx")
        write_ntx("city.ntx", key="CITY")
        write_ntx("wider.ntx", ["P", "Q", "R"], length=20)
        write_ntx("alias.ntx", ["P", "Q", "R"], key="U->NAME")
        Path("junk.ntx").write_bytes(b"junk")
        self.assert_changes()
        self.open("t.dbf", "mode=rw, detach_index=yes")
        self.assert_changes()

    def test_an_index_that_may_be_anothers_refuses_every_kind_of_write(self):
        write_ntx("byname.ntx")
        shutil.copy("t.dbf", "copy.dbf")
        for options, sql in [("", INSERT), ("", "SELECT legacy_pack('t')"),
                             ("", "SELECT legacy_reindex('t')"),
                             (", detach_index=yes", "DELETE FROM t")]:
            self.open("t.dbf", "mode=rw" + options)
            self.assert_refused(sql,
                                "byname.ntx may be an index of it: it fits copy.dbf just as well.*indexes=")
        self.assertEqual(self.value("SELECT legacy_last_error('remedy')"), "indexes=")
        self.open("t.dbf", "mode=rw, indexes=byname.ntx")
        self.assert_changes("byname.ntx")

    def test_a_name_does_not_outweigh_plain_evidence(self):
        write_table("t2.dbf", ["X", "Y", "Z"])
        write_ntx("t2.ntx")
        self.assert_refused(INSERT, "t2.ntx may be an index of it: it has the name of t2.dbf")
        self.open("t2.dbf", "mode=rw", name="t2")
        self.assert_refused("SELECT legacy_reindex('t2')", "but the records of t.dbf")
        write_table("t2.dbf", ["X", "Y", "Z"], dbf.Field("CITY", "C", 6))
        self.assert_changes("t2.ntx")

    def test_tables_of_one_name_keep_to_their_own_indexes(self):
        for ending, values in [("1", NAMES), ("2", ["X", "Y", "Z"])]:
            write_table(f"mov.00{ending}", values)
            write_ntx(f"mov.i0{ending}", values)
        Path("t.dbf").unlink()
        self.open("mov.001", "mode=rw")
        self.db.execute(INSERT)
        self.assertEqual([len(entries_in(f"mov.i0{ending}")) for ending in "12"], [4, 3])

    def test_a_key_with_a_variable_or_a_related_field_casts_doubt(self):
        for key in ("LEFT(name, mlen)", "cust->city"):
            write_ntx("other.ntx", key=key)
            self.assert_refused(INSERT,
                                "other.ntx may be an index of it: its key has a name that is no field")

    def test_an_index_that_is_built_during_the_transaction_stops_the_commit(self):
        os.utime(".", (1e9, 1e9))
        self.db.executescript("BEGIN; " + INSERT)
        write_ntx("late.ntx")
        self.assert_refused("COMMIT", "appeared during the transaction")

    def test_a_stale_index_of_another_name_is_named_and_never_rebuilt_unasked(self):
        write_ntx("byname.ntx", ["ANA", "BRUNO", "CARLA"])
        for sql in (INSERT, "SELECT legacy_reindex('t')"):
            self.assert_refused(sql, "byname.ntx may be an index of it.*not the records of any table")
        self.assertIn("byname.ntx may be", self.value("SELECT message FROM legacy_check('t.dbf')"))
        self.open("t.dbf", "mode=rw, indexes=byname.ntx")
        self.db.execute("SELECT legacy_reindex('t')")
        self.assertEqual(entries_in("byname.ntx"), entries_of(NAMES))

    def test_an_index_that_cannot_be_kept_refuses_if_its_key_fits(self):
        ndx = struct.pack("<II4x4H4x", 1, 2, 6, 31, 0, 16)
        Path("other.ndx").write_bytes((ndx + b"UPPER(city)").ljust(1024, b"\0"))
        self.assert_changes()
        Path("byname.ndx").write_bytes((ndx + b"UPPER(name)").ljust(1024, b"\0"))
        self.assert_refused(INSERT, "byname.ndx may be an index of it")
        Path("byname.ndx").unlink()
        write_ntx("byname.ntx", key="OWNFUNC(t->name)")
        self.assert_refused(INSERT, "byname.ntx may be an index of it: its keys cannot be computed")

    def test_detaching_renames_what_was_found(self):
        write_ntx("byname.ntx")
        self.open("t.dbf", "mode=rw, detach_index=yes")
        self.assert_changes("byname.ntx.detached")
        self.assertFalse(Path("byname.ntx").exists())
        self.open("t.dbf", "mode=rw, detach_index=yes, indexes=byname.ntx")
        self.assert_changes()

    def test_a_backup_never_takes_the_tables_indexes(self):
        write_ntx("t.ntx")
        write_ntx("byname.ntx")
        shutil.copy("t.dbf", "t.bak")
        for options in ("mode=rw", "mode=rw, detach_index=yes"):
            before = contents()
            self.open("t.bak", options)
            self.db.execute("UPDATE t SET name = name || 'X'")
            self.assertEqual([path.name for path in before if before[path] != contents().get(path)],
                             ["t.bak"])
            shutil.copy("t.dbf", "t.bak")

    def test_an_index_that_appears_or_changes_hands_between_writes_is_noticed(self):
        self.assert_changes()
        write_ntx("temp.ntx", [*NAMES, "NEW"])
        self.assert_changes("temp.ntx")
        write_table("u.dbf", ["X", "Y", "Z"])
        write_ntx("temp.ntx", ["X", "Y", "Z"])
        self.assert_changes()

    def test_later_writes_do_not_read_the_other_tables_again(self):
        for number in range(100):
            values = [f"{number}{name}"[:6] for name in NAMES]
            write_table(f"other{number}.dbf", values)
            write_ntx(f"index{number}.ntx", values)
        write_ntx("mine.ntx")
        first = bytes_read(lambda: self.db.execute(INSERT))
        later = min(bytes_read(lambda: self.db.execute(INSERT)) for _ in range(5))
        self.assertLess(later, first / 20)
        self.assertEqual(len(entries_in("mine.ntx")), 9)


class Programs(Indexed):
    def number_table(self, key, keys):
        write_table("t.dbf", ["1.50", "2.25", "19.00"], dbf.Field("N", "N", 10, 2))
        write_ntx("t.ntx", keys, key, len(keys[0]))
        self.open("t.dbf", "mode=rw")

    def test_str_of_a_computed_number_has_harbours_widths(self):
        for key, keys, width, new in [("STR(N*2)", ["3.00", "4.50", "38.00"], 13, "15.00"),
                                      ("STR(ABS(N))", ["1.50", "2.25", "19.00"], 13, "7.50"),
                                      ("STR(INT(N))", ["1", "2", "19"], 7, "7"),
                                      ("STR(N*N)", ["2.2500", "5.0625", "361.0000"], 15, "56.2500"),
                                      ("STR(T->(RECNO()))", ["1", "2", "3"], 10, "4"),
                                      ("STR(RECNO())", ["1", "2", "3"], 7, "4")]:
            self.number_table(key, [each.rjust(width) for each in keys])
            self.db.execute("INSERT INTO t VALUES (7.5)")
            self.db.execute("SELECT legacy_reindex('t')")
            self.assertEqual(entries_in("t.ntx"), entries_of([each.rjust(width) for each in [*keys, new]]),
                             key)

    def test_no_index_is_rebuilt_by_a_reading_that_its_keys_do_not_bear_out(self):
        self.number_table("STR(N*2)", ["3", "5", "9"])
        self.assert_refused("SELECT legacy_reindex('t')", "no program is known to give its key that length")
        self.number_table("STR(N*2)", [each.rjust(13) for each in ("3,00", "4,50", "38,00")])
        self.assert_refused("SELECT legacy_reindex('t')", "none of its keys.*program=")
        self.assertNotIn("is stale", self.value("SELECT message FROM legacy_check('t.dbf')"))
        self.number_table("STR(N*2)", [each.rjust(13) for each in ("4.50", "38.00", "3.00")])
        self.assertEqual(self.value("SELECT legacy_reindex('t')"), 1)

    def test_int_just_below_a_whole_number_needs_the_program(self):
        self.number_table("STR(INT(N*100),5)", ["  150", "  225", " 1900"])
        self.assert_refused("INSERT INTO t VALUES (19.99)", "program=", sqlite3.IntegrityError)
        self.open("t.dbf", "mode=rw, program=harbour")
        self.db.execute("INSERT INTO t VALUES (19.99)")
        self.assertEqual(entries_in("t.ntx")[-1], (b" 1999", 4))

    def test_harbours_cdx(self):
        self.make("Y Y, T T")
        for key, value, number in [("Y", "12.34", 12.34), ("T", "'2000-01-01 06:00:00'", 2451545.25)]:
            self.db.executescript("DELETE FROM t; SELECT legacy_pack('t')")
            write_harbours_cdx("t.cdx", Tag("K", key, 8))
            self.db.execute(f"INSERT INTO t({key}) VALUES ({value})")
            self.assertEqual(self.entries(padding=b"\0"), [(struct.pack(">d", -number), 1)])
        write_harbours_cdx("t.cdx", Tag("K", "Y", 8), page_bytes=4096)
        self.assert_refused("DELETE FROM t", "large pages")

    def test_accents_in_harbours_cdx_need_the_program(self):
        self.make("NAME C(6)", dialect="dbase3")
        write_harbours_cdx("t.cdx", Tag("K", "UPPER(name)", 6))
        self.db.execute("INSERT INTO t VALUES ('zico'), ('Ana'), ('a.b_c')")
        for name in ("josé", "Éva"):
            self.assert_refused(f"INSERT INTO t VALUES ('{name}')", "program=", sqlite3.IntegrityError)
        self.open("t.dbf", "mode=rw, program=harbour")
        self.db.execute("INSERT INTO t VALUES ('josé')")
        self.assertIn(("JOSé  ".encode("cp1252"), 4), self.entries())

    def test_a_national_order_next_door_puts_accents_in_doubt(self):
        write_table("t.dbf", language=2)
        write_ntx("t.ntx")
        self.open("t.dbf", "mode=rw")
        self.db.executescript("BEGIN; INSERT INTO t VALUES ('ÁLVARO'); ROLLBACK")
        write_table("u.dbf")
        Path("u.ntx").write_bytes(Path("t.ntx").read_bytes().replace(b"ANA", "ÁNA".encode("cp850")))
        self.assert_refused("INSERT INTO t VALUES ('ÁLVARO')", "sort order; program=", sqlite3.IntegrityError)
        self.db.execute("INSERT INTO t VALUES ('carla'), ('JOSÉ')")
        self.open("t.dbf", "mode=rw, program=clipper")
        self.db.execute("INSERT INTO t VALUES ('ÁLVARO')")
        self.assertEqual(entries_in("t.ntx"), entries_of([*NAMES, "carla", "JOSÉ", "ÁLVARO"]))


class Neighbours(Indexed):
    def test_the_first_accent_takes_the_encoding_that_the_neighbours_agree_on(self):
        for marks, encoding in [((2, 2, 0), "cp850"), ((2, 3), "cp1252"), ((), "cp1252")]:
            for path in contents():
                path.unlink()
            for number, mark in enumerate(marks):
                write_table(f"u{number}.dbf", language=mark)
            write_table("t.dbf")
            self.open("t.dbf", "mode=rw")
            self.db.executescript("BEGIN; INSERT INTO t VALUES ('EVA'), ('JOSÉ')")
            self.assertEqual(self.value("SELECT name FROM t WHERE rowid = 5"), "JOSÉ")
            self.db.execute("COMMIT")
            self.assertIn("JOSÉ".encode(encoding), Path("t.dbf").read_bytes())
            self.assertEqual(self.value("SELECT name FROM t WHERE rowid = 5"), "JOSÉ")

    def test_dos_neighbours_that_disagree_need_the_encoding(self):
        for name, mark in [("t", 0), ("u", 1), ("v", 2)]:
            write_table(f"{name}.dbf", language=mark)
        self.open("t.dbf", "mode=rw")
        self.assert_refused("INSERT INTO t VALUES ('JOSÉ')", "cp437 and cp850; give encoding=",
                            sqlite3.IntegrityError)

    def test_a_shapefile_with_another_number_of_shapes_is_named(self):
        write_table("t.dbf")
        shape = struct.pack(">ii", 1, 2) + bytes(4)
        for ending, content in [("shp", struct.pack(">i96x", 9994) + shape * 4), ("shx", bytes(100 + 8 * 4))]:
            Path(f"t.{ending}").write_bytes(content)
            self.assertIn("3 records, but its shapefile has 4",
                          self.value("SELECT message FROM legacy_check('.')"))
        Path("t.shx").write_bytes(bytes(100 + 8 * 3))
        self.assertEqual(self.rows("SELECT * FROM legacy_check('.')"), [])

    def test_the_command_says_what_it_changed(self):
        write_table("t.dbf")
        said = self.command("query", "-o", "mode=rw", "t.dbf", """
            CREATE TABLE own(a); INSERT INTO own VALUES (1); UPDATE t SET name = 'X' WHERE rowid = 1;
            BEGIN; SAVEPOINT s; DELETE FROM t; ROLLBACK TO s; INSERT INTO t VALUES ('A'), ('B'); COMMIT;
            BEGIN; DELETE FROM t""").stderr
        self.assertEqual(said.splitlines(),
                         ["t: 1 row updated", "t: 3 rows deleted, but that was rolled back",
                          "t: 2 rows inserted", "t: 5 rows deleted, but that was rolled back"])
        said = self.command("query", "-o", "mode=rw", "t.dbf",
                            "SELECT legacy_alter('t', 'ADD COLUMN more L'); DELETE FROM t").stderr
        self.assertEqual(said, "t: 5 rows deleted\n")
