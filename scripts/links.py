#!/usr/bin/env python3
"""Checks that the manual's relative links lead to files and headings, and that the README links to every page."""

import re
import sys
import tempfile
from pathlib import Path


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def anchors(page: Path) -> set[str]:
    """As GitHub makes them: a heading in lower case, without punctuation, and with a hyphen for each space."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page: Path) -> list[tuple[Path, str]]:
    """The file and the anchor of each relative link."""
    found = re.findall(r'(?:\]\(|src=")([^)"#:\s]*)(?:#([^)"]*))?[)"]', re.sub(r"`[^`\n]*`", "", prose(page)))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def faults(root: Path) -> list[str]:
    readme, manual = root / "README.md", sorted(root.glob("docs/**/*.md"))
    found = []
    for page in [readme, root / "CHANGELOG.md", *manual, *root.glob("examples/*/README.md")]:
        for file, anchor in links(page):
            if not file.exists():
                found.append(f"{page.relative_to(root)}: there is no {file}")
            elif anchor and anchor not in anchors(file):
                found.append(f"{page.relative_to(root)}: {file.name} has no heading #{anchor}")
    listed = {file for file, _ in links(readme)}
    return found + [f"README.md: no link leads to {page.relative_to(root)}" for page in manual if page not in listed]


def check_that_faults_are_caught() -> None:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder).resolve()
        (root / "docs").mkdir()
        (root / "docs/a.md").write_text("## It's `here`\n")
        (root / "CHANGELOG.md").write_text("[Away](https://example.com/#x), and `[code](b.md)`")
        for readme, count in ("[a](docs/a.md#its-here)", 0), ("[a](docs/a.md#gone)", 1), ("", 1), ("[b](b.md)", 2):
            (root / "README.md").write_text(readme)
            assert len(faults(root)) == count, readme


if __name__ == "__main__":
    check_that_faults_are_caught()
    sys.exit("\n".join(faults(Path(__file__).resolve().parent.parent)) or 0)
