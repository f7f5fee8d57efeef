"""Run the benchmark and print its table; ./dev bench starts it."""
import argparse
import re
from itertools import chain
from pathlib import Path

from . import conversions, first_query, queries, report, reports, sources
from .data import Data

PARTS = {"first": first_query.run, "repeated": queries.run, "sources": sources.run, "reports": reports.run,
         "conversions": conversions.run}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench")
    parser.add_argument("library", type=Path, help=argparse.SUPPRESS)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--record", action="store_true", help="write the table and chart to docs/")
    choice.add_argument("--only", choices=PARTS, help="run one part")
    arguments = parser.parse_args()
    library = arguments.library.resolve()
    data = Data(library.parent / "bench")
    print(report.HEADING)
    results = []
    parts = [PARTS[arguments.only]] if arguments.only else PARTS.values()
    for result in chain.from_iterable(run(library, data) for run in parts):
        results.append(result)
        print(report.table_row(result), flush=True)
    if arguments.record:
        page = Path("docs/performance.md")
        table = "\n".join([report.HEADING, *map(report.table_row, results)]) + "\n"
        page.write_text(re.sub(r"^\| measured .*\n(\|.*\n)*", lambda _: table, page.read_text(), flags=re.M))
        Path("docs/performance.svg").write_text(report.chart(results))


main()
