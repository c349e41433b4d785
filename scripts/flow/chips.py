"""What a netlist does not say about a chip: how fast its clocks are, and which of them each pin goes by."""

from dataclasses import dataclass
from pathlib import Path

from .tools import ROOT

# What the RTL has behind an `ifdef.
DEFINES = ("TV_ASSERTIONS", "TV_SCAN")


@dataclass(frozen=True)
class Clock:
    """A clock and its input pins. Times are in ns, around the edge on which a pin is sampled."""

    port: str
    mhz: float  # in the fastest mode
    inputs: tuple[str, ...] = ()
    both_edges: tuple[str, ...] = ()  # those of the inputs that the falling edge samples too
    setup: float = 0
    hold: float = 0

    @property
    def period(self) -> float:
        """In ns."""
        return 1000 / self.mhz


@dataclass(frozen=True)
class Chip:
    """A top module. An input that no clock lists is asynchronous."""

    name: str
    clocks: tuple[Clock, ...]
    modes: tuple[str, ...] = ()  # in which its netlist is co-simulated
    on_ice40: bool = False  # it must fit the HX8K

    @property
    def title(self) -> str:
        """As its maker writes it."""
        return self.name.upper().replace("BT", "Bt")

    @property
    def short_set(self) -> Path:
        """Its scenario for slow simulators."""
        return ROOT / "vectors" / self.name / "short.toml"

    @property
    def core(self) -> str:
        """The module that holds its blocks."""
        return "vt162x" if self.name.startswith("vt162") else self.name


_VP5313_PINS = ("pd_i", "ttxdata_i", "hsync_n_i", "vsync_n_i", "scsync_i", "palid_i")
_VT1621_PINS = ("pd_i", "hsync_i", "vsync_i", "ds_i")
_VT1622_PINS = ("pd_i", "hsync_i", "vsync_i", "de_i")

# Setup and hold are those of the pixel pins in each datasheet's AC characteristics. Chosen: the AIT1168, whose ADCs
# are inside it, has the VT1621's.
CHIPS = (
    Chip(
        "vp5313",
        (Clock("pxck_i", 27, _VP5313_PINS, setup=10, hold=5),),
        ("ntsc", "pal-yc"),
        on_ice40=True,
    ),
    Chip(
        "bt868",
        (Clock("clk_i", 40.5, ("p_i", "hsync_n_i", "vsync_n_i", "blank_n_i"), ("p_i",), setup=3, hold=0.35),),
        ("ntsc",),
    ),
    Chip(
        "ait1168",
        (Clock("pxck_i", 38.77, ("r_i", "g_i", "b_i"), setup=3, hold=2), Clock("xtal_i", 27)),
        ("ntsc-640-over",),
    ),
    Chip(
        "vt1621",
        (Clock("tvclk_i", 39.28), Clock("xclk_i", 47.89, _VT1621_PINS, _VT1621_PINS, setup=3, hold=2)),
        ("ntsc-640x480-784x600",),
    ),
    Chip(
        "vt1622",
        (Clock("tvclk_i", 43.43), Clock("xclk_i", 72, _VT1622_PINS, _VT1622_PINS, setup=2.5, hold=1.5)),
        ("ntsc-640x480-784x600",),
    ),
)
