"""Writes results into the manual."""

from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path

from .tools import ROOT, UsageError


def update(heading: str, rows: Iterable[str], *, key_cells: int, page: Path = ROOT / "docs" / "figures.md") -> None:
    """Each row replaces the one that starts with the same cells, or else ends the table, so chips can be run singly."""

    def by_key(lines: Iterable[str]) -> dict[tuple[str, ...], str]:
        return {tuple(line.split("|")[: key_cells + 1]): line for line in lines}

    lines = page.read_text(encoding="utf-8").split("\n")
    if heading not in lines:
        raise UsageError(f"{page} has no table with the heading {heading}")
    first = lines.index(heading) + 2
    old = list(takewhile(lambda line: line.startswith("|"), lines[first:]))
    lines[first : first + len(old)] = (by_key(old) | by_key(rows)).values()
    page.write_text("\n".join(lines), encoding="utf-8")
