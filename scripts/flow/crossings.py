"""Finds every path between clock domains, and accepts three kinds (docs/synthesis.md, "Clock domains")."""

import enum
import functools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .chips import Chip
from .netlist import Bit, Cell, Netlist
from .tools import DesignError

ASYNCHRONOUS = "no clock"
_RESETS = ("ARST", "RD_ARST", "SET", "CLR", "ALOAD")
_INVERTERS = ("$not", "$logic_not")


class Kind(enum.Enum):
    """How a crossing is made safe."""

    RESET = "reset synchroniser"
    SYNCHRONISER = "synchroniser"
    HANDOVER = "handover"
    MEMORY = "dual-clock memory"


@dataclass(frozen=True)
class Source:
    """Where a path starts: a pin, or a register or memory by its hierarchical name."""

    name: str
    clock: str
    pin: bool = False


@dataclass(frozen=True)
class Crossing:
    """A path that is safe. It ends at a register, or in a handover's or a memory's instance."""

    kind: Kind
    source: Source
    target: str
    clock: str


def _is_register(cell: Cell) -> bool:
    return "CLK" in cell.inputs and "Q" in cell.outputs


def _is_memory(cell: Cell) -> bool:
    return cell.type == "$mem_v2"


def _name(cell: Cell) -> str:
    """`u_a.u_b.x_q` for a register or a memory, and `u_a.u_b` for a gate."""
    path = cell.name.removeprefix("$flatten").replace("\\", "")
    return re.sub(r"(\[[\d:]+\])?\.?\$.*", "", path)


