"""Tables and results as pyarrow Tables."""
from __future__ import annotations

import sqlite3
import warnings
from typing import TYPE_CHECKING

from .arrays import Piece, columns_of_result, own_columns, require_one, select_all

if TYPE_CHECKING:
    import pyarrow


def _array(piece: Piece) -> pyarrow.Array:
    import pyarrow as pa

    types = {"text": pa.string(), "blob": pa.binary(), "integer": pa.int64(), "real": pa.float64(),
             "boolean": pa.bool_(), "date": pa.date32(), "time": pa.time32("ms"),
             "timestamp": pa.timestamp("ms")}
    type = types.get(piece.held_by or "") or pa.decimal128(piece.precision, piece.scale)
    buffers = [piece.marks, piece.numbers, piece.data][:type.num_buffers]
    return pa.Array.from_buffers(type, piece.rows, [pa.py_buffer(buffer) for buffer in buffers])


def to_arrow(conn: sqlite3.Connection, table: str | None = None, *,
             query: str | None = None) -> pyarrow.Table:
    """A table of the connection or the result of a SELECT, with the types that Parquet would get.

    A value that does not fit its column's type widens the column, with a warning.
    """
    import pyarrow as pa

    require_one(table, query)
    sql = query or "" if table is None else select_all(table, own_columns(conn, table))
    columns = {}
    for name, pieces in columns_of_result(conn, sql, "arrow"):
        columns[name] = column = pa.chunked_array([_array(piece) for piece in pieces])
        facts = pieces[0]
        if facts.misfit_row:
            warnings.warn(f"column {name} is {column.type}, to hold {(facts.misfit or '')[:40]!r} "
                          f"of row {facts.misfit_row}", stacklevel=2)
        if facts.rounded_row:
            warnings.warn(f"SQL keeps some 15 digits of a decimal, and column {name} may have more in row "
                          f"{facts.rounded_row}; connect with numbers='text' for every digit", stacklevel=2)
    return pa.table(columns)
