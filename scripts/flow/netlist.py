"""A flat netlist, as Yosys writes it in JSON."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Bit = int | str  # a net, or the constant "0", "1" or "x"


@dataclass(eq=False)
class Cell:
    """A gate, a register or a memory."""

    name: str
    type: str
    parameters: dict[str, str]
    attributes: dict[str, str]
    inputs: dict[str, list[Bit]]
    outputs: dict[str, list[Bit]]

    def reads(self) -> Iterator[Bit]:
        """Every bit that goes in."""
        return (bit for bits in self.inputs.values() for bit in bits)

    def drives(self) -> Iterator[Bit]:
        """Every bit that comes out."""
        return (bit for bits in self.outputs.values() for bit in bits)


def _cell(name: str, cell: dict[str, Any]) -> Cell:
    def ports(direction: str) -> dict[str, list[Bit]]:
        directions = cell.get("port_directions", {})
        return {port: bits for port, bits in cell["connections"].items() if directions.get(port) == direction}

    return Cell(name, cell["type"], cell["parameters"], cell["attributes"], ports("input"), ports("output"))


class Netlist:
    """The top module, with the way from each bit to its driver."""

    def __init__(self, path: Path, top: str) -> None:
        module = json.loads(path.read_text())["modules"][top]
        ports = module["ports"].items()
        self.inputs: dict[str, list[Bit]] = {name: p["bits"] for name, p in ports if p["direction"] == "input"}
        self.outputs: dict[str, list[Bit]] = {name: p["bits"] for name, p in ports if p["direction"] == "output"}
        self.nets: dict[str, list[Bit]] = {name: n["bits"] for name, n in module["netnames"].items()}
        self._attributes = {name: net["attributes"] for name, net in module["netnames"].items()}
        self.cells = [_cell(name, cell) for name, cell in module["cells"].items()]
        self.driver = {bit: cell for cell in self.cells for bit in cell.drives()}

    def marked(self, attribute: str) -> list[str]:
        """The nets that have an attribute."""
        return [name for name, attributes in self._attributes.items() if attribute in attributes]
