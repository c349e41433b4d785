"""Writes the derived copy, and checks it."""

import functools
from pathlib import Path

from .. import slang, tools
from ..chips import CHIPS, DEFINES
from ..design import Design
from ..tools import DesignError
from . import equivalence
from .translation import translate

FOLDER = "verilog-2005"


@functools.cache
def _derived(rtl: Path) -> dict[Path, bytes]:
    return {rtl / FOLDER / name: text for name, text in translate(rtl, [chip.name for chip in CHIPS]).items()}


def _outdated(rtl: Path) -> list[Path]:
    """The files that differ, are missing or have lost their source."""
    present = {path: path.read_bytes() for path in (rtl / FOLDER).rglob("*") if path.suffix in (".v", ".f")}
    return sorted({path for path, _ in present.items() ^ _derived(rtl).items()})


def update(rtl: Path) -> None:
    """For all chips, as they share files."""
    for path in _outdated(rtl):
        if path in _derived(rtl):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(_derived(rtl)[path])
        else:
            path.unlink()


def check_current(rtl: Path) -> None:
    """That an update would change nothing."""
    if outdated := _outdated(rtl):
        others = f" and {len(outdated) - 1} more" if len(outdated) > 1 else ""
        raise DesignError(f"`scripts/synth verilog --update` would change {outdated[0]}{others}")


def check_language(copy: Path, top: str, folder: Path) -> None:
    """That slang and Icarus take it as IEEE 1364-2005, with none of the RTL's defines and with all."""
    slang.lint(copy, [top], slang.VERILOG_2005)
    files = [f"src/{source.name}" for source in tools.gather(copy, tools.listed(copy, top), folder)]
    for defines in ((), DEFINES):
        command = ["iverilog", "-g2005", "-gno-xtypes", "-tnull", "-s", top, *(f"-D{name}" for name in defines)]
        code = tools.attempt([*command, *files], folder, "iverilog.log")
        # Of some SystemVerilog it only warns.
        if (said := (folder / "iverilog.log").read_text(errors="replace").splitlines()[1:-1]) or code != 0:
            raise DesignError("\n  ".join([f"Icarus refuses {copy}", *said[:5]]))


def check(design: Design) -> str:
    """All of the checks, for one chip."""
    top, copy, folder = design.chip.name, design.rtl / FOLDER, design.out / FOLDER
    check_current(design.rtl)
    check_language(copy, top, folder)
    bits = equivalence.prove(design.rtl, copy, top, folder)
    # The proof rests on how Yosys reads both languages, so another tool has its say too.
    steps = tools.cosimulate([str(design.chip.short_set), f"--rtl={copy.absolute()}"], folder, "short")
    return f"current, {bits:,} bits proved equivalent, no mismatch in {steps:,} steps"
