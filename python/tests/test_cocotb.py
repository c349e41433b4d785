"""`drive` beside each chip's RTL, in Icarus Verilog. The model must follow the same signals to the same outputs."""

import itertools
import os
import random
from pathlib import Path
from typing import Any

import cocotb
import pytest
from cocotb.clock import Clock
from cocotb.triggers import Timer
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.i2c import I2cMaster
from support import rtl_sources

import tvcosim
from tvcosim import Encoder, Error, PinKind
from tvcosim.cocotb import drive


@cocotb.test()
async def the_model_follows_the_rtl(dut: Any) -> None:  # noqa: ANN401
    encoder = Encoder(os.environ["CHIP"])
    ports = {name: dut[name] for name in encoder.pins if not name.endswith("_fall_i")}
    inputs = {name: port for name, port in ports.items() if encoder.pins[name].is_input}
    clocks = [name for name in inputs if encoder.pins[name].kind is PinKind.CLOCK]
    scl, sda = (
        next(inputs[name] for name in names if name in inputs) for names in (("scl_i", "sbc_i"), ("sda_i", "sbd_i"))
    )
    pixels = next(name for name in ("p_i", "pd_i", "r_i") if name in inputs)
    falling = encoder.pins.get(pixels.replace("_i", "_fall_i"))

    for wrong, cause in (
        ({"nothing_i": scl}, "unknown pin"),
        ({}, "no signal for the clock"),
        ({clocks[0]: inputs[pixels]}, "has a width of"),
    ):
        with pytest.raises(Error, match=cause):
            await drive(encoder, **wrong)

    for name, port in inputs.items():
        port.value = 0 if name in (*clocks, "reset_n_i") else encoder[name]
    await Timer(2, "ns")
    cocotb.start_soon(drive(encoder, **inputs))
    # Edges come at even times only, and some coincide.
    for name, period in zip(clocks, (40, 48), strict=False):
        Clock(inputs[name], period, "ns").start(start_high=False)
    await Timer(801, "ns")
    dut.reset_n_i.value = 1

    async def write() -> None:
        await Timer(2, "us")
        master = I2cMaster(sda=sda, scl=scl, speed=625e3)
        await master.write(encoder.address, b"")
        await master.send_stop()

    pull, pulls = next(name for name in ports if name.endswith("_pull_o")), []
    writing, source_clock, sampled = cocotb.start_soon(write()), inputs[clocks[-1]], None
    while not writing.done():
        level = inputs[pixels].value = random.getrandbits(encoder.pins[pixels].width)
        await source_clock.value_change
        await Timer(1, "ns")
        sampled = sampled if source_clock.value else level
        assert falling is None or sampled is None or encoder[falling.name] == sampled % (1 << falling.width)
        for name in ports.keys() - inputs.keys():
            assert encoder[name] == ports[name].value, name
        pulls.append(encoder[pull])
    assert sum(level for level, _ in itertools.groupby(pulls)) == 1, "the acknowledge"


@pytest.mark.parametrize("chip", tvcosim.chips())
def test_drive_follows_the_signals(tmp_path: Path, chip: str) -> None:
    runner = get_runner("icarus")
    runner.build(sources=rtl_sources(chip), hdl_toplevel=chip, build_dir=tmp_path, timescale=("1ns", "1ps"))
    assert get_results(runner.test("test_cocotb", chip, extra_env={"CHIP": chip}, seed=1)) == (1, 0)
