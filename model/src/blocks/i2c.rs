//! I²C target (NXP UM10204), with a synchroniser, a spike filter and an internal hold time on SDA.

use super::words;

/// How a chip's target differs from another's.
#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    /// Equal samples that make a level: more than a 50 ns spike can cover.
    pub filter: u32,
    /// Clocks for which SCL must stay high after SDA moves to make a START or STOP: 300 ns.
    pub hold: u8,
    /// What a written byte adds to the sub-address.
    pub write_stride: u8,
    /// What a byte that is read adds to it, or `None` if reads are refused. With 0, a read is of one status byte.
    pub read_stride: Option<u8>,
    /// Whether a write ends after one data byte.
    pub single: bool,
}

/// What the target does to the register file on an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read { address: u8 },
    Write { address: u8, value: u8 },
}

/// The target's pins at one edge. `sda` is what the rest of the bus leaves on the wire.
#[derive(Clone, Copy, Debug)]
pub struct Wires {
    pub scl: bool,
    pub sda: bool,
    /// The 7-bit address that the address pin selects.
    pub address: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Idle,
    Address,
    Pointer,
    Write,
    Read,
}

/// One wire's synchroniser and spike filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Filtered {
    /// The latest samples, newest in bit 0.
    samples: u16,
    pub level: bool,
    pub was: bool,
}

impl Filtered {
    pub const HIGH: Self = Self { samples: u16::MAX, level: true, was: true };

    pub fn step(&mut self, pin: bool, filter: u32) {
        let all = (1 << filter) - 1;
        let seen = self.samples >> 1 & all;
        self.was = self.level;
        self.level = seen == all || self.level && seen != 0;
        self.samples = self.samples << 1 | u16::from(pin);
    }

    fn rests_at(self, pin: bool) -> bool {
        self == Self { samples: if pin { u16::MAX } else { 0 }, level: pin, was: pin }
    }
}

#[derive(Clone, Debug)]
pub struct Target {
    parameters: Parameters,
    scl: Filtered,
    sda: Filtered,
    /// The address pin's two registers, newest first.
    address: [u8; 2],
    wait: u8,
    state: State,
    bits: u8,
    pub shift: u8,
    pub pointer: u8,
    /// Whether the target pulls SDA low.
    pub pull: bool,
}

impl Target {
    /// The reset state. `address` is the one that a low address pin selects.
    pub fn new(parameters: Parameters, address: u8) -> Self {
        Self {
            parameters,
            scl: Filtered::HIGH,
            sda: Filtered::HIGH,
            address: [address; 2],
            wait: 0,
            state: State::Idle,
            bits: 0,
            shift: 0,
            pointer: 0,
            pull: false,
        }
    }

    /// Whether an edge with these wires would change nothing.
    #[inline(always)]
    pub fn rests(&self, wires: Wires) -> bool {
        self.wait == 0
            && self.scl.rests_at(wires.scl)
            && self.sda.rests_at(wires.sda && !self.pull)
            && self.address == [wires.address; 2]
    }

    /// The access that the next edge makes, whatever the wires do.
    #[inline(always)]
    pub fn access(&self) -> Option<Access> {
        match (self.scl.was && !self.scl.level, self.state, self.bits) {
            (true, State::Write, 8) => Some(Access::Write { address: self.pointer, value: self.shift }),
            (true, State::Read, 9) => Some(Access::Read { address: self.pointer }),
            _ => None,
        }
    }

    /// One edge. `data` answers `access`, if that is a read.
    pub fn step(&mut self, wires: Wires, data: u8) {
        let (scl, sda) = (self.scl, self.sda);
        self.scl.step(wires.scl, self.parameters.filter);
        self.sda.step(wires.sda && !self.pull, self.parameters.filter);

        let moved = sda.level != sda.was;
        if scl.level && !moved && self.wait == 1 {
            self.state = if sda.level { State::Idle } else { State::Address };
            (self.bits, self.pull) = (0, false);
        } else if scl.level && !scl.was {
            self.clock_rose(sda.level);
        } else if scl.was && !scl.level {
            self.clock_fell(data);
        }

        self.wait = match scl.level {
            false => 0,
            true if scl.was && moved => self.parameters.hold,
            true => self.wait.saturating_sub(1),
        };
        self.address = [wires.address, self.address[0]];
    }

    /// Runs input words until one of the `steady` bits moves, an access is due or the pull changes, and returns how many.
    /// `wires` reads the `bus` bits of a word.
    #[inline(always)]
    pub fn run(&mut self, inputs: &[u64], bus: u64, steady: u64, wires: impl Fn(u64) -> Wires, data: u8) -> usize {
        let pins = bus | steady;
        let (pull, mut done) = (self.pull, 0);
        while let Some(&word) = inputs.get(done).filter(|&word| (word ^ inputs[0]) & steady == 0) {
            if self.rests(wires(word)) {
                done += words::steady(&inputs[done..], pins, word);
                continue;
            }
            self.step(wires(word), data);
            done += 1;
            if self.pull != pull || self.access().is_some() {
                break;
            }
        }
        done
    }

    fn clock_rose(&mut self, sda: bool) {
        if self.state == State::Idle {
            return;
        }
        if self.bits < 8 {
            self.shift = self.shift << 1 | u8::from(sda);
        } else if self.state == State::Read && (sda || self.parameters.read_stride == Some(0) && !self.pull) {
            self.state = State::Idle;
        }
        self.bits = (self.bits + 1).min(9);
    }

    fn clock_fell(&mut self, data: u8) {
        let Parameters { write_stride, read_stride, single, .. } = self.parameters;
        (self.state, self.pull) = match (self.state, self.bits) {
            (State::Idle, _) => (State::Idle, false),
            (State::Address, 8) if self.shift == self.address[1] << 1 => (State::Pointer, true),
            (State::Address, 8) if self.shift >> 1 == self.address[1] && read_stride.is_some() => (State::Read, true),
            (State::Address, 8) => (State::Idle, self.pull),
            (State::Pointer, 8) => {
                self.pointer = self.shift;
                (State::Write, true)
            }
            (State::Write, 8) => {
                self.pointer = self.pointer.wrapping_add(write_stride);
                (if single { State::Idle } else { State::Write }, true)
            }
            (State::Read, 8) => (State::Read, false),
            (State::Read, 9) => {
                self.pointer = self.pointer.wrapping_add(read_stride.unwrap_or(0));
                (self.shift, self.bits) = (data, 0);
                (State::Read, data & 0x80 == 0)
            }
            (State::Read, _) => (State::Read, self.shift & 0x80 == 0),
            (state, 9) => {
                self.bits = 0;
                (state, false)
            }
            (state, _) => (state, self.pull),
        };
    }
}
