"""Places and routes a mapped netlist with nextpnr, and reads its timing."""

import json
import shutil
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import tools
from .chips import Chip
from .mapping import ECP5, ICE40, Family

# Each clock must reach this many times its fastest mode.
MARGIN = 1.1
# The faster router, and a placer that minds timing three times as much as it usually does.
_ECP5_EFFORT = ("--router", "router2", "--placer-heap-timingweight", "30")
# Two of the CABGA381's primary clock pins, on different sides.
_ECP5_CLOCK_PINS = ("G2", "B11")


@dataclass(frozen=True)
class Device:
    """An FPGA in its slowest speed grade."""

    family: Family
    title: str
    options: str
    has: Mapping[str, int]


def ecp5_options(size: str) -> str:
    """Those of an ECP5 in the package that the ULX3S has."""
    return f"--{size} --package CABGA381 --speed 6"


DEVICES = (
    Device(ICE40, "HX8K", "--hx8k --package ct256", {"luts": 7680, "registers": 7680, "rams": 32}),
    Device(ECP5, "LFE5U-25F-6", ecp5_options("25k"), {"luts": 24288, "registers": 24288, "rams": 56, "dsps": 28}),
)


@dataclass(frozen=True)
class Timing:
    """What nextpnr found. A clock has the name of its pin, or else of its net."""

    mhz: dict[str, float]
    crossings: dict[tuple[str, str], float]  # the longest path from one clock to another, in ns


def smallest_device(family: Family, used: Counter[str]) -> Device | None:
    """The first device with enough of everything."""
    fits = (d for d in DEVICES if d.family is family and all(used[what] <= n for what, n in d.has.items()))
    return next(fits, None)


def clock_pins(chip: Chip) -> str:
    """LPF that puts each clock on a clock pin, as a board does. From any other, nextpnr may find no way to a buffer."""
    sites = zip(chip.clocks, _ECP5_CLOCK_PINS, strict=False)
    return "".join(f'LOCATE COMP "{clock.port}" SITE "{site}";\n' for clock, site in sites)


def ecp5_tool(name: str) -> str:
    """A program of the ECP5 flow: the machine's own if it has one, or else YoWASP's."""
    return name if shutil.which(name) else f"yowasp-{name}"


def _clock(net: str) -> str:
    return net.split()[-1].removeprefix("$glbnet$").split("$")[0]


def route(
    family: Family, options: str, folder: Path, constraints: Sequence[Path], *, seed: int, pinned: bool = False
) -> Timing:
    """Takes the folder's mapped.json to routed.config or routed.asc. Unless `pinned`, nextpnr chooses the pins."""
    if family is ECP5:
        command, kind, output = [ecp5_tool("nextpnr-ecp5"), *_ECP5_EFFORT, "--textcfg"], "lpf", "routed.config"
    else:
        command, kind, output = ["nextpnr-ice40", "--asc"], "pcf", "routed.asc"
    command += [output, *options.split(), "--json", "mapped.json", "--report", "routed.json"]
    command += ["--seed", str(seed), "--timing-allow-fail", *([] if pinned else [f"--{kind}-allow-unconstrained"])]
    for path in constraints:
        command += [f"--{kind}", path.name]
    tools.make(command, folder, reads=[folder / "mapped.json", *constraints], writes=["routed.json", output])

    report = json.loads((folder / "routed.json").read_text())
    crossings: dict[tuple[str, str], float] = {}
    for path in report["critical_paths"]:
        ends = _clock(path["from"]), _clock(path["to"])
        if ends[0] != ends[1] and "<async>" not in ends:
            crossings[ends] = max(crossings.get(ends, 0), sum(step["delay"] for step in path["path"]))
    return Timing(
        mhz={_clock(net): clock["achieved"] for net, clock in report["fmax"].items()},
        crossings=crossings,
    )
