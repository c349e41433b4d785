"""Takes the chips through open FPGA and ASIC tools (docs/synthesis.md). What has not changed is not made again."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import board, figures, mapping, results, routing, tools
from .asic import results as asic
from .chips import CHIPS
from .constraints import Constraints
from .design import Design
from .mapping import FAMILIES, Family
from .tools import DesignError, UsageError

STEPS = {
    "constraints": "check that constraints/ suits the netlist",
    "verilog": "check that verilog-2005/ is current and equivalent",
    "netlist": "co-simulate Yosys's generic netlist against the model",
    "map": "synthesise for each family",
    "route": "place and route, and check each clock",
    "asic": "synthesise to standard cells, time them, and simulate them",
    "picture": "simulate the ULX3S example, and check its picture",
    "bitstream": "build the ULX3S example",
    "table": "print the table of docs/figures.md",
    "area": "print what each block uses (not run by default)",
}


@dataclass(frozen=True)
class Flow:
    """The steps. Each gives a line of text, or raises a DesignError."""

    options: argparse.Namespace
    designs: list[Design]
    families: list[Family]

    def constraints(self, design: Design) -> str:
        """Compares the files with what the netlist calls for."""
        files = Constraints(design).files()
        for name, text in files.items():
            path = design.rtl / "constraints" / name
            if self.options.update:
                path.parent.mkdir(exist_ok=True)
                path.write_text(text)
            elif not path.exists() or path.read_text() != text:
                raise DesignError(f"{path} does not suit the netlist; `scripts/synth constraints --update` writes it")
        return " ".join(files)

    def verilog(self, design: Design) -> str:
        """Compares the derived copy with a new one, and then with its source and the model."""
        from .verilog import copy  # only this step needs pyslang

        if self.options.update:
            copy.update(design.rtl)
        return copy.check(design)

    def asic(self, design: Design) -> str:
        """With --update, the chip's row goes into the manual."""
        result = asic.built(design, self.options.seed)
        if self.options.update:
            figures.update(asic.HEADING, [result.row()], key_cells=1)
        return result.summary()

    def netlist(self, design: Design) -> str:
        """Runs a frame of noise, which moves every bit of the video path, in each of the chip's modes."""
        folder = design.generic(gates=self.options.gates)
        options = ["--chip", design.chip.name, "--rtl", ".", "--input", "noise", "--frames", "1"]
        steps = sum(tools.cosimulate([*options, "--mode", mode], folder, mode) for mode in design.chip.modes)
        return f"no mismatch in {steps:,} steps of {' and '.join(design.chip.modes)}"

    def map(self, design: Design, family: Family) -> str:
        """Counts the cells."""
        return mapping.summary(results.mapped(design, family), family)

    def route(self, design: Design, family: Family) -> str:
        """Gives the device and the clocks."""
        result = results.routed(design, family, self.options.seed)
        if faults := result.faults():
            raise DesignError("\n  ".join([*faults, f"see {design.out / family.name}"]))
        return f"{result.place()} {result.clocks().replace('`', '')}".strip()

    def area(self, design: Design, family: Family) -> str:
        """Lists the blocks, largest first."""
        netlist = results.mapped(design, family)
        blocks = mapping.by_block(netlist, family, design.out / family.name / "src" / f"{design.chip.core}.sv")
        rows = [("", *mapping.RESOURCES.values())]
        for name, used in sorted(blocks.items(), key=lambda block: -block[1]["luts"]):
            rows.append((name, *(str(used[what]) for what in mapping.RESOURCES)))
        return "".join(f"\n  {name:16}" + "".join(f"{cell:>12}" for cell in cells) for name, *cells in rows)

    def picture(self) -> str:
        """Of the example."""
        folder = self.options.out / "ulx3s" / "simulation"
        return board.simulate(self.options.rtl, folder, tools.tvcosim(), tools.program("VERILATOR", "verilator"))

    def bitstream(self) -> str:
        """Of the example."""
        return board.bitstream(self.options.rtl, self.options.out / "ulx3s", self.options.size, self.options.seed)

    def table(self) -> str:
        """With --update, its rows go into the manual."""
        text = results.table([results.routed(d, f, self.options.seed) for d in self.designs for f in self.families])
        if self.options.update:
            heading, _, *rows = text.splitlines()
            figures.update(heading, rows, key_cells=2)
        return f"\n{text}"

    def jobs(self, step: str) -> Iterator[tuple[str, Callable[[], str]]]:
        """A step's parts, each with its title."""
        work = getattr(self, step)
        if step in ("picture", "bitstream", "table"):
            yield step, work
            return
        for design in self.designs:
            if step in ("constraints", "verilog", "netlist", "asic"):
                yield f"{step} {design.chip.name}", partial(work, design)
                continue
            for family in self.families:
                if step != "route" or any(device.family is family for device in routing.DEVICES):
                    yield f"{step} {design.chip.name} {family.name}", partial(work, design, family)


def _options() -> argparse.Namespace:
    steps = "steps:\n" + "\n".join(f"  {name:13}{about}" for name, about in STEPS.items())
    parser = argparse.ArgumentParser(
        "scripts/synth", description=__doc__, epilog=steps, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("steps", nargs="*", metavar="STEP", help="what to do (default: everything)")
    add("--chip", action="append", choices=[chip.name for chip in CHIPS], help="may repeat (default: all)")
    add("--family", action="append", choices=[family.name for family in FAMILIES], help="may repeat (default: all)")
    add("--rtl", type=Path, default=tools.ROOT / "rtl", metavar="DIR", help="an edited copy of the RTL")
    add(
        "--out",
        type=Path,
        default=Path("out/synth"),
        metavar="DIR",
        help="for netlists and logs (default: %(default)s)",
    )
    add("--seed", type=int, default=1, help="of the placer, and of the cells' power-up (default: %(default)s)")
    add("--gates", action="store_true", help="co-simulate single gates, which is much slower than words")
    add(
        "--size", default="25k", choices=["12k", "25k", "45k", "85k"], help="of the ULX3S's FPGA (default: %(default)s)"
    )
    add("--update", action="store_true", help="write the constraints, the Verilog-2005 and the manual's tables")
    options = parser.parse_intermixed_args()
    for step in options.steps:
        if step not in STEPS:
            raise UsageError(f"there is no step {step}; there are: {' '.join(STEPS)}")
    return options


def main() -> int:
    """The command line."""
    options = _options()
    chips = [chip for chip in CHIPS if not options.chip or chip.name in options.chip]
    flow = Flow(
        options,
        [Design(chip, options.rtl, options.out / chip.name) for chip in chips],
        [family for family in FAMILIES if not options.family or family.name in options.family],
    )
    # The example is left out when chips or families are named, unless it is asked for.
    left_out = ["area", *(["picture", "bitstream"] if options.chip or options.family else [])]
    failed = False
    for step in options.steps or [step for step in STEPS if step not in left_out]:
        for title, work in flow.jobs(step):
            try:
                print(f"ok      {title}: {work()}", flush=True)
            except DesignError as error:
                print(f"FAILED  {title}: {error}", flush=True)
                failed = True
    return int(failed)


if __name__ == "__main__":
    tools.exit_with(main)
