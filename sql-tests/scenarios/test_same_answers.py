"""Random queries give the same answers on each module as on a native copy."""
import os
import random
import sqlite3

from fixtures.generators import fdb

from . import random_tables
from .random_queries import ODD_CONSTANTS, Queries, literal
from .support import Scenario, typed

SEED = int(os.environ.get("LEGACY_SEED", 1))
QUERIES = int(os.environ.get("LEGACY_QUERIES", 1200))


class SameAnswers(Scenario):
    def compare(self, module, write, *arguments, path="t", options=""):
        pick = random.Random(SEED)
        write(pick, *arguments)
        self.open(path, options, module)
        columns = self.rows("SELECT name, type FROM pragma_table_info('t')")
        names = ", ".join(name for name, _ in columns)
        self.db.executescript(f"""
            CREATE TABLE native({", ".join(map(" ".join, columns))});
            INSERT INTO native(rowid, {names}) SELECT rowid, * FROM t;
            CREATE TABLE other(i INTEGER, r REAL, t TEXT, nocase TEXT COLLATE NOCASE, untyped);
            PRAGMA automatic_index = OFF;""")
        values = {name: [row[0] for row in self.rows(f"SELECT {name} FROM t")]
                  for name in ["rowid", *(name for name, _ in columns)]}
        for value in ODD_CONSTANTS + [pick.choice(cells) for cells in values.values()]:
            self.db.execute("INSERT INTO other VALUES (?1, ?1, ?1, ?1, ?1)", [value])

        queries, with_rows = Queries(pick, values), 0
        for _ in range(QUERIES):
            sql, parameters = queries.next()
            ours, native = (self.db.execute(sql.replace("{a}", table).replace("{b}", table),
                                            parameters).fetchall() for table in ("t", "native"))
            with_rows += bool(native)
            # An integer and an equal real are one value to min() and max(), which may pick either.
            if typed(ours) != typed(native) and (ours != native or "min(" not in sql):
                bound = {name: literal(value) for name, value in parameters.items()}
                self.fail(f"SQLite {sqlite3.sqlite_version}; repeat with LEGACY_SEED={SEED} "
                          f"./dev test -k {self.id().split('.')[-1]}\n{sql}\n{bound}\n"
                          f"module: {ours[:12]}\nnative: {native[:12]}")
        self.assertGreater(with_rows, QUERIES // 2)

    def test_dbf(self):
        self.compare("dbf", random_tables.write_dbf)

    def test_dbf_without_mapping_or_indexes(self):
        self.compare("dbf", random_tables.write_dbf, options="mmap=no, index_limit=0, numbers=text")

    def test_pattern(self):
        self.compare("dbf", random_tables.write_pattern, path="t?.dbc")

    def test_dbisam(self):
        self.compare("dbisam", random_tables.write_dbisam)

    def test_fdb_integer_key(self):
        self.compare("fdb", random_tables.write_fdb, fdb.INTEGER)

    def test_fdb_text_key(self):
        self.compare("fdb", random_tables.write_fdb, fdb.TEXT)

    def test_fdb_bigint_key(self):
        self.compare("fdb", random_tables.write_fdb, fdb.BIGINT, options="mmap=no")

    def test_palmdb(self):
        self.compare("palmdb", random_tables.write_palmdb)
