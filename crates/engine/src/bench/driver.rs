//! Carries out commands one after another, as a host's driver would, and checks the chip's answers.

use std::collections::VecDeque;

use tvcosim_base::error::{Error, Place};
use tvcosim_inputs::board::BoardChange;
use tvcosim_inputs::command::{Action, Command, Span, Transfer, Update};
use tvcosim_inputs::scenario::Setup;
use tvcosim_inputs::target::Target;
use tvcosim_model::internal::i2c::{Controller, Reply, Timing};
use tvcosim_model::internal::{Amount, Model, Role};

use super::clocks::{Clocks, edges_in};

/// A bit lasts five units: SCL is low for three, with SDA changing after the first, and high for two. That meets every
/// minimum of UM10204 in standard mode at 100 kHz and in fast mode at 400 kHz.
const UNITS_PER_BIT: u64 = 5;

/// A byte that has been written to a register.
#[derive(Clone, Copy, Debug)]
pub struct Write {
    /// The step at which its last bit went out.
    pub step: u64,
    pub register: u8,
    pub value: u8,
}

/// The chip's answer to a transfer was not the one that the script expects.
#[derive(Clone, Debug)]
pub struct WrongAnswer {
    pub step: u64,
    pub place: Place,
    pub cause: String,
    /// Names the first wrong bit.
    pub bit: String,
}

/// A transfer from its first step on, for an answer other than the one that the driver gets.
#[derive(Clone, Debug)]
pub struct Question {
    next_step: u64,
    controller: Controller,
    transfer: Transfer,
    place: Place,
}

impl Question {
    /// Takes the next output words of the run, from `first_step` on.
    pub(crate) fn listen(&mut self, target: &Target, first_step: u64, outputs: &[u64]) -> Option<WrongAnswer> {
        let outputs = outputs.get((self.next_step - first_step) as usize..)?;
        let outputs = &outputs[..outputs.len().min(self.controller.steps_left() as usize)];
        self.controller.advance(outputs);
        self.next_step += outputs.len() as u64;
        let (cause, bit) = self.is_answered().then(|| check(target, &self.transfer, &self.controller.reply))??;
        Some(WrongAnswer { step: self.next_step - 1, place: self.place.clone(), cause, bit })
    }

    pub(crate) fn is_answered(&self) -> bool {
        self.controller.steps_left() == 0
    }
}

/// A command of the user's that the run ended before.
#[derive(Clone, Debug)]
pub struct Unsent {
    pub place: Place,
    /// Whether it is the last, and a plain write that is already on the bus.
    pub is_begun_write: bool,
}

/// A transfer that is over.
pub(super) struct Finished {
    pub wrote: bool,
    pub read: Vec<u8>,
    pub wrong: Option<WrongAnswer>,
}

/// A transfer, and how the chip answered it.
#[derive(Clone, Debug)]
pub struct Exchange {
    pub transfer: Transfer,
    pub place: Place,
    pub read: Vec<u8>,
    /// How the answer differs from the one that was expected.
    pub wrong: Option<String>,
}

enum DriverState {
    Idle,
    /// Until the DACs' clock has made this many edges.
    Waiting(u64),
    Transferring(Box<Controller>, Transfer, Place),
}

pub(super) struct Driver<'a> {
    target: &'a Target,
    i2c_khz: u32,
    address: u8,
    /// The input bits of SCL and SDA, and that of the address pin.
    bus_pins: u64,
    select_pin: u64,
    /// The address that goes with a low address pin.
    first_address: Option<u8>,
    queue: VecDeque<Command>,
    state: DriverState,
    /// Whether a transfer has begun since `question` was last called.
    is_new_transfer: bool,
    /// The pins that a script holds, and their levels.
    forced: u64,
    forced_levels: u64,
    last_write: Option<Write>,
    /// Set by a transfer that is too fast for the chip to sample.
    pub error: Option<Error>,
    /// Changes that are due, for the bench to make before the next step.
    pub board_changes: Vec<BoardChange>,
    /// If there is a log, every transfer goes into it, and a wrong answer goes no further.
    pub log: Option<Vec<Exchange>>,
}

