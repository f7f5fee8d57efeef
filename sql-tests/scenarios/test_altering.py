"""legacy_alter, against a model and other programs."""
import json
import random
import shutil
import sqlite3
import subprocess
from pathlib import Path

from fixtures.generators.dbf_index import Tag

from .indexed import Indexed, contents
from .support import needs

# For each sort of column: its types from narrow to wide, and a value that all but the first hold.
SORTS = {"text": (["C(2)", "C(9)", "C(200)", "M"], lambda pick: pick.choice(["é", "abc", "a b"])),
         "number": (["N(2)", "N(6)", "N(12,3)"], lambda pick: pick.randrange(-999, 999)),
         "date": (["D", "D"], lambda pick: f"19{pick.randrange(10, 99)}-12-24")}
VARYING = {"varying": (["V(2)", "V(3)", "V(30)"], lambda pick: pick.choice(["a ", "abc"]))}


class Altering(Indexed):
    def alter(self, changes):
        return self.value("SELECT legacy_alter('t', ?)", changes)

    def refuse(self, changes, pattern, error=sqlite3.OperationalError):
        self.assert_refused(f"SELECT legacy_alter('t', '{changes}')", pattern, error)

    def test_random_changes_agree_with_a_model(self):
        for dialect in ("dbase3", "dbase4", "foxpro", "vfp", "dbase7", "dbfkit"):
            pick = random.Random(dialect)
            sorts = SORTS | (VARYING if dialect == "vfp" else {})
            self.make("k N(3)", dialect=dialect, options="deleted=yes")
            self.db.executemany("INSERT INTO t(k, _deleted) VALUES (?, ?)",
                                [(n, n % 3 == 0) for n in range(9)])
            model = {}
            for step in range(60):
                self.change_at_random(pick, sorts, model, f"c{step}")
                rows = self.rows("SELECT rowid, _deleted, * FROM t")
                self.assertEqual([row[:3] for row in rows], [(n + 1, n % 3 == 0, n) for n in range(9)])
                self.assertEqual([[None if value == "" else value for value in column]
                                  for column in zip(*rows)][3:],
                                 [values for _, values in model.values()], f"{dialect}, step {step}")
            self.assertEqual(self.rows("SELECT * FROM legacy_check('.') WHERE severity = 'error'"), [])

    def change_at_random(self, pick, sorts, model, new):
        old = pick.choice(list(model)) if model else None
        deed = pick.choice(["add", "add", "drop", "rename", "retype", "retype"]) if old else "add"
        if deed == "add":
            sort = pick.choice(list(sorts))
            types, make = sorts[sort]
            self.assertEqual(self.alter(f"ADD COLUMN {new} {pick.choice(types[1:])}"), len(model) + 2)
            model[new] = sort, [make(pick) if pick.random() < 0.7 else None for _ in range(9)]
            with self.db:
                self.db.execute("BEGIN")
                self.db.executemany(f"UPDATE t SET {new} = ? WHERE k = ?", zip(model[new][1], range(9)))
        elif deed == "drop":
            self.alter(f"DROP COLUMN {old}")
            del model[old]
        elif deed == "rename":
            self.alter(f"RENAME COLUMN {old} TO {new}")
            for name in list(model):
                model[new if name == old else name] = model.pop(name)
        else:
            sort, values = model[old]
            type = pick.choice(sorts[sort][0])
            misfits = [number for number, value in enumerate(values, 1) if len(str(value or "")) > 2]
            if type.endswith("(2)") and misfits:
                self.refuse(f"ALTER COLUMN {old} {type}", f"record {misfits[0]}\\b", sqlite3.IntegrityError)
            else:
                self.alter(f"ALTER COLUMN {old} {type}")

    def test_a_value_must_read_back_the_same(self):
        self.make("code C(5), price N(6,2), at T, id +")
        self.db.execute("INSERT INTO t VALUES ('01067', 1.25, '1999-12-24 09:30:00', NULL),"
                        "(NULL, 1, NULL, 7)")
        for changes in ("code N(5)", "price N(6,1)", "price I", "at D", "code C(9) NOT NULL"):
            self.refuse(f"ALTER COLUMN {changes}", "record", sqlite3.IntegrityError)
        self.alter("ALTER COLUMN price Y, ALTER COLUMN at C(19), RENAME COLUMN id TO n, ADD COLUMN serial +")
        self.db.execute("INSERT INTO t(code) VALUES ('x')")
        self.assertEqual(self.rows("SELECT * FROM t"), [("01067", 1.25, "1999-12-24 09:30:00", 1, 1),
                                                        (None, 1, None, 7, 2), ("x", None, None, 8, 3)])

    def test_tags_follow_and_keep_their_order(self):
        self.make("name C(4), qty N(3), other C(2)",
                  [Tag("Z", "UPPER(t->name)+STR(qty,3)", 7, condition="name<>'name'"), Tag("M", "other", 2),
                   Tag("A", "qty", 8)], [Tag("n", "qty", 3)], dialect="foxpro")
        self.db.execute("INSERT INTO t VALUES ('bo', 20, 'x'), ('al', 3, 'y')")
        self.refuse("DROP COLUMN other", "tag M of t.cdx.*DROP INDEX")
        self.refuse("ALTER COLUMN name C(250)", "tag Z of t.cdx")
        self.alter("RENAME COLUMN name TO who, ALTER COLUMN who C(6), ALTER COLUMN qty N(6,1), DROP INDEX m,"
                   "DROP COLUMN other")
        self.db.execute("INSERT INTO t VALUES ('carola', 4)")
        self.assertEqual(self.entries(), [(b"AL      3", 2), (b"BO     20", 1), (b"CAROLA  4", 3)])
        self.assertEqual(self.ntx_entries("n"), [(b"0003.0", 2), (b"0004.0", 3), (b"0020.0", 1)])
        self.assertIn(b"UPPER(t->who)+STR(qty,3)\0who<>'name'\0", Path("t.cdx").read_bytes()[1536:2560])
        self.assertEqual(self.index_problems(), [])
        self.alter("DROP INDEX z, DROP INDEX a")
        self.assertEqual((Path("t.cdx").exists(), Path("t.dbf").read_bytes()[28]), (False, 0))

    def test_text_is_not_made_into_something_else(self):
        self.make("code C(5), name C(9), note M")
        self.db.execute("INSERT INTO t VALUES ('12E3', 'Köln', 'Müller')")
        for changes in ("code N(9)", "name Q(9)"):
            self.refuse(f"ALTER COLUMN {changes}", "record 1", sqlite3.IntegrityError)
        self.alter("ALTER COLUMN note W")
        self.alter("ALTER COLUMN note M")
        self.assertEqual(self.value("SELECT note FROM t"), "Müller")

    def test_a_tag_must_keep_its_meaning(self):
        self.make("id N(3), city C(4)",
                  [Tag("P", "PADL(id,8)", 8), Tag("F", "city", 4, condition="city=='ab  '")],
                  dialect="foxpro")
        self.db.execute("INSERT INTO t VALUES (1, 'ab')")
        self.refuse("ALTER COLUMN id N(6,2)", "tag P .*pads a number")
        self.refuse("ALTER COLUMN city C(5)", "tag F .*record 1 would no longer meet")
        for name in ("NIL", "Äb"):
            self.refuse(f"RENAME COLUMN city TO {name}", "cannot name a column")
        self.alter("ALTER COLUMN id N(6)")

    def test_a_named_index_can_be_dropped(self):
        self.make("id N(3)", [], [Tag("n", "id", 3)], dialect="dbase3")
        self.db.execute("DROP TABLE t")
        self.open("t.dbf", "mode=rw, indexes='n.ntx'")
        self.alter("DROP INDEX n")
        self.assertEqual(self.db.execute("INSERT INTO t VALUES (1)").rowcount, 1)

    def test_query_only_forbids_it(self):
        self.make("a C(1), b C(1)")
        self.db.execute("PRAGMA query_only = ON")
        self.refuse("DROP COLUMN a", "query_only")

    def test_others_get_the_new_columns_or_an_error(self):
        self.make("a C(1), b C(1)")
        self.db.execute("INSERT INTO t VALUES ('a', 'b'), ('c', 'd')")
        stored = self.connect("stored.sqlite")
        stored.execute("CREATE VIRTUAL TABLE t USING dbf('t.dbf')")
        for reader, words in ((self.db, "by itself"), (stored, "locked")):
            reading = reader.execute("SELECT * FROM t")
            self.refuse("DROP COLUMN a", words)
            reading.close()
        self.alter("DROP COLUMN a, ADD COLUMN c C(1)")
        with self.assertRaisesRegex(sqlite3.DatabaseError, "layout has changed"):
            stored.execute("SELECT * FROM t")
        self.assertEqual(self.connect("stored.sqlite").execute("SELECT * FROM t").fetchone(), ("b", None))

    @needs(shutil.which("ogr2ogr"), "GDAL")
    def test_each_feature_stays_at_its_place(self):
        Path("in.csv").write_text("x,y,name\n1,1,one\n2,2,two\n3,3,três\n")
        subprocess.run(["ogr2ogr", "t.shp", "in.csv", "-oo", "X_POSSIBLE_NAMES=x", "-oo",
                        "Y_POSSIBLE_NAMES=y"],
                       check=True)
        self.open("t.dbf", "mode=rw")
        self.db.execute("DELETE FROM t WHERE name = 'two'")
        shapes = contents()[Path("t.shp")]
        self.alter("ADD COLUMN area N(9,2), DROP COLUMN x, ALTER COLUMN name C(4)")
        self.refuse("ADD COLUMN note M", "shapefile")
        seen = json.loads(subprocess.check_output(["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", "t.shp"]))
        self.assertEqual([(each["properties"]["name"], each["geometry"]["coordinates"])
                          for each in seen["features"]], [("one", [1, 1]), ("três", [3, 3])])
        self.assertEqual(contents()[Path("t.shp")], shapes)
