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


def to_pandas(conn: sqlite3.Connection, table: str) -> pandas.DataFrame:
    """A table of the connection, with dtypes for its dates, nullable integers and booleans.

    A column with a value that its dtype cannot hold keeps its values as objects, with a warning.
    For an ordinary table, or after load(read_only=True), only the declared types count.
    """
    import pandas

    cursor = conn.cursor()
    cursor.row_factory = None
    rows = cursor.execute('SELECT * FROM "{}"'.format(table.replace('"', '""'))).fetchall()
    knows_kinds = cursor.execute("SELECT 1 FROM pragma_function_list WHERE name = 'legacy_kind'").fetchall()
    columns = cursor.execute("SELECT name, lower(type), {} FROM pragma_table_info(:table)".format(
        "legacy_kind(:table, name)" if knows_kinds else "NULL"), {"table": table}).fetchall()
    series = {}
    for position, (name, declared, kind) in enumerate(columns):
        is_digits = declared == "text" and kind not in ("date", "timestamp")  # from numbers=text
        series[name] = _series(name, [row[position] for row in rows],
                               "text" if is_digits else kind or _DECLARED_KINDS.get(declared, "any"))
    return pandas.DataFrame(series)
