"""Query dBASE, FoxPro, DBISAM, LEGO Universe and Palm OS files where they lie, with SQL."""
from __future__ import annotations

import os
import sqlite3
import sys
import warnings
from pathlib import Path

__all__ = ["connect", "load", "loadable_path"]


def loadable_path() -> str:
    """The extension's file, for a program that loads it itself."""
    suffix = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
    return str(Path(__file__).with_name(f"legacy.{suffix}"))


def load(conn: sqlite3.Connection, read_only: bool = False) -> None:
    """Load the extension into a connection, and leave extension loading switched off.

    With read_only, no SQL on the connection can create or change a file through the extension.
    """
    if not hasattr(conn, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            f"{sys.executable} cannot load SQLite extensions. Use a Python that can, such as "
            "Debian's, Homebrew's or conda's, or build this one again with "
            "PYTHON_CONFIGURE_OPTS=--enable-loadable-sqlite-extensions.")
    conn.enable_load_extension(True)
    try:
        if read_only:  # load_extension() takes no entry point before Python 3.12
            conn.execute("SELECT load_extension(?, 'sqlite3_legacyread_init')", (loadable_path(),)).fetchall()
        else:
            conn.load_extension(loadable_path())
    finally:
        conn.enable_load_extension(False)


def connect(path: str | os.PathLike[str], *more: str | os.PathLike[str],
            **options: str | int) -> sqlite3.Connection:
    """An in-memory database with every table of these files and folders attached.

    The options are those of legacy_attach, as in connect("data", encoding="cp866", deleted=True).
    A table that does not open gives a warning, or an error if its path has no other table.
    """
    conn = sqlite3.connect(":memory:")
    try:
        load(conn)
        text = ", ".join(key + "='" + str(value).replace("'", "''") + "'"
                         for key, value in options.items())
        for each in [os.fspath(one) for one in (path, *more)]:
            (attached,) = conn.execute("SELECT legacy_attach(?, ?)", (each, text)).fetchone()
            errors = conn.execute("SELECT error FROM legacy_tables(?, ?) WHERE error IS NOT NULL",
                                  (each, text)).fetchall()
            for (error,) in errors:
                if not attached:
                    raise sqlite3.OperationalError(error)
                warnings.warn(error, stacklevel=2)
    except BaseException:
        conn.close()
        raise
    return conn