impl<'a> Driver<'a> {
    pub(super) fn new(target: &'a Target, setup: &Setup) -> Self {
        let Setup { i2c_khz, address, .. } = *setup;
        let (queue, state) = (VecDeque::new(), DriverState::Idle);
        Self {
            target,
            i2c_khz,
            address,
            bus_pins: target.input_mask(Role::Scl) | target.input_mask(Role::Sda),
            select_pin: target.bus().map_or(0, |_| target.input_mask(Role::AddressSelect)),
            first_address: target.bus().map(|bus| bus.addresses[0]),
            queue,
            state,
            is_new_transfer: false,
            forced: 0,
            forced_levels: 0,
            last_write: None,
            error: None,
            board_changes: Vec::new(),
            log: None,
        }
    }

    pub(super) fn enqueue(&mut self, commands: impl IntoIterator<Item = Command>) {
        self.queue.extend(commands);
    }

    pub(super) fn is_idle(&self) -> bool {
        self.queue.is_empty() && matches!(self.state, DriverState::Idle)
    }

    /// The first of the user's commands that is not done: among its own, or else among the `later` ones. A wait that is cut
    /// short loses nothing.
    pub(super) fn unsent<'b>(&'b self, later: impl Iterator<Item = &'b Command>) -> Option<Unsent> {
        let current = match &self.state {
            DriverState::Transferring(_, transfer, place) => {
                Some((place, transfer.read.is_empty() && transfer.acknowledged))
            }
            _ => None,
        };
        let queued = self.queue.iter().chain(later).filter(|command| !matches!(command.action, Action::Wait(_)));
        let unsent = current.into_iter().chain(queued.map(|command| (&command.place, false)));
        // Only the first can have begun, and a long script is not gone through.
        let (place, is_begun_write) =
            unsent.filter(|(place, _)| **place != Place::Nowhere).take(2).min_by_key(|(_, begun)| *begun)?;
        Some(Unsent { place: place.clone(), is_begun_write })
    }

    pub(super) fn address(&self) -> u8 {
        self.address
    }

    pub(super) fn last_write(&self) -> Option<Write> {
        self.last_write
    }

    /// Takes commands until one needs time. While `in_reset`, it only sets pins. Only a chip has a `model`.
    pub(super) fn proceed(&mut self, model: Option<&dyn Model>, clocks: &Clocks, in_reset: bool) {
        loop {
            match self.state {
                DriverState::Waiting(until) if clocks.dac_edges() >= until => self.state = DriverState::Idle,
                DriverState::Idle => {}
                _ => return,
            }
            let may_start = |command: &mut Command| !in_reset || matches!(command.action, Action::Force(..));
            let Some(Command { action, place }) = self.queue.pop_front_if(may_start) else { return };
            self.start(action, place, model, clocks);
        }
    }

    fn start(&mut self, action: Action, place: Place, model: Option<&dyn Model>, clocks: &Clocks) {
        let stored = |register| model.map_or(0, |model| model.register(register));
        match action {
            Action::Transfer(transfer) => {
                if transfer.acknowledged {
                    self.address = transfer.address;
                }
                self.error = self.error.take().or_else(|| self.too_fast(clocks, &place));
                let unit = clocks.steps_in(unit_nanoseconds(self.i2c_khz));
                self.state =
                    DriverState::Transferring(Box::new(plan(self.target, &transfer, unit as u32)), transfer, place);
                self.is_new_transfer = true;
            }
            Action::Set(field, value) => {
                for (part, bits) in field.split(value) {
                    let bytes = vec![part.address, stored(part.address) & !part.mask() | bits];
                    let action = Action::Transfer(Transfer::write(self.address, bytes));
                    self.queue.push_front(Command { action, place: place.clone() });
                }
            }
            Action::Update(Update { address, register, mask, value, always }) => {
                let before = stored(register);
                let after = before & !mask | value & mask;
                if always || after != before {
                    let action = Action::Transfer(Transfer::write(address, vec![register, after]));
                    self.queue.push_front(Command { action, place });
                }
            }
            Action::Wait(span) => {
                let edges = match span {
                    Span::Nanoseconds(time) => edges_in(clocks.dac_rate(), time),
                    Span::Clocks(count) => count,
                    Span::Lines(count) => {
                        let own = self.target.encoder().map(|encoder| encoder.output.line_clocks);
                        count * own.or(model.map(|model| model.output().line_clocks)).map_or(0, u64::from)
                    }
                };
                self.state = DriverState::Waiting(clocks.dac_edges() + edges);
            }
            Action::BoardChange(change) => self.board_changes.push(change),
            Action::Force(bits, levels) => {
                self.forced = self.forced & !bits | levels.map_or(0, |_| bits);
                self.forced_levels = self.forced_levels & !bits | levels.unwrap_or(0);
            }
        }
    }

    /// A chip takes its rated speed at any clock. Above that, the three units of a START must outlast its hold time.
    fn too_fast(&self, clocks: &Clocks, place: &Place) -> Option<Error> {
        let (chip, rate) = (self.target.chip()?, clocks.dac_rate());
        let is_seen = |khz: &u32| 3 * edges_in(rate, unit_nanoseconds(*khz)) > u64::from(chip.bus.hold) + 2;
        let fastest = (chip.bus.max_khz..=self.i2c_khz).rev().find(is_seen).unwrap_or(chip.bus.max_khz);
        (self.i2c_khz > fastest).then(|| {
            let (khz, name, megahertz) = (self.i2c_khz, chip.name, Amount::from(rate) / 1_000_000);
            place.error(format!(
                "`i2c_khz` is {khz}, but at its clock of {megahertz:.3} MHz the {name} can sample at most {fastest}"
            ))
        })
    }

    /// The transfer that begins with `next_step`, if one does.
    pub(super) fn question(&mut self, next_step: u64) -> Option<Question> {
        let DriverState::Transferring(controller, transfer, place) = &self.state else { return None };
        std::mem::take(&mut self.is_new_transfer).then(|| Question {
            next_step,
            controller: (**controller).clone(),
            transfer: transfer.clone(),
            place: place.clone(),
        })
    }

    /// The most steps that may run before the driver has to decide something.
    pub(super) fn steps_left(&self) -> u64 {
        if let DriverState::Transferring(controller, ..) = &self.state { controller.steps_left() } else { u64::MAX }
    }

    /// The edge of the DACs' clock at which a wait ends.
    pub(super) fn wakes_at(&self) -> u64 {
        if let DriverState::Waiting(until) = self.state { until } else { u64::MAX }
    }

    /// The driver's pins while the bus is free.
    pub(super) fn idle_word(&self) -> u64 {
        self.bus_pins | if Some(self.address) == self.first_address { 0 } else { self.select_pin }
    }

    /// Puts the transfer and the held pins into the coming steps, over whatever else drives them.
    pub(super) fn fill(&self, words: &mut [u64]) {
        if let DriverState::Transferring(controller, ..) = &self.state {
            controller.fill(words);
        }
        if self.forced != 0 {
            words.iter_mut().for_each(|word| *word = *word & !self.forced | self.forced_levels);
        }
    }

    /// Moves on by the steps that were run, of which the last was `step`.
    pub(super) fn advance(&mut self, outputs: &[u64], step: u64) -> Option<Finished> {
        let DriverState::Transferring(controller, transfer, place) = &mut self.state else { return None };
        let before = controller.bytes_out();
        let sent_at = controller.advance(outputs).map(|index| step + 1 + index as u64 - outputs.len() as u64);
        // The bytes sent are the address, the sub-address and then the values.
        let done = controller.bytes_out().min(transfer.write.len() + 1);
        if let Some(step) = sent_at.filter(|_| done > before.max(2) && transfer.is_taken(done - 1)) {
            let register = register_at(self.target, transfer.write[0], done - 3);
            self.last_write = Some(Write { step, register, value: transfer.write[done - 2] });
        }
        if controller.steps_left() > 0 {
            return None;
        }
        let reply = std::mem::take(&mut controller.reply);
        let mut wrong = check(self.target, transfer, &reply);
        if let Some(log) = &mut self.log {
            let (transfer, place) = (transfer.clone(), place.clone());
            log.push(Exchange {
                transfer,
                place,
                read: reply.read.clone(),
                wrong: wrong.take().map(|(cause, _)| cause),
            });
        }
        let wrong = wrong.map(|(cause, bit)| WrongAnswer { step, place: place.clone(), cause, bit });
        let finished = Finished { wrote: transfer.write.len() > 1, read: reply.read, wrong };
        self.state = DriverState::Idle;
        Some(finished)
    }
}

