"""Takes a chip through the ASIC flow, and writes the table of them all."""

from dataclasses import dataclass

from .. import tools
from ..chips import Chip
from ..design import Design
from . import simulation, synthesis, timing

HEADING = "| Chip | Cells | Flip-flops | Area, mm² | RAM macros | RAM bits | Slack, ns (period) | At pins | Hold |"


@dataclass(frozen=True)
class Result:
    """What a chip uses, and the time that it has to spare."""

    chip: Chip
    mapped: synthesis.Mapped
    slack: timing.Slack
    steps: int

    def _cells(self) -> int:
        return len(self.mapped.netlist.cells) - len(self.mapped.rams())

    def _clocks(self) -> str:
        slacks = ((clock, self.slack.clocks[clock.port]) for clock in self.chip.clocks)
        return "; ".join(f"`{clock.port.removesuffix('_i')}` {ns:.1f} ({clock.period:.1f})" for clock, ns in slacks)

    def summary(self) -> str:
        """In words."""
        return (
            f"{self._cells():,} cells, {self.mapped.area():.2f} mm2 and {len(self.mapped.rams())} RAMs; "
            f"slack {self._clocks().replace('`', '')} ns; no mismatch in {self.steps:,} steps"
        )

    def row(self) -> str:
        """In Markdown."""
        mapped, rams = self.mapped, self.mapped.rams()
        cells = [self.chip.title, f"{self._cells():,}", f"{mapped.registers():,}"]
        cells += [f"{mapped.area():.2f}", str(len(rams)), f"{sum(ram.words * ram.width for ram in rams):,}"]
        return f"| {' | '.join([*cells, self._clocks(), f'{self.slack.pins:.2f}', f'{self.slack.hold:.2f}'])} |"


def built(design: Design, seed: int) -> Result:
    """Synthesises, times and simulates."""
    mapped = synthesis.synthesise(design)
    slack = timing.check(mapped, design.chip, design.rtl / "constraints" / f"{design.chip.name}.sdc")
    command = [tools.tvcosim(), "vectors", "generate", str(design.chip.short_set), "--out", "vectors"]
    tools.run(command, mapped.folder, "vectors.log")
    return Result(design.chip, mapped, slack, simulation.replay(mapped, mapped.folder / "vectors", seed))
