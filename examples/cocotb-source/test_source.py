"""A BT.656 source feeds the VP5313's model. Run this file to simulate it with Icarus Verilog; it leaves source.wav."""

import os
from pathlib import Path
from typing import Any

import cocotb
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.i2c import I2cMaster

import tvcosim
from tvcosim.cocotb import drive


@cocotb.test()
async def the_source_makes_a_picture(dut: Any) -> None:  # noqa: ANN401
    encoder = tvcosim.Encoder("vp5313", "ntsc")

    # While the bus is in use, the model follows the simulation clock by clock.
    chip = cocotb.start_soon(drive(encoder, pxck_i=dut.clk, scl_i=dut.scl, sda_i=dut.sda, sda_pull_o=dut.sda_pull))
    master = I2cMaster(sda=dut.sda, sda_o=dut.master_sda, scl=dut.scl, speed=800e3)  # a bit takes two of its periods
    for write in encoder.mode_writes:
        await master.write(encoder.address, write)
        await master.send_stop()
    await master.write(encoder.address, b"\x01")
    assert await master.read(encoder.address, 2) == b"\x53\x13", "the part number"
    await master.send_stop()
    chip.cancel()

    # From here on it takes a line at a time.
    async def run_lines(count: int) -> None:
        for _ in range(count):
            await dut.lines.value_change
            encoder.run(pd_i=dut.line.value.to_bytes(byteorder="little"))

    dut.rst_n.value = 1
    await run_lines(12)  # until the chip has locked
    with encoder.record(os.environ["DAC_FILE"]):
        await run_lines(530)


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=sorted(Path(__file__).parent.glob("*.sv")), hdl_toplevel="board", timescale=("1ns", "1ps"))
    results = runner.test("test_source", "board", extra_env={"DAC_FILE": str(Path("source.wav").absolute())})
    _, failures = get_results(results)
    raise SystemExit(1 if failures else 0)