fn unit_nanoseconds(khz: u32) -> u64 {
    1_000_000_u64.div_ceil(u64::from(khz) * UNITS_PER_BIT)
}

/// The register of value `index` in a transfer that begins at register `first`.
fn register_at(target: &Target, first: u8, index: usize) -> u8 {
    first.wrapping_add(target.bus().map_or(1, |bus| bus.stride).wrapping_mul(index as u8))
}

/// `unit` is the number of steps in a fifth of a bit.
fn plan(target: &Target, transfer: &Transfer, unit: u32) -> Controller {
    let timing = Timing { low: 3 * unit, high: 2 * unit, hold: unit as i32, setup: unit, rest: 3 * unit };
    let mut controller = Controller::new(target.bus_lines(), transfer.address, timing);
    controller.drive(Role::Sda, true, timing.rest).transfer(&transfer.write, transfer.read.len());
    controller
}

/// What is wrong with `reply`, if anything, and the first wrong bit.
fn check(target: &Target, transfer: &Transfer, reply: &Reply) -> Option<(String, String)> {
    if let Some(index) = (0..reply.acknowledged.len()).find(|at| reply.acknowledged[*at] != transfer.is_taken(*at)) {
        let did = if reply.acknowledged[index] { "acknowledged" } else { "did not acknowledge" };
        let but = if transfer.refused.contains(&index) { ", which is refused in the capture" } else { "" };
        let cause = format!("the chip {did} byte {} of the transfer to {:#04x}{but}", index + 1, transfer.address);
        return Some((cause, format!("the acknowledge of byte {}", index + 1)));
    }
    let mut pairs = transfer.read.iter().zip(&reply.read).enumerate();
    let (index, (expected, read)) =
        pairs.find(|(_, (expected, read))| (expected.value ^ **read) & expected.mask != 0)?;
    let address = transfer.write.first().map(|first| register_at(target, *first, index));
    let name = |address| target.register(address).map_or("register", |register| register.name);
    let what = address.map_or(format!("byte {}", index + 1), |address| format!("{} ({address:#04x})", name(address)));
    let mask = if expected.mask == 0xff { String::new() } else { format!(" in the bits of {:#04x}", expected.mask) };
    let bit = format!("bit {} of {what}", ((expected.value ^ read) & expected.mask).ilog2());
    Some((format!("{what} reads {read:#04x}, but {:#04x} was expected{mask}", expected.value), bit))
}

