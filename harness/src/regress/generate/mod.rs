//! Scenarios that are worked out from a chip's tables: sweeps, and seeded random ones. Each is the text of a scenario file.

mod bus;
mod compact;
mod random;
mod sweeps;

use std::collections::BTreeMap;
use std::fmt::{self, Write as _};
use std::sync::{Mutex, PoisonError};

use tvcosim_base::error::Result;
use tvcosim_engine::bench::after_setup::StateAfterSetup;
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};
use tvcosim_model::internal::{Access, Chip, Field, Pin, Role};

pub(crate) use self::compact::compact;
pub(super) use self::random::random;
pub(super) use self::sweeps::{bus_corners, field_values, mode};

/// About how long a TV line lasts, and a clock. These only size a script.
const LINE_US: f64 = 64.0;
const CLOCK_US: f64 = 1.0 / 27.0;

/// A chip's registers, by address, once it has been set up.
#[derive(Clone, Copy)]
pub(super) struct Registers([u8; 256]);

impl Registers {
    /// From the model, since one write may load many registers.
    pub(super) fn of(chip: &'static Chip, mode: &str) -> Result<Self> {
        static KNOWN: Mutex<BTreeMap<(&str, String), Registers>> = Mutex::new(BTreeMap::new());
        let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (chip.name, mode.to_owned());
        if let Some(registers) = known().get(&key) {
            return Ok(*registers);
        }
        let options =
            ScenarioOverrides { chip: Some(chip.name.into()), mode: Some(mode.into()), ..ScenarioOverrides::default() };
        let registers = Self::after(&Scenario::load(&options)?)?;
        known().insert(key, registers);
        Ok(registers)
    }

    fn after(scenario: &Scenario) -> Result<Self> {
        let model = StateAfterSetup::of(scenario)?.model;
        Ok(Self(std::array::from_fn(|address| model.register(address as u8))))
    }

    pub(super) fn get(&self, field: &Field) -> u32 {
        field.get(|address| self.at(address))
    }

    fn at(&self, address: u8) -> u8 {
        self.0[usize::from(address)]
    }
}

pub(super) fn writable(chip: &Chip) -> impl Iterator<Item = &'static Field> + use<> {
    chip.fields.iter().filter(|field| field.access != Access::ReadOnly)
}

pub(super) fn largest(field: &Field) -> u32 {
    u32::MAX >> (32 - field.width())
}

fn pin_name(chip: &Chip, role: Role) -> &'static str {
    chip.inputs.iter().find(|pin| pin.role == role).map_or("", |pin| pin.name)
}

/// A register script in the making. It is in paragraphs, each of which makes sense alone: the shrinker drops those first.
struct Script {
    chip: &'static Chip,
    address: u8,
    text: String,
    /// About how long it takes.
    microseconds: f64,
}

impl Script {
    fn new(chip: &'static Chip, address: u8) -> Self {
        Self { chip, address, text: String::new(), microseconds: 0.0 }
    }

    fn line(&mut self, line: fmt::Arguments) {
        let _ = writeln!(self.text, "{line}");
    }

    fn paragraph(&mut self, title: impl fmt::Display) {
        let gap = if self.text.is_empty() { "" } else { "\n" };
        self.line(format_args!("{gap}# {title}"));
    }

    fn spend_bytes(&mut self, bytes: usize) {
        self.microseconds += (9 * bytes + 3) as f64 * 1e3 / f64::from(self.chip.bus.max_khz.min(400));
    }

    fn set(&mut self, field: &Field, value: u32) {
        field.parts.iter().for_each(|_| self.spend_bytes(3));
        self.line(format_args!("set {} {value}", field.name));
    }

    /// A sub-address and any values.
    fn write(&mut self, bytes: &[u8]) {
        self.spend_bytes(1 + bytes.len());
        let (address, bytes) = (self.address, bytes.iter().map(|byte| format!(" {byte:#04x}")).collect::<String>());
        self.line(format_args!("w {address:#04x}{bytes}"));
    }

    /// Nothing is expected of the bytes: they are compared with the model's like any other output.
    fn read(&mut self, register: u8, count: usize) {
        if self.chip.bus.addressed_reads {
            self.spend_bytes(3 + count);
            let address = self.address;
            self.line(format_args!("r {address:#04x} {register:#04x}{}", " ?".repeat(count)));
        } else {
            // The chip may refuse it, which `r` would take for a failure.
            self.drive_bus(bus::EASY, &|bus| bus.transfer(&[], count));
        }
    }

    fn wait_clocks(&mut self, clocks: u32) {
        if clocks > 0 {
            self.microseconds += f64::from(clocks) * CLOCK_US;
            self.line(format_args!("wait {clocks} clocks"));
        }
    }

    /// In lines of a standard raster, however long the registers make a line.
    fn wait_lines(&mut self, lines: u32) {
        let microseconds = f64::from(lines) * LINE_US;
        self.microseconds += microseconds;
        self.line(format_args!("wait {microseconds}us"));
    }

    fn hold(&mut self, pin: &Pin, level: u64) {
        self.line(format_args!("pin {} {level}", pin.name));
    }

    fn free(&mut self, pin: &Pin) {
        self.line(format_args!("pin {} free", pin.name));
    }

    fn reset(&mut self, clocks: u32) {
        let pin = pin_name(self.chip, Role::Reset);
        self.line(format_args!("pin {pin} 0\nwait {clocks} clocks\npin {pin} free\nwait 100 clocks"));
    }

    /// The script as an `[[at]]` block that also has the lines of `keys`. It starts again, empty.
    fn take_block(&mut self, field: u32, line: u32, keys: &str) -> String {
        let script = std::mem::take(&mut self.text);
        format!("\n[[at]]\nfield = {field}\nline = {line}\n{keys}script = '''\n{script}'''\n")
    }
}

fn heading(chip: &Chip, about: &str, mode: &str, input: &str, frames: u32) -> String {
    let chip = chip.name;
    format!("format = 1\nabout = {about:?}\nchip = {chip:?}\nmode = {mode:?}\ninput = {input:?}\nframes = {frames}\n")
}
