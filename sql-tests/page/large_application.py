"""Writes a Visual FoxPro application of 100 related tables into the folder that is given."""
import sys
from pathlib import Path

from fixtures.generators.container import Container
from fixtures.generators.dbf import Field, i32
from fixtures.generators.dbf_index import Tag
from fixtures.generators.samples.library import CANDIDATE, ordered, table

box = Container()
files = {}
for number in range(100):
    name = f"table_{number}"
    owner = box.add("Table", name, path=f"{name}.dbf", primary="id")
    parents = {"up": number // 3, "aside": number * 7 % max(number // 2, 1)} if number else {}
    for field in ["id", *parents]:
        box.add("Field", field, owner)
    for field, parent in parents.items():
        box.add("Relation", field, owner, actions="CRR", child_tag=field, parent=f"table_{parent}",
                parent_tag="id")
    files |= table(name, [Field(field.upper(), "I", 4) for field in ["id", *parents]],
                   [[i32(1)] * (1 + len(parents))],
                   [(Tag(field.upper(), field, 4, options=CANDIDATE if field == "id" else 0),
                     lambda row: ordered(1)) for field in ["id", *parents]])
for path, content in (files | box.files("library/library")).items():
    Path(sys.argv[1], Path(path).name).write_bytes(content)
