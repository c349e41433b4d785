//! What a scenario does to the design besides feeding it pictures: register writes, pin levels and the board.

use std::path::Path;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::table::{Entry, Table};
use tvcosim_base::text;
use tvcosim_model::internal::{Chip, Deviation, Wiring};

use super::captures;
use super::overrides::{ScenarioOverrides, named};
use super::pin_dump::PinDump;
use crate::board::{BoardChange, BoardSettings};
use crate::command::{Action, Command, Transfer};
use crate::dut::Dut;
use crate::target::{RegisterBus, Target};
use crate::{lookup, script};

/// Chosen: far longer than any driver waits, and still within a minute of the models' time.
const MAX_WAIT_SECONDS: f64 = 60.0;
pub const MAX_FRAMES: u32 = 1_000_000;
const EVENT_KEYS: &[&str] = &["field", "line", "i2c", "script", "set", "pins", "modeline", "board", "ppm"];

#[derive(Clone, Debug, Default)]
pub struct Setup {
    pub mode: Option<String>,
    /// The chip's address on the bus, until a script uses the other one.
    pub address: u8,
    pub i2c_khz: u32,
    /// The pins to hold from power-up, the mode's writes, and the script.
    pub commands: Vec<Command>,
    /// The fields to set last, after the data services have been enabled.
    pub settings: Vec<Command>,
    /// In the order of the file.
    pub events: Vec<Event>,
    /// As they are at power-up.
    pub board: BoardSettings,
    /// Drives some pins in the board's place.
    pub pin_dump: Option<PinDump>,
    /// Where the mode's own values are outside the standard.
    pub(super) deviations: Vec<Deviation>,
}

/// Commands to start at a line of the capture.
#[derive(Clone, Debug)]
pub struct Event {
    /// From 1, at the start of the capture.
    pub field: u32,
    pub line: u32,
    pub commands: Vec<Command>,
    pub place: Place,
}

impl Setup {
    /// Says so if the bus is faster than `chip` is rated for.
    pub fn fast_bus(&self, chip: &Chip) -> Option<String> {
        let (khz, rated) = (self.i2c_khz, chip.bus.max_khz);
        (khz > rated).then(|| format!("the bus runs at {khz} kHz, and the real {} is rated for {rated}", chip.name))
    }

