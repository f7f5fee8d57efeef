"""Use the installed package as its manual says, in a folder that holds shop/."""
import os
import shutil
import sqlite3
import unittest
from pathlib import Path

import pandas
import sqlite_legacy

check = unittest.TestCase()
check.assertTrue(os.path.isfile(sqlite_legacy.loadable_path()))
check.assertTrue(Path(sqlite_legacy.__file__).with_name("py.typed").exists())
check.assertRaisesRegex(sqlite3.NotSupportedError, "enable-loadable-sqlite-extensions",
                        sqlite_legacy.load, object())

plain = sqlite3.connect(":memory:")
sqlite_legacy.load(plain)
check.assertEqual(plain.execute("SELECT legacy_attach('shop/orders.dat')").fetchall(), [(1,)])

guarded = sqlite3.connect(":memory:")
sqlite_legacy.load(guarded, read_only=True)
guarded.execute("CREATE VIRTUAL TABLE t USING dbf('shop/customers.dbf')")
check.assertRaisesRegex(sqlite3.OperationalError, "no such function", guarded.execute,
                        "SELECT legacy_export('x.dbf', 'SELECT 1')")
check.assertRaisesRegex(sqlite3.OperationalError, "loaded read-only", guarded.execute,
                        "CREATE VIRTUAL TABLE n USING dbf('x.dbf', columns='A L')")

Path("shop/broken.dbf").write_text("no table")
check.assertRaisesRegex(sqlite3.OperationalError, "not a DBF", sqlite_legacy.connect, "shop/broken.dbf")
with check.assertWarnsRegex(UserWarning, "broken.dbf"):
    conn = sqlite_legacy.connect(Path("shop"), deleted=True, prefix="old_")
for folder in ("old/2003", "old/2004"):
    shutil.copytree("shop", folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("broken.dbf"))
with check.assertWarnsRegex(UserWarning, "recursive=True"):
    sqlite_legacy.connect("old")
nested = sqlite_legacy.connect("old", recursive=True)
check.assertEqual(len(sqlite_legacy.to_pandas(nested, "2004_customers")), 3)
both = sqlite_legacy.connect("old/**/cust*.dbf", as_table="people")
check.assertEqual(len(sqlite_legacy.to_pandas(both, "people")), 6)

Path("typed.dbf").unlink(missing_ok=True)
plain.executescript("""
    CREATE VIRTUAL TABLE typed USING dbf('typed.dbf', dialect=vfp,
                                         columns='N N(18), L L, D D, T T, P Y, OLD D');
    INSERT INTO typed VALUES (9007199254740993, 1, '1984-02-29', '2001-02-03 04:05:06', 1.5, '0999-01-01'),
                             (NULL, NULL, NULL, NULL, NULL, NULL)""")
with check.assertWarnsRegex(UserWarning, "OLD stays as objects.*0999"):
    frame = sqlite_legacy.to_pandas(plain, "typed")
check.assertEqual(list(map(str, frame.dtypes)),
                  ["Int64", "boolean", "datetime64[ns]", "datetime64[ns]", "float64", "object"])
check.assertEqual([frame[name][0] for name in frame],
                  [9007199254740993, True, pandas.Timestamp("1984-02-29"),
                   pandas.Timestamp("2001-02-03 04:05:06"), 1.5, "0999-01-01"])
check.assertTrue(frame.iloc[1].isna().all())
print(pandas.read_sql("SELECT * FROM old_customers", conn).NAME[3])
