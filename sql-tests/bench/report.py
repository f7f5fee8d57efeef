"""The results as a Markdown table and as a chart."""
from collections.abc import Sequence
from html import escape

from .measure import Result

HEADING = "| measured | this | against | that | ratio |\n|---|--:|---|--:|--:|"


def amount(value: float, unit: str) -> str:
    return f"{value:.3g} {unit}" if value < 100 else f"{value:,.0f} {unit}"


def table_row(result: Result) -> str:
    ratio = f"{result.ratio:.3f}" if result.ratio < 0.1 else f"{result.ratio:.2f}"
    return (f"| {result.name} | {amount(result.ours, result.unit)} | {result.baseline_name} "
            f"| {amount(result.baseline, result.unit)} | {ratio} |")


def chart(results: Sequence[Result]) -> str:
    bars = [result for result in results if result.charted]
    left, step, bottom = 320, 22, 44 + 22 * len(bars)
    scale = 400 / max(1, *(result.ratio for result in bars))
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" width="780" height="{bottom + 26}" '
             'font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>',
             '<text x="12" y="24" font-weight="bold">A first query on a million records, as a share of '
             'the time on a native SQLite table</text>']
    for index, result in enumerate(bars):
        top, width = 42 + step * index, result.ratio * scale
        lines += [f'<text x="{left - 8}" y="{top + 13}" text-anchor="end">{escape(result.name)}</text>',
                  f'<rect x="{left}" y="{top}" width="{width:.0f}" height="16" fill="#2f6f9f"/>',
                  f'<text x="{left + width + 6:.0f}" y="{top + 13}">{result.ratio:.2f}</text>']
    lines += [f'<path d="M{left + scale:.0f} 36V{bottom}" stroke="#888" stroke-dasharray="4"/>',
              f'<text x="{left + scale:.0f}" y="{bottom + 16}" text-anchor="middle">native</text>',
              "</svg>\n"]
    return "\n".join(lines)
