"""Parquet and data frames, read back by the programs that analysts use. ./dev analysts runs these."""
import datetime
import random
import sys
import warnings
from decimal import Decimal
from pathlib import Path

import duckdb
import pandas
import polars
import pyarrow
import pyarrow.parquet

from fixtures.generators import dbf

from .support import LIBRARY, PROJECT, Scenario

sys.path.insert(0, str(PROJECT / "ext/frontends/python"))
import sqlite_legacy  # noqa: E402

sqlite_legacy.loadable_path = lambda: str(LIBRARY)


def as_typed(value, type):
    """What a value of SQL, with its numbers as digits, is to be in a column of Arrow's type."""
    if value is None:
        return None
    types = pyarrow.types
    for test, convert in [
            (types.is_decimal, lambda: Decimal(str(value))), (types.is_integer, lambda: int(Decimal(value))),
            (types.is_floating, lambda: float(value)), (types.is_boolean, lambda: [False, True][value]),
            (types.is_date, lambda: datetime.date.fromisoformat(value)),
            (types.is_time, lambda: datetime.time.fromisoformat(value)),
            (types.is_timestamp, lambda: datetime.datetime.fromisoformat(value)),
            (types.is_binary, lambda: value if isinstance(value, bytes) else str(value).encode())]:
        if test(type):
            return convert()
    return str(value)


