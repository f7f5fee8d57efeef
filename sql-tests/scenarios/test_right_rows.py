"""Ways in which a query could lose rows, or read the wrong file or column, without a word."""
import os
import sqlite3
from pathlib import Path

from fixtures.generators import dbf

from . import host_functions
from .support import Scenario, write_numbered

PEOPLE = [["1", "Ann", "20200101", "T"], ["2", "bob", "", "2"], ["3", "ÉCOLE", "", "F"],
          ["4", "a_b", "19990101", "T"], ["5", "Inf", "", "T"]]


class Filters(Scenario):
    def setUp(self):
        super().setUp()
        fields = [dbf.Field("id", "N", 4), dbf.Field("a", "C", 8), dbf.Field("born", "D", 8),
                  dbf.Field("l", "L", 1)]
        Path("t.dbf").write_bytes(dbf.table(fields, PEOPLE, language=3, encoding="cp1252"))
        self.open("t.dbf")
        self.db.executescript("CREATE TABLE o(id INTEGER); INSERT INTO o VALUES (1), (2)")

    def ids(self, where):
        return [row[0] for row in self.rows(f"SELECT id FROM t WHERE {where}")]

    def test_on_clause_of_a_left_join_keeps_the_left_rows(self):
        self.open("t*.dbf", name="p")
        for number, (table, test) in enumerate([
                ("t", "born IS NOT NULL"), ("t", "a LIKE 'A%'"), ("t", "a GLOB 'A*'"),
                ("p", "_file <> 't.dbf'"), ("p", "_file LIKE 'x%'")]):
            join = f"SELECT t.id FROM {table} t LEFT JOIN o ON o.id = t.id AND t.{test}"
            self.assertEqual(len(self.rows(join)), 5, join)
            # Only the view's text shows that there is an outer join.
            for schema in ("main", "temp"):
                self.db.execute(f"CREATE VIEW {schema}.v{number} AS {join}")
                self.assertEqual(len(self.rows(f"SELECT * FROM v{number}")), 5, join)
                self.db.execute(f"DROP VIEW v{number}")

    def test_own_nocase(self):
        self.assertEqual(self.ids("a = 'école' COLLATE NOCASE"), [])
        self.db.create_collation("NOCASE", host_functions.casefolded)
        for _ in ("scan", "index"):
            self.assertEqual(self.ids("a = 'école' COLLATE NOCASE"), [3])

    def test_own_like_and_glob(self):
        self.assertEqual(self.ids("a GLOB 'ann*'"), [])
        host_functions.install(self.db)
        self.assertEqual(self.ids(r"a LIKE 'a\_b'"), [4])
        self.assertEqual(self.ids("a GLOB 'ann*'"), [1])

    def test_own_collation_behind_in_and_or(self):
        self.db.create_collation("mine", host_functions.casefolded)
        self.assertEqual(self.ids("a IN (SELECT 'école' COLLATE mine)"), [3])
        self.assertEqual(self.ids("a = 'école' COLLATE mine OR a = 'BOB' COLLATE mine"), [2, 3])
        self.db.execute("CREATE VIEW v AS SELECT id FROM t WHERE a IN (SELECT 'école' COLLATE \"mine\")")
        self.assertEqual(self.rows("SELECT * FROM v"), [(3,)])

    def test_an_authorizer_that_hides_the_answers_loses_no_rows(self):
        host_functions.install(self.db)
        self.db.set_authorizer(lambda action, table, *_: sqlite3.SQLITE_DENY
                               if action == sqlite3.SQLITE_PRAGMA or table == "sqlite_master" else 0)
        self.assertEqual(self.ids("a GLOB 'ann*' AND a IN ('ANN' COLLATE letters, 'Ann')"), [1])

    def test_cells_of_another_type(self):
        for _ in ("scan", "index"):
            self.assertEqual(self.ids("l = 2"), [2])
            self.assertEqual(self.ids("a = 9e999"), [5])

    def test_a_plain_host_keeps_its_filters(self):
        """A file that is skipped cannot fail the query."""
        Path("t2.dbf").write_text("broken")
        self.open("t*.dbf")
        self.db.create_collation("unused", host_functions.casefolded)
        tests = ["<> 't2.dbf'", "IS 'T.DBF' COLLATE NOCASE"]
        if not self.value("SELECT sqlite_compileoption_used('ENABLE_ICU')"):
            tests += ["LIKE '%t.dbf'", "GLOB '?.dbf'"]
        for test in tests + ["IN ('t.dbf', 'x')"] * (sqlite3.sqlite_version_info >= (3, 38)):
            self.assertEqual(len(self.ids("_file " + test)), 5)

    def test_or_across_two_paths_of_a_listing(self):
        write_numbered("u.dbf", 0, 0)
        self.assertEqual(sorted(self.rows(
            "SELECT table_name FROM legacy_columns WHERE (source = 't.dbf' AND name = 'id') "
            "OR (source = 'u.dbf' AND name = 'id') OR (source = 'u.dbf' AND position = 1)")),
            [("t",), ("u",)])
        self.assertEqual(self.rows("SELECT rowid FROM legacy_columns('u.dbf')"), [(1,), (2,)])


