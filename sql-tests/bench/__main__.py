"""Run the benchmark and print its tables; ./dev bench starts it."""
import argparse
import re
from pathlib import Path

from . import (analysts, conversions, first_query, folders, formats, indexes, packages, queries, report,
               reports, shapes, sources, structure)
from .data import Data
from .measure import Result

PARTS = {"shapes": shapes.run, "first": first_query.run, "repeated": queries.run, "sources": sources.run,
         "reports": reports.run, "folders": folders.run, "structure": structure.run,
         "conversions": conversions.run, "indexes": indexes.run, "formats": formats.run,
         "analysts": analysts.run, "packages": packages.run}


def record(part: str, results: list[Result]) -> None:
    page = Path("docs/performance.md")
    table = "\n".join([f"<!-- {part} -->", report.HEADING, *map(report.table_row, results)]) + "\n"
    page.write_text(re.sub(rf"<!-- {part} -->\n(\|.*\n)*", lambda _: table, page.read_text()))
    if any(result.charted for result in results):
        Path("docs/performance.svg").write_text(report.chart(results))


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench")
    parser.add_argument("library", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--record", action="store_true", help="write the tables and chart to docs/")
    parser.add_argument("--only", choices=PARTS, help="run one part")
    arguments = parser.parse_args()
    library = arguments.library.resolve()
    data = Data(library.parent / "bench")
    for part in [arguments.only] if arguments.only else PARTS:
        print(f"\n{report.HEADING}")
        results = []
        for result in PARTS[part](library, data):
            results.append(result)
            print(report.table_row(result), flush=True)
        if arguments.record:
            record(part, results)


main()
