"""One chip's model."""

import ctypes
import enum
import itertools
import os
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from types import MappingProxyType
from typing import NoReturn, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tvcosim._library import Error, library, text, unsigned

_LONGEST_MODE_WRITE = 257


class PinKind(enum.Enum):
    INPUT = 0
    CLOCK = 1
    OUTPUT = 2
    DAC = 3


@dataclass(frozen=True)
class Pin:
    """A pin or a bus of pins, and its place in a step's input or output word."""

    name: str
    kind: PinKind
    lsb: int
    width: int

    @property
    def is_input(self) -> bool:
        return self.kind in (PinKind.INPUT, PinKind.CLOCK)


def chips() -> list[str]:
    """The names of the chips."""
    return str(library.tvcosim_chips().decode()).split()


def modes(chip: str) -> list[str]:
    """The names of a chip's modes. The first is the default."""
    return str(library.tvcosim_modes(text(chip)).decode()).split()


def _pins(chip: str) -> Iterator[Pin]:
    for name in library.tvcosim_pins(text(chip)).split():
        lsb, width = ctypes.c_int(), ctypes.c_int()
        kind = library.tvcosim_pin(text(chip), name, lsb, width)
        yield Pin(name.decode(), PinKind(kind), lsb.value, width.value)


def _levels(pin: Pin, values: ArrayLike) -> NDArray[np.uint64]:
    array = np.frombuffer(values, np.uint8) if isinstance(values, bytes) else np.asarray(values)
    if array.size and (array.dtype.kind not in "biu" or array.ndim > 1):
        raise Error(f"{pin.name} takes a whole number or a row of them, not {array.dtype} of shape {array.shape}")
    if array.size and (int(array.min()) < 0 or int(array.max()) >> pin.width):
        wrong = array.min() if int(array.min()) < 0 else array.max()
        raise Error(f"{wrong} does not fit {pin.name}, whose width is {pin.width}")
    return array.astype(np.uint64)


class Encoder:
    """A chip that is just out of reset, with its inputs strapped for the mode. The mode's writes have not been sent.

    A step is a rising edge of the chip's clock, or of either or both of its two. Pins have the names of the RTL's
    ports: `encoder["pd_i"] = 16` holds an input, and `encoder["cvbs1_o"]` is an output after the latest step.
    """

    def __init__(self, chip: str, mode: str = "") -> None:
        self._handle: int = library.tvcosim_open(text(chip), text(mode))
        self._close = weakref.finalize(self, library.tvcosim_close, self._handle)
        self._pins = {pin.name: pin for pin in _pins(chip)}

    def close(self) -> None:
        """Frees the chip, as the end of a `with` and the garbage collector also do."""
        self._close()

    def __enter__(self) -> "Encoder":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        # A copy would have the same handle, and so be the same chip.
        raise TypeError("an encoder cannot be copied or pickled")

    @property
    def pins(self) -> Mapping[str, Pin]:
        """The inputs, then the outputs. The first clock is that of the DACs."""
        return MappingProxyType(self._pins)

    @property
    def address(self) -> int:
        """The 7-bit I²C address that the address pin selects."""
        return int(library.tvcosim_address(self._handle))

    @property
    def mode_writes(self) -> list[bytes]:
        """The I²C writes that set the mode up. Each is a register's address, then values."""

        def write(index: int) -> bytes:
            buffer = ctypes.create_string_buffer(_LONGEST_MODE_WRITE)
            length = library.tvcosim_mode_write(self._handle, index, buffer, len(buffer))
            return buffer.raw[:length]

        return list(itertools.takewhile(bool, map(write, itertools.count())))

    def __getitem__(self, pin: str) -> int:
        return int(library.tvcosim_get(self._handle, text(pin)))

    def __setitem__(self, pin: str, value: SupportsIndex) -> None:
        library.tvcosim_set(self._handle, text(pin), unsigned(pin, value, 64))

    def step(self) -> None:
        """Makes a rising edge of each clock whose pin is at 1, as all are at first."""
        library.tvcosim_step(self._handle)

    def run(self, **inputs: ArrayLike) -> dict[str, NDArray[np.uint32]]:
        """Makes a step for each element of the arrays, and returns every output after each step.

        An input that is a single number, or is left out, keeps its level throughout. All stay as in the last step.
        """
        held = {name: pin for name, pin in self._pins.items() if pin.is_input}
        for name in inputs.keys() - held.keys():
            raise Error(f"unknown input pin `{name}`; valid: {', '.join(held)}")
        levels = {name: _levels(held[name], values) for name, values in inputs.items()}
        lengths = {name: len(array) for name, array in levels.items() if array.ndim}
        if len(set(lengths.values())) != 1:
            raise Error(f"expected one or more arrays of the same length, not {lengths or 'none'}")
        rest = sum(self[name] << pin.lsb for name, pin in held.items() if name not in inputs)
        words = np.full(max(lengths.values()), rest, np.uint64)
        for name, array in levels.items():
            words |= array << np.uint64(held[name].lsb)
        library.tvcosim_run(self._handle, words.ctypes.data, words.ctypes.data, len(words))
        return {
            name: (words >> np.uint64(pin.lsb)).astype(np.uint32) & np.uint32((1 << pin.width) - 1)
            for name, pin in self._pins.items()
            if not pin.is_input
        }

    def transfer(self, write: Iterable[SupportsIndex] = b"", read: int = 0) -> bytes:
        """Makes an I²C transfer over the chip's pins: `write`, then a repeated start and `read` bytes.

        That takes steps, which are not recorded, in which every clock rises and the other inputs keep their levels.
        """
        sent = bytes(unsigned("a byte", byte, 8) for byte in write)
        answer = ctypes.create_string_buffer(unsigned("the length of a read", read, 16))
        library.tvcosim_transfer(self._handle, sent, unsigned("a length", len(sent), 16), answer, len(answer))
        return answer.raw

    def configure(self) -> None:
        """Makes a transfer of each of the mode's writes."""
        library.tvcosim_configure(self._handle)

    def register(self, address: int) -> int:
        """What a register holds, even if the bus cannot read it."""
        return int(library.tvcosim_register(self._handle, unsigned("a register's address", address, 8)))

    def clock_hz(self, pin: str) -> float:
        """The rate that a clock has on the mode's board, with the registers as they are now."""
        return float(library.tvcosim_clock_hz(self._handle, text(pin)))

    @contextmanager
    def record(self, path: str | os.PathLike[str], hz: float = 0.0) -> Iterator[None]:
        """Records the DAC codes of the steps in a `with` block, in a WAV file for `tvcosim decode`.

        The file describes the DACs as they are set at the end. `hz` is their clock, if it is not that of `clock_hz`.
        """
        if not text(path):
            raise Error("the path is empty")
        library.tvcosim_record(self._handle, text(path), float(hz))
        try:
            yield
        finally:
            if self._close.alive:
                library.tvcosim_record(self._handle, b"", 0.0)
