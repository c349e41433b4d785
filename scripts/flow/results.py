"""Takes a chip through one family's flow, judges the outcome, and writes the table of them all."""

from collections import Counter
from dataclasses import dataclass

from . import mapping, routing
from .chips import Chip
from .constraints import Constraints, crossing_limit
from .design import Design
from .mapping import ECP5, ICE40, Family
from .netlist import Netlist
from .routing import Device, Timing


@dataclass(frozen=True)
class Result:
    """What a chip uses in a family. If it was placed and routed, also where, and how fast it is."""

    chip: Chip
    family: Family
    used: Counter[str]
    device: Device | None = None
    timing: Timing | None = None

    def faults(self) -> list[str]:
        """Each target that it misses."""
        if self.timing is None:
            must_fit = self.family is ECP5 or (self.family is ICE40 and self.chip.on_ice40)
            return ["it does not fit"] if must_fit else []
        limit = crossing_limit(self.chip)
        speeds = ((clock.port, self.timing.mhz[clock.port], clock.mhz * routing.MARGIN) for clock in self.chip.clocks)
        slow = [f"{port} reaches {mhz:.1f} MHz, and must reach {goal:.1f}" for port, mhz, goal in speeds if mhz < goal]
        return slow + [
            f"a path from {start} to {end} takes {ns:.1f} ns, and may take {limit:.1f}"
            for (start, end), ns in self.timing.crossings.items()
            if ns > limit
        ]

    def clocks(self) -> str:
        """Each clock's speed, with what its fastest mode needs."""
        if self.timing is None:
            return ""
        speeds = ((clock, self.timing.mhz[clock.port]) for clock in self.chip.clocks)
        return "; ".join(
            f"`{clock.port.removesuffix('_i')}` {mhz:.1f} ({clock.mhz:.1f})"
            + (" **misses**" if mhz < clock.mhz * routing.MARGIN else "")
            for clock, mhz in speeds
        )

    def place(self) -> str:
        """The device, or why there is none."""
        if self.device:
            return self.device.title
        return "does not fit" if any(device.family is self.family for device in routing.DEVICES) else "not placed"


def mapped(design: Design, family: Family) -> Netlist:
    """The chip in a family's cells."""
    folder = design.out / family.name
    return mapping.synthesise(design.sources(folder), design.chip.name, family, folder)


def routed(design: Design, family: Family, seed: int) -> Result:
    """Places and routes the chip in the smallest device that it fits, under its own constraints."""
    chip, folder = design.chip, design.out / family.name
    used = mapping.total(mapped(design, family), family)
    device = routing.smallest_device(family, used)
    if device is None:
        return Result(chip, family, used)
    constraints = Constraints(design)
    path = folder / f"{chip.name}.{'lpf' if family is ECP5 else 'pcf'}"
    path.write_text(constraints.files()[path.name] + routing.clock_pins(chip) if family is ECP5 else constraints.pcf())
    return Result(chip, family, used, device, routing.route(family, device.options, folder, [path], seed=seed))


def table(results: list[Result]) -> str:
    """In Markdown."""
    rows = ["| Chip | Family | LUTs | Registers | RAM blocks | DSP blocks | Device | MHz reached (fastest mode) |"]
    rows.append("|---|---|--:|--:|--:|--:|---|---|")
    for result in results:
        counts = (f"{result.used[what]:,}" for what in mapping.RESOURCES)
        cells = [
            result.chip.title,
            result.family.title,
            *counts,
            result.place(),
            result.clocks(),
        ]
        rows.append(f"| {' | '.join(cells)} |")
    return "\n".join(rows) + "\n"
