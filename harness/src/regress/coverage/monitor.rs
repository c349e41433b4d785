//! Watches the controller's side of the I²C pins, and names what it does. It shares nothing with the model's target.

use std::fmt;

use tvcosim_model::internal::{Chip, Role};

/// A level that lasts fewer clocks than this is a spike. SCL must also stay high this long after a START or a STOP.
const STEADY_CLOCKS: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Corner {
    Plain(&'static str),
    /// A START or a STOP in this bit, from 1 to 9, of a kind of byte.
    Condition {
        stop: bool,
        bit: u8,
        byte: Byte,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Byte {
    Address,
    Written,
    Read,
}

/// By the number of bytes after the address.
const WRITES: [&str; 4] =
    ["an address alone", "a sub-address alone", "a write of one byte", "a write of several bytes"];
const READS: [&str; 2] = ["a read of one byte", "a read of several bytes"];
const SPIKES: [&str; 2] = ["a spike on SCL", "a spike on SDA"];
const REPEATED_START: &str = "a read after a repeated START";
const FOREIGN: &str = "another device's address";
const GENERAL_CALL: &str = "the general call";
const UNLISTED: &str = "a write to a register that is not listed";
const WRAP: &str = "a write that wraps the sub-address";
const EARLY: &str = "SDA moves just before SCL falls";
const WITH_FALL: &str = "SDA moves as SCL falls";
const WITH_RISE: &str = "SDA moves as SCL rises";
const RESET: &str = "reset during a transfer";
const SECOND_ADDRESS: &str = "the address pin is high";

pub(super) fn corners(chip: &Chip) -> impl Iterator<Item = Corner> {
    let plain = [REPEATED_START, FOREIGN, GENERAL_CALL, UNLISTED, WRAP, EARLY, WITH_FALL, WITH_RISE, RESET];
    let second = (chip.bus.addresses[0] != chip.bus.addresses[1]).then_some(SECOND_ADDRESS);
    let conditions = [Byte::Address, Byte::Written, Byte::Read]
        .into_iter()
        .flat_map(|byte| (1..=9).flat_map(move |bit| [false, true].map(|stop| Corner::Condition { stop, bit, byte })));
    plain.into_iter().chain(WRITES).chain(READS).chain(SPIKES).chain(second).map(Corner::Plain).chain(conditions)
}

impl fmt::Display for Corner {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Plain(name) => write!(f, "bus {name}"),
            Self::Condition { stop, bit, byte } => {
                let byte = ["the address", "a written byte", "a read byte"][byte as usize];
                write!(f, "bus {} in bit {bit} of {byte}", if stop { "STOP" } else { "START" })
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Seen {
    Corner(Corner),
    /// A register and the byte that the chip acknowledged for it.
    Write(u8, u8),
    Read(u8),
    Reset,
}

#[derive(Clone, Copy)]
struct Transfer {
    byte: Byte,
    /// Rises of SCL in this byte.
    bits: u8,
    shift: u8,
    /// Whole bytes after the address.
    bytes: usize,
    repeated: bool,
}

pub(super) struct Monitor {
    chip: &'static Chip,
    clock: u64,
    wires: [u64; 2],
    reset: u64,
    /// SCL and SDA without their spikes, and for how many clocks each pin has differed from that.
    levels: [bool; 2],
    differing: [u8; 2],
    /// Clocks until a move of SDA counts as a START or a STOP.
    pending: u8,
    transfer: Option<Transfer>,
    pointer: u8,
    seen: Vec<Seen>,
}

impl Monitor {
    pub(super) fn new(chip: &'static Chip) -> Self {
        Self {
            chip,
            clock: chip.inputs.iter().find(|pin| pin.role == Role::Clock).map_or(0, |pin| pin.mask()),
            wires: [Role::Scl, Role::Sda].map(|role| chip.input_mask(role)),
            reset: chip.input_mask(Role::Reset),
            levels: [true; 2],
            differing: [0; 2],
            pending: 0,
            transfer: None,
            pointer: 0,
            seen: Vec::new(),
        }
    }

    pub(super) fn watch(&mut self, inputs: &[u64], outputs: &[u64]) -> Vec<Seen> {
        let free = self.wires[0] | self.wires[1] | self.reset;
        let at_rest = self.levels == [true; 2] && self.differing == [0; 2] && self.pending == 0;
        if !at_rest || inputs.iter().fold(free, |high, word| high & word) != free {
            let clock = self.clock;
            let clocks = inputs.iter().zip(outputs).filter(|(input, _)| *input & clock != 0);
            clocks.for_each(|(input, output)| self.step(*input, *output));
        }
        std::mem::take(&mut self.seen)
    }

    fn note(&mut self, name: &'static str) {
        self.seen.push(Seen::Corner(Corner::Plain(name)));
    }

    fn step(&mut self, input: u64, output: u64) {
        if input & self.reset == 0 {
            if self.transfer.take().is_some() {
                self.note(RESET);
            }
            self.pointer = 0;
            self.seen.push(Seen::Reset);
        }
        let [scl_moved, sda_moved] = [0, 1].map(|wire| self.filter(wire, input & self.wires[wire] != 0));
        let [scl, sda] = self.levels;
        if self.transfer.is_some() && scl_moved && sda_moved {
            self.note(if scl { WITH_RISE } else { WITH_FALL });
        }
        if scl_moved && scl {
            self.clock_rose(sda, input, output);
        } else if scl_moved && std::mem::take(&mut self.pending) > 0 && self.transfer.is_some() {
            self.note(EARLY);
        } else if sda_moved && scl {
            self.pending = STEADY_CLOCKS;
        } else if self.pending > 0 {
            self.pending -= 1;
            if self.pending == 0 {
                self.condition(sda);
            }
        }
    }

    /// Returns whether the wire's level has moved.
    fn filter(&mut self, wire: usize, pin: bool) -> bool {
        if pin == self.levels[wire] {
            if std::mem::take(&mut self.differing[wire]) > 0 && self.transfer.is_some() {
                self.note(SPIKES[wire]);
            }
            return false;
        }
        self.differing[wire] = (self.differing[wire] + 1) % STEADY_CLOCKS;
        self.levels[wire] ^= self.differing[wire] == 0;
        self.differing[wire] == 0
    }

    fn condition(&mut self, stop: bool) {
        let ended = self.transfer.take();
        if let Some(Transfer { byte, bits: bit @ 1.., bytes, .. }) = ended {
            // The ninth rise has already been taken to end its byte.
            let byte = if bit == 9 && bytes == 0 { Byte::Address } else { byte };
            self.seen.push(Seen::Corner(Corner::Condition { stop, bit, byte }));
            match (byte, bit, stop) {
                (Byte::Written, 1, true) => self.note(WRITES[bytes.min(3)]),
                (Byte::Read, 1, true) if bytes > 0 => self.note(READS[bytes.min(2) - 1]),
                _ => {}
            }
        }
        let repeated = ended.is_some();
        self.transfer = (!stop).then_some(Transfer { byte: Byte::Address, bits: 0, shift: 0, bytes: 0, repeated });
    }

    fn clock_rose(&mut self, sda: bool, input: u64, output: u64) {
        let Some(mut transfer) = self.transfer else { return };
        transfer.bits = transfer.bits % 9 + 1;
        if transfer.bits < 9 {
            transfer.shift = transfer.shift << 1 | u8::from(sda);
        } else if transfer.byte == Byte::Address {
            self.transfer = self.addressed(transfer, input);
            return;
        } else {
            transfer.bytes += 1;
            self.byte_done(transfer, output & self.chip.output_mask(Role::SdaPull) != 0);
        }
        self.transfer = Some(transfer);
    }

    /// The transfer as it goes on, if it is for the chip.
    fn addressed(&mut self, transfer: Transfer, input: u64) -> Option<Transfer> {
        let high = input & self.chip.input_mask(Role::AddressSelect) != 0;
        let (address, read) = (transfer.shift >> 1, transfer.shift & 1 == 1);
        if address != self.chip.bus.addresses[usize::from(high)] {
            self.note(if address == 0 { GENERAL_CALL } else { FOREIGN });
            return None;
        }
        let corners = [(high, SECOND_ADDRESS), (read && transfer.repeated, REPEATED_START)];
        corners.into_iter().filter(|(met, _)| *met).for_each(|(_, name)| self.note(name));
        Some(Transfer { byte: if read { Byte::Read } else { Byte::Written }, ..transfer })
    }

    fn byte_done(&mut self, Transfer { byte, shift, bytes, .. }: Transfer, acknowledged: bool) {
        let register = self.pointer;
        self.pointer = register.wrapping_add(self.chip.bus.stride);
        match (byte, bytes) {
            (Byte::Read, _) => self.seen.push(Seen::Read(register)),
            (_, 1) => self.pointer = shift,
            _ => {
                if bytes > 2 && register < self.chip.bus.stride {
                    self.note(WRAP);
                }
                if self.chip.registers.iter().all(|known| known.address != register) {
                    self.note(UNLISTED);
                }
                self.seen.extend(acknowledged.then_some(Seen::Write(register, shift)));
            }
        }
    }
}
