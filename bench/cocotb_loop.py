"""`bare_loop.cpp` as a quick cocotb test: a clock in C, and one await a step.

`python cocotb_loop.py build` builds the design, and `python cocotb_loop.py STEPS` prints the seconds for those steps.
"""

import array
import os
import sys
import time
from pathlib import Path
from typing import cast

import cocotb
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject, LogicArrayObject, LogicObject
from cocotb.triggers import FallingEdge
from cocotb_tools.runner import get_runner

RESET_STEPS = 16


def words(path: str, count: int) -> "array.array[int]":
    with Path(path).open("rb") as file:
        return array.array("Q", file.read(8 * count))


@cocotb.test()
async def replay(top: HierarchyObject) -> None:
    steps = int(os.environ["STEPS"])
    stimulus, expected = words("stimulus.bin", steps), words("expected.bin", steps)
    inputs, outputs = cast("LogicArrayObject", top.inputs), cast("LogicArrayObject", top.outputs)
    tick = cast("LogicObject", top.tick)
    falling = FallingEdge(tick)
    Clock(tick, 2, impl="gpi").start()
    await falling
    began = time.perf_counter()
    for step in range(steps):
        inputs.value = stimulus[step]
        await falling
        assert step < RESET_STEPS or int(outputs.value) == expected[step], f"step {step} is not the model's"
    Path("cocotb.seconds").write_text(f"{time.perf_counter() - began}\n")


def main(job: str) -> None:
    runner, top, result = get_runner("verilator"), "tvcosim_top", Path("cocotb.seconds")
    if job == "build":
        flags = ["-O3", "--x-assign", "fast", "--x-initial", "fast", "-Wno-fatal"]
        runner.build(sources=["design.sv", "wrapper.sv"], hdl_toplevel=top, build_args=flags, build_dir="cocotb")
        return
    result.unlink(missing_ok=True)
    os.environ["STEPS"] = job
    runner.test("cocotb_loop", top, hdl_toplevel_lang="verilog", build_dir="cocotb", test_dir=".")
    print(result.read_text(), end="")


if __name__ == "__main__":
    main(sys.argv[1])
