"""Times a chip's cells with OpenSTA, under the chip's own SDC, and finds what that leaves out."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from .. import tools
from ..chips import Chip
from ..netlist import Bit, Netlist
from ..tools import DesignError, UsageError
from .library import BUFFER, CLOCK_PINS, LIBERTY, OUTPUT_LOAD, is_clocked
from .synthesis import Mapped

# Chosen: what skew and jitter take from each setup, in ns.
UNCERTAINTY = 0.3


class End(NamedTuple):
    """The worst path to a pin."""

    slack: float
    pin: str
    clock: str


@dataclass(frozen=True)
class Slack:
    """The least of each kind, in ns."""

    clocks: dict[str, float]  # from one register or memory to another
    pins: float
    hold: float


def _bits(name: str, bits: list[Bit]) -> Iterator[tuple[str, Bit]]:
    return ((name + f"[{index}]" * (len(bits) > 1), bit) for index, bit in enumerate(bits))


def _timed_inputs(netlist: Netlist, chip: Chip) -> dict[str, Bit]:
    return dict(bit for clock in chip.clocks for port in clock.inputs for bit in _bits(port, netlist.inputs[port]))


def _must_be_timed(netlist: Netlist, chip: Chip) -> Iterator[str]:
    """The ends that a register, a memory or a synchronous pin leads to."""
    clocked = [cell for cell in netlist.cells if is_clocked(cell)]
    readers = defaultdict(list)
    for cell in netlist.cells:
        for bit in () if is_clocked(cell) else cell.reads():
            readers[bit].append(cell)
    queue = [*_timed_inputs(netlist, chip).values(), *(bit for cell in clocked for bit in cell.drives())]
    reached = set(queue)
    for bit in queue:
        new = {driven for cell in readers[bit] for driven in cell.drives()} - reached
        reached |= new
        queue += new
    ends = {
        f"{cell.name}/{pin}": bits for cell in clocked for pin, bits in cell.inputs.items() if pin not in CLOCK_PINS
    }
    return (
        name for port, bits in (ends | netlist.outputs).items() for name, bit in _bits(port, bits) if bit in reached
    )


def _some(what: str, names: list[str]) -> list[str]:
    more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
    return [f"{what} {', '.join(names[:3])}{more}"] if names else []


def _analyse(mapped: Mapped, chip: Chip, sdc: Path) -> dict[str, list[End]]:
    folder = mapped.folder
    if not sdc.is_file():
        raise UsageError(f"there is no {sdc}; `scripts/synth constraints --update` writes it")
    copies = [
        *tools.gather(sdc.parent, [sdc.name], folder),
        *tools.gather(Path(__file__).parent, ["timing.tcl"], folder),
    ]
    data = " ".join(port for port in mapped.netlist.inputs if port not in {clock.port for clock in chip.clocks})
    script = [
        f"read_liberty {LIBERTY}",
        "read_liberty tvcosim.lib",
        "read_verilog netlist.v",
        f"link_design {mapped.top}",
        f"read_sdc src/{sdc.name}",
        "set_wire_load_model -name wires -library tvcosim",
        f"set_clock_uncertainty -setup {UNCERTAINTY} [all_clocks]",
        f"set_driving_cell -lib_cell {BUFFER} [get_ports {{{data}}}]",
        f"set_load {OUTPUT_LOAD} [all_outputs]",
        "source src/timing.tcl",
    ]
    (folder / "sta.tcl").write_text("".join(f"{line}\n" for line in script))
    reads = [*copies, LIBERTY, *(folder / name for name in ("sta.tcl", "tvcosim.lib", "netlist.v"))]
    tools.make(["sta", "-no_init", "-no_splash", "-exit", "sta.tcl"], folder, reads=reads, writes=["timing.txt"])
    # OpenSTA goes on after an error, such as a constraint that names nothing, and its exit code is 0.
    log = (folder / "timing.log").read_text(errors="replace").splitlines()
    if complaints := [line for line in log if line.startswith(("Warning", "Error"))]:
        raise DesignError("\n  ".join([f"OpenSTA complains; see {folder / 'timing.log'}", *complaints[:5]]))
    ends = defaultdict(list)
    for line in (folder / "timing.txt").read_text().splitlines():
        kind, clock, slack, pin = line.replace("\\", "").split()
        ends[kind].append(End(float(slack), pin, clock))
    return ends


def check(mapped: Mapped, chip: Chip, sdc: Path) -> Slack:
    """Every path must have a constraint, and meet it."""
    ends, netlist = _analyse(mapped, chip, sdc), mapped.netlist
    timed, used = {end.pin for end in ends["setup"]}, {bit for cell in netlist.cells for bit in cell.reads()}
    inputs = [name for name, bit in _timed_inputs(netlist, chip).items() if bit in used]
    faults = _some(
        "nothing constrains the paths to", [pin for pin in _must_be_timed(netlist, chip) if pin not in timed]
    )
    faults += _some("nothing constrains the paths from", [name for name in inputs if not ends[f"from:{name}"]])
    faults += _some("no limit is set on the crossing to", [end.pin for end in ends["crossing"]])
    for kind in ("setup", "hold"):
        if ends[kind] and (worst := min(ends[kind])).slack < 0:
            faults.append(f"{worst.pin} misses its {kind} time by {-worst.slack:.2f} ns")
    if faults:
        raise DesignError("\n  ".join([*faults, f"see {mapped.folder / 'timing.log'}"]))
    pins = [*ends["pin"], *(end for name in inputs for end in ends[f"from:{name}"])]
    inside = {clock.port: [end for end in ends["inside"] if end.clock == clock.port] for clock in chip.clocks}
    return Slack(
        {port: min(own).slack for port, own in inside.items() if own}, min(pins).slack, min(ends["hold"]).slack
    )
