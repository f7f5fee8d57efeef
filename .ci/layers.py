"""Check that the folders can be read from the bottom up, as docs/architecture.md draws them."""
import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A folder may include those before it.
LAYERS = ["decoders/base", "decoders/text", "decoders/storage", "decoders/contract", "decoders/parts",
          "decoders/formats", "decoders/catalog", "ext/extension/host", "ext/extension/query",
          "ext/extension/table", "ext/extension/functions", "ext/extension", "ext/frontends/common",
          "ext/frontends", "ext/packaging/wasm"]


def layer_of(path: Path) -> int:
    """-1 for a path in no layer."""
    return next((number for number, layer in enumerate(LAYERS) if path.is_relative_to(layer)), -1)


def format_of(path: Path) -> str | None:
    return path.parts[2] if path.is_relative_to("decoders/formats") else None


def fault_of(source: Path, header: Path) -> str | None:
    if header.name.startswith("sqlite3") and source.parts[0] == "decoders":
        return "decoders/ must not know SQLite"
    if layer_of(header) > layer_of(source):
        return "that lies in a higher layer"
    if format_of(header) not in (None, format_of(source)) and source != Path("decoders/catalog/formats.cpp"):
        return "only the list of formats may include a format's folder"
    if source.is_relative_to("ext/frontends") and header.parts[0] == "decoders":
        return "a front end reaches the files through SQL alone"
    return None


def faults(root: Path) -> list[str]:
    found = []
    uses: dict[Path, set[Path]] = {}
    for path in sorted([*root.glob("decoders/*/**/*"), *root.glob("ext/**/*")]):
        source = path.relative_to(root)
        if source.suffix not in (".h", ".cpp"):
            continue
        if layer_of(source) < 0:
            found.append(f"{source}: its folder is in no layer")
        for name in re.findall(r'^\s*#\s*include\s*[<"](.+?)[">]', path.read_text(), re.M):
            header = Path(name)
            if fault := ("paths start at the top" if ".." in header.parts else fault_of(source, header)):
                found.append(f"{source} includes {name}: {fault}")
            if layer_of(header) >= 0 and header.parent != source.parent:
                uses.setdefault(source.parent, set()).add(header.parent)
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as cycle:
        found.append("these folders include each other: " + ", ".join(map(str, cycle.args[1][1:])))
    return found


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "."))) or None)
