"""A model as the chip in a cocotb test, in any simulator."""

from cocotb.handle import LogicArrayObject, LogicObject
from cocotb.triggers import First

from tvcosim import Encoder, Error, PinKind

__all__ = ["drive"]


def _level(signal: LogicObject | LogicArrayObject) -> int:
    return int(signal.value.resolve("zeros"))


async def drive(encoder: Encoder, **signals: LogicObject | LogicArrayObject) -> None:
    """Steps the encoder with the simulation's clocks until the task is cancelled.

    Each keyword is a pin, and its value the signal on it. Every clock must be given; other inputs that are left out
    keep their levels. X and Z count as 0. This costs two awaits a clock, so give whole pictures to `Encoder.run`.
    """
    pins = encoder.pins
    clocks = [name for name, pin in pins.items() if pin.kind is PinKind.CLOCK]
    for name in signals.keys() - pins.keys():
        raise Error(f"unknown pin `{name}`; valid: {', '.join(pins)}")
    for name, signal in signals.items():
        if len(signal) != pins[name].width:
            raise Error(f"{name} has a width of {pins[name].width}, but its signal has {len(signal)} bits")
    for name in set(clocks) - signals.keys():
        raise Error(f"there is no signal for the clock {name}")
    inputs = [name for name in signals if pins[name].kind is PinKind.INPUT]
    outputs = [name for name in signals if not pins[name].is_input]
    # A chip samples these at the falling edge of its last clock too.
    both_edges = {name: pins[twin] for name in inputs if (twin := f"{name.removesuffix('_i')}_fall_i") in pins}

    def show_outputs() -> None:
        for name in outputs:
            signals[name].value = encoder[name]

    show_outputs()
    before = [_level(signals[name]) for name in clocks]
    while True:
        await First(*(signals[name].value_change for name in clocks))
        now = [_level(signals[name]) for name in clocks]
        if before[-1] > now[-1]:
            for name, falling in both_edges.items():
                encoder[falling.name] = _level(signals[name]) % (1 << falling.width)
        rose = [level > was for level, was in zip(now, before, strict=True)]
        before = now
        if any(rose):
            for name, level in zip(clocks, rose, strict=True):
                encoder[name] = level
            for name in inputs:
                encoder[name] = _level(signals[name])
            encoder.step()
            show_outputs()
