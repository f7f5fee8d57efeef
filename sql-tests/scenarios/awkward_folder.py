"""A folder on which front ends could disagree. As a program: makes it, and prints what SQL finds there."""
import json
import shutil
import sys
import zipfile
from pathlib import Path

from .support import PROJECT, connect, write_numbered


def make(top):
    top = Path(top)
    for name in ("a/t.dbf", "b/t.dbf", "b/T.DBF", "sqlite_master.dbf", "it's [1]/x=1.dbf", "sales[2].dbf",
                 'quote".dbf', "short.dbf"):
        write_numbered(top / name, 1, 3)
    (top / "short.dbf").write_bytes((top / "short.dbf").read_bytes()[:-20])
    (top / "a/t.dbf").write_bytes(b"no table at all, but named like one")
    with zipfile.ZipFile(top / "app.zip", "w") as archive:
        archive.write(top / "sales[2].dbf", "data[1]/sales[2].dbf")
        archive.write(top / "sales[2].dbf", "data[1]/stock.dbf")
    for fixture in ("encrypted/vault.dat", "encrypted/vault.blb", "fdb/game.fdb", "shop/customers.dbf"):
        shutil.copy(PROJECT / "fixtures" / fixture, top)


def attached(db):
    """Each table's columns."""
    return {name: [column for (column,) in db.execute("SELECT name FROM pragma_table_info(?)", (name,))]
            for (name,) in db.execute("SELECT name FROM temp.sqlite_master").fetchall()}


def seen_by_sql(top):
    """Each table's columns, or its error."""
    db = connect()
    errors = db.execute("SELECT attach_name, error FROM legacy_tables(?, 'recursive=yes') "
                        "WHERE error NOT NULL", (top,)).fetchall()
    db.execute("SELECT legacy_attach(?, 'recursive=yes')", (top,)).fetchall()
    return attached(db) | dict(errors)


if __name__ == "__main__":
    make(sys.argv[1])
    print(json.dumps(seen_by_sql(sys.argv[1])))