#[cfg(test)]
mod tests {
    use tvcosim_inputs::command::Expected;
    use tvcosim_model::internal::CHIPS;

    use super::*;

    #[test]
    fn the_waveform_meets_the_minimum_times_of_um10204() {
        // With a step of 1 ns: kHz, then tLOW, tHIGH, tSU;DAT, and the longest of tSU;STA, tHD;STA and tSU;STO.
        for (khz, low, high, data_setup, condition) in [(100, 4700, 4000, 250, 4700), (400, 1300, 600, 100, 600)] {
            let transfer = Transfer { read: vec![Expected::ANYTHING; 2], ..Transfer::write(0x0c, vec![0x55]) };
            let controller = plan(&Target::of_chip(CHIPS[0]), &transfer, 1_000_000 / (khz * UNITS_PER_BIT as u32));
            let [scl, sda] = [Role::Scl, Role::Sda].map(|role| CHIPS[0].input_mask(role));
            let mut words = vec![scl | sda; controller.steps_left() as usize];
            controller.fill(&mut words);
            let phases: Vec<_> = words.chunk_by(|a, b| (a ^ b) & scl == 0).collect();
            // Five bytes of nine bits, a repeated START, a STOP, and the START before them.
            assert_eq!(phases.len(), 2 * (5 * 9 + 2) + 1);
            for phase in phases {
                let parts: Vec<_> = phase.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
                if phase[0] & scl == 0 {
                    assert!(phase.len() >= low && parts[parts.len() - 1] >= data_setup);
                } else {
                    assert!(phase.len() >= high && (parts.len() == 1 || parts.iter().all(|part| *part >= condition)));
                }
            }
        }
    }
}
