"""CSV as a source, and DBF as a target."""
import datetime
import importlib.util
import json
import shutil
import sqlite3
import subprocess
from pathlib import Path

from fixtures.generators import dbf

from .support import Scenario, needs

CLEAN = '''name,zip,price,born,ok,note
Łódź,01067,1234.50,1999-12-24,true,"a, b; ""c""
d"
Żółć gęślą jaźń,10115,-3.25,2001-03-04,false,
'''
GERMAN = '''name;zip;price;born;ok;note
Łódź;01067;1.234,50;24.12.1999;TRUE;"a, b; ""c""
d"
Żółć gęślą jaźń;10115;3,25-;4.3.2001;FALSE;
'''
AMERICAN = '''name\tzip\tprice\tborn\tok\tnote
Łódź\t01067\t1,234.50\t12/24/1999\tTrue\t"a, b; ""c""
d"
Żółć gęślą jaźń\t10115\t(3.25)\t3/4/2001\tFalse\t
'''


class Reading(Scenario):
    def read(self, text, options=""):
        Path("t.csv").write_bytes(text.encode() if isinstance(text, str) else text)
        self.open("t.csv", options, "legacy_csv")
        return self.rows("SELECT * FROM t")

    def test_the_variants_of_a_clean_file_give_the_same_dbf(self):
        variants = [CLEAN.encode(), GERMAN.encode("cp1250"), AMERICAN.encode("utf-16"),
                    CLEAN.encode("utf-8-sig"),
                    GERMAN.encode("utf-16-be"), ("sep=;\r\n" + GERMAN + "\x1a").encode(),
                    ("Customers;;;;;\n;;;;;\n" + GERMAN + ";;;;;\n\n").encode(),
                    ("Printed,today\n\n" + CLEAN).encode(), CLEAN.rstrip("\n").encode()]
        written = set()
        for variant in variants:
            Path("in.csv").write_bytes(variant)
            self.command("convert", "in.csv", "out.dbf", "--force")
            written.add(Path("out.dbf").read_bytes()[4:])
        self.assertEqual(len(written), 1)
        self.open("out.dbf")
        self.assertEqual(self.rows("SELECT * FROM t LIMIT 1"),
                         [("Łódź", "01067", 1234.5, "1999-12-24", 1, 'a, b; "c"\nd')])

    def test_the_whole_column_decides(self):
        for values, expected in [
                (["1.234", "1.5"], [1.234, 1.5]), (["1.234", "1,5"], [1234, 1.5]), (["0.125"], [0.125]),
                (["1 234", "7"], [1234, 7]), (["7", "007"], ["7", "007"]), (["+4930123"], ["+4930123"]),
                (["12E3"], ["12E3"]), (["1.5E+3"], [1500]), (["1" * 19], ["1" * 19]),
                (["03/04/1999", "13/04/1999"], ["1999-04-03", "1999-04-13"]),
                (["03.04.1999"], ["1999-04-03"]), (["192.168.100.200"], ["192.168.100.200"]),
                (["555 123 456"], ["555 123 456"]),
                (["24-Dec-1999", "Jan 2, 2000"], ["1999-12-24", "2000-01-02"]), (["24.12.99"], ["24.12.99"]),
                (["31.02.1999"], ["31.02.1999"]), (["9:30", "1:05:07 PM"], ["09:30:00", "13:05:07"]),
                (["1999-12-24T09:30", "2000-01-02"], ["1999-12-24 09:30:00", "2000-01-02 00:00:00"])]:
            self.assertEqual([row[1]
                              for row in self.read("k;v\n" + "".join(f"a;{each}\n" for each in values))],
                             expected)

    def test_what_is_ambiguous_names_its_line_and_the_flag(self):
        for value, flag, given, expected in [("1.234", "--decimal", ",", 1234),
                                             ("1.234", "--decimal", ".", 1.234),
                                             ("03/04/1999", "--date-order", "mdy", "1999-03-04")]:
            Path("t.csv").write_text(f"k;v\n\na;{value}\n")
            told = self.command("convert", "t.csv", "-", "--to", "jsonl", status=1).stderr
            self.assertRegex(told, f"line 3: {value} in column v .*{flag}")
            done = self.command("convert", "t.csv", "-", "--to", "jsonl", flag, given)
            self.assertEqual(json.loads(done.stdout)["v"], expected)

    def test_a_ragged_row_or_an_open_quote_is_an_error_with_its_line(self):
        for text, words in [('a,b\n"x\ny",2\n3\n', "line 4 has 1 field"),
                            ("a,b\n1,2\n1,2,5\n", "line 3 has 3"),
                            ("a,b,c\n1,2,3\n1,2,5,\n", "line 3 has 4"),
                            ('a,b\n1,"x\n2,y\n', "line 2: a quote"),
                            ('a,b\n1,"x\n2,"y"\n', "line 2: a quote"),
                            ("a,b\n1,x" + " " * 40 + "\0\n", "NUL")]:
            with self.assertRaisesRegex(sqlite3.Error, words):
                self.read(text)

    def test_what_is_left_out_or_stays_text_is_named(self):
        for text, words in [("Sales\na;b\n1;2\n", "line 1 is taken for a title"), ("1;2\n3;4\n", "header=no"),
                            ("a;b\nx;1\ny;2\nz;n/a\n", "'n/a' in line 4"), ("a;b\nx;$5\n", "'$5' in line 2")]:
            Path("t.csv").write_text(text)
            self.assertIn(words, self.command("t.csv").stderr)
        self.assertEqual(self.read("1;2\n3;4\n", "header=no"), [(1, 2), (3, 4)])
        self.assertEqual(self.read("v\n1,5\n2,25\n"), [(1.5,), (2.25,)])

    def test_a_header_is_no_title_and_the_user_has_the_last_word(self):
        self.assertEqual(self.read("Name,Amount,\n,,\nAnna,5,x\n"), [("Anna", 5, "x")])
        self.assertEqual(self.read("Name\nSmith, John\nDoe, Jane\n"), [("Smith, John",), ("Doe, Jane",)])
        self.assertEqual(self.read('5" nails;x\nk;n;m\na;1.234;1,5\n', "first_line=2, as_text='n'"),
                         [("a", "1.234", 1.5)])

    def test_rows_are_found_in_any_order_and_a_folder_passes_csv_over(self):
        self.read("n,text\n" + "".join(f'{n},"line\n{n}"\n' for n in range(1, 301)))
        self.assertEqual(self.rows("SELECT text FROM t WHERE rowid IN (1, 64, 65, 300) ORDER BY rowid DESC"),
                         [(f"line\n{n}",) for n in (300, 65, 64, 1)])
        self.assertEqual(self.rows("SELECT role FROM legacy_files('.')"), [("other",)])


