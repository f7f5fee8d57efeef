"""The columns of a query's result, as legacy_arrays gives them."""
from __future__ import annotations

import itertools
import sqlite3
from collections.abc import Iterator
from typing import NamedTuple


class Piece(NamedTuple):
    """Some rows of one column. docs/reference.md describes the fields."""
    position: int
    name: str
    kind: str
    in_digits: int
    held_by: str | None
    precision: int
    scale: int
    misfit_row: int | None
    misfit: str | None
    rounded_row: int | None
    rows: int
    marks: bytes
    numbers: bytes
    data: bytes


def plain_cursor(conn: sqlite3.Connection) -> sqlite3.Cursor:
    cursor = conn.cursor()
    cursor.row_factory = None
    return cursor


def name_in_sql(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def require_one(table: str | None, query: str | None) -> None:
    if (table is None) == (query is None):
        raise TypeError("give either a table's name or query=")


def own_columns(conn: sqlite3.Connection, table: str) -> list[tuple[str, str]]:
    """The names and kinds of a copy's columns; none unless the table is the extension's.

    Digits that numbers=text gives have no kind.
    """
    cursor = plain_cursor(conn)
    schemas = cursor.execute("SELECT schema FROM main.pragma_table_list(?) ORDER BY schema <> 'temp'",
                             (table,))
    for (schema,) in schemas.fetchall()[:1]:
        if ("legacy_table_columns",) in cursor.execute("PRAGMA module_list").fetchall():
            return cursor.execute(
                "SELECT name, CASE WHEN marks_deleted THEN 'boolean' WHEN number_type IS NULL THEN kind END "
                "FROM main.legacy_table_columns(?)", (f"{schema}.{table}",)).fetchall()
    return []


def select_all(table: str, columns: list[tuple[str, str]]) -> str:
    return f"SELECT {', '.join(name_in_sql(name) for name, _ in columns) or '*'} FROM {name_in_sql(table)}"


def columns_of_result(conn: sqlite3.Connection, query: str, layout: str) -> Iterator[tuple[str, list[Piece]]]:
    """Each with its pieces, under a name that no other has."""
    rows = plain_cursor(conn).execute("SELECT * FROM main.legacy_arrays(?, ?)", (query, f"layout={layout}"))
    taken: set[str] = set()
    for _, group in itertools.groupby(map(Piece._make, rows), lambda piece: piece.position):
        pieces = list(group)
        name = wanted = pieces[0].name or ""
        number = 1
        while name in taken:
            number += 1
            name = f"{wanted}_{number}"
        taken.add(name)
        yield name, pieces
