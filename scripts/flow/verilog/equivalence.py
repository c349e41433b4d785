"""Proves with Yosys that a translated chip is the same circuit as its source."""

import re
from pathlib import Path

from .. import tools
from ..tools import DesignError


def _side(sources: list[Path], side: str, top: str, language: str) -> list[str]:
    """Each register is named for its variable, before anything can give that variable an alias."""
    return [
        f"read_verilog -defer {language} " + " ".join(f'"{side}/src/{source.name}"' for source in sources),
        f"hierarchy -check -top {top}",
        "proc -norom",
        "rename -wire -suffix $ t:$*dff* t:$*latch*",
        "memory_collect",
        "flatten",
        "opt_expr",
        "wreduce",
        "opt_clean",
        "rename -hide w:*_gold w:*_gate",  # equiv_make gives these endings to its own copies
        f"rename {top} {side}",
        f"design -stash {side}",
    ]


def prove(rtl: Path, translated: Path, top: str, folder: Path) -> int:
    """Registers and memories must match by name, kind, clock edge and reset value. What leads to each of their inputs,
    to each output pin and to each named signal must then be the same function of the others. Gives the number
    of those bits."""
    source = tools.gather(rtl, tools.listed(rtl, top), folder / "source")
    copy = tools.gather(translated, tools.listed(translated, top), folder / "copy")
    script = [
        *_side(source, "source", top, "-sv"),
        *_side(copy, "copy", top, ""),
        "design -copy-from source source",
        "design -copy-from copy copy",
        "equiv_make source copy both",
        "hierarchy -top both",
        # Nearly all is the same gate for gate, so SAT gets only what merging leaves.
        "opt_merge",
        "equiv_simple -short -seq 0",
        "tee -o proof.txt equiv_status",
    ]
    tools.yosys(script, folder, reads=source + copy, writes=["proof.txt"])
    status = (folder / "proof.txt").read_text()
    if "Equivalence successfully proven!" not in status:
        names = dict.fromkeys(re.findall(r"Unproven \$equiv \S+ \\(\S+?)_gold", status))
        raise DesignError(
            f"it differs from its source in {', '.join([*names][:5]) or 'what a register takes'}; see {folder}"
        )
    return int(re.findall(r"Found (\d+) ", status)[0])
