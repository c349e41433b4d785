"""The Python package, without a simulator."""

import copy
import wave
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from support import run

import tvcosim
from tvcosim import Encoder, Error, PinKind

each_chip = pytest.mark.parametrize("chip", tvcosim.chips())


def named(encoder: Encoder, kind: PinKind) -> list[str]:
    return [name for name, pin in encoder.pins.items() if pin.kind is kind]


def test_the_version_is_the_programs(tmp_path: Path) -> None:
    assert run(tmp_path, "tvcosim", "--version").split() == ["tvcosim", tvcosim.__version__]


@pytest.mark.parametrize(
    ("chip", "register", "identity"),
    [
        ("vp5313", b"\x01", b"\x53\x13"),
        ("bt868", b"", b"\x01"),
        ("vt1621", b"\x1b", b"\x02"),
        ("vt1622", b"\x1b", b"\x03"),
    ],
)
def test_a_read_gives_the_datasheets_id(chip: str, register: bytes, identity: bytes) -> None:
    assert Encoder(chip).transfer(register, len(identity)) == identity


def test_the_ait1168_takes_a_write_and_refuses_a_read() -> None:
    encoder = Encoder("ait1168")
    encoder.transfer([0x06, 0x88])
    assert encoder.register(0x06) == 0x88
    with pytest.raises(Error, match="did not acknowledge byte 1"):
        encoder.transfer(read=1)


@each_chip
def test_every_mode_opens_and_takes_its_writes(chip: str) -> None:
    for mode in tvcosim.modes(chip):
        with Encoder(chip, mode) as encoder:
            encoder.configure()
            assert all(10e6 <= encoder.clock_hz(pin) <= 120e6 for pin in named(encoder, PinKind.CLOCK)), mode


@each_chip
def test_arrays_give_what_single_steps_give_whatever_the_pins_do(chip: str) -> None:
    random, (whole, stepped) = np.random.default_rng(1), (Encoder(chip), Encoder(chip))
    pins = {name: random.integers(1 << pin.width, size=600) for name, pin in whole.pins.items() if pin.is_input}
    clocks = named(whole, PinKind.CLOCK)
    pins[clocks[0]] |= 1 - pins[clocks[-1]]
    pins["reset_n_i"] = (np.arange(600) != 500).astype(np.int64)
    whole.configure()
    stepped.configure()
    outputs = whole.run(**pins)
    for step in range(600):
        for name, levels in pins.items():
            stepped[name] = levels[step]
        stepped.step()
        assert {name: stepped[name] for name in outputs} == {name: levels[step] for name, levels in outputs.items()}


