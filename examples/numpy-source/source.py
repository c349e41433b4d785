"""Sends a picture through any chip's pixel port, with NumPy alone. Usage: source.py CHIP FILE.wav"""

import sys

import numpy as np
from numpy.typing import NDArray

import tvcosim

Array = NDArray[np.int32]
# Each pin's levels in a frame of the source, a row for each line and a column for each clock.
Frame = dict[str, Array]


def picture(width: int) -> Array:
    """R, G and B: red, green and blue stripes above a grey ramp."""
    rgb = np.zeros((3, 480, width), np.int32)
    for plane in range(3):
        rgb[plane, :240, plane * width // 3 : (plane + 1) * width // 3] = 191
    rgb[:, 240:] = np.linspace(0, 255, width)
    return rgb


def raster(size: tuple[int, int], left: int, top: int, **pins: Array) -> Frame:
    """Puts 640 x 480 pixels in a frame of `size` clocks and lines, which starts with both syncs."""
    margins = ((top, size[1] - top - 480), (left, size[0] - left - 640))
    return {name: np.pad(levels, margins) for name, levels in pins.items()}


def syncs(size: tuple[int, int], horizontal: str, vertical: str) -> Frame:
    """Both are active low."""
    line, clock = np.indices(size[::-1], np.int32)
    return {horizontal: (clock >= 64).astype(np.int32), vertical: (line >= 2).astype(np.int32)}


def bt656() -> Frame:
    """ITU-R BT.601's matrix, and BT.656's 525 lines. A row starts with EAV."""
    r, g, b = picture(720) / 255
    y = 0.299 * r + 0.587 * g + 0.114 * b
    cb, cr = 128 + 224 * (b - y) / 1.772, 128 + 224 * (r - y) / 1.402
    active = np.dstack([cb[:, ::2], 16 + 219 * y[:, ::2], cr[:, ::2], 16 + 219 * y[:, 1::2]]).reshape(480, 1440).round()
    data = np.tile(np.array([0x80, 0x10], np.int32), (525, 858))
    data[22:262, 276:], data[285:525, 276:] = active[::2], active[1::2]
    line = np.arange(1, 526)
    f, v = (line < 4) | (line > 265), (line < 20) | ((line > 263) & (line < 283))
    for start, h in (0, True), (272, False):
        data[:, start : start + 3] = 0xFF, 0, 0
        data[:, start + 3] = np.packbits([line > 0, f, v, np.full(525, h), v ^ h, f ^ h, f ^ v, f ^ v ^ h], axis=0)[0]
    return {"pd_i": data}


def bt868() -> Frame:
    """The datasheet's table 1-2. A pixel's second half is at the falling edge before the next step."""
    r, g, b = picture(640)
    first = (g >> 2 & 7) << 9 | b >> 3 << 4 | (g & 1) << 3 | b & 7
    second = r >> 3 << 7 | g >> 5 << 4 | (r & 7) << 1 | g >> 1 & 1
    size = (784, 600)
    pixels = raster(size, 126, 75, p_i=first, blank_n_i=np.ones_like(r)) | raster(size, 127, 75, p_fall_i=second)
    return pixels | syncs(size, "hsync_n_i", "vsync_n_i")


def via(left: int) -> Frame:
    """The datasheets' table 4, format 4. A pixel starts at a falling edge, `left` (SAV) pixels after HSYNC."""
    r, g, b = picture(640)
    size = (784, 600)
    pixels = raster(size, left, 90, pd_fall_i=(g & 15) << 8 | b, pd_i=r << 4 | g >> 4)
    return pixels | syncs(size, "hsync_i", "vsync_i") | syncs(size, "hsync_fall_i", "vsync_fall_i")


def vga() -> Frame:
    r, g, b = picture(640)
    return raster((800, 525), 144, 35, r_i=r, g_i=g, b_i=b) | syncs((800, 525), "vgahs_i", "vgavs_i")


# The mode, the source, its clock, and the chip's other clock.
BOARDS = {
    "vp5313": ("ntsc", bt656, "pxck_i", None),
    "bt868": ("ntsc-slave", bt868, "clk_i", None),
    "vt1621": ("ntsc-640x480-784x600", lambda: via(123), "xclk_i", "tvclk_i"),
    "vt1622": ("ntsc-640x480-784x600", lambda: via(126), "xclk_i", "tvclk_i"),
    "ait1168": ("ntsc-640-over", vga, "pxck_i", "xtal_i"),
}


def main(chip: str, path: str) -> None:
    mode, source, clock, other_clock = BOARDS[chip]
    encoder = tvcosim.Encoder(chip, mode)
    encoder.configure()
    frame = {name: levels.ravel() for name, levels in source().items()}
    length = len(next(iter(frame.values())))

    # Four frames for the chip to lock, and three to record.
    clocks = {clock: np.ones(7 * length, np.bool_)}
    if other_clock:
        rates = encoder.clock_hz(other_clock), encoder.clock_hz(clock)
        clocks[other_clock], clocks[clock] = tvcosim.edges(*rates, 7 * length)
    place = (np.cumsum(clocks[clock]) - 1) % length
    parts = np.array_split(np.arange(len(place)), 70)

    def run(parts: list[NDArray[np.intp]]) -> None:
        for steps in parts:
            pins = {name: levels[place[steps]] for name, levels in frame.items()}
            encoder.run(**pins, **{name: rises[steps] for name, rises in clocks.items()})

    run(parts[:40])
    with encoder.record(path):
        run(parts[40:])


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in BOARDS:
        raise SystemExit(f"usage: source.py {'|'.join(BOARDS)} FILE.wav")
    main(*sys.argv[1:])
