"""Random queries give the same answers on each module as on a native copy."""
import os
import random
import sqlite3

from fixtures.generators import fdb

from . import host_functions, random_tables
from .random_queries import ODD_CONSTANTS, Queries, literal
from .support import Scenario, typed

SEED = int(os.environ.get("LEGACY_SEED", 1))
QUERIES = int(os.environ.get("LEGACY_QUERIES", 1200))


class SameAnswers(Scenario):
    def compare(self, module, write, *arguments, path="t", options="", own_functions=False, changes=(),
                share=1):
        pick = random.Random(SEED)
        write(pick, *arguments)
        self.open(path, options, module)
        for sql in changes:
            self.db.execute(sql)
        columns = self.rows("SELECT name, type FROM pragma_table_xinfo('t')")
        names = ", ".join(name for name, _ in columns)
        # The types are declared afterwards, so that the copy keeps cells that are not of them.
        self.db.executescript(f"""
            CREATE TABLE native({names});
            INSERT INTO native(rowid, {names}) SELECT rowid, {names} FROM t;
            PRAGMA writable_schema = ON;
            UPDATE sqlite_master SET sql = 'CREATE TABLE native({", ".join(map(" ".join, columns))})'
            WHERE name = 'native';
            PRAGMA writable_schema = RESET;
            CREATE TABLE other(i INTEGER, r REAL, t TEXT, nocase TEXT COLLATE NOCASE, untyped);
            PRAGMA automatic_index = OFF;""")
        # A cell is decoded in one way when it is asked for alone, and in another in a scan.
        for row in self.rows(f"SELECT rowid, {names} FROM native ORDER BY rowid DESC LIMIT 50"):
            self.assertEqual(typed(self.rows(f"SELECT rowid, {names} FROM t WHERE rowid = {row[0]}")),
                             typed([row]))
        values = {name: [row[0] for row in self.rows(f"SELECT {name} FROM t")]
                  for name in ["rowid", *(name for name, _ in columns)]}
        for value in ODD_CONSTANTS + [pick.choice(cells) for cells in values.values()]:
            self.db.execute("INSERT INTO other VALUES (?1, ?1, ?1, ?1, ?1)", [value])

        queries = Queries(pick, values, host_functions.install(self.db) if own_functions else ())
        with_rows = 0
        for _ in range(QUERIES // share):
            sql, parameters = queries.next()
            ours, native = (
                self.db.execute(sql.replace("{a}", table).replace("{b}", table).replace("a.*", names),
                                parameters).fetchall() for table in ("t", "native"))
            with_rows += bool(native)
            # An integer and an equal real are one value to min() and max(), which may pick either.
            if typed(ours) != typed(native) and (ours != native or "min(" not in sql):
                bound = {name: literal(value) for name, value in parameters.items()}
                self.fail(f"SQLite {sqlite3.sqlite_version}; repeat with LEGACY_SEED={SEED} "
                          f"./dev test -k {self.id().split('.')[-1]}\n{sql}\n{bound}\n"
                          f"only the module: {[row for row in ours if row not in native][:9]}\n"
                          f"only native: {[row for row in native if row not in ours][:9]}")
        self.assertGreater(with_rows, QUERIES // share // 2)

    def test_dbf(self):
        self.compare("dbf", random_tables.write_dbf)

    def test_wide_dbf(self):
        for name in ["gbk", "cp932", "euc-jp", "cp866", "utf-8"]:
            self.setUp()
            self.compare("dbf", random_tables.write_wide_dbf, [name], options=f"encoding={name}", share=4)

    def test_wide_dbf_with_numbers_as_text(self):
        self.compare("dbf", random_tables.write_wide_dbf, ["utf-8"], options="numbers=text", share=4)

    def test_wide_dbf_of_mixed_encodings(self):
        self.compare("dbf", random_tables.write_wide_dbf, ["utf-8"] * 9 + ["cp1251"], share=2)

    def test_wide_dbf_in_a_host_with_its_own_functions(self):
        self.compare("dbf", random_tables.write_wide_dbf, ["utf-8"], own_functions=True, share=4)

    def test_paradox(self):
        self.compare("paradox", random_tables.write_paradox)

    def test_organizer(self):
        self.compare("palmdb", random_tables.write_organizer)

    def test_encrypted_dbisam(self):
        self.compare("dbisam", random_tables.write_encrypted_dbisam, options="password=secret")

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

    def test_fdb_in_memory(self):
        for key in (fdb.INTEGER, fdb.TEXT):
            self.setUp()
            self.compare("fdb", random_tables.write_fdb, key, options="mode=rw", changes=[
                "DELETE FROM t WHERE rowid = (SELECT max(rowid) - 9 FROM t)"])

    def test_palmdb(self):
        self.compare("palmdb", random_tables.write_palmdb)

    def test_dbf_in_a_host_with_its_own_functions(self):
        self.compare("dbf", random_tables.write_dbf, own_functions=True)

    def test_pattern_in_a_host_with_its_own_functions(self):
        self.compare("dbf", random_tables.write_pattern, path="t?.dbc", own_functions=True)

    def test_fdb_in_a_host_with_its_own_functions(self):
        self.compare("fdb", random_tables.write_fdb, fdb.TEXT, own_functions=True)
