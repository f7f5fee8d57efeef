"""Check that the folders and modules can be read from the bottom up, as docs/architecture.md draws them."""
import re
import sys
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A folder may include those before it.
LAYERS = ["decoders/base", "decoders/text", "decoders/strict", "decoders/system", "decoders/streams",
          "decoders/tree", "decoders/commits", "decoders/contract", "decoders/parts", "decoders/formats",
          "decoders/catalog",
          "ext/extension/host", "ext/extension/query", "ext/extension/table", "ext/extension/functions",
          "ext/extension", "ext/frontends/support", "ext/frontends/rows",
          "ext/frontends/structure", "ext/frontends/migration", "ext/frontends/outputs", "ext/frontends",
          "ext/packaging/wasm"]
MOST_MODULES_IN_FOLDER = 20


def layer_of(path: Path) -> int:
    """-1 for a path in no layer."""
    return next((number for number, layer in enumerate(LAYERS) if path.is_relative_to(layer)), -1)


def format_of(path: Path) -> str | None:
    return path.parts[2] if path.is_relative_to("decoders/formats") else None


def module_of(path: Path) -> Path:
    """A header and the sources that implement it."""
    return path.with_name(re.sub("_(posix|windows)$", "", path.stem))


def cycle_in(uses: dict[Path, set[Path]], what: str) -> list[str]:
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as cycle:
        return [f"these {what} include each other: " + ", ".join(map(str, cycle.args[1][1:]))]
    return []


def fault_of(source: Path, header: Path) -> str | None:
    if header.name.startswith("sqlite3") and source.parts[0] == "decoders":
        return "decoders/ must not know SQLite"
    if layer_of(header) > layer_of(source):
        return "that lies in a higher layer"
    if format_of(header) not in (None, format_of(source)) and source != Path("decoders/catalog/formats.cpp"):
        return "only the list of formats may include a format's folder"
    if source.is_relative_to("ext/frontends") and header.parts[0] == "decoders" and (
            header.parts[1] not in ("base", "strict")):
        return "a front end reaches the files through SQL alone"
    return None


def faults(root: Path) -> list[str]:
    found = []
    folders: dict[Path, set[Path]] = {}
    modules: dict[Path, set[Path]] = {}
    for path in sorted([*root.glob("decoders/*/**/*"), *root.glob("ext/**/*")]):
        source = path.relative_to(root)
        if source.suffix not in (".h", ".cpp"):
            continue
        used = set() if source.stem.endswith("_test") else modules.setdefault(module_of(source), set())
        if layer_of(source) < 0:
            found.append(f"{source}: its folder is in no layer")
        for name in re.findall(r'^\s*#\s*include\s*[<"](.+?)[">]', path.read_text(), re.M):
            header = Path(name)
            if fault := ("paths start at the top" if ".." in header.parts else fault_of(source, header)):
                found.append(f"{source} includes {name}: {fault}")
            if layer_of(header) >= 0 and header.parent != source.parent:
                folders.setdefault(source.parent, set()).add(header.parent)
            if layer_of(header) >= 0 and module_of(header) != module_of(source):
                used.add(module_of(header))
    found += [f"{folder} has {count} modules" for folder, count in
              Counter(module.parent for module in modules).items() if count > MOST_MODULES_IN_FOLDER]
    return found + cycle_in(folders, "folders") + cycle_in(modules, "modules")


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "."))) or None)
