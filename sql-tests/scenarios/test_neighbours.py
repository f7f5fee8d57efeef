"""What a write learns from the other files in its folder: the indexes' program, and the encoding."""
import sqlite3
import struct
from pathlib import Path

from fixtures.generators import dbf, dbf_index
from fixtures.generators.dbf_index import Tag

from .indexed import NAMES, Indexed, contents, entries_in, entries_of, write_ntx, write_table


def write_harbours_cdx(path, tag, page_bytes=512):
    data = bytearray(dbf_index.cdx([tag]))
    data[16:24] = struct.pack("<HH4s", 1024, page_bytes, b"RCHB")
    Path(path).write_bytes(data)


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

    def test_a_doubt_that_no_program_settles_names_another_way_out(self):
        for key, value, reason in [("IIF(name = 'NE', 'Y', 'N')", "NEW", "SET EXACT"),
                                   ("STR(1 / VAL(name), 4)", "0", "divides by zero")]:
            self.make("NAME C(6)", others=[Tag("t", key, 1 if value == "NEW" else 4)], dialect="dbase3")
            self.assert_refused(f"INSERT INTO t VALUES ('{value}')", reason + ".*; detach_index=yes",
                                sqlite3.IntegrityError)

    def test_a_tree_that_is_out_of_order_is_rebuilt_only_if_it_is_torn(self):
        write_table("t.dbf")
        self.open("t.dbf", "mode=rw")
        self.open("t.dbf", "mode=rw, program=clipper", name="known")
        Path("t.ntx").write_bytes(dbf_index.ntx(Tag("", "name", 6), entries_of(NAMES)[::-1]))
        self.assert_refused("SELECT legacy_reindex('known')", "probably in a national sort order")
        Path("t.ntx").write_bytes(dbf_index.ntx(Tag("", "name", 6), entries_of(NAMES)[:0:-1]))
        self.assert_refused("SELECT legacy_reindex('t')", "it is damaged or in a national.*program=")
        self.db.execute("SELECT legacy_reindex('known')")
        self.assertEqual(entries_in("t.ntx"), entries_of(NAMES))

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

    def test_neighbours_that_disagree_need_the_encoding(self):
        write_table("t.dbf")
        self.open("t.dbf", "mode=rw")
        for marks, named in [((1, 2), "cp437 and cp850"), ((2, 2, 3), "cp850 and windows-1252")]:
            for number, mark in enumerate(marks):
                write_table(f"u{number}.dbf", language=mark)
            self.assert_refused("INSERT INTO t VALUES ('JOSÉ')", named + "; give encoding=",
                                sqlite3.IntegrityError)

    def test_a_bare_mark_or_a_word_does_not_settle_on_windows(self):
        write_table("t.dbf")
        self.open("t.dbf", "mode=rw")
        cities = ["SÃO PAULO", "BRASÍLIA", "GOIÂNIA", "MACEIÓ", "BELÉM", "VITÓRIA", "SÃO LUÍS", "CUIABÁ"]
        for dos, other, mark in [(cities, "ANA", 3), (["MÜLLER"], "José", 0)]:
            write_table("dos.dbf", [city.encode("cp850") for city in dos], dbf.Field("CITY", "C", 12))
            write_table("other.dbf", [other.encode("cp1252")], language=mark)
            self.assert_refused("INSERT INTO t VALUES ('JOSÉ')", "and windows-1252; give encoding=",
                                sqlite3.IntegrityError)

    def test_a_shapefile_with_another_number_of_shapes_is_named(self):
        write_table("t.dbf")
        shape = struct.pack(">ii", 1, 2) + bytes(4)
        for ending, content in [("shp", struct.pack(">i96x", 9994) + shape * 4), ("shx", bytes(100 + 8 * 4))]:
            Path(f"t.{ending}").write_bytes(content)
            self.assertIn("3 records, but its shapefile has 4",
                          self.value("SELECT message FROM legacy_check('.')"))
        Path("t.shx").write_bytes(bytes(100 + 8 * 3))
        write_table("t.bak", ["OLD"])
        self.assertEqual(self.rows("SELECT * FROM legacy_check('t.bak')"), [])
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

    def test_the_command_says_what_a_failed_statement_has_changed(self):
        for conflict, told in [("FAIL", True), ("ABORT", False), ("ROLLBACK", False)]:
            write_table("t.dbf")
            said = self.command("query", "-o", "mode=rw", "t.dbf",
                                f"INSERT OR {conflict} INTO t VALUES ('A'), ('TOO LONG')", status=1).stderr
            self.assertEqual(("t: 1 row inserted" in said, b"A     " in Path("t.dbf").read_bytes()),
                             (told, told), conflict)
        self.assertIn("(-o mode=rw)", self.command("query", "t.dbf", "DELETE FROM t", status=1).stderr)

    def test_the_command_warns_of_rules_that_were_not_run(self):
        self.copy_fixtures()
        update = "UPDATE authors SET name = name || 'x' WHERE rowid = 1"
        for sql in (update, f"BEGIN; {update}; COMMIT"):
            self.assertIn("authors: its container has rules, triggers for it, which were not run",
                          self.command("query", "-o", "mode=rw", "library", sql).stderr)
