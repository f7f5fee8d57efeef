"""An application arrives in each database with its structure, and the load proves itself."""
import html
import math
import random
import re
import shutil
import struct
from pathlib import Path

from fixtures.generators import dbf
from fixtures.generators.container import Container

from . import migrating, servers
from .servers import LoadFailed
from .support import PROJECT, Scenario, needs

AWKWARD = ["'; DROP TABLE x; --", "\\. \\ \\q", "a\r\nb\x1a", ":name $$ `x` \"y\"", "<b>é</b>",
           "x\ndelimiter x"]


def write_table(path, fields, rows, **options):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_bytes(dbf.table([dbf.Field(*field) for field in fields], rows,
                                     **{"language": 3, "encoding": "cp1252"} | options))


def copy_samples(*names):
    for name in names:
        shutil.copytree(PROJECT / "fixtures" / name, f"app/{name}")


class AnyDatabase:
    def value_of(self, sql):
        return self.server.run(sql)[0][0]

    def test_keys_relations_defaults_and_counters_work(self):
        copy_samples("library")
        warnings = self.migrate("app", "--structure", "--verify")
        self.assert_same_cells("app")
        self.assertIn("default of column loan_number is not carried over: newid('loans')", warnings)
        self.assertEqual((self.server.count("PRIMARY KEY"), self.server.count("FOREIGN KEY")), (3, 2))
        self.server.run("INSERT INTO books(author_id) VALUES (2)")
        self.assertEqual(self.server.run("SELECT book_id, title FROM books WHERE price = 5"),
                         [["8", "Untitled"]])
        self.server.run("INSERT INTO loans(book_id, loan_number) VALUES (8, 1)")
        self.assertEqual(
            self.value_of("SELECT count(*) FROM loans WHERE lent_on > '2020-01-01' AND NOT returned"),
            "1")
        for wrong in ["INSERT INTO books(author_id) VALUES (9)", "DELETE FROM authors",
                      "INSERT INTO loans(book_id, loan_number) VALUES (8, 1)",
                      "UPDATE books SET title = NULL"]:
            self.assertRaises(LoadFailed, self.server.run, wrong)
        self.server.run("DELETE FROM books WHERE book_id = 1")
        self.assertEqual(self.value_of("SELECT count(*) FROM loans"), "2")

    def test_what_the_rows_break_is_weakened_and_told(self):
        copy_samples("declared")
        warnings = self.migrate("app", "--structure", "--verify", "--lower")
        self.assert_same_cells("app")
        for words in ["(Bill #) is only unique: it is blank in 1 row: record 2", "Desc becomes desc_"
                      if self.server.kind != "sqlite" else "Bill # becomes bill",
                      "no parent for 1 row: record 3 (7.0)"]:
            self.assertIn(words, warnings)
        self.assertRaises(LoadFailed, self.server.run, "INSERT INTO bills(bill, client) VALUES (9, 7)")
        self.server.run("INSERT INTO parts(code) VALUES ('p2')")
        self.assertEqual(self.value_of("SELECT max(serial) FROM parts"), "7")

    def test_keys_that_the_user_gives_are_tried_as_the_database_compares(self):
        write_table("app/p.dbf", [("CODE", "C", 5), ("N", "N", 6, 2)],
                    [["jose", "1"], ["José", "1.00"], ["JOSE", "2"]])
        write_table("app/c.dbf", [("CODE", "C", 9), ("N", "N", 3), ("D", "D", 8)], [["JOSE", "2", ""]])
        warnings = self.migrate("app", "--structure", "--verify", "--key", "p=code", "--relation",
                                "c.code=p.code",
                                "--relation", "c.n=p.n", "--relation", "c.d=p.code")
        self.assertEqual((self.server.count("PRIMARY KEY"), self.server.count("FOREIGN KEY")), (1, 1))
        self.assertIn("repeats in 1 row: record 2 (1.00)", warnings)
        self.assertIn("the types of its two ends differ", warnings)

    def test_every_kind_of_value_arrives(self):
        copy_samples("shop", "palmdb", "paradox", "organizer", "monthly")
        for name in ["dbisam/types.dat", "dbisam/types.blb", "fdb/game.fdb", "dbf/vfp.dbf", "dbf/vfp.fpt"]:
            shutil.copy(PROJECT / "fixtures" / name, "app")
        Path("app/organizer/address.pdb").unlink()  # it is damaged
        pick = random.Random(1)
        reals = [0.0, -0.0, 8.0, 5e-324, 1.7976931348623157e308, math.nextafter(2.0**60, 0), 0.1,
                 *(struct.unpack("d", struct.pack("Q", pick.randrange(0x7FF << 52)))[0] for _ in range(200))]
        write_table("app/reals.dbf", [("R", "B", 8)],
                    [[dbf.double(pick.choice([1, -1]) * each)] for each in reals],
                    version=0x30)
        write_table("app/odd.dbf",
                    [("LONG", "N", 22, 2), ("HUGE", "F", 19, 11), ("MORE", "N", 8, 1), ("BORN", "D", 8),
                     ("INF", "B", 8), ("BIG", "N", 20)],
                    [["1234567890123456789.01", "1.5e+080", "0.12345", "24/01/20", dbf.double(math.inf),
                      "9" * 18],
                     ["-.5", "2e-005", "12345678", "00010101", dbf.double(1), "-007"]], version=0x30)
        for flags in (["--lower"], []):
            self.server.new_database()
            self.migrate("app", "--structure", "--verify", *flags)
        self.assert_same_cells("app")

    def test_text_from_files_stays_text(self):
        box = Container()
        table = box.add("Table", "t'`\"; --", path="t.dbf", comment="".join(AWKWARD))
        for number, text in enumerate(AWKWARD):
            box.add("Field", f"f{number}{text}", table, comment=text, default=f"[{text}]", rule=text)
        box.add("Field", "memo", table, default="[it's]")
        write_table("app/t.dbf", [*((f"F{n}", "C", 30) for n in range(len(AWKWARD))), ("MEMO", "M", 4)],
                    [[*AWKWARD, bytes(4)]], version=0x30, backlink=b"box.dbc")
        for name, content in (box.files("app/box") | {"app/t.fpt": dbf.Memos("fpt", 64).file()}).items():
            Path(name).write_bytes(content)
        self.migrate("app", "--structure", "--verify", "--report", "report.html")
        self.assert_same_cells("app")
        name = "t'`\"; --"
        self.server.run(f"INSERT INTO {self.server.quoted(name)} "
                        + ("VALUES ()" if self.server.kind == "mysql" else "DEFAULT VALUES"))
        self.assertIn([text.encode() for text in [*AWKWARD, "it's"]], self.server.cells(name))
        self.assertNotIn("<b>", Path("report.html").read_text())

    def test_wide_tables_load(self):
        for name, count, width in [("a", 70, 254), ("b", 255, 10), ("c", 45, 50)]:
            write_table(f"app/{name}.dbf", [(f"F{n}", "C", width) for n in range(count)],
                        [["é" * width] * count])
        self.migrate("app", "--structure", "--verify", "--key", "a=f0,f1,f2,f3", "--key", "b=f1", "--key",
                     "c=f3")
        self.assert_same_cells("app")

    def test_the_reports_check_notices_one_changed_cell(self):
        copy_samples("library")
        self.migrate("app", "--structure", "--report", "report.html")
        page = Path("report.html").read_text()
        for words in ["library.dct", "book_id goes on from 8", "SELECT * FROM dbo.orders", "is now enforced"]:
            self.assertIn(words, page)
        checks = html.unescape(re.search('<pre id="check">(.*)</pre>', page, re.S)[1]).split(";\n")[:-1]

        def verdicts():
            return [verdict for check in checks
                    for verdict, in self.server.run(check) if "differs" in verdict]

        self.assertEqual(verdicts(), [])
        self.server.run("UPDATE books SET price = 8.51 WHERE book_id = 1")
        self.server.run("DELETE FROM loans WHERE book_id = 3")
        self.assertEqual(verdicts(), ["table books differs from the files in column price",
                                      "table loans differs from the files in its number of rows"])


