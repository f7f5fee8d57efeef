"""Use the installed package as its manual says, in a folder that holds shop/."""
import os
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
print(pandas.read_sql("SELECT * FROM old_customers", conn).NAME[3])
