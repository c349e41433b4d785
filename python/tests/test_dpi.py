"""Each DPI-C wrapper beside the RTL that it stands for, in Verilator, with the same ports connected to both."""

import os
import re
from pathlib import Path

import pytest
from support import LINK, REPOSITORY, rtl_sources, run

import tvcosim
from tvcosim import PinKind

VERILATOR = os.environ.get("VERILATOR", "verilator")
WRAPPERS = REPOSITORY / "capi" / "sv" / "tvcosim.f"
# What dpi_host.sv drives each pin with. Pins that are not here keep the levels that the mode's board gives them.
DRIVERS = {
    "reset_n_i": "reset_n",
    "s(cl|bc)_i": "scl",
    "s(da|bd)_i": "sda",
    "(p|pd|r|g|b)_i": "noise",
    "(hsync|hsync_n|vgahs)_i": "hsync_n",
    "(vsync|vsync_n|vgavs)_i": "vsync_n",
    "(tvclk|xtal)_i": "other_clk",
    "(clk|xclk|pxck)_i": "clk",
}


def pair(chip: str) -> str:
    encoder = tvcosim.Encoder(chip)
    ports = [pin for name, pin in encoder.pins.items() if not name.endswith("_fall_i")]
    outputs = [pin for pin in ports if not pin.is_input]

    def driver(pin: tvcosim.Pin) -> str:
        signal = next((signal for name, signal in DRIVERS.items() if re.fullmatch(name, pin.name)), encoder[pin.name])
        return f".{pin.name}({pin.width}'({signal}))"

    def instance(module: str, name: str) -> str:
        slices = [f".{pin.name}({name}[{pin.lsb}+:{pin.width}])" for pin in outputs]
        return f"{module} u_{name} ({', '.join([driver(pin) for pin in ports if pin.is_input] + slices)});"

    pull = next(pin for pin in outputs if pin.name.endswith("_pull_o"))
    dac = next(pin for pin in outputs if pin.kind is PinKind.DAC)
    return f"""
module pair_{chip};
  wire clk, other_clk, reset_n, scl, sda, hsync_n, vsync_n;
  wire [23:0] noise;
  wire [63:0] model, rtl;
  dpi_host #("{chip}") u_host (
      .*, .handle(u_model.handle), .pull(model[{pull.lsb}]), .dac(model[{dac.lsb}+:{dac.width}]));
  {instance(f"tvcosim_{chip}", "model")}
  {instance(chip, "rtl")}
endmodule
"""


def verilate(folder: Path, *arguments: str | Path) -> None:
    flags = ["--binary", "-j", "0", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0", "--top-module", "top"]
    run(folder, VERILATOR, *flags, "-F", WRAPPERS, *arguments, "-LDFLAGS", " ".join(LINK))


@pytest.fixture(scope="module")
def built(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder, chips = tmp_path_factory.mktemp("dpi"), tvcosim.chips()
    instances = "".join(f"  pair_{chip} u_{chip} ();\n" for chip in chips)
    (folder / "top.sv").write_text("".join(map(pair, chips)) + f"module top;\n{instances}endmodule\n")
    sources = dict.fromkeys(path for chip in chips for path in rtl_sources(chip))
    verilate(
        folder, "-Wno-WIDTH", "--timescale", "1ns/1ps", *sources, Path(__file__).with_name("dpi_host.sv"), "top.sv"
    )
    return folder


@pytest.mark.parametrize("chip", tvcosim.chips())
def test_a_wrapper_does_what_the_rtl_does(built: Path, chip: str) -> None:
    codes = re.search(r"agreed on (\d+) codes", run(built, "obj_dir/Vtop", f"+{chip}"))
    assert codes and int(codes[1]) > 100


def test_a_difference_is_noticed(built: Path) -> None:
    assert "differ" in run(built, "obj_dir/Vtop", "+vp5313", "+spoil", succeeds=False)


def test_a_wrong_argument_ends_the_simulation_with_a_message(built: Path) -> None:
    assert "tvcosim: unknown clock pin `clock`" in run(built, "obj_dir/Vtop", "+bt868", "+misname", succeeds=False)


@pytest.mark.parametrize("chip", tvcosim.chips())
def test_a_wrapper_passes_lint(tmp_path: Path, chip: str) -> None:
    assert "Warning" not in run(tmp_path, VERILATOR, "--lint-only", "-Wall", "-F", WRAPPERS, "--top", f"tvcosim_{chip}")
