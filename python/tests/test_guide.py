"""The commands of docs/video-source.md, and the pictures that the examples end in."""

import re
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from support import LIBRARY_FOLDER, REPOSITORY, run

import tvcosim

GUIDE = (REPOSITORY / "docs" / "video-source.md").read_text()
# Places, as shares of the width and the height, and the R, G and B that the source has there.
Samples = dict[tuple[float, float], tuple[int, int, int]]


def follow(folder: Path, heading: str) -> None:
    """Runs a section's commands and Python, as in a checkout that has been built."""
    (folder / "target").mkdir()
    (folder / "target" / "release").symlink_to(LIBRARY_FOLDER)
    for name in "capi", "examples":
        (folder / name).symlink_to(REPOSITORY / name)
    section = GUIDE.split(f"\n## {heading}\n")[1].split("\n## ")[0].replace("\\\n", "")
    for language, block in re.findall(r"```(\w+)\n(.*?)```", section, re.DOTALL):
        if language == "python":
            run(folder, sys.executable, "-c", block)
        elif language == "c":
            (folder / "bench.c").write_text(block)
        elif language == "console":
            for command in re.findall(r"^\$ (.*)", block, re.MULTILINE):
                run(folder, "bash", "-c", command)


def check_picture(path: Path, samples: Samples) -> None:
    picture = np.asarray(Image.open(path).convert("RGB"), float)
    for (across, down), colour in samples.items():
        x, y = round(across * picture.shape[1]), round(down * picture.shape[0])
        # A twentieth of full scale: no chip's gains are exact, and a wrong bit order or place is far more.
        assert picture[y - 4 : y + 4, x - 4 : x + 4].mean(axis=(0, 1)) == pytest.approx(colour, abs=13), (x, y)


def test_the_c_program_runs(tmp_path: Path) -> None:
    follow(tmp_path, "C")
    assert run(tmp_path, "./bench") == "part 5313, sync at code 6\n"


def test_the_verilator_example_ends_in_its_picture(tmp_path: Path) -> None:
    follow(tmp_path, "SystemVerilog")
    # The picture fills 86% of the screen each way.
    wash: Samples = {(0.285, 0.285): (53, 60, 160), (0.715, 0.715): (160, 180, 53)}
    check_picture(tmp_path / "source.png", wash | {(0.5, 0.5): (255, 255, 255), (0.03, 0.5): (0, 0, 0)})


def test_the_cocotb_example_ends_in_its_picture(tmp_path: Path) -> None:
    follow(tmp_path, "cocotb")
    bars: Samples = {(3 / 16, 0.1): (191, 191, 0), (7 / 16, 0.9): (0, 191, 0), (13 / 16, 0.2): (0, 0, 191)}
    check_picture(tmp_path / "source.png", bars | {(0.5, 0.5): (128, 128, 128)})


STRIPES: Samples = {(0.25, 0.3): (191, 0, 0), (0.5, 0.3): (0, 191, 0), (0.75, 0.3): (0, 0, 191)}
RAMP: Samples = {(0.5, 0.7): (128, 128, 128)}


def test_the_numpy_example_ends_in_its_picture_and_no_other(tmp_path: Path) -> None:
    follow(tmp_path, "NumPy")
    check_picture(tmp_path / "source.png", STRIPES | RAMP)
    with pytest.raises(AssertionError):
        check_picture(tmp_path / "source.png", {(0.25, 0.3): (191, 0, 32)})


@pytest.mark.parametrize("chip", tvcosim.chips())
def test_every_chip_gives_that_picture(tmp_path: Path, chip: str) -> None:
    run(tmp_path, sys.executable, REPOSITORY / "examples" / "numpy-source" / "source.py", chip, "source.wav")
    run(tmp_path, "tvcosim", "decode", "source.wav", "-o", "source.png")
    check_picture(tmp_path / "source.png", STRIPES | RAMP)
