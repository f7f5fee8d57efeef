"""Query dBASE, FoxPro, DBISAM, Paradox, LEGO Universe and Palm OS files where they lie, with SQL."""
from __future__ import annotations

import os
import sqlite3
import sys
import warnings
from pathlib import Path

from .arrow import to_arrow
from .frames import to_pandas

__all__ = ["connect", "load", "loadable_path", "to_arrow", "to_pandas"]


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
            "PYTHON_CONFIGURE_OPTS=--enable-loadable-sqlite-extensions. "
            "The command sqlite-legacy needs neither.")
    conn.enable_load_extension(True)
    try:
        if read_only:  # load_extension() takes no entry point before Python 3.12
            conn.execute("SELECT load_extension(?, 'sqlite3_legacyread_init')", (loadable_path(),)).fetchall()
        else:
            conn.load_extension(loadable_path())
    finally:
        conn.enable_load_extension(False)


def _quoted(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def _attach(conn: sqlite3.Connection, path: str, options: list[str]) -> None:
    # As bytes, since a file's name need not be UTF-8.
    arguments = [text.encode("utf-8", "surrogateescape") for text in (path, ", ".join(options))]
    (attached,) = conn.execute("SELECT legacy_attach(?, ?)", arguments).fetchone()
    tables = conn.execute("SELECT name, error, remarks FROM main.legacy_tables(?, ?)", arguments)
    for name, error, remarks in tables.fetchall():
        if error and not attached:
            raise sqlite3.OperationalError(error)
        for text in [error] if error else [f"{name}: {line}" for line in (remarks or "").splitlines()]:
            warnings.warn(text, stacklevel=3)
    files = conn.execute("SELECT warning FROM main.legacy_files(?, ?) WHERE warning NOT NULL", arguments)
    for (warning,) in files.fetchall():
        warnings.warn(warning, stacklevel=3)
    if not attached:
        warnings.warn(f"{path}: no table was found there; recursive=True reads subfolders and zips too",
                      stacklevel=3)


def _is_backup(conn: sqlite3.Connection, path: str) -> bool:
    role = "SELECT role = 'backup' FROM main.legacy_files(?)"
    return os.path.isfile(path) and conn.execute(
        role, [path.encode("utf-8", "surrogateescape")]).fetchall() == [(1,)]


def connect(path: str | os.PathLike[str], *more: str | os.PathLike[str], as_table: str | None = None,
            **options: str | int) -> sqlite3.Connection:
    """An in-memory database with every table of these files and folders attached.

    The options are those of legacy_attach, as in connect("data", recursive=True, encoding="cp866").
    A table that does not open gives a warning, or an error if its path has no other table.
    With as_table, the first path is one table of that name, as in connect("RD*.dbc", as_table="stays").
    """
    conn = sqlite3.connect(":memory:")
    try:
        load(conn)
        texts = [f"{key}={_quoted(value)}" for key, value in options.items()]
        paths = [os.fsdecode(each) for each in (path, *more)]
        if as_table is not None:
            _attach(conn, paths.pop(0), [*texts, f"as_table={_quoted(as_table)}"])
        # So that no backup takes a live table's name.
        for each in sorted(paths, key=lambda each: len(paths) > 1 and _is_backup(conn, each)):
            _attach(conn, each, texts)
    except BaseException:
        conn.close()
        raise
    return conn
