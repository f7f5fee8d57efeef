"""Write the compressed files that threads.cpp reads to the working directory."""
from pathlib import Path

from fixtures.generators import datasus, dbf

packed = datasus.compress(dbf.header([dbf.Field("A", "C", 99)], 20_000),
                          b"".join(b" %-99d" % number for number in range(100)), 200)
for number in range(3):
    Path(f"large{number}.dbc").write_bytes(packed)