    /// `part` is the name by which the chip was asked for.
    pub(super) fn of_chip(
        (target, chip): (&Target, &'static Chip),
        part: Option<&str>,
        options: &ScenarioOverrides,
        file: &Table,
    ) -> Result<Self> {
        let bus = captures::reader(chip, options, file)?;
        let read = |path: &Path| bus.read(path);
        let script = script_of(target, options.i2c.as_deref(), file, &read)?;
        let mode = match named(&options.mode, "--mode", file, "mode")? {
            Some((name, place)) => Some(lookup::mode(chip, &name, &place)?),
            None => (chip.modes)().into_iter().next().filter(|_| script.is_empty()),
        };
        let events = events(target, file, &read)?;
        let all = script.iter().chain(events.iter().flat_map(|event| &event.commands));
        check_waits(all.clone())?;
        let address = first_address(all);
        let address = address.unwrap_or(bus.candidates()[0]);
        let mode_writes = mode.iter().flat_map(|mode| &mode.writes).map(|bytes| Command {
            action: Action::Transfer(Transfer::write(address, bytes.clone())),
            place: Place::Nowhere,
        });
        let mut wiring = mode.as_ref().map(|mode| mode.wiring.clone()).unwrap_or_default();
        // A sister part that differs has a board option of its own name.
        let sister = chip.aliases.iter().find(|alias| part.is_some_and(|name| text::same_name(alias, name)));
        wiring.options.extend(sister.map(|&alias| (alias, 1)));
        let mode_pins = (wiring.pins.iter())
            .map(|&(pin, level)| Command { action: Action::force(pin, Some(level)), place: Place::Nowhere });
        // A script may change the clocks that the mode's waivers are about.
        let deviations = if script.is_empty() { wiring.deviations.clone() } else { Vec::new() };
        let commands = mode_pins.chain(pins(target, file)?).chain(mode_writes).chain(script).collect();
        let board = board(target, &wiring, options, file)?;
        let mut settings = settings(target, file)?;
        settings.extend(options.set.iter().map(|pair| option_setting(chip, pair)).collect::<Result<Vec<_>>>()?);

        let (mode, pin_dump) = (mode.map(|mode| mode.name), PinDump::load(chip, options, file)?);
        Ok(Self { mode, address, i2c_khz: bus.i2c_khz, commands, settings, events, board, pin_dump, deviations })
    }

    /// The DUT file's own set-up comes first, and then the scenario's.
    pub(super) fn of_encoder(dut: &Dut, options: &ScenarioOverrides, file: &Table) -> Result<Self> {
        let (target, ScenarioOverrides { mode, modeline, set, captions, teletext, stimulus, .. }) =
            (&*dut.target, options);
        let unsuited = [
            ("mode", mode.is_some()),
            ("modeline", modeline.is_some()),
            ("set", !set.is_empty()),
            ("captions", !captions.is_empty()),
            ("teletext", teletext.is_some()),
            ("stimulus", stimulus.is_some()),
        ];
        let is_given =
            |entry: &&Entry| !entry.items().is_empty() && entry.pairs().map_or(true, |pairs| !pairs.is_empty());
        for (key, is_option) in unsuited {
            if let Some(place) =
                file.get(key).filter(is_given).map(Entry::place).or(is_option.then(|| Place::file(&dut.path)))
            {
                return Err(
                    place.error(format!("`{key}` is for our chips; an [encoder] takes pictures, pins and scripts"))
                );
            }
        }
        let read = |path: &Path| script::read(target, path);
        let commands = [
            pins(target, file)?,
            script_of(target, None, &dut.file, &read)?,
            script_of(target, options.i2c.as_deref(), file, &read)?,
        ];
        let events = [events(target, &dut.file, &read)?, events(target, file, &read)?].concat();
        let all = commands.iter().flatten().chain(events.iter().flat_map(|event| &event.commands));
        check_waits(all.clone())?;
        if let Some(change) = all.into_iter().find(|command| matches!(command.action, Action::BoardChange(_))) {
            return Err(change.place.error("the clocks and the mode line of an [encoder] cannot change in mid-run"));
        }
        if let Some(entry) = file.get("ppm").filter(|entry| is_given(entry) && target.clocks().count() > 1) {
            return Err(entry
                .place()
                .error("the clocks of an [encoder] keep their exact ratios, so `ppm` is for one clock"));
        }
        let (address, i2c_khz) = match target.encoder().and_then(|encoder| encoder.bus.as_ref()) {
            Some(RegisterBus::I2c { bus, khz }) => {
                (bus.addresses[0], file.read("i2c_khz", |entry| entry.integer(10..=bus.max_khz))?.unwrap_or(*khz))
            }
            _ => (0, 0),
        };
        let board = board(target, &Wiring::default(), options, file)?;
        Ok(Self { address, i2c_khz, commands: commands.concat(), events, board, ..Self::default() })
    }
}

/// Reads the file that `i2c` names.
type ReadScript<'a> = &'a dyn Fn(&Path) -> Result<Vec<Command>>;

fn board(target: &Target, wiring: &Wiring, options: &ScenarioOverrides, file: &Table) -> Result<BoardSettings> {
    let mut board = BoardSettings::new(target, wiring);
    board.apply(&BoardChange::read(target, file, named(&options.modeline, "--modeline", file, "modeline")?)?);
    Ok(board)
}

fn check_waits<'a>(commands: impl Iterator<Item = &'a Command>) -> Result<()> {
    let mut seconds = 0.0;
    for Command { action, place } in commands {
        seconds += if let Action::Wait(span) = action { span.seconds() } else { 0.0 };
        if seconds > MAX_WAIT_SECONDS {
            return Err(
                place.error(format!("the waits up to here add up to more than the limit of {MAX_WAIT_SECONDS} s"))
            );
        }
    }
    Ok(())
}

