"""Tables and results as pandas DataFrames."""
from __future__ import annotations

import datetime
import sqlite3
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .arrays import Piece, columns_of_result, own_columns, plain_cursor, require_one, select_all

if TYPE_CHECKING:
    import numpy
    import pandas

# The dtype of each kind of column, and the types of the values that it holds unchanged.
_DTYPES: dict[str, tuple[str, tuple[type, ...]]] = {
    "integer": ("Int64", (int,)), "boolean": ("boolean", (int,)), "decimal": ("float64", (float, int)),
    "real": ("float64", (float, int)), "date": ("datetime64[ns]", (str,)),
    "timestamp": ("datetime64[ns]", (str,))}
_DECLARED_KINDS = {"integer": "integer", "int32": "integer", "int64": "integer", "int_bool": "boolean",
                   "real": "real"}
# The marks of legacy_arrays.
_NULL, _INTEGER, _REAL, _TEXT, _BLOB = range(5)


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


def _series(name: str, values: Sequence[Any] | numpy.typing.NDArray[Any], kind: str) -> pandas.Series:
    import pandas

    if kind in _DTYPES:
        try:
            return pandas.Series([None if value is None else _converted(value, kind) for value in values],
                                 dtype=_DTYPES[kind][0])
        except ValueError as misfit:
            warnings.warn(f"column {name} stays as objects, since {_DTYPES[kind][0]} cannot hold {misfit}",
                          stacklevel=4)
    return pandas.Series(values, dtype=object)


class _Values:
    """A column in the layout `values`."""

    def __init__(self, pieces: list[Piece]) -> None:
        import numpy

        self.marks = numpy.frombuffer(b"".join(piece.marks for piece in pieces), numpy.uint8)
        self.numbers = numpy.frombuffer(bytearray().join(piece.numbers for piece in pieces), numpy.int64)
        self.data = b"".join(piece.data for piece in pieces)
        self.nulls = self.marks == _NULL

    def are_all(self, mark: int) -> bool:
        return bool((self.nulls | (self.marks == mark)).all())

    def texts(self) -> list[str] | None:
        """Those that are not NULL. None unless all are text, and have no NUL of their own."""
        texts = self.data.decode().split("\0")[:-1] if self.are_all(_TEXT) else None
        return texts if texts is not None and len(texts) + self.nulls.sum() == len(self.marks) else None

    def objects(self) -> numpy.typing.NDArray[Any]:
        """As the sqlite3 module would give them."""
        import numpy

        objects = numpy.empty(len(self.marks), object)
        texts = self.texts()
        if texts is not None:
            objects[~self.nulls] = numpy.array(texts, object)
            return objects
        for mark, numbers in (_INTEGER, self.numbers), (_REAL, self.numbers.view(numpy.float64)):
            objects[self.marks == mark] = numbers[self.marks == mark].astype(object)
        start = 0
        for row in numpy.flatnonzero(self.marks >= _TEXT):
            data = self.data[start:start + self.numbers[row]]
            objects[row] = data.decode() if self.marks[row] == _TEXT else data
            start += len(data) + 1
        return objects

    def typed(self, kind: str, held_by: str | None) -> Any:
        """An array of the kind's dtype. None if it takes a look at each value."""
        import numpy
        import pandas

        if kind in ("integer", "boolean") and self.are_all(_INTEGER):
            if kind == "integer":
                return pandas.arrays.IntegerArray(self.numbers, self.nulls)
            if not (self.numbers >> 1).any():
                return pandas.arrays.BooleanArray(self.numbers != 0, self.nulls)
        if kind in ("decimal", "real") and self.are_all(_REAL):
            return numpy.where(self.nulls, numpy.nan, self.numbers.view(numpy.float64))
        texts = self.texts() if kind in ("date", "timestamp") and held_by == kind else None
        if texts and "1678" <= min(texts) and max(texts) < "2262":
            moments = numpy.full(len(self.marks), "NaT", "datetime64[ns]")
            moments[~self.nulls] = numpy.array(texts, "datetime64[ms]")
            return moments
        return None


def _natively(conn: sqlite3.Connection, query: str, kinds: list[str] | None) -> dict[str, pandas.Series]:
    import pandas

    series = {}
    for name, pieces in columns_of_result(conn, query, "values"):
        facts = pieces[0]
        kind = kinds[facts.position - 1] if kinds else (
            "text" if facts.in_digits else facts.held_by or "" if facts.kind == "any" else facts.kind)
        values = _Values(pieces)
        array = values.typed(kind, facts.held_by)
        series[name] = (_series(name, values.objects(), kind) if array is None
                        else pandas.Series(array, copy=False))
    return series


def _value_by_value(conn: sqlite3.Connection, table: str) -> dict[str, pandas.Series]:
    """An ordinary table may have converters, and its connection may lack the extension."""
    cursor = plain_cursor(conn)
    declared = "SELECT name, lower(type) FROM main.pragma_table_xinfo(?) WHERE hidden <> 1"
    columns = [(name, _DECLARED_KINDS.get(type, "any")) for name, type in cursor.execute(declared, (table,))]
    rows = cursor.execute(select_all(table, columns)).fetchall()
    series = {}
    for position, (name, kind) in enumerate(columns):
        series[name] = _series(name, [row[position] for row in rows], kind)
    return series


def to_pandas(conn: sqlite3.Connection, table: str | None = None, *,
              query: str | None = None) -> pandas.DataFrame:
    """A table of the connection or the result of a SELECT, as a DataFrame.

    Dates, nullable integers and booleans get their dtypes.
    A column with a value that its dtype cannot hold keeps its values as objects, with a warning.
    For an ordinary table only the declared types count. With deleted=True, the frame has _deleted.
    In a result, a column that comes from a table keeps its kind, and any other goes by its values.
    """
    import pandas

    require_one(table, query)
    if table is None:
        return pandas.DataFrame(_natively(conn, query or "", None))
    columns = own_columns(conn, table)
    return pandas.DataFrame(_natively(conn, select_all(table, columns), [kind for _, kind in columns])
                            if columns else _value_by_value(conn, table))
