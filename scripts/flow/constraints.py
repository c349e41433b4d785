"""Writes a chip's timing constraints from its clocks and from the crossings that its netlist has."""

from collections.abc import Iterator
from dataclasses import dataclass

from .chips import Chip, Clock
from .design import Design
from .tools import DesignError

# Chosen: what an output pin's track and its receiver's setup may take of a clock, in ns.
OUTPUT_NS = 3


@dataclass(frozen=True, order=True)
class Crossing:
    """A safe path. A handshake has no one target, and a pin no source."""

    kind: str
    target: str
    source: str
    sender: str
    receiver: str


def crossing_limit(chip: Chip) -> float:
    """The longest that any crossing may take, in ns. Within one period of the faster clock, a Gray code's bits arrive
    in order, and a handover's word is there before its toggle has crossed."""
    return min(clock.period for clock in chip.clocks)


def _read_register(memory: Crossing) -> str:
    """That of the `tv_memory` which has these words."""
    return memory.target.rpartition(".")[0] + ".data_o"


def _ns(time: float) -> str:
    return f"{time:.3f}"


class Constraints:
    """The text of each format. Names are those of a design whose top is the chip."""

    def __init__(self, design: Design) -> None:
        chip, netlist = design.chip, design.elaborated()
        self._chip = chip
        self._found = design.crossings()
        self._widths = {name: len(bits) for name, bits in (netlist.inputs | netlist.outputs).items()}
        timed = {pin for clock in chip.clocks for pin in (clock.port, *clock.inputs)}
        self._asynchronous = [pin for pin in netlist.inputs if pin not in timed]
        self._limit = _ns(crossing_limit(chip))

    def files(self) -> dict[str, str]:
        """Each file by its name."""
        formats = {suffix: self._tcl(suffix) for suffix in ("sdc", "xdc", "quartus.sdc")} | {"lpf": self._lpf()}
        title = f"# Timing of the {self._chip.name.upper()} in its fastest mode. `scripts/synth --update` writes this."
        return {f"{self._chip.name}.{suffix}": "\n".join([title, *lines, ""]) for suffix, lines in formats.items()}

    def pcf(self) -> str:
        """The clocks alone, which is all that nextpnr-ice40 takes."""
        return "".join(f"set_frequency {clock.port} {clock.mhz}\n" for clock in self._chip.clocks)

    def _pin(self, name: str) -> str:
        return name if self._widths[name] == 1 else f"{name}[*]"

    def _outputs(self, clock: Clock) -> list[str]:
        return [name for name, port in self._output_clocks() if port == clock.port]

    def _output_clocks(self) -> Iterator[tuple[str, str]]:
        for name in (name for name in self._widths if name.endswith("_o")):
            clocks = self._found["outputs"][name.removesuffix("_o")]
            if "," in clocks:
                raise DesignError(f"the output {name} goes by {clocks}")
            yield name, f"{clocks}_i" if clocks else self._chip.clocks[0].port

    def _between_clocks(self) -> list[Crossing]:
        """Asynchronous pins have false paths instead, so each must go through a synchroniser."""
        found = set()
        for path in self._found["crossings"]["paths"]:
            kind, source, end = path["kind"], path["from"], path["to"]
            target = "" if kind == "handshake" else end["name"]
            found.add(Crossing(kind, target, source["name"], f"{source['clock']}_i", f"{end['clock']}_i"))
        for pin, readers in self._found["inputs"].items():
            port = f"{pin.removesuffix('_fall')}_i"
            own = next((clock.port for clock in self._chip.clocks if port in clock.inputs), None)
            for reader in readers["others"]:
                if f"{reader['clock']}_i" != own:
                    raise DesignError(f"{port} reaches {reader['name']} ({reader['clock']}) with no synchroniser")
            for reader in readers["synchronisers"]:
                if own and f"{reader['clock']}_i" != own:
                    found.add(Crossing("synchroniser", reader["name"], "", own, f"{reader['clock']}_i"))
        return sorted(found)

    @staticmethod
    def _about(crossing: Crossing) -> str:
        name = crossing.target or f"from {crossing.source}"
        return f"# From {crossing.sender} to {crossing.receiver}: the {crossing.kind} {name}"

    def _tcl(self, suffix: str) -> Iterator[str]:
        vivado, quartus = suffix == "xdc", suffix == "quartus.sdc"

        def ports(names: list[str] | tuple[str, ...]) -> str:
            return f"[get_ports {{{' '.join(map(self._pin, names))}}}]"

        def cells(name: str, *, optional: bool = False) -> str:
            if quartus:
                # Its Standard edition writes `module:` before each instance, and its Pro edition does not.
                return f"[get_registers {'-nowarn ' * optional}{{*{slashed(name).replace('/', '|*')}*}}]"
            return f"[get_cells {'-quiet ' * optional}{{{slashed(name)}{'_reg' * vivado}*}}]"

        for clock in self._chip.clocks:
            on = f"-clock {clock.port}"
            yield f"\n# {clock.port}: {clock.mhz} MHz"
            yield f"create_clock -name {clock.port} -period {_ns(clock.period)} [get_ports {clock.port}]"
            if single := [pin for pin in clock.inputs if pin not in clock.both_edges]:
                yield f"set_input_delay {on} -max {_ns(clock.period - clock.setup)} {ports(single)}"
                yield f"set_input_delay {on} -min {_ns(clock.hold)} {ports(single)}"
            for edge in (on, f"{on} -clock_fall -add_delay") if clock.both_edges else ():
                yield f"set_input_delay {edge} -max {_ns(clock.period / 2 - clock.setup)} {ports(clock.both_edges)}"
                yield f"set_input_delay {edge} -min {_ns(clock.hold)} {ports(clock.both_edges)}"
            if outputs := self._outputs(clock):
                yield f"set_output_delay {on} -max {_ns(OUTPUT_NS)} {ports(outputs)}"
                yield f"set_output_delay {on} -min 0 {ports(outputs)}"

        if quartus:
            yield "\nderive_clock_uncertainty"

        yield "\n# Asynchronous pins, each of which goes through a synchroniser"
        yield f"set_false_path -from {ports(self._asynchronous)}"

        for crossing in self._between_clocks():
            sender, receiver = f"[get_clocks {crossing.sender}]", f"[get_clocks {crossing.receiver}]"
            yield f"\n{self._about(crossing)}"
            if crossing.kind == "handshake":
                path = f"-from {cells(crossing.source)} -to {receiver}"
            elif crossing.kind == "memory":
                yield "# It is a path only if the memory is not in block RAM."
                path = f"-from {sender} -to {cells(_read_register(crossing), optional=True)}"
            else:
                path = f"-from {sender} -to {cells(crossing.target)}"
            quiet = "-quiet " if vivado and crossing.kind == "memory" else ""
            if vivado:
                yield f"set_max_delay {quiet}-datapath_only {self._limit} {path}"
                continue
            commands = [f"set_max_delay {self._limit} {path}", f"set_false_path -hold {path}"]
            if crossing.kind == "memory" and not quartus:
                # OpenSTA takes a constraint that names nothing for an error.
                test = f"if {{[llength {cells(_read_register(crossing), optional=True)}] > 0}} {{"
                commands = [test, *(f"  {command}" for command in commands), "}"]
            yield from commands

    def _lpf(self) -> Iterator[str]:
        for clock in self._chip.clocks:
            on = f'CLKPORT "{clock.port}"'
            yield f'\nFREQUENCY PORT "{clock.port}" {clock.mhz} MHz;'
            for pin in clock.inputs:
                window = f"{_ns(clock.setup)} ns HOLD {_ns(clock.hold)} ns"
                edges = "  # on both edges" if pin in clock.both_edges else ""
                yield f'INPUT_SETUP PORT "{self._pin(pin)}" {window} {on};{edges}'
            for pin in self._outputs(clock):
                yield f'CLOCK_TO_OUT PORT "{self._pin(pin)}" MAX {_ns(clock.period - OUTPUT_NS)} ns {on};'

        yield "\n# Asynchronous pins, each of which goes through a synchroniser"
        for pin in self._asynchronous:
            yield f'BLOCK PATH FROM PORT "{self._pin(pin)}";'

        for crossing in self._between_clocks():
            yield f"\n{self._about(crossing)}"
            if crossing.kind == "handshake":
                ends = f'FROM CELL "{slashed(crossing.source)}*" TO CELL "*"'
            elif crossing.kind == "memory":
                ends = f'FROM CELL "{slashed(crossing.target)}*" TO CELL "{slashed(_read_register(crossing))}*"'
            elif not crossing.source:
                yield "# These pins are read as asynchronous here, so the path has no limit."
                continue
            else:
                ends = f'FROM CELL "{slashed(crossing.source)}*" TO CELL "{slashed(crossing.target)}*"'
            yield f"MAXDELAY {ends} {self._limit} ns DATAPATH_ONLY;"


def slashed(name: str) -> str:
    """A hierarchical name as constraints write it: `u_a/g_b[0].u_c/x_q`."""
    return name.replace(".", "/").replace("]/", "].")
