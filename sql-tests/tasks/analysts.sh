#!/usr/bin/env bash
# Reads Parquet files and data frames back with pyarrow, DuckDB, polars and pandas.
source ext/packaging/toolchain.sh

build_with_command
"$(analysts_tools)/bin/python" -m unittest scenarios.for_analysts
