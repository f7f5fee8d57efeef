"""Run the benchmark and print its table; ./dev bench starts it."""
import argparse
import re
from itertools import chain
from pathlib import Path

from . import conversions, queries, report
from .data import Data


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench")
    parser.add_argument("library", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--record", action="store_true", help="write the table and chart to docs/")
    arguments = parser.parse_args()
    library = arguments.library.resolve()
    data = Data(library.parent / "bench")
    print(report.HEADING)
    results = []
    for result in chain(queries.run(library, data), conversions.run(library, data)):
        results.append(result)
        print(report.table_row(result), flush=True)
    if arguments.record:
        page = Path("docs/performance.md")
        table = "\n".join([report.HEADING, *map(report.table_row, results)]) + "\n"
        page.write_text(re.sub(r"^\| measured .*\n(\|.*\n)*", lambda _: table, page.read_text(), flags=re.M))
        Path("docs/performance.svg").write_text(report.chart(results))


main()