class AnyServer(AnyDatabase):
    def test_one_changed_cell_fails_the_load(self):
        copy_samples("library")
        for flags in (["--structure"], []):
            self.convert("app", "--verify", *flags)
            script = Path("out").read_bytes()
            for old, new in [(b"Emma", b"Emmy"), (b"6.25", b"6.26"), (b"1999-02-15", b"1999-02-14")]:
                self.server.new_database()
                self.assertRaisesRegex(LoadFailed, "differs from the files in column", self.server.run,
                                       script.replace(old, new))
                self.assertTrue(not self.server.columns("authors") or not self.server.cells("authors"))

    def test_loading_some_tables_again_harms_no_other(self):
        write_table("app/P Q.dbf", [("ID", "N", 4)], [["1"], ["2"]])
        write_table("app/p_q.dbf", [("PID", "N", 12)], [["1"]])
        flags = ["app", "--structure", "--lower", "--key", "P Q=id", "--relation", "p_q.pid=P Q.id"]
        self.migrate(*flags)
        for way in ("replace", "refill"):
            self.migrate(*flags, "--table", "P Q", "--if-exists", way)
            self.server.run("INSERT INTO p_q VALUES (2)")
        self.assertRaises(LoadFailed, self.migrate, *flags[:3], "--table", "P Q", "--if-exists", "replace")
        self.assertEqual([len(self.server.cells(name)) for name in ("p_q", "p_q_2")], [3, 2])

    def test_refilling_does_not_round(self):
        write_table("app/t.dbf", [("P", "N", 8, 2)], [["1.25"]])
        self.migrate("app", "--structure")
        write_table("app/t.dbf", [("P", "N", 8, 3)], [["1.255"]])
        self.assertRaisesRegex(LoadFailed, "differs", self.migrate, "app", "--if-exists", "refill")

    def test_loading_again_among_foreign_keys(self):
        copy_samples("library")
        self.migrate("app", "--structure", "--if-exists", "refill")
        self.assertRaisesRegex(LoadFailed, "exists", self.migrate, "app", "--structure")
        self.server.run("INSERT INTO loans(book_id, loan_number) VALUES (2, 1)")
        for flags in (["replace", "--structure"], ["refill", "--structure"], ["refill"]):
            self.server.run("INSERT INTO books(author_id) VALUES (1), (1)")
            self.migrate("app", "--verify", "--exclude", "L*", "--if-exists", *flags)
            self.assertEqual((self.value_of("SELECT count(*) FROM loans"), self.server.count("FOREIGN KEY")),
                             ("4", 2))
            self.server.run("INSERT INTO books(author_id) VALUES (1)")
            self.assertEqual(self.server.run("SELECT count(*), max(book_id) FROM books"), [["5", "8"]])
        for way in ("replace", "refill"):
            self.migrate("app", "--verify", "--structure", "--if-exists", way)
            self.assert_same_cells("app")
            self.assertEqual(self.server.count("FOREIGN KEY"), 2)