class Patterns(Scenario):
    def test_every_part_ignores_case(self):
        for number, path in enumerate(["Data/2019/SALES.DBF", "Data/2020/sales.dbf", "Data/2020/Sales.dbf"]):
            write_numbered(path, number, 1)
        self.open("data/*/sales.dbf")
        self.assertEqual(self.value("SELECT count(*) FROM t"), 3)

    def test_a_file_that_changes_during_a_join_gives_rows_or_an_error(self):
        fields = [dbf.Field("id", "N", 9), *(dbf.Field(f"c{n}", "C", 4) for n in range(80))]

        def write(part, count):
            Path(f"p{part}.dbf").write_bytes(dbf.table(
                fields, [[str(part * 100 + n)] * len(fields) for n in range(count)], language=3))

        self.db.executescript("""
            CREATE TABLE k(i INTEGER);
            CREATE VIEW j AS SELECT i, c70 AS seventy, c79 FROM k LEFT JOIN t ON id = i""")
        self.db.executemany("INSERT INTO k VALUES (?)", [[n] for n in range(300)])
        for change in (lambda: write(2, 101), lambda: write(2, 3), Path("p2.dbf").unlink,
                       lambda: Path("p2.dbf").write_bytes(b"no table")):
            for part in range(3):
                write(part, 100)
            self.open("p*.dbf")
            rows = self.db.execute("SELECT seventy, c79 FROM j")
            found = rows.fetchmany(20)
            change()
            try:
                self.assertEqual(found + rows.fetchall(), [(str(n), str(n)) for n in range(300)])
            except sqlite3.OperationalError as error:
                self.assertIn("p2.dbf", str(error))

    def test_a_folder_that_cannot_be_read_is_an_error(self):
        write_numbered("2019/sales.dbf", 0, 1)
        write_numbered("2020/sales.dbf", 1, 1)
        os.chmod(".", 0o755)
        self.addCleanup(os.chmod, os.path.abspath("2020"), 0o755)
        for mode in (0, 0o444, 0o111):
            os.chmod("2020", mode)
            for pattern in ("*/sales.dbf", "20??/*.dbf"):
                done = self.in_new_process(f"""
                    import os
                    db = connect()
                    os.getuid() or os.setuid(65534)
                    db.execute("CREATE VIRTUAL TABLE t USING dbf('{pattern}')")""")
                self.assertRegex(done.stderr, "cannot (list|look at) .*2020")


class SameFile(Scenario):
    def setUp(self):
        super().setUp()
        self.home = os.getcwd()
        self.db = self.connect("app.sqlite")
        self.db.execute("CREATE TABLE notes(x)")
        for year in (2019, 2020):
            write_numbered(f"{year}/sales.dbf", year, 1)

    def create_in(self, year, name="t"):
        os.chdir(f"{self.home}/{year}")
        self.open("sales.dbf", "mode=rw", name=name)

    def test_after_chdir_and_every_kind_of_reconnection(self):
        self.create_in(2019)
        self.create_in(2020, "later")
        untouched = Path("sales.dbf").read_bytes()
        for sql in ("ALTER TABLE notes ADD COLUMN y", "VACUUM", "BEGIN; CREATE TABLE x(y); ROLLBACK",
                    "ALTER TABLE t RENAME TO u; VACUUM; ALTER TABLE u RENAME TO t"):
            self.db.executescript(sql)
            self.db.execute("UPDATE t SET name = ?", [sql[:20]])
            self.assertEqual(self.rows("SELECT t.id, later.id FROM t, later"), [(2019, 2020)], sql)
        self.connect(self.home + "/app.sqlite").execute("CREATE TABLE theirs(x)")
        self.assertEqual(self.value("SELECT id FROM t"), 2019)
        self.assertEqual(Path("sales.dbf").read_bytes(), untouched)

    def test_a_table_that_a_transaction_replaces(self):
        for ending, year in [("COMMIT", 2020), ("ROLLBACK", 2019), ("ROLLBACK TO s; COMMIT", None)]:
            self.create_in(2019)
            self.db.execute("SAVEPOINT s")
            self.create_in(2020)
            for sql in [*ending.split(";"), "VACUUM"]:
                self.db.execute(sql)
            if year:
                self.assertEqual(self.value("SELECT id FROM t"), year)
            else:
                self.assertRaisesRegex(sqlite3.OperationalError, "meant both", self.rows, "SELECT * FROM t")

    def test_a_changed_layout_under_a_shared_cache(self):
        if self.value("SELECT sqlite_compileoption_used('OMIT_SHARED_CACHE')"):
            self.skipTest("this SQLite has no shared cache")

        def write(*names):
            Path("t.dbf").write_bytes(dbf.table([dbf.Field(name, "N", 5) for name in names],
                                                [[str(len(name)) for name in names]]))

        write("price", "cost")
        first = self.connect("file:shared.sqlite?cache=shared")
        first.execute("CREATE VIRTUAL TABLE t USING dbf('t.dbf')")
        for names in (["cost", "price"], ["price"], ["price", "cost", "more"]):
            write(*names)
            self.assertRaisesRegex(sqlite3.OperationalError, "layout has changed",
                                   self.connect("file:shared.sqlite?cache=shared").execute,
                                   "SELECT cost FROM t")
        write("price", "cost")
        self.assertEqual(self.connect("file:shared.sqlite?cache=shared").execute(
            "SELECT cost FROM t").fetchall(), [(4,)])
