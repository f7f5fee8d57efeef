"""Tables as pandas DataFrames."""
from __future__ import annotations

import datetime
import sqlite3
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

# The dtype of each kind of column, and the types of the values that it holds unchanged.
_DTYPES: dict[str, tuple[str, tuple[type, ...]]] = {
    "integer": ("Int64", (int,)), "boolean": ("boolean", (int,)), "decimal": ("float64", (float, int)),
    "real": ("float64", (float, int)), "date": ("datetime64[ns]", (str,)),
    "timestamp": ("datetime64[ns]", (str,))}
_DECLARED_KINDS = {"integer": "integer", "int32": "integer", "int64": "integer", "int_bool": "boolean",
                   "real": "real"}


def _converted(value: Any, kind: str) -> Any:
    """Raises ValueError if the column's dtype cannot hold the value."""
    dtype, types = _DTYPES[kind]
    if not isinstance(value, types) or (dtype == "float64" and float(value) != value):
        raise ValueError(repr(value))
    if dtype == "datetime64[ns]":
        if len(value) not in (10, 19, 23) or not "1678" <= value < "2262":
            raise ValueError(repr(value))
        return datetime.datetime.fromisoformat(value)
    return [False, True][(0, 1).index(value)] if kind == "boolean" else value


def _series(name: str, values: Sequence[Any], kind: str) -> pandas.Series:
    import pandas

    if kind in _DTYPES:
        try:
            return pandas.Series([None if value is None else _converted(value, kind) for value in values],
                                 dtype=_DTYPES[kind][0])
        except ValueError as misfit:
            warnings.warn(f"column {name} stays as objects, since {_DTYPES[kind][0]} cannot hold {misfit}",
                          stacklevel=3)
    return pandas.Series(values, dtype=object)


def _name_in_sql(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _columns_of(cursor: sqlite3.Cursor, table: str) -> list[tuple[str, str]]:
    """Their names and kinds. Digits that numbers=text gives stay text."""
    columns = []
    schemas = cursor.execute("SELECT schema FROM main.pragma_table_list(?) ORDER BY schema <> 'temp'",
                             (table,))
    for (schema,) in schemas.fetchall()[:1]:
        if ("legacy_table_columns",) in cursor.execute("PRAGMA module_list").fetchall():
            columns = cursor.execute(
                "SELECT name, CASE WHEN marks_deleted THEN 'boolean' WHEN number_type IS NULL THEN kind END "
                "FROM main.legacy_table_columns(?)", (f"{schema}.{table}",)).fetchall()
    declared = "SELECT name, lower(type) FROM main.pragma_table_xinfo(?) WHERE hidden <> 1"
    return columns or [(name, _DECLARED_KINDS.get(type, "any"))
                       for name, type in cursor.execute(declared, (table,))]


def to_pandas(conn: sqlite3.Connection, table: str) -> pandas.DataFrame:
    """A table of the connection, with dtypes for its dates, nullable integers and booleans.

    A column with a value that its dtype cannot hold keeps its values as objects, with a warning.
    For an ordinary table only the declared types count. With deleted=True, the frame has _deleted.
    """
    import pandas

    cursor = conn.cursor()
    cursor.row_factory = None
    columns = _columns_of(cursor, table)
    names = ", ".join(_name_in_sql(name) for name, _ in columns)
    rows = cursor.execute(f"SELECT {names or '*'} FROM {_name_in_sql(table)}").fetchall()
    series = {}
    for position, (name, kind) in enumerate(columns):
        series[name] = _series(name, [row[position] for row in rows], kind)
    return pandas.DataFrame(series)