class WritingDbf(Scenario):
    @needs(importlib.util.find_spec("dbfread") and shutil.which("ogr2ogr"), "dbfread and GDAL")
    def test_others_read_it(self):
        import dbfread
        Path("in.csv").write_text(GERMAN)
        self.command("convert", "in.csv", "out.dbf")
        self.assertEqual(list(next(iter(dbfread.DBF("out.dbf"))).values())[:5],
                         ["Łódź", "01067", 1234.5, datetime.date(1999, 12, 24), True])
        Path("in.csv").write_text(GERMAN + "Москва;1;1;;;\n")
        self.command("convert", "in.csv", "mixed.dbf")
        for name in ("out.dbf", "mixed.dbf"):
            seen = json.loads(subprocess.check_output(["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", name]))
            self.assertEqual(list(seen["features"][0]["properties"].values())[:4],
                             ["Łódź", "01067", 1234.5, "1999-12-24"])

    def test_changes_are_reported_and_old_companions_go_with_their_table(self):
        Path("in.csv").write_text("customer number,story\n1," + "Яé" * 200)
        told = self.command("convert", "in.csv", "out.dbf").stderr
        self.assertRegex(told, "(?s)customer number is named customer_n.*story is a memo.*GDAL.*utf-8")
        Path("in.csv").write_text("a\né\n")
        self.command("convert", "in.csv", "out.dbf", status=2)
        self.command("convert", "in.csv", "out.dbf", "--force")
        self.assertEqual(sorted(path.name for path in Path().iterdir()), ["in.csv", "out.dbf"])
        Path("OUT.CDX").touch()
        self.assertIn("OUT.CDX", self.command("convert", "in.csv", "out.dbf", "--force", status=2).stderr)
        self.assertIn("row 1",
                      self.command("convert", "in.csv", "b.dbf", "--to-encoding", "cp866", status=1).stderr)
        self.assertFalse(Path("b.dbf").exists())

    def test_numbers_stay_numbers_and_lost_digits_are_reported(self):
        Path("gis.dbf").write_bytes(dbf.table([dbf.Field("AREA_", "F", 19, 11)], [["1.23132635370e+010"]]))
        self.assertEqual(self.command("convert", "gis.dbf", "copy.dbf").stderr, "")
        self.assertEqual(self.command("copy.dbf").stdout, "AREA_\r\n12313263537.0\r\n")
        self.command("convert", "gis.dbf", "u.dbf", "--query", "SELECT * FROM gis UNION ALL SELECT '007'")
        self.assertIn("007", self.command("u.dbf").stdout)
        Path("k.csv").write_text("Größe,État\n01067,1234567890123456.78\n")
        told = self.command("convert", "k.csv", "k.dbf", "--query", "SELECT * FROM k").stderr
        self.assertRegex(told, "(?s)15 digits.*named Grosse.*named Etat")
        self.assertIn("2 values",
                      self.command("convert", "k.csv", "n.dbf", "--columns", "A N(5), B N(18)").stderr)

    def test_every_format_is_a_source(self):
        self.copy_fixtures()
        self.command("convert", "shop/orders.dat", "from.sqlite")
        before = Path("from.sqlite").read_bytes()
        for number, source in enumerate(["shop/orders.dat", "from.sqlite", "paradox/russian.db",
                                         "dbf/vfp.dbf",
                                         "palmdb/list.pdb", "fdb/chain.fdb"]):
            self.command("convert", source, f"{number}.dbf", "--dialect", "vfp")
            self.assertEqual(self.command(f"{number}.dbf").stdout.count("\r\n"),
                             self.command(source).stdout.count("\r\n"))
        self.command("convert", "dbisam/types.dat", "types.dbf")
        self.assertIn(("Exact", "N"), self.rows("SELECT name, native_type FROM legacy_columns('types.dbf')"))
        self.command("query", "from.sqlite", "DELETE FROM orders", status=1)
        self.assertEqual(Path("from.sqlite").read_bytes(), before)