class Analysts(Scenario):
    def attached(self, path, **options):
        conn = sqlite_legacy.connect(path, **options)
        self.addCleanup(conn.close)
        return conn

    def assert_holds(self, path, rows):
        table = pyarrow.parquet.read_table(path)
        table.validate(full=True)
        expected = [tuple(map(as_typed, row, table.schema.types)) for row in rows]
        for reader, read in {"pyarrow": list(zip(*(column.to_pylist() for column in table.columns))),
                             "DuckDB": duckdb.read_parquet(str(path)).fetchall(),
                             "polars": polars.read_parquet(path).rows()}.items():
            self.assertEqual(len(read), len(expected), f"{reader}: {path}")
            for got, wanted in zip(read, expected):
                self.assertEqual(got, wanted, f"{reader}: {path}")
        self.assert_true_statistics(pyarrow.parquet.ParquetFile(path))
        return table

    def assert_true_statistics(self, file):
        for group in range(file.num_row_groups):
            for place, column in enumerate(file.read_row_group(group).columns):
                facts = file.metadata.row_group(group).column(place).statistics
                values = column.drop_null().to_pylist()
                self.assertEqual(facts.null_count, column.null_count)
                if facts.has_min_max:
                    self.assertEqual((facts.min, facts.max), (min(values), max(values)))
                else:
                    self.assertTrue(not values or max(map(len, values)) > 250)

    def test_every_value_of_every_format_is_read_back_by_all_three(self):
        self.copy_fixtures()
        tables = 0
        for folder in ("dbf", "dbisam", "paradox", "fdb", "palmdb", "organizer", "monthly"):
            self.command("convert", folder, f"{folder}-out/", "--to", "parquet", "-o", "salvage=yes", "-o",
                         "recursive=no")
            with warnings.catch_warnings(action="ignore"):
                conn = self.attached(folder, numbers="text", salvage=True)
                for path in Path(f"{folder}-out").glob("*.parquet"):
                    table = self.assert_holds(path, conn.execute(f'SELECT * FROM "{path.stem}"').fetchall())
                    self.assertEqual(sqlite_legacy.to_arrow(conn, path.stem), table, path)
                    tables += 1
        self.assertGreater(tables, 40)

    def test_a_large_table_has_row_groups_that_filters_can_trust(self):
        pick = random.Random(32)
        fields = [dbf.Field("id", "N", 9), dbf.Field("code", "C", 5), dbf.Field("late", "C", 12),
                  dbf.Field("wide", "N", 24, 15), dbf.Field("paid", "L", 1), dbf.Field("runs", "N", 5, 1)]
        rows = [[str(n), f"{pick.randrange(300):05}", f"x{pick.randrange(9 if n < 40_000 else 10**9)}",
                 f"{pick.uniform(-180, 180):.15f}" if n % 7 else "", pick.choice("TF?"),
                 f"{n // 37 % 5}.5" if n // 1000 % 3 else ""] for n in range(140_000)]
        Path("t.dbf").write_bytes(dbf.table(fields, rows, language=3))
        self.assertEqual(self.command("convert", "t.dbf", "t.parquet").stderr, "")
        table = self.assert_holds("t.parquet",
                                  self.attached("t.dbf", numbers="text").execute("SELECT * FROM t"))
        self.assertEqual(list(map(str, table.schema.types)),
                         ["int64", "string", "string", "decimal128(23, 15)", "bool", "decimal128(4, 1)"])
        self.assertEqual(pyarrow.parquet.ParquetFile("t.parquet").num_row_groups, 3)
        self.assertEqual(duckdb.sql("SELECT count(*) FROM 't.parquet' WHERE id >= 131000").fetchone(),
                         (9000,))

    def test_a_misfit_widens_its_column_and_is_reported(self):
        fields = [dbf.Field("day", "D", 8), dbf.Field("n", "N", 6, 2), dbf.Field("f", "F", 19, 11),
                  dbf.Field("long", "N", 45), dbf.Field("DAY", "C", 1)]
        rows = [["19991224", "1.50", "1.5", "1", "a"], ["24/01/20", "123456", "-1.7e+308", "9" * 40, "b"]]
        Path("t.dbf").write_bytes(dbf.table(fields, rows, language=3))
        told = self.command("convert", "t.dbf", "t.parquet").stderr
        table = self.assert_holds("t.parquet",
                                  self.attached("t.dbf", numbers="text").execute("SELECT * FROM t"))
        self.assertEqual(list(map(str, table.schema.types)),
                         ["string", "decimal128(8, 2)", "double", "string", "string"])
        for words in ("row 2 of column day ('24/01/20') does not fit date", "so that column is decimal(8,2)"):
            self.assertIn(words, told)

    def test_kinds_pass_through_a_query(self):
        self.copy_fixtures()
        view = "CREATE TEMP VIEW v AS SELECT * FROM customers"
        select = """SELECT v.balance, v.since AS day, date(v.since, '+1 day') AS next,
                    printf('%05d', v.id) AS code, c.id, v.id + 0.5 AS id
                    FROM v JOIN customers c USING (id) WHERE v.balance > 99 ORDER BY 5"""
        self.command("convert", "shop", "customers.parquet", "--query", f"{view}; {select}")
        conn = self.attached("shop")
        conn.execute(view)
        table = self.assert_holds("customers.parquet", conn.execute(select).fetchall())
        self.assertEqual(table.num_rows, 2)
        self.assertEqual(list(map(str, table.schema.types))[1:],
                         ["date32[day]", "date32[day]", "string", "int64", "double"])
        self.assertEqual(table["BALANCE"][0].as_py(), Decimal("120.50"))
        self.assertEqual(sqlite_legacy.to_arrow(conn, query=select).columns, table.columns)
        self.assertEqual(list(map(str, sqlite_legacy.to_pandas(conn, query=select).dtypes)),
                         ["float64", "datetime64[ns]", "datetime64[ns]", "object", "Int64", "float64"])

    def test_a_code_in_a_union_with_numbers_keeps_its_zeros(self):
        self.copy_fixtures()
        select = "SELECT balance FROM customers WHERE id = 1 UNION ALL SELECT '05021'"
        self.assertIn("05021", self.command("convert", "shop", "u.parquet", "--query", select).stderr)
        self.assertEqual(pyarrow.parquet.read_table("u.parquet")[0].to_pylist(), ["120.5", "05021"])
        with self.assertWarnsRegex(UserWarning, "05021"):
            self.assertEqual(sqlite_legacy.to_arrow(self.attached("shop"), query=select)[0][1].as_py(),
                             "05021")

    def test_a_result_with_no_rows_has_its_columns(self):
        self.copy_fixtures()
        select = "SELECT since, 1 AS one FROM customers WHERE 0"
        self.command("convert", "shop", "none.parquet", "--query", select)
        self.assertEqual(self.assert_holds("none.parquet", []).column_names, ["SINCE", "one"])
        self.assertEqual(sqlite_legacy.to_pandas(self.attached("shop"), query=select).shape, (0, 2))

    def test_a_frame_is_what_a_look_at_each_value_gives(self):
        self.copy_fixtures()
        for options in ({}, {"numbers": "text", "deleted": True}):
            with warnings.catch_warnings(action="ignore"):
                conn = self.attached(".", recursive=True, salvage=True, **options)
                for (name,) in conn.execute("SELECT name FROM temp.sqlite_master").fetchall():
                    columns = sqlite_legacy.arrays.own_columns(conn, name)
                    rows = conn.execute(sqlite_legacy.arrays.select_all(name, columns)).fetchall()
                    expected = pandas.DataFrame({
                        column: sqlite_legacy.frames._series(column, [row[place] for row in rows], kind)
                        for place, (column, kind) in enumerate(columns)})
                    pandas.testing.assert_frame_equal(sqlite_legacy.to_pandas(conn, name), expected, obj=name,
                                                      check_exact=True)

    def test_a_long_column_comes_in_pieces(self):
        conn = self.attached(PROJECT / "fixtures/shop")
        select = """WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 40)
                    SELECT i, printf('%.*c', 1000000, 'x') || i AS long FROM n"""
        ends = [str(number) for number in range(1, 41)]
        column = sqlite_legacy.to_arrow(conn, query=select)["long"]
        self.assertGreater(column.num_chunks, 1)
        self.assertEqual([text[10**6:] for text in column.to_pylist()], ends)
        self.assertEqual(list(sqlite_legacy.to_pandas(conn, query=select).long.str[10**6:]), ends)
