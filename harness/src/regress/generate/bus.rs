//! I²C waveforms that no well-behaved controller makes, as `pin` commands. No answer is expected of the chip.

use tvcosim_model::internal::Role;

use super::{Script, pin_name};

/// In clocks.
#[derive(Clone, Copy)]
pub(super) struct Timing {
    pub low: u32,
    pub high: u32,
    /// From the fall of SCL to a change of SDA: from `-high` to `low`.
    pub hold: i32,
    /// On each side of the edge of SDA that makes a START or a STOP.
    pub condition: u32,
}

impl Timing {
    /// Faster than any real bus, and still slow enough for every chip's spike filter.
    pub(super) const EASY: Self = Self { low: 28, high: 16, hold: 6, condition: 48 };
}

/// The controller's side of the bus. Between calls, SCL is high.
pub(super) struct Wires<'a> {
    script: &'a mut Script,
    timing: Timing,
    scl: bool,
    sda: bool,
}

impl<'a> Wires<'a> {
    pub(super) fn new(script: &'a mut Script, timing: Timing) -> Self {
        Self { script, timing, scl: true, sda: true }
    }

    /// Moves SCL or SDA, and waits.
    pub(super) fn drive(&mut self, role: Role, level: bool, clocks: u32) -> &mut Self {
        let wire = if role == Role::Scl { &mut self.scl } else { &mut self.sda };
        if std::mem::replace(wire, level) != level {
            let pin = pin_name(self.script.chip, role);
            self.script.line(format_args!("pin {pin} {}", if level { "free" } else { "0" }));
        }
        self.script.wait_clocks(clocks);
        self
    }

    pub(super) fn bit(&mut self, level: bool) -> &mut Self {
        let Timing { low, high, hold, .. } = self.timing;
        match hold.unsigned_abs() {
            _ if level == self.sda => self.drive(Role::Scl, false, low),
            early if hold < 0 => self.drive(Role::Sda, level, early).drive(Role::Scl, false, low),
            late => self.drive(Role::Scl, false, late).drive(Role::Sda, level, low - late),
        };
        self.drive(Role::Scl, true, high)
    }

    /// The first `count` of a byte's nine bits. SDA is left high in the ninth.
    pub(super) fn bits(&mut self, byte: u8, count: u32) -> &mut Self {
        (0..count).fold(self, |wires, index| wires.bit((u32::from(byte) << 1 | 1) >> (8 - index) & 1 == 1))
    }

    pub(super) fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        bytes.iter().fold(self, |wires, byte| wires.bits(*byte, 9))
    }

    /// A START on a free bus.
    pub(super) fn start(&mut self) -> &mut Self {
        self.drive(Role::Sda, false, self.timing.condition)
    }

    /// One more clock, in which SDA rises for a STOP, or falls for a START.
    pub(super) fn condition(&mut self, stop: bool) -> &mut Self {
        let clocks = self.timing.condition;
        self.bit(!stop).drive(Role::Sda, !stop, clocks).drive(Role::Sda, stop, clocks)
    }

    pub(super) fn spike(&mut self, role: Role, clocks: u32) -> &mut Self {
        let level = if role == Role::Scl { self.scl } else { self.sda };
        let high = self.timing.high;
        self.drive(role, !level, clocks).drive(role, level, high)
    }

    /// START, and the chip's address for a write or a read.
    pub(super) fn address(&mut self, read: bool) -> &mut Self {
        let byte = self.script.address << 1 | u8::from(read);
        self.start().bytes(&[byte])
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> &mut Self {
        self.address(false).bytes(bytes).condition(true)
    }

    pub(super) fn read(&mut self, count: usize) -> &mut Self {
        self.address(true);
        (0..count).rev().fold(self, |wires, left| wires.bits(0xff, 8).bit(left == 0)).condition(true)
    }

    pub(super) fn reset(&mut self) -> &mut Self {
        self.script.reset(8);
        self
    }

    /// Frees the bus from any state. Nine clocks end a read, and of two STOPs only one can meet an acknowledge.
    pub(super) fn clear(&mut self) {
        self.timing = Timing::EASY;
        self.bytes(&[0xff]).condition(true).condition(true).finish();
    }

    /// After a STOP that the chip has surely seen.
    pub(super) fn finish(&mut self) {
        self.script.wait_clocks(Timing::EASY.condition);
    }
}