def _port(cell: Cell, prefix: str, index: int) -> dict[str, list[Bit]]:
    """The inputs of one of a memory's read (RD) or write (WR) ports."""
    count = cell.number(f"{prefix}_PORTS")
    return {
        name: bits[index * len(bits) // count : (index + 1) * len(bits) // count]
        for name, bits in cell.inputs.items()
        if name.startswith(prefix)
    }


class Domains:
    """The clock domains of a netlist. Making one fails if any path between them is unsafe."""

    def __init__(self, chip: Chip, netlist: Netlist) -> None:
        self._chip = chip
        self._netlist = netlist
        self._pins = {pin: clock.port for clock in chip.clocks for pin in clock.inputs}
        self._through = functools.cache(self._behind)
        self._faults: set[str] = set()
        self._crossings: set[Crossing] = set()

        for name in sorted({*self._pins, *(clock.port for clock in chip.clocks)} - set(netlist.inputs)):
            raise DesignError(f"{chip.name} has no input {name}")
        for cell in netlist.cells:
            if "latch" in cell.type or cell.type == "$sr":
                self._faults.add(f"{_name(cell)} is a latch")
            elif _is_register(cell):
                self._check_register(cell)
            elif _is_memory(cell):
                self._check_memory(cell)
        self.outputs = {name: self._output_clock(name, bits) for name, bits in netlist.outputs.items()}
        if self._faults:
            raise DesignError("\n  ".join(["unsafe paths:", *sorted(self._faults)]))
        self.crossings = sorted(self._crossings, key=lambda c: (c.kind.value, c.target, c.source.name))

    def _clock(self, cell: Cell, bits: list[Bit]) -> str:
        port = self._netlist.pin.get(bits[0])
        if port is None or all(port != clock.port for clock in self._chip.clocks):
            raise DesignError(f"the clock of {_name(cell)} is not one of the chip's clock pins")
        return port

    def _sources(self, bits: Iterable[Bit]) -> frozenset[Source]:
        """Everything from which logic alone leads to these bits."""
        found: set[Source] = set()
        cells = set()
        for bit in bits:
            if pin := self._netlist.pin.get(bit):
                found.add(Source(pin, self._pins.get(pin, ASYNCHRONOUS), pin=True))
            elif bit in self._netlist.driver:
                cells.add(self._netlist.driver[bit])
        return frozenset(found.union(*map(self._through, cells)))

    def _behind(self, cell: Cell) -> frozenset[Source]:
        """The sources of a cell's outputs. Any output of a gate is taken to depend on all its inputs."""
        if _is_register(cell):
            return frozenset([Source(_name(cell), self._clock(cell, cell.inputs["CLK"]))])
        if _is_memory(cell):
            return frozenset(self._read(cell))
        if "handover" in cell.attributes:
            return self._handover(cell)
        return self._sources(cell.reads())

    def _read(self, memory: Cell) -> Iterator[Source]:
        for index in range(memory.number("RD_PORTS")):
            port = _port(memory, "RD", index)
            if memory.number("RD_CLK_ENABLE") >> index & 1:
                yield Source(_name(memory), self._clock(memory, port["RD_CLK"]))
            else:
                yield from self._sources(port["RD_ADDR"])
                yield from (Source(_name(memory), clock) for clock in self._writers(memory))

    def _writers(self, memory: Cell) -> set[str]:
        return {self._clock(memory, [bit]) for bit in memory.inputs["WR_CLK"]}

    def _origin(self, bit: Bit) -> Source | None:
        """The pin or register that drives a bit through an inverter at most, which cannot glitch."""
        cell = self._netlist.driver.get(bit)
        if cell and cell.type in _INVERTERS and len(cell.inputs["A"]) == 1:
            return self._origin(cell.inputs["A"][0])
        if cell and not _is_register(cell):
            return None
        return next(iter(self._sources([bit])), None)

    def _handover(self, gate: Cell) -> frozenset[Source]:
        """A handover's gate passes a word only after its toggle has crossed, so the word is in the gate's domain."""
        select = self._sources(gate.inputs["S"])
        senders = {
            source.clock
            for cell in self._netlist.cells
            if "synchroniser" in cell.attributes and _name(cell).startswith(f"{_name(gate)}.")
            for source in self._sources(cell.inputs["D"])
        }
        clock = min(source.clock for source in select)
        for bit in gate.inputs["A"] + gate.inputs["B"]:
            for source in self._sources([bit]):
                if source.pin or self._origin(bit) is None:
                    self._faults.add(f"{source.name} reaches the handover {_name(gate)}, not straight from a register")
                elif source.clock not in senders:
                    self._faults.add(f"{source.name} ({source.clock}) is not on the clock of {_name(gate)}'s toggle")
                elif source.clock != clock:
                    self._crossings.add(Crossing(Kind.HANDOVER, source, _name(gate), clock))
        return select

    def _settles(self, register: Cell, bit: Bit) -> bool:
        """Whether nothing reads one of a register's bits but a synchroniser's next register, on the same clock."""
        return all(bit not in bits for bits in self._netlist.outputs.values()) and all(
            "synchroniser" in reader.attributes
            and reader.inputs["CLK"] == register.inputs["CLK"]
            and reader.parameters["CLK_POLARITY"] == register.parameters["CLK_POLARITY"]
            and all(bit not in bits for name, bits in reader.inputs.items() if name != "D")
            for reader in self._netlist.readers[bit]
        )

    def _require(self, name: str, clock: str, bits: Iterable[Bit], cause: str = "with no synchroniser") -> None:
        for source in self._sources(bits):
            if source.clock != clock:
                self._faults.add(f"{source.name} ({source.clock}) reaches {name} ({clock}) {cause}")

    def _releases(self, register: Cell, data: Bit, output: Bit) -> bool:
        """Whether a bit is the first of a reset synchroniser, or follows such a bit under the same reset."""
        earlier = self._netlist.driver.get(data)
        if earlier is None:
            return isinstance(data, str) and self._settles(register, output)
        return (
            "synchroniser" in earlier.attributes
            and earlier.inputs.get("ARST") == register.inputs.get("ARST")
            and isinstance(earlier.inputs["D"][earlier.outputs["Q"].index(data)], str)
        )

    def _check_register(self, cell: Cell) -> None:
        name, clock = _name(cell), self._clock(cell, cell.inputs["CLK"])
        marked = "synchroniser" in cell.attributes
        pairs = list(zip(cell.inputs["D"], cell.outputs["Q"], strict=True))
        for port, bits in cell.inputs.items():
            if port in _RESETS and marked and all(self._releases(cell, *pair) for pair in pairs):
                foreign = (source for source in self._sources(bits) if source.clock != clock)
                self._crossings.update(Crossing(Kind.RESET, source, name, clock) for source in foreign)
            elif port in _RESETS:
                self._require(f"the reset of {name}", clock, bits)
            elif port != "CLK" and not (marked and port == "D"):
                self._require(name, clock, bits)
        for data, output in pairs if marked else []:
            origin = self._origin(data)
            if origin is None:
                self._require(name, clock, [data], "through logic, which can glitch")
            elif not self._settles(cell, output):
                self._require(name, clock, [data], "and is used before a second register")
            elif origin.clock != clock:
                self._crossings.add(Crossing(Kind.SYNCHRONISER, origin, name, clock))

    def _check_memory(self, cell: Cell) -> None:
        name = _name(cell)
        for prefix in ("WR", "RD"):
            for index in range(cell.number(f"{prefix}_PORTS")):
                if not cell.number(f"{prefix}_CLK_ENABLE") >> index & 1:
                    continue
                port = _port(cell, prefix, index)
                clock = self._clock(cell, port.pop(f"{prefix}_CLK"))
                self._require(name, clock, (bit for bits in port.values() for bit in bits))
                for writer in self._writers(cell) - {clock}:
                    if prefix == "RD" and "dual_clock" in cell.attributes:
                        self._crossings.add(Crossing(Kind.MEMORY, Source(name, writer), name.rpartition(".")[0], clock))
                    else:
                        self._faults.add(f"{name} is on both {writer} and {clock}, and is not a tv_memory")

    def _output_clock(self, name: str, bits: list[Bit]) -> str:
        clocks = sorted({source.clock for source in self._sources(bits)}) or [self._chip.clocks[0].port]
        if len(clocks) > 1 or clocks == [ASYNCHRONOUS]:
            self._faults.add(f"the output {name} goes by {' and '.join(clocks)}")
        return clocks[0]
