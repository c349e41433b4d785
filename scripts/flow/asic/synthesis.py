"""Maps a chip to standard cells, and buffers what drives many."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import tools
from ..constraints import slashed
from ..design import Design
from ..netlist import Bit, Cell, Netlist
from ..tools import DesignError
from . import library
from .library import BUFFER, CLOCK_PINS, LIBERTY, REGISTERS, Ram

MAX_FANOUT = 16
# Maps for speed, and then buffers and sizes the gates.
_ABC = "+strash;dc2;&get,-n;&nf,-R,10;&put;topo;buffer,-p,-N,10;upsize;dnsize"


@dataclass(frozen=True)
class Mapped:
    """A chip in cells. The folder has it as netlist.v, and the macros as tvcosim.lib."""

    top: str
    folder: Path
    netlist: Netlist

    def rams(self) -> list[Ram]:
        """One for each macro in it."""
        return [ram for cell in self.netlist.cells if (ram := Ram.of_cell(cell.type))]

    def registers(self) -> int:
        """How many flip-flops it has."""
        return sum(cell.type in REGISTERS for cell in self.netlist.cells)

    def area(self) -> float:
        """Of the cells, in mm2. The macros have none."""
        areas = library.areas()
        return sum(areas.get(cell.type, 0) for cell in self.netlist.cells) / 1e6


def _rams(design: Design) -> list[Ram]:
    """The sizes of what `tv_memory` holds. A ROM, which has no write port, becomes logic."""
    found = set()
    for cell in design.elaborated().cells:
        if cell.type == "$mem_v2" and int(cell.parameters["WR_PORTS"], 2):
            if "tv_memory." not in cell.attributes.get("src", ""):
                raise DesignError(f"the memory {cell.name} is no tv_memory, so no macro can take its place")
            found.add(Ram(int(cell.parameters["SIZE"], 2), int(cell.parameters["WIDTH"], 2)))
    return sorted(found)


def _name(netlist: Netlist) -> None:
    """Registers get the names that the constraints know them by."""
    variables: dict[Bit, str] = {}
    for name in sorted(netlist.marked("register"), reverse=True):
        bits = netlist.nets[name]
        variables |= {bit: f"{slashed(name)}_reg{f'[{k}]' * (len(bits) > 1)}" for k, bit in enumerate(bits)}
    for number, cell in enumerate(netlist.cells):
        if cell.type.startswith("$"):
            raise DesignError(f"{cell.name} is a {cell.type}, such as a latch, for which the flow has no cell")
        if Ram.of_cell(cell.type):
            cell.name = slashed(re.sub(r"\.g_ram_\w+", "", cell.name))
        else:
            cell.name = variables.get(next(cell.drives()), f"g{number}") if cell.type in REGISTERS else f"g{number}"


def _buffer(netlist: Netlist) -> None:
    """ABC sees only the logic between registers, so resets and the like get their trees here. Clocks stay ideal.
    Each output pin gets a driver of its own."""
    loads: dict[Bit, list[tuple[list[Bit], int]]] = defaultdict(list)
    spare = 1 + max(
        bit for bits in [*netlist.nets.values(), list(netlist.driver)] for bit in bits if isinstance(bit, int)
    )

    def buffer(source: Bit, sinks: list[tuple[list[Bit], int]]) -> tuple[list[Bit], int]:
        nonlocal spare
        cell = Cell(f"b{spare}", BUFFER, {}, {}, {"A": [source]}, {"Y": [spare]})
        netlist.cells.append(cell)
        netlist.driver[spare] = cell
        for bits, index in sinks:
            bits[index] = spare
        spare += 1
        return cell.inputs["A"], 0

    for bits in netlist.outputs.values():
        for index, bit in enumerate(bits):
            buffer(bit, [(bits, index)])
    for cell in netlist.cells:
        for bits in (bits for pin, bits in cell.inputs.items() if pin not in CLOCK_PINS):
            for index, bit in enumerate(bits):
                loads[bit].append((bits, index))
    for bit, sinks in loads.items():
        while isinstance(bit, int) and len(sinks) > MAX_FANOUT:
            sinks = [buffer(bit, sinks[first : first + MAX_FANOUT]) for first in range(0, len(sinks), MAX_FANOUT)]


def _verilog(netlist: Netlist, top: str) -> Iterator[str]:
    ports = netlist.inputs | netlist.outputs
    names: dict[Bit, str] = {"0": "1'b0", "1": "1'b1"}
    yield f"module {top} ({', '.join(ports)});"
    for port, bits in ports.items():
        is_bus = len(bits) > 1
        yield f"  {'input' if port in netlist.inputs else 'output'} {f'[{len(bits) - 1}:0] ' * is_bus}{port};"
        names |= {bit: port + f"[{index}]" * is_bus for index, bit in enumerate(bits)}
    for bit in netlist.driver.keys() - names.keys():
        names[bit] = f"n{bit}"
        yield f"  wire n{bit};"
    for cell in netlist.cells:
        pins = {
            pin: ", ".join(names[bit] for bit in reversed(bits)) for pin, bits in (cell.inputs | cell.outputs).items()
        }
        joined = ", ".join(f".{pin}({{{nets}}})" if "," in nets else f".{pin}({nets})" for pin, nets in pins.items())
        yield f"  {cell.type} \\{cell.name} ({joined});"
    yield "endmodule"


def synthesise(design: Design) -> Mapped:
    """Each `tv_memory` becomes a macro, through a wrapper such as a user would write."""
    top, folder, rams = design.chip.name, design.out / "asic", _rams(design)
    sources = design.sources(folder)
    for source in sources:
        if source.stem == "tv_memory":
            source.write_text(library.memory_wrapper(rams))
    (folder / "tvcosim.lib").write_text(library.own_liberty(rams))
    (folder / "abc.constraints").write_text("set_driving_cell BUFX2\nset_load 0.02\n")
    rules, applied = tools.rules(folder)
    script = [
        f"read_liberty -lib {LIBERTY}",
        "read_liberty -lib tvcosim.lib",
        tools.read_verilog(sources, "-defer"),
        f"hierarchy -check -top {top}",
        "proc",
        "setattr -set register 1 t:$*dff* %co1:+[Q] w:* %i",
        *(command.removesuffix(" -purge") for command in applied),  # which would drop the registers' names
        f"synth -nofsm -noshare -top {top} -run coarse:fine",
        "opt -full -fast",
        "memory_map",
        "techmap",
        "opt_expr -mux_bool",
        "opt_clean",
        f"dfflibmap -liberty {LIBERTY}",
        f"abc -liberty {LIBERTY} -constr abc.constraints -script {_ABC}",
        "setundef -zero",
        "opt_clean",
        "check -assert",
        "write_json cells.json",
    ]
    tools.yosys(script, folder, reads=[*sources, *rules, LIBERTY, folder / "tvcosim.lib"], writes=["cells.json"])
    netlist = Netlist(folder / "cells.json", top)
    _name(netlist)
    _buffer(netlist)
    (folder / "netlist.v").write_text("".join(f"{line}\n" for line in _verilog(netlist, top)))
    return Mapped(top, folder, netlist)
