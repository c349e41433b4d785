"""The order of two clocks' edges."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tvcosim._library import Error


def edges(first_hz: float, second_hz: float, count: int) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For each step, whether each of two clocks rises. They start together, and the second rises `count` times.

    `np.cumsum(second) - 1` then gives each step the number of the second clock's latest edge.
    """
    if not all(math.isfinite(hz) and 1e6 <= hz <= 5e8 for hz in (first_hz, second_hz)) or count < 0:
        raise Error(f"expected two rates of 1e6 to 5e8 Hz and a count, not {first_hz}, {second_hz} and {count}")
    ratio = Fraction(first_hz / second_hz).limit_denominator(1 << 24)
    # In ticks, of which both periods are whole numbers.
    first = np.arange(math.ceil(count * ratio), dtype=np.int64) * ratio.denominator
    second = np.arange(count, dtype=np.int64) * ratio.numerator
    times = np.sort(np.concatenate([first, second[second % ratio.denominator != 0]]), kind="stable")
    return times % ratio.denominator == 0, times % ratio.numerator == 0