class InSqlite(AnyDatabase, migrating.Migrating):
    server_class = servers.Sqlite


@needs(servers.MARIADB, "MariaDB")
class InMysql(AnyServer, migrating.Migrating):
    server_class = servers.Mysql


@needs(servers.POSTGRES, "PostgreSQL")
class InPostgres(AnyServer, migrating.Migrating):
    server_class = servers.Postgres

    def test_a_schema_keeps_other_tables_out_of_reach(self):
        copy_samples("library")
        self.server.run("CREATE TABLE books(mine int)")
        for _ in range(2):
            self.migrate("app", "--structure", "--verify", "--schema", "Old app", "--if-exists", "replace")
        self.assertEqual(self.server.columns("books"), ["mine"])
        self.assertEqual(self.value_of('SELECT count(*) FROM "Old app".books'), "4")


class Flags(Scenario):
    def setUp(self):
        super().setUp()
        copy_samples("library", "declared")

    def test_a_pipe_gets_what_a_file_would(self):
        for kind in ("postgres", "mysql", "csv"):
            self.command("convert", "app", kind, "--to", kind, "--table", "BOOK?")
            self.assertEqual(self.command("convert", "app", "-", "--to", kind, "--table", "books").stdout,
                             Path(kind).read_bytes().decode())

    def test_lower_names_in_other_outputs(self):
        write_table("app/Año 2.dbf", [("A B", "C", 1), ("A_B", "C", 1), ("1ST", "C", 1), ("#", "C", 1)], [])
        self.assertIn("A B becomes a_b_2", self.command("convert", "app", "out/", "--lower").stderr)
        self.assertEqual(Path("out/año_2.csv").read_text(), "a_b_2,a_b,_1st,column_\n")

    def test_wrong_calls_write_nothing(self):
        for words in (["x.csv", "--structure"], ["x.db", "--schema", "s"], ["x.db", "--if-exists", "refill"],
                      ["-"], ["-", "--to", "sqlite"], ["x.sql", "--to", "oracle"],
                      ["x.sql", "--key", "books=title"],
                      ["x.sql", "--if-exists", "merge"], ["x.sql", "--table", "none"],
                      ["x/", "--to", "mysql"],
                      ["x.sql", "--report", "x.sql"],
                      ["x.sql", "--force", "--report", "app/library/books.dbf"]):
            self.command("convert", "app", *words, status=2)
            self.assertEqual([path.name for path in Path().iterdir()], ["app"])
