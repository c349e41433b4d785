#!/usr/bin/env python3
"""Follows tutorials as a new user would, each in an empty folder, with the `tvcosim` and the `python` on the PATH.

Usage: tutorials.py PAGE.md...

A code block is saved as a file if the sentence before it ends in "as `NAME`:". In a `console` block, a line that starts
with `$ ` is run, and must exit with 0, or with N if it ends in `# exits N`. The lines below it must be among those that
it prints, in that order; `...` only tells the reader that some are left out.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

BLOCK = re.compile(r"(?:\bas\s+`([^`]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def fault_of(command: str, shown: list[str], folder: Path) -> str | None:
    """How the command departs from what the page shows, if it does."""
    ran = subprocess.run(["bash", "-c", command], cwd=folder, capture_output=True, text=True, check=False)
    printed = ran.stdout + ran.stderr
    stated = re.search(r"# exits (\d+)$", command)
    if ran.returncode != (int(stated[1]) if stated else 0):
        return f"`{command}` exits with {ran.returncode}:\n{printed}"
    lines = iter(printed.splitlines())
    missing = next((line for line in shown if line != "..." and line not in lines), None)
    return None if missing is None else f"`{command}` does not print `{missing}`:\n{printed}"


def first_fault(page: str) -> str | None:
    commands = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, language, text in BLOCK.findall(page):
            if name:
                Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
                Path(folder, name).write_text(text)
            elif language == "console":
                for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                    command, *shown = example.splitlines()
                    commands += 1
                    if fault := fault_of(command, shown, Path(folder)):
                        return fault
    return None if commands else "it has no command"


def check_that_faults_are_caught() -> None:
    page = "Save this as `a`:\n\n```text\none\ntwo\n```\n\n```console\n$ {}\n```\n".format
    assert first_fault(page("cat a\n...\ntwo\n$ false  # exits 1")) is None
    for wrong in "cat b", "true  # exits 1", "cat a\nthree", "cat a\ntwo\none":
        assert first_fault(page(wrong)), wrong
    assert first_fault("Only words.")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    check_that_faults_are_caught()
    for path in sys.argv[1:]:
        if found := first_fault(Path(path).read_text(encoding="utf-8")):
            sys.exit(f"error: {path}: {found}")
        print(f"followed {path}")
