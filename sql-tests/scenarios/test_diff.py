"""`diff` finds just what differs."""
import json
import random
import shutil
from collections import Counter
from pathlib import Path

from fixtures.generators import dbf

from .support import PROJECT, Scenario

FIELDS = [dbf.Field("ID", "N", 4), dbf.Field("A", "C", 2), dbf.Field("B", "N", 5, 1)]


class Diff(Scenario):
    def differences(self, *words, status=1):
        return [tuple(row.values())
                for row in json.loads(self.command("diff", *words, "--json", status=status).stdout)]

    def test_an_application_and_its_copy_are_the_same(self):
        self.copy_fixtures("f")
        Path("f/shop/gis.dbf").write_bytes(
            dbf.table([dbf.Field("X Y", "N", 24, 15)], [["130.027109368724751"]]))
        for name in ("library", "declared", "shop"):
            for flags in ([], ["--structure", "--lower"], ["-o", "numbers=text"]):
                self.command("convert", f"f/{name}", "copy.sqlite", "--force", *flags)
                self.assertEqual(self.differences(f"f/{name}", "copy.sqlite", status=0), [])

    def test_tables_columns_and_rows_by_their_key(self):
        for name in "ab":
            shutil.copytree(PROJECT / "fixtures/library", name)
        self.open("b/books.dbf", "mode=rw")
        self.db.executescript("UPDATE t SET price = 9 WHERE book_id = 3; DELETE FROM t WHERE book_id = 5")
        Path("a/x.dbf").write_bytes(dbf.table(FIELDS, [["1", "", ""]]))
        Path("b/X.dbf").write_bytes(dbf.table([dbf.Field("id", "N", 6), dbf.Field("C", "C", 1)],
                                              [["001", "c"]]))
        Path("b/y.dbf").write_bytes(dbf.table(FIELDS, []))
        self.assertEqual(self.differences("a", "b"), [
            ("books", "row changed", '{"book_id":3}', "price", "9.9", "9"),
            ("books", "row removed", '{"book_id":5}', None,
             '{"book_id":5,"author_id":3,"title":"Frankenstein","price":6.25}', None),
            ("x", "column changed", None, "ID", "integer(4)", "integer(6)"),
            ("x", "column removed", None, "A", None, None), ("x", "column removed", None, "B", None, None),
            ("x", "column added", None, "C", None, None), ("y", "table added", None, None, None, None)])
        self.assertEqual(self.differences("a", "b", "--table", "auth*", status=0), [])

    def test_one_insert_into_an_fdb_table_is_one_difference(self):
        for name in "ab":
            shutil.copy(PROJECT / "fixtures/fdb/game.fdb", f"{name}.fdb")
        self.open("b.fdb", "mode=rw, table=Objects", "fdb")
        self.db.execute("INSERT INTO t SELECT * FROM t LIMIT 1")
        self.assertEqual([row[:2] for row in self.differences("a.fdb", "b.fdb")], [("Objects", "row added")])

    def test_random_tables_against_a_model(self):
        pick = random.Random(1)
        for turn in range(30):
            a, b = ([(pick.randrange(9), pick.choice("xy"), pick.choice([0.5, 1, None]))
                     for _ in range(pick.randrange(1, 15))] for _ in "ab")
            for name, rows in [("a", a), ("b", [*b, (99, "z", 0)])]:
                Path(f"{name}.dbf").write_bytes(dbf.table(FIELDS,
                                                          [[str(n), text, "" if size is None else str(size)]
                                                           for n, text, size in rows]))
            patched, changes = Counter(a), {}
            for _, change, key, column, old, new in self.differences("a.dbf", "b.dbf",
                                                                     *["--key", "id"] * (turn % 2)):
                if change == "row changed":
                    changes.setdefault(json.loads(key)["ID"], []).append(column)
                else:
                    patched[tuple(json.loads(old or new).values())] += 1 if new else -1
            wanted = Counter([*b, (99, "z", 0)])
            for number, columns in changes.items():
                (old,), (new,) = ([row for row in rest.elements() if row[0] == number]
                                  for rest in (patched - wanted, wanted - patched))
                self.assertEqual(columns, [field.name for field, x, y in zip(FIELDS, old, new) if x != y])
                patched.update({old: -1, new: 1})
            self.assertEqual(+patched, wanted)

    def test_trouble_is_status_2(self):
        Path("a.dbf").write_bytes(dbf.table(FIELDS, [["1", "", ""]]))
        Path("cut.dbf").write_bytes(Path("a.dbf").read_bytes()[:-5])
        for words in (["a.dbf"], ["a.dbf", "none.dbf"], ["a.dbf", "cut.dbf"],
                      ["a.dbf", "a.dbf", "--key", "z"],
                      ["a.dbf", "a.dbf", "--table", "z"]):
            self.command("diff", *words, status=2)
