"""Whose an index is: what a write keeps, leaves and refuses."""
import itertools
import os
import shutil
import sqlite3
import struct
from pathlib import Path

from fixtures.generators import dbf, dbf_index
from fixtures.generators.dbf_index import Tag

from .indexed import NAMES, Indexed, contents, entries_in, entries_of, write_ntx, write_table
from .support import bytes_read

INSERT = "INSERT INTO t VALUES ('NEW')"
CITY = dbf.Field("CITY", "C", 6)


def write_wider_table(path, values):
    Path(path).write_bytes(dbf.table([dbf.Field("NAME", "C", 6), CITY], [[value, ""] for value in values]))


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
        write_ntx("alias.ntx", ["P", "Q"], key="U->NAME")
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
        self.assert_refused("COMMIT", "late.ntx, .* appeared during the transaction")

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

    def test_an_index_that_is_named_after_a_field_is_not_rebuilt_for_that_fields_table(self):
        write_wider_table("name.dbf", ["X", "Y"])
        self.open("name.dbf", "mode=rw", name="other")
        for values, key in [(NAMES, "NAME"), ([], "NAME"), (["X", "X", "Y"], "NAME->NAME")]:
            write_table("t.dbf", NAMES[:len(values)])
            write_ntx("name.ntx", values, key)
            self.assert_refused(INSERT, "name.ntx may be an index of it: it has the name of name.dbf")
            self.assert_refused("SELECT legacy_reindex('other')", "records of t.dbf.*move that away")

    def test_an_older_copy_has_no_claim_to_a_stale_index_of_the_tables_name(self):
        write_table("older.dbf", ["X", "Y", "Z"])
        write_ntx("t.ntx", ["X", "Y", "Z"])
        self.db.execute("SELECT legacy_reindex('t')")
        self.assertEqual(entries_in("t.ntx"), entries_of(NAMES))

    def test_a_name_counts_for_nothing_if_its_table_lacks_the_fields(self):
        write_table("city.dbf", field=CITY)
        self.open("city.dbf", "mode=rw, detach_index=yes", name="city")
        write_ntx("city.ntx", key="OWNFUNC(name)")
        self.assert_refused(INSERT, "city.ntx may be an index of it: its keys cannot be computed")
        self.assert_refused("DELETE FROM city", "this table's name, but the fields of t.dbf")
        write_table("t.dbf", [])
        write_ntx("city.ntx", [])
        self.db.execute("DELETE FROM city")
        self.assert_changes("city.ntx")

    def test_an_empty_index_with_a_variable_or_a_related_field_casts_doubt(self):
        write_table("t.dbf", [])
        write_wider_table("u.dbf", NAMES)
        for key, reason in [("LEFT(name, mlen)", "its key has a name that is no field"),
                            ("u->city", "its key has a name that is no field"),
                            ("u->name", "its key may take fields from u.dbf"),
                            ("STR(u->(RECNO()), 6)", "its key may take fields from u.dbf")]:
            write_ntx("other.ntx", [], key)
            self.assert_refused(INSERT, "other.ntx may be an index of it: " + reason)
        write_wider_table("u.dbf", [])
        write_ntx("other.ntx", [], "u->city")
        self.assert_changes()

    def test_a_related_field_that_has_the_name_of_an_own_one_casts_doubt(self):
        write_wider_table("u.dbf", ["X", "Y"])
        write_ntx("other.ntx", ["Y", "X", "Y"], "u->name")
        self.assert_refused(INSERT, "other.ntx may be an index of it: its key may take fields from u.dbf")

    def test_a_named_index_on_a_related_field_stops_only_its_own_table(self):
        write_table("orders.dbf", ["X", "Y"], CITY)
        write_ntx("orders.ntx", ["ZICO", "ANA"], "t->name")
        self.assert_changes()
        self.open("orders.dbf", "mode=rw", name="orders")
        self.assert_refused("DELETE FROM orders", "orders.ntx cannot be kept current.*detach_index=yes")

    def test_an_alias_does_not_tell_a_table_from_its_copy(self):
        write_ntx("byname.ntx", key="t->name")
        shutil.copy("t.dbf", "copy.dbf")
        self.open("copy.dbf", "mode=rw", name="other")
        self.assert_refused(INSERT, "it fits copy.dbf just as well")
        self.assert_refused("INSERT INTO other VALUES ('NEW')", "it fits t.dbf just as well")
        write_wider_table("copy.dbf", NAMES)
        self.assert_changes("byname.ntx")

    def test_an_alias_does_not_tell_empty_tables_with_the_same_fields_apart(self):
        write_table("t.dbf", [])
        write_table("t97.dbf", [])
        write_ntx("t971.ntx", [], "t->name")
        self.open("t97.dbf", "mode=rw", name="other")
        self.assert_refused(INSERT, "t971.ntx may be an index of it")
        self.assert_refused("INSERT INTO other VALUES ('NEW')", "t971.ntx may be an index of it")

    def test_an_empty_index_on_a_related_field_is_not_that_of_an_empty_copy(self):
        Path("t.dbf").rename("cust.dbf")
        write_table("orders.dbf", [], CITY)
        write_table("temp.dbf", [])
        for name, key in itertools.product(("orders", "temp"), ("cust->name", "cu->name")):
            write_ntx("byname.ntx", [], key)
            self.open(f"{name}.dbf", "mode=rw")
            self.assert_refused(INSERT, "byname.ntx may be an index of it")
        write_ntx("byname.ntx", [], "te->name")
        self.db.execute(INSERT)
        self.assertEqual(entries_in("byname.ntx"), entries_of(["NEW"]))

    def test_a_filtered_index_on_a_related_field_casts_doubt(self):
        write_wider_table("u.dbf", ["X", "Y", "Z", "Q", "R"])
        tag = Tag("", "u->name", 6, condition="!DELETED()")
        for field in (CITY, dbf.Field("NAME", "C", 6), dbf.Field("NAME", "C", 9)):
            write_table("t.dbf", NAMES, field)
            self.open("t.dbf", "mode=rw")
            Path("other.ntx").write_bytes(dbf_index.ntx(tag, entries_of(["Y", "X"])))
            self.assert_refused(INSERT, "other.ntx may be an index of it.*detach_index=yes too")
            Path("other.ntx").write_bytes(dbf_index.ntx(tag, entries_of(["X", "Y", "Z", "Q", "R"])))
            self.assert_changes()

    def test_the_number_of_entries_tells_where_keys_cannot_be_computed(self):
        write_wider_table("name.dbf", ["X", "Y"])
        write_ntx("name.ntx", key="SOUNDEX(name)")
        self.assert_refused(INSERT, "name.ntx may be an index of it: it has the name of name.dbf")
        Path("name.ntx").unlink()
        write_ntx("sound.ntx", ["X", "Y"], "SOUNDEX(name)")
        self.assert_changes()

    def test_a_list_gives_no_claim_to_anothers_index_of_the_tables_name(self):
        write_wider_table("name.dbf", ["X", "Y"])
        write_ntx("name.ntx")
        self.open("name.dbf", "mode=rw, indexes=''", name="other")
        self.assert_refused("SELECT legacy_reindex('other')", "records of t.dbf.*move that away")
        write_table("name.dbf", field=CITY)
        self.open("name.dbf", "mode=rw, indexes='', detach_index=yes", name="other")
        self.db.execute("DELETE FROM other")
        self.assertEqual(entries_in("name.ntx"), entries_of(NAMES))

    def test_a_list_settles_the_alias_of_an_index_that_has_the_tables_name(self):
        write_wider_table("u.dbf", ["X", "Y"])
        write_ntx("t.ntx", key="u->name")
        self.assert_refused(INSERT, "fields from u.dbf")
        self.open("t.dbf", "mode=rw, indexes=''")
        self.assert_changes("t.ntx")

    def test_a_listed_index_on_a_related_field_is_detached_but_never_rebuilt(self):
        write_wider_table("u.dbf", ["X", "Y"])
        write_ntx("other.ntx", ["Y", "X", "Y"], "u->name")
        self.open("t.dbf", "mode=rw, indexes=other.ntx")
        self.assert_refused("SELECT legacy_reindex('t')", "fields from u.dbf.*detach_index=yes")
        self.open("t.dbf", "mode=rw, indexes=other.ntx, detach_index=yes")
        self.assert_changes("other.ntx.detached")

    def test_a_length_rules_an_index_out_only_if_it_is_certain(self):
        write_ntx("tail.ntx", ["A", "NO", "O"], "STR(LEN(name), 0)", 10)
        self.assert_refused(INSERT, "tail.ntx may be an index of it: some of its keys cannot be computed")
        self.assertEqual(self.rows("SELECT * FROM legacy_check('t.dbf')"), [])
        write_ntx("tail.ntx", ["A", "UNO", "CO"], "SUBSTR(name, -4)", 4)
        self.assert_changes("tail.ntx")
        self.assertEqual(entries_in("tail.ntx")[-1], (b"W   ", 4))

    def test_harbours_other_kinds_are_seen(self):
        tag = dbf_index.ntx(Tag("", "name", 6))[:1024]
        for name, start in [("both.ntx", struct.pack("<HH12x12sI", 0x8000, 1, b"N", 1024)),
                            ("large.ctx", struct.pack("<HH12x12sI", 0x8200, 1, b"N", 1)),
                            ("large.nsx", struct.pack("<cxH10x12sI", b"I", 1, b"N", 1))]:
            header = tag if name != "large.nsx" else bytes(14) + b"name"
            Path(name).write_bytes(start.ljust(1024, b"\0") + header.ljust(2048, b"\0"))
            self.assert_refused(INSERT, f"{name} may be an index of it.*its kind is not read")
            Path(name).rename(name + ".detached")
        Path("both.ntx.detached").rename("t.ntx")
        self.assert_refused(INSERT, "t.ntx cannot be kept current: it is an NTX of several tags")

    def test_records_move_to_an_archive_in_one_transaction(self):
        write_ntx("byname.ntx")
        write_table("hist.dbf", [])
        write_ntx("histname.ntx", [])
        self.open("hist.dbf", "mode=rw", name="hist")
        os.utime(".", (1e9, 1e9))
        self.db.executescript("BEGIN; INSERT INTO hist SELECT * FROM t; DELETE FROM t; COMMIT")
        self.assertEqual(entries_in("histname.ntx"), entries_of(NAMES))
        self.assertEqual(self.value("SELECT count(*) FROM t"), 0)

    def test_a_table_is_never_detached_as_an_index(self):
        write_table("u.dbf")
        self.open("t.dbf", "mode=rw, detach_index=yes, indexes=u.dbf")
        self.assert_refused(INSERT, "u.dbf, which holds data and is no index")

    def test_rebuilding_drops_no_record_that_the_program_counts_by_the_files_size(self):
        write_ntx("t.ntx", [*NAMES, "NEW"])
        table = Path("t.dbf").read_bytes().rstrip(b"\x1a")
        for flag in (b" ", b"\x1a"):
            Path("t.dbf").write_bytes(table + flag + b"NEW   \x1a")
            for sql in ("SELECT legacy_reindex('t')", "DELETE FROM t"):
                self.assert_refused(sql, "holds 4 records, but the header counts only 3", sqlite3.Error)
        write_ntx("t.ntx", ["X", "Y", "Z"])
        self.assertEqual(self.value("SELECT legacy_reindex('t')"), 1)
