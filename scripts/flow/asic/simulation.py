"""Compares a chip's cells with the model, on every output pin and every step of a folder of test vectors."""

import graphlib
import json
import subprocess
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from .. import tools
from ..netlist import Bit, Netlist
from ..tools import DesignError, ToolError
from . import library
from .library import COLUMNS, REGISTERS, Ram
from .synthesis import Mapped

# In the order in which gates.cpp reads them.
_RAM_PORTS = ("write_clk_i", "write_i", "read_clk_i", "write_address_i", "data_i", "read_address_i", "data_o")


class _Gate(NamedTuple):
    inputs: list[Bit]
    table: int


def _gates(netlist: Netlist) -> dict[Bit, _Gate]:
    """By the bit that each drives."""
    functions, gates = library.functions(), {}
    for cell in netlist.cells:
        if cell.type == "DFFSR":
            q, reset_n, set_n, _ = COLUMNS
            inputs = [*cell.outputs["Q"], *cell.inputs["R"], *cell.inputs["S"]]
            gates[inputs[0]] = _Gate(inputs, reset_n & (q | ~set_n))
        elif not library.is_clocked(cell):
            pins, table = functions[cell.type]
            gates[cell.outputs["Y"][0]] = _Gate([cell.inputs[pin][0] for pin in pins], table)
    return gates


def _circuit(netlist: Netlist, manifest: dict[str, Any], seed: int) -> Iterator[Iterable[int]]:
    """The lines that gates.cpp reads."""
    numbers: dict[Bit, int] = defaultdict(count(2).__next__, {"0": 0, "1": 1})
    gates, pins = _gates(netlist), {pin["name"]: pin for pin in manifest["inputs"]["pins"]}
    inputs: list[Bit] = [f"input {bit}" for bit in range(manifest["inputs"]["bits"])]
    outputs: list[Bit] = ["0"] * manifest["outputs"]["bits"]
    early, clocks = list(range(len(inputs))), 0
    for pin in manifest["outputs"]["pins"]:
        outputs[pin["lsb"] : pin["lsb"] + pin["width"]] = netlist.outputs[pin["port"]]
    for pin in pins.values():
        lsb, width = pin["lsb"], pin["width"]
        if "falling_edge_of" in pin:
            first = pins[pin["falling_edge_of"]]["lsb"]
            early[first : first + width] = range(lsb, lsb + width)
        elif pin["role"] == "sda":
            pull = next(outputs[own["lsb"]] for own in manifest["outputs"]["pins"] if own["role"] == "sda_pull")
            gates[netlist.inputs[pin["port"]][0]] = _Gate([inputs[lsb], pull], COLUMNS[0] & ~COLUMNS[1])
        else:
            inputs[lsb : lsb + width] = netlist.inputs[pin["port"]]
            clocks |= (pin["role"] == "clock") << lsb

    def bus(bits: list[Bit]) -> list[int]:
        return [len(bits), *(numbers[bit] for bit in bits)]

    order = graphlib.TopologicalSorter({bit: [b for b in gate.inputs if b != bit] for bit, gate in gates.items()})
    lines = [
        [*(numbers[b] for b in [*gates[bit].inputs, "0", "0", "0"][:4]), numbers[bit], gates[bit].table]
        for bit in order.static_order()
        if bit in gates
    ]
    flip_flops = [cell for cell in netlist.cells if cell.type in REGISTERS]
    lines.append([len(flip_flops)])
    for cell in flip_flops:
        level = "0" if cell.type == "DFFNEGX1" else "1"
        own = cell.inputs | cell.outputs
        lines.append(bus([*own["CLK"], level, *(own.get(name, ["1"])[0] for name in "DQRS")]))
    rams = [cell.inputs | cell.outputs for cell in netlist.cells if Ram.of_cell(cell.type)]
    lines += [[len(rams)], *(bus(ram[port]) for ram in rams for port in _RAM_PORTS)]
    lines += [bus(inputs), bus(outputs), [len(early), *early], [clocks]]
    yield len(numbers), len(gates), seed
    yield from lines


def replay(mapped: Mapped, vectors: Path, seed: int) -> int:
    """Gives the number of steps, all of which agree."""
    folder = mapped.folder
    source = tools.gather(Path(__file__).parent, ["gates.cpp"], folder)
    tools.make(["c++", "-std=c++17", "-O2", "-o", "gates", "src/gates.cpp"], folder, reads=source, writes=["gates"])
    manifest = json.loads((vectors / "manifest.json").read_text())
    circuit = "".join(f"{' '.join(map(str, line))}\n" for line in _circuit(mapped.netlist, manifest, seed))
    program = (folder / "gates").absolute()
    ran = subprocess.run([program], cwd=vectors, input=circuit, capture_output=True, text=True, check=False)
    match ran.stdout.split():
        case ["PASS", steps] if int(steps) == manifest["steps"]:
            return int(steps)
        case ["FAIL", step, *words]:
            wrong = []
            for pin in manifest["outputs"]["pins"]:
                got, expected, care = (int(word, 16) >> pin["lsb"] & (1 << pin["width"]) - 1 for word in words)
                if (got ^ expected) & care:
                    wrong.append(f"{pin['name']} is {got}, not {expected}")
            raise DesignError(f"the cells and the model disagree at cycle {step} of {vectors}: {'; '.join(wrong)}")
    raise ToolError(f"the replay of {vectors} ended early: {ran.stdout.strip() or ran.returncode}")
