"""The cells: Oklahoma State University's for 0.18 um, and RAM macros of our own invention, as it has none."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..netlist import Cell

LIBERTY = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")
BUFFER = "BUFX4"
REGISTERS = ("DFFPOSX1", "DFFNEGX1", "DFFSR")
CLOCK_PINS = ("CLK", "write_clk_i", "read_clk_i")
# The first to the fourth input, down the 16 rows of a truth table.
COLUMNS = (0xAAAA, 0xCCCC, 0xF0F0, 0xFF00)

# Chosen: times in ns and loads in pF.
RAM_SETUP, RAM_HOLD, RAM_ACCESS, RAM_PIN_LOAD = 0.6, 0.1, 3.0, 0.02
WIRE_LOAD = 0.005  # for each pin that a net drives
OUTPUT_LOAD = 0.05


@dataclass(frozen=True, order=True)
class Ram:
    """A macro with the ports of `tv_memory`."""

    words: int
    width: int

    @property
    def name(self) -> str:
        """That of its cell."""
        return f"ram_{self.words}x{self.width}"

    @staticmethod
    def of_cell(cell_type: str) -> "Ram | None":
        """The macro with this name, if it is one."""
        return Ram(*map(int, cell_type[4:].split("x"))) if cell_type.startswith("ram_") else None

    def ports(self) -> dict[str, tuple[int, str | None]]:
        """Each one's width, and its clock."""
        address = (self.words - 1).bit_length()
        return {
            "write_clk_i": (1, None),
            "write_i": (1, "write_clk_i"),
            "write_address_i": (address, "write_clk_i"),
            "data_i": (self.width, "write_clk_i"),
            "read_clk_i": (1, None),
            "read_address_i": (address, "read_clk_i"),
            "data_o": (self.width, "read_clk_i"),
        }


def is_clocked(cell: Cell) -> bool:
    """Whether it is a flip-flop or a macro."""
    return cell.type in REGISTERS or Ram.of_cell(cell.type) is not None


def _cells() -> dict[str, str]:
    """The library's text about each."""
    return dict(re.findall(r"^cell \((\w+)\)(.*?)(?=^cell |\Z)", LIBERTY.read_text(), re.MULTILINE | re.DOTALL))


def areas() -> dict[str, float]:
    """Of each cell, in um2."""
    return {name: float(re.findall(r"area : ([\d.]+)", text)[0]) for name, text in _cells().items()}


def functions() -> dict[str, tuple[list[str], int]]:
    """The input pins and the truth table of each plain gate."""
    found = {}
    for name, text in _cells().items():
        if "three_state" not in text and (function := re.search(r'pin\(Y\).*?function : "([A-Z!+^() ]+)"', text, re.S)):
            pins = sorted(set(re.findall(r"[A-Z]", function[1])))
            python = function[1].replace(" + ", "+").translate(str.maketrans("!+ ", "~|&"))
            found[name] = pins, eval(python, {}, dict(zip(pins, COLUMNS, strict=False))) & 0xFFFF
    return found


def _direction(port: str) -> str:
    return "output" if port.endswith("_o") else "input"


def memory_wrapper(rams: Iterable[Ram]) -> str:
    """What takes the place of tv_memory.sv."""
    names = Ram(2, 1).ports()
    connections = ", ".join(f".{port}({port})" for port in names)
    choices = "".join(
        f"  if (WORDS == {ram.words} && WIDTH == {ram.width}) begin : g_{ram.name}\n"
        f"    {ram.name} u_ram ({connections});\n  end\n"
        for ram in rams
    )
    return (
        f"module tv_memory #(parameter WIDTH = 1, WORDS = 2) ({', '.join(names)});\n"
        "  input write_clk_i, write_i, read_clk_i;\n  input [$clog2(WORDS)-1:0] write_address_i, read_address_i;\n"
        f"  input [WIDTH-1:0] data_i;\n  output [WIDTH-1:0] data_o;\n{choices}endmodule\n"
    )


def _pin(port: str, width: int, clock: str | None) -> str:
    def timing(kind: str, tables: dict[str, float]) -> str:
        values = "".join(f'{table} (scalar) {{ values ("{ns}"); }} ' for table, ns in tables.items())
        return f'\n      timing () {{ related_pin : "{clock}"; timing_type : {kind}; {values}}}'

    text = f"direction : {_direction(port)}; capacitance : {RAM_PIN_LOAD};"
    if clock is None:
        text += " clock : true;"
    elif _direction(port) == "output":
        edges = {"cell_rise": RAM_ACCESS, "cell_fall": RAM_ACCESS, "rise_transition": 0.2, "fall_transition": 0.2}
        text += timing("rising_edge", edges)
    else:
        text += timing("setup_rising", dict.fromkeys(("rise_constraint", "fall_constraint"), RAM_SETUP))
        text += timing("hold_rising", dict.fromkeys(("rise_constraint", "fall_constraint"), RAM_HOLD))
    return f"    pin ({port}) {{ {text} }}" if width == 1 else f"    bus ({port}) {{ bus_type : bits{width}; {text} }}"


def own_liberty(rams: Iterable[Ram]) -> str:
    """The macros' timing, and the load of a wire, which the cells' library does not give."""
    lines = ["library (tvcosim) {", "  delay_model : table_lookup;", '  time_unit : "1ns";']
    lines += ["  capacitive_load_unit (1, pf);", '  pulling_resistance_unit : "1kohm";']
    for name, percent in (("input", 50), ("output", 50), ("slew_lower", 20), ("slew_upper", 80)):
        lines += [f"  {name}_threshold_pct_{edge} : {percent};" for edge in ("rise", "fall")]
    lines.append(
        f'  wire_load ("wires") {{ capacitance : {WIRE_LOAD}; resistance : 0; slope : 1; fanout_length (1, 1); }}'
    )
    for width in sorted({width for ram in rams for width, _ in ram.ports().values()}):
        bits = f"bit_width : {width}; bit_from : {width - 1}; bit_to : 0; downto : true;"
        lines.append(f"  type (bits{width}) {{ base_type : array; data_type : bit; {bits} }}")
    for ram in rams:
        lines += [f"  cell ({ram.name}) {{", *(_pin(port, *about) for port, about in ram.ports().items()), "  }"]
    return "\n".join([*lines, "}", ""])