WRONG: list[tuple[Callable[[Any], object], type[Exception], str]] = [
    (lambda _: Encoder("ch7006"), Error, "unknown chip `ch7006`; valid: vp5313"),
    (lambda _: Encoder("vp5313", "secam"), Error, "unknown mode `secam`"),
    (lambda _: Encoder("vp5313\0"), Error, "NUL"),
    (lambda _: Encoder(None), TypeError, "NoneType"),  # type: ignore[arg-type]
    (lambda _: tvcosim.modes("\udcff"), Error, "not UTF-8"),
    (lambda _: tvcosim.edges(27, 27e6, 1), Error, "1e6 to 5e8"),
    (lambda _: tvcosim.edges(27e6, 27e6, -1), Error, "a count"),
    (lambda chip: chip["pd"], Error, "unknown pin `pd`"),
    (lambda chip: chip[0], TypeError, "int"),
    (lambda chip: chip.__setitem__("cvbs1_o", 0), Error, "unknown input pin"),
    (lambda chip: chip.__setitem__("pd_i", 256), Error, "whose width is 8"),
    (lambda chip: chip.__setitem__("pd_i", -1), Error, "does not fit"),
    (lambda chip: chip.__setitem__("pd_i", 1 << 64), Error, "does not fit"),
    (lambda chip: chip.__setitem__("pd_i", 1.5), TypeError, "float"),
    (lambda chip: chip.run(), Error, "one or more arrays"),
    (lambda chip: chip.run(pd_i=16), Error, "one or more arrays"),
    (lambda chip: chip.run(cvbs1_o=[0]), Error, "unknown input pin"),
    (lambda chip: chip.run(pd_i=[0, 256]), Error, "256 does not fit pd_i"),
    (lambda chip: chip.run(pd_i=[-1]), Error, "-1 does not fit pd_i"),
    (lambda chip: chip.run(pd_i=[0.5]), Error, "float64"),
    (lambda chip: chip.run(pd_i=[[0], [1]]), Error, "shape"),
    (lambda chip: chip.run(pd_i=[[0], [1, 2]]), ValueError, "shape"),
    (lambda chip: chip.run(pd_i=None), Error, "object"),
    (lambda chip: chip.run(pd_i=[0, 1], sa_i=[0]), Error, "same length"),
    (lambda chip: chip.run(pxck_i=[1, 0]), Error, "no clock rises in input word 1"),
    (lambda chip: chip.transfer([4, 256]), Error, "does not fit a byte"),
    (lambda chip: chip.transfer("04"), TypeError, "str"),
    (lambda chip: chip.transfer(bytes(1 << 16)), Error, "does not fit a length"),
    (lambda chip: chip.transfer([4], -1), Error, "length of a read"),
    (lambda chip: chip.register(1 << 32), Error, "does not fit"),
    (lambda chip: chip.clock_hz("pd_i"), Error, "unknown clock pin"),
    (lambda chip: chip.record("").__enter__(), Error, "empty"),
    (lambda chip: chip.record("no/folder.wav").__enter__(), Error, "cannot write"),
    (lambda chip: chip.record("a.wav", hz=27).__enter__(), Error, "1e6 to 5e8"),
    (copy.deepcopy, TypeError, "cannot be copied"),
]


@pytest.mark.parametrize(("call", "kind", "cause"), WRONG)
def test_a_wrong_argument_is_an_error_and_changes_nothing(
    call: Callable[[Encoder], object], kind: type[Exception], cause: str
) -> None:
    encoder, twin = Encoder("vp5313"), Encoder("vp5313")
    with pytest.raises(kind, match=cause):
        call(encoder)
    codes, expected = (chip.run(fc_i=bytes(4000))["cvbs1_o"] for chip in (encoder, twin))
    assert np.array_equal(codes, expected)


def test_a_closed_encoder_is_an_error() -> None:
    with Encoder("vp5313") as encoder:
        encoder.step()
    encoder.close()
    with pytest.raises(Error, match="not the handle of an open chip"):
        encoder.step()


@each_chip
def test_a_recording_has_the_codes_at_each_edge_of_the_dacs_clock(tmp_path: Path, chip: str) -> None:
    encoder, path = Encoder(chip), tmp_path / "a b.wav"
    encoder.configure()
    clocks = named(encoder, PinKind.CLOCK)
    edges = tvcosim.edges(encoder.clock_hz(clocks[0]), encoder.clock_hz(clocks[-1]), 3000)
    rises = dict(zip(clocks, edges, strict=False))
    with encoder.record(path):
        outputs = encoder.run(**rises)
        assert not path.exists()
    codes = np.column_stack([outputs[dac][rises[clocks[0]]] for dac in named(encoder, PinKind.DAC)])
    with wave.open(str(path)) as file:
        assert file.getframerate() == round(encoder.clock_hz(clocks[0]))
        assert file.readframes(9000) == codes.astype("<i2").tobytes()
    assert list(tmp_path.iterdir()) == [path]


def test_two_clocks_take_turns() -> None:
    # Edges at 0, 2, 4, 6, 8 and 10, and at 0, 3, 6 and 9.
    first, second = tvcosim.edges(30e6, 20e6, 4)
    assert first.tolist() == [1, 1, 0, 1, 1, 1, 0, 1]
    assert second.tolist() == [1, 0, 1, 0, 1, 0, 1, 0]