fn first_address<'a>(mut commands: impl Iterator<Item = &'a Command>) -> Option<u8> {
    commands.find_map(|command| match &command.action {
        Action::Transfer(transfer) if transfer.acknowledged => Some(transfer.address),
        Action::Update(update) => Some(update.address),
        _ => None,
    })
}

fn events(target: &Target, file: &Table, read: ReadScript) -> Result<Vec<Event>> {
    file.get("at").map_or(&[][..], Entry::items).iter().map(|at| event(target, at, read)).collect()
}

fn event(target: &Target, at: &Entry, read: ReadScript) -> Result<Event> {
    let table = at.table(EVENT_KEYS)?;
    let modeline = table.read("modeline", |entry| Ok((entry.text()?.to_owned(), entry.place())))?;
    let change = Some(BoardChange::read(target, &table, modeline)?).filter(|change| *change != BoardChange::default());
    let change =
        change.into_iter().map(|change| Command { action: Action::BoardChange(change), place: at.place() }).collect();
    let commands =
        [change, pins(target, &table)?, script_of(target, None, &table, read)?, settings(target, &table)?].concat();
    if commands.is_empty() {
        return Err(at
            .place()
            .error("`at` does nothing; give it `script`, `i2c`, `set`, `pins`, `modeline`, `board` or `ppm`"));
    }
    let field = table.require("field", at)?.integer(1..=2 * MAX_FRAMES)?;
    Ok(Event { field, line: table.require("line", at)?.integer(1..=625)?, commands, place: at.place() })
}

/// The file of `--i2c` or else of `i2c`, and then `script`: a text, or a list of lines.
fn script_of(target: &Target, option: Option<&Path>, table: &Table, read: ReadScript) -> Result<Vec<Command>> {
    let mut commands = match option {
        Some(path) => read(path)?,
        None => table.read("i2c", |entry| read(&entry.file()?))?.unwrap_or_default(),
    };
    for item in table.get("script").map_or(&[][..], Entry::items) {
        let (text, line) = item.text_with_line()?;
        commands.extend(script::parse(target, text, &item.path, line)?);
    }
    Ok(commands)
}

/// A command for each NAME = VALUE in the table under `key`.
fn commands(table: &Table, key: &str, action: impl Fn(&str, &str, &Place) -> Result<Action>) -> Result<Vec<Command>> {
    let command =
        |pair: &Entry| Ok(Command { action: action(&pair.key, pair.scalar()?, &pair.place())?, place: pair.place() });
    table.read(key, Entry::pairs)?.unwrap_or_default().iter().map(command).collect()
}

fn pins(target: &Target, table: &Table) -> Result<Vec<Command>> {
    commands(table, "pins", |pin, level, place| script::force(target, pin, level, place))
}

fn settings(target: &Target, table: &Table) -> Result<Vec<Command>> {
    commands(table, "set", |field, value, place| match target.chip() {
        Some(chip) => set(chip, field, value, place),
        None => Err(place.error("only our chips have named fields; write the register in a `script`")),
    })
}

fn option_setting(chip: &Chip, pair: &str) -> Result<Command> {
    let place = Place::Option("--set");
    let Some((field, value)) = pair.split_once('=') else {
        return Err(place.error(format!("expected FIELD=VALUE, not `{}`", text::excerpt(pair))));
    };
    Ok(Command { action: set(chip, field, value, &place)?, place })
}

fn set(chip: &Chip, field: &str, value: &str, place: &Place) -> Result<Action> {
    lookup::setting(chip, field, value, place).map(|(field, value)| Action::Set(field, value))
}
