"""Keys, relations, defaults and code, in the listings and in `describe`."""
import json
import shutil
import struct
from pathlib import Path

from fixtures.generators import dbf, dbf_index
from fixtures.generators.container import Container
from fixtures.generators.dbf_index import Tag

from .support import PROJECT, Scenario, bytes_read

FIELDS = [dbf.Field("A", "C", 4), dbf.Field("B", "C", 4), dbf.Field("N", "N", 4), dbf.Field("D", "D", 8),
          dbf.Field("LONGER_NAM", "C", 2)]


class Structure(Scenario):
    def setUp(self):
        super().setUp()
        for name in ("library", "declared"):
            shutil.copytree(PROJECT / "fixtures" / name, name)

    def test_a_container(self):
        self.assertEqual(self.rows("SELECT table_name, name, kind, columns FROM legacy_indexes('library')"), [
            ("authors", "AUTHOR_ID", "primary", '["author_id"]'), ("authors", "NAME", "index", '["name"]'),
            ("books", "AUTHOR_ID", "index", '["author_id"]'), ("books", "BOOK_ID", "primary", '["book_id"]'),
            ("loans", "LOAN", "primary", '["book_id","loan_number"]')])
        relations = [("books", '["author_id"]', "authors", '["author_id"]', "cascade", "restrict", 1),
                     ("loans", '["book_id"]', "books", '["book_id"]', "cascade", "cascade", 0)]
        self.assertEqual(self.rows("SELECT * FROM legacy_relations('library')"), relations)
        self.assertEqual(self.rows("SELECT * FROM legacy_relations('library/books.dbf')"), relations[:1])
        self.assertEqual(self.rows("SELECT name, rows, comment FROM legacy_tables('library') LIMIT 2"),
                         [("authors", 3, "Who wrote the books"), ("books", 4, None)])
        self.assertEqual(self.rows("SELECT name, message NOT NULL FROM legacy_code('library') "
                                   "WHERE table_name IS NULL"),
                         [("out_now", 0), ("on_order", 1), ("library", 0)])
        self.assertEqual(self.rows("SELECT * FROM legacy_check('library')"), [])

    def test_a_copy_of_the_container_doubles_nothing(self):
        before = self.rows("SELECT * FROM legacy_code('library')")
        for ending in ("dbc", "dct"):
            shutil.copy(f"library/library.{ending}", f"library/backup.{ending}")
        self.assertEqual(self.value("SELECT count(*) FROM legacy_tables('library')"), 3)
        self.assertEqual(self.rows("SELECT * FROM legacy_code('library')"), before)

    def test_a_container_that_lies_elsewhere(self):
        before = [self.rows(f"SELECT * FROM legacy_{name}('library')") for name in ("relations", "code")]
        for ending in ("dbc", "dct"):
            shutil.move(f"library/library.{ending}", ".")
        self.assertEqual([self.rows(f"SELECT * FROM legacy_{name}('library', 'container=library.dbc')")
                          for name in ("relations", "code")], before)

    def test_a_parent_that_is_not_chosen_is_still_looked_at(self):
        text = self.command("describe", "library", "--table", "books", "--relation",
                            "books.price=authors.author_id").stdout
        self.assertIn("no parent for 4 rows", text)

    def test_a_password_is_never_shown(self):
        self.assertIn(b"swordfish", Path("library/library.dct").read_bytes())
        shown = str(self.rows("SELECT * FROM legacy_code('library')"))
        shown += self.command("describe", "library", "--json").stdout
        self.assertIn("dbo.orders", shown)
        self.assertNotIn("swordfish", shown)

    def test_the_other_formats(self):
        self.assertEqual(self.rows("SELECT table_name, name, kind, columns, filter, descending, ignores_case "
                                   "FROM legacy_indexes('declared')"), [
            ("bills", None, "primary", '["Bill #"]', None, 0, 0),
            ("clients", None, "primary", '["No"]', None, 0, 0),
            ("clients", "ByPlace", "unique", '["Town","Name"]', None, 1, 1),
            ("parts", None, "primary", '["Code"]', None, 0, 0),
            ("parts", "BySerial", "index", '["Serial","Code"]', None, 0, 0),
            ("staff", "STAFF ID", "primary", '["Staff ID"]', None, 0, 0),
            ("staff", "BOSS", "index", '["Boss"]', None, 0, 0),
            ("staff", "NAME", "index", '["Last Name"]', "Boss > 0", 1, 1)])
        self.assertEqual(self.rows("SELECT * FROM legacy_relations('declared')"), [
            ("bills", '["Client"]', "clients", '["No"]', "cascade", "restrict", 1),
            ("staff", '["Boss"]', "staff", '["Staff ID"]', "restrict", "cascade", 1)])
        self.assertEqual(self.rows("SELECT column_name, kind, code FROM legacy_code('declared')"), [
            ("Client", "lookup", "clients.db"), ("Desc", "default", "A-0"), ("Desc", "picture", "&-#"),
            ("Rate", "minimum", 0), ("Rate", "maximum", 100), ("Rate", "default", 20),
            ("Last Name", "default", "new")])
        self.assertEqual(
            self.rows("SELECT name, not_null, next_value, comment FROM legacy_columns('declared') "
                      "WHERE not_null OR next_value"),
            [("Client", 1, None, None), ("No", 0, 10, None), ("Code", 1, None, "As printed"),
             ("Serial", 0, 7, None), ("Staff ID", 1, None, None)])

    def test_a_palm_files_views(self):
        path = str(PROJECT / "fixtures/palmdb/types.pdb")
        views = self.rows("SELECT name, code FROM legacy_code(?) WHERE kind = 'view'", path)
        self.assertTrue(views)
        for name, columns in views:
            self.open(path, f"view='{name}'", "palmdb")
            self.assertEqual(json.loads(columns), [row[1] for row in self.rows("PRAGMA table_info(t)")])

    def test_what_a_key_amounts_to(self):
        keys = {"a": ("A", 0), "t->a + FIELD->b": ("A B", 0), "uppe(a+b)": ("A B", 1),
                "UPPER(a)+b": ("A B", 0),
                "LOWER(a)+STR(n,4)+DTOS(d)": ("A N D", 1), "ALLTRIM(UPPER(a))": ("A", 1), "(n)": ("N", 0),
                "longer_name": ("LONGER_NAM", 0), "n+n": (None, 0), "UPPER(LEFT(a,2))": (None, 1),
                "DELETED()": (None, 0), "a+mine(b)": (None, 0), "'a'": (None, 0), "STR(n*2)": (None, 0),
                "UPPER(a)+UPPER(b": (None, 0), "(" * 99 + "a" + ")" * 99: (None, 0)}
        Path("t.dbf").write_bytes(dbf.table(FIELDS, [], flags=1))
        Path("t.cdx").write_bytes(dbf_index.cdx([Tag(f"K{n:02}", key, 4) for n, key in enumerate(keys)]))
        self.assertEqual({key: (columns and " ".join(json.loads(columns)), folds) for key, columns, folds in
                          self.rows("SELECT expression, columns, ignores_case FROM legacy_indexes('t.dbf')")},
                         keys)

    def test_a_filter_that_keeps_all_live_rows(self):
        filters = {"": 0, ".NOT.DELETED()": 0, "! dele()": 0, "DELETED()=.F.": 0, "DELETED()": 1,
                   "!DELETED().AND.n>0": 1}
        Path("t.dbf").write_bytes(dbf.table(FIELDS, [], flags=1))
        Path("t.cdx").write_bytes(dbf_index.cdx([Tag(f"K{n}", "a", 4, text)
                                                 for n, text in enumerate(filters)]))
        self.assertEqual(
            dict(self.rows("SELECT coalesce(filter, ''), is_partial FROM legacy_indexes('t.dbf')")),
            filters)

    def test_defaults_come_as_the_column_would_give_them(self):
        defaults = [("C", '"S "', "S"), ("C", "''", ""), ("C", '"a"+"b"', None), ("C", "1", None),
                    ("L", ".t.", 1),
                    ("N", "-2.555", -2.56), ("I", "(7)", 7), ("Y", "$1.5", 1.5), ("N", "one()", None),
                    ("D", "{^2001/02/03}", "2001-02-03"), ("D", "{01/02/03}", None), ("D", "DATE()+7", None)]
        widths = {"C": 4, "L": 1, "N": 6, "I": 4, "Y": 8, "D": 8}
        box = Container()
        table = box.add("Table", "t", path="t.dbf")
        for number, (_, text, _) in enumerate(defaults):
            box.add("Field", f"f{number}", table, default=text)
        for name, content in box.files("box").items():
            Path(name).write_bytes(content)
        Path("t.dbf").write_bytes(dbf.table([dbf.Field(f"F{n}", kind, widths[kind], 2 * (kind == "N"))
                                             for n, (kind, _, _) in enumerate(defaults)], [], 0x30, 3,
                                            backlink=b"box.dbc"))
        self.assertEqual(self.rows("SELECT default_value, default_clock FROM legacy_columns('t.dbf')"),
                         [(value, None) for _, _, value in defaults])

    def test_an_index_of_another_name_goes_to_the_table_that_writing_would_take(self):
        for name, words in [("one", "a b"), ("two", "c d"), ("twin1", "e f"), ("twin2", "e f")]:
            Path(f"{name}.dbf").write_bytes(dbf.table(FIELDS[:1], [[word] for word in words.split()]))
        for name in ("two", "twin1"):
            Path(f"x{name}.ntx").write_bytes(dbf_index.ntx(Tag("", "a", 4)))
            self.open(f"{name}.dbf", f"mode=rw, indexes=x{name}.ntx")
            self.rows("SELECT legacy_reindex('t')")
        Path("old.ndx").write_bytes(struct.pack("<I20x488s", 1, b"nobodys"))
        self.assertEqual(self.rows("SELECT table_name, name FROM legacy_indexes('.')"), [("two", "xtwo")])
        warnings = self.command("describe", "twin2.dbf").stderr
        self.assertRegex(warnings, "xtwin1.ntx is left out.*twin1.dbf and twin2.dbf")
        self.assertRegex(warnings, "old.ndx is left out, since it fits no table")

    def test_a_damaged_file_costs_only_its_own_rows(self):
        for name in ["library/books.cdx", "library/library.dct", "declared/bills.val", "declared/clients.XG0",
                     "declared/parts.idx", "declared/staff.mdx"]:
            sound = Path(name).read_bytes()
            Path(name).write_bytes(sound[:40])
            tables = [str(path)
                      for path in Path(name).parent.iterdir() if path.suffix in (".dbf", ".db", ".dat")]
            done = self.command("describe", *tables, "--json")
            self.assertIn(Path(name).name, done.stderr)
            self.assertEqual(len([table for table in json.loads(done.stdout)["tables"] if table["rows"]]),
                             len(tables))
            Path(name).write_bytes(sound)

    def test_a_counter_moves_without_changing_the_layout(self):
        self.open("library/authors.dbf", "mode=rw")
        other = self.connect()
        other.execute("CREATE VIRTUAL TABLE t USING dbf('library/authors.dbf')")
        self.db.execute("INSERT INTO t(name) VALUES ('Ada')")
        self.assertEqual(other.execute("SELECT max(author_id) FROM t").fetchall(), [(4,)])
        self.assertEqual(self.value("SELECT next_value FROM legacy_columns('library/authors.dbf')"), 5)

    def test_listing_reads_no_more_of_a_long_table(self):
        def cost(rows):
            Path("t.dbf").write_bytes(dbf.table(FIELDS[:1], [["a"]] * rows, language=3))
            Path("t.ntx").write_bytes(dbf_index.ntx(Tag("", "a", 4)))
            return bytes_read(
                lambda: self.rows("SELECT * FROM legacy_indexes('t.dbf', 'mmap=no, encoding=437')"))
        self.assertLess(cost(400_000), 1.1 * cost(200_000))

    def test_describe_points_out_surprises(self):
        Path("p.dbf").write_bytes(dbf.table(FIELDS[:1], [["   1"], ["   2"], ["   2"]]))
        Path("c.dbf").write_bytes(dbf.table(FIELDS[:1], [["   1"], [""], ["9\x1b["]]))
        text = self.command("describe", "p.dbf", "c.dbf", "--key", "P=a", "--relation", "c.A=p.A").stdout
        for words in ["repeats in 1 row: record 3", "padded on the left", "no parent for 2 rows",
                      "in 1 of them the value is 0 or ''", r"9\x1B["]:
            self.assertIn(words, text)
        Path("declared/clients.db").unlink()
        text = self.command("describe", "declared").stdout
        self.assertIn("to CLIENTS: that table is missing", text)
        self.assertIn("(Bill #) is NULL in 1 row: record 2", text)
        for wrong in (["--key", "p=z"], ["--key", "q=a"], ["--relation", "c.a=p"], ["--table", "z*"]):
            self.command("describe", "p.dbf", "c.dbf", *wrong, status=2)
