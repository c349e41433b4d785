//! Waveform dumps: the inputs, the model's pins and stages, and the RTL's pins and insides, on one time axis.

mod format;
mod insides;

use std::io;
use std::path::{Path, PathBuf};

use tvcosim_model::internal::{Chip, Pin, Role};

use self::format::{Format, Item, Writer};
use self::insides::Insides;
use crate::bench::{Block, Probe};
use crate::error::{Error, Place, Result};
use crate::output::OutputFile;

/// The time of step 0's edge, which leaves room for its inputs to change before it.
const FIRST_EDGE_PS: u64 = 100_000;

/// What the RTL made of a block.
#[derive(Clone, Copy)]
pub(crate) struct Observed<'a> {
    /// Fewer than the block's steps if the RTL stopped in it.
    pub outputs: &'a [u64],
    /// For each of those steps, the bits that fail the comparison. Empty if none does.
    pub wrong: &'a [u64],
    /// Verilator's VCD text, if the block is traced.
    pub trace: &'a [u8],
}

/// A dump. Its header waits for the first traced block, which brings the RTL's hierarchy.
pub(crate) struct Waves {
    chip: &'static Chip,
    path: PathBuf,
    format: Format,
    unbegun: Option<OutputFile>,
    dump: Option<Dump>,
}

impl Waves {
    pub(crate) fn create(chip: &'static Chip, path: &Path) -> Result<Self> {
        let format = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("vcd") => Format::Vcd,
            Some("fst") => Format::Fst,
            _ if path.exists() && !path.is_file() => Format::Vcd,
            _ => return Err(Place::file(path).error("the name of a waveform file must end in .vcd or .fst")),
        };
        Ok(Self { chip, path: path.to_owned(), format, unbegun: Some(OutputFile::create(path)?), dump: None })
    }

    /// Adds a block, if it is traced.
    pub(crate) fn add(&mut self, block: &Block, rtl: Option<Observed>) -> Result<()> {
        if !block.kind.traced {
            return Ok(());
        }
        if let Some(file) = self.unbegun.take() {
            self.dump =
                Some(Dump::begin(self.chip, self.format, file, block, rtl).map_err(Error::writing(&self.path))?);
        }
        self.dump.iter_mut().try_for_each(|dump| dump.add(block, rtl)).map_err(Error::writing(&self.path))
    }

    /// Returns the file's path, unless no step was traced and so there is no file.
    pub(crate) fn finish(self) -> Result<Option<PathBuf>> {
        let Some(dump) = self.dump else { return Ok(None) };
        dump.finish().map_err(Error::writing(&self.path))?.finish()?;
        Ok(Some(self.path))
    }
}

#[derive(Default)]
struct Hierarchy {
    items: Vec<Item>,
    signals: usize,
}

impl Hierarchy {
    fn scope<T>(&mut self, name: &str, fill: impl FnOnce(&mut Self) -> T) -> T {
        self.items.push(Item::Scope(name.to_owned()));
        let filled = fill(self);
        self.items.push(Item::EndScope);
        filled
    }

    /// Declares a signal and returns its number.
    fn signal(&mut self, name: &str, width: u32) -> usize {
        self.items.push(Item::Signal { name: name.to_owned(), width, number: self.signals });
        self.signals += 1;
        self.signals - 1
    }

    fn wire(&mut self, name: &str, width: u8) -> Wire {
        Wire { number: self.signal(name, width.into()), width, value: None }
    }

    fn pins(&mut self, pins: &[Pin]) -> Vec<Wire> {
        pins.iter().map(|pin| self.wire(pin.name, pin.width)).collect()
    }
}

/// A signal whose values come from the bench.
struct Wire {
    number: usize,
    width: u8,
    value: Option<u64>,
}

/// Gives each wire its value, and writes those that change.
fn set(writer: &mut Writer, wires: &mut [Wire], values: impl IntoIterator<Item = u64>) -> io::Result<()> {
    for (wire, value) in wires.iter_mut().zip(values) {
        if wire.value.replace(value) != Some(value) {
            let digits: [u8; 64] = std::array::from_fn(|index| b'0' + (value >> (63 - index) & 1) as u8);
            writer.change(wire.number, &digits[64 - usize::from(wire.width)..])?;
        }
    }
    Ok(())
}

struct Dump {
    chip: &'static Chip,
    writer: Writer,
    bench: Vec<Wire>,
    inputs: Vec<Wire>,
    model: Vec<Wire>,
    taps: Vec<Wire>,
    rtl: Vec<Wire>,
    insides: Insides,
    /// The time of the last edge, and half the time since the one before it.
    edge_ps: u64,
    half_ps: u64,
}

impl Dump {
    fn begin(
        chip: &'static Chip,
        format: Format,
        file: OutputFile,
        block: &Block,
        rtl: Option<Observed>,
    ) -> io::Result<Self> {
        let mut tree = Hierarchy::default();
        let counters = [("step", 48), ("field", 24), ("line", 12), ("clock", 16), ("mismatch", 1)];
        let bench = tree.scope("bench", |tree| counters.iter().map(|(name, width)| tree.wire(name, *width)).collect());
        let inputs = tree.scope("inputs", |tree| tree.pins(chip.inputs));
        let (model, taps) = tree.scope("model", |tree| {
            let pins = tree.pins(chip.outputs);
            (pins, tree.scope("stages", |tree| chip.taps.iter().map(|tap| tree.wire(tap.name, tap.width)).collect()))
        });
        let declare = |rtl: Observed| {
            tree.scope("rtl", |tree| (tree.pins(chip.outputs), Insides::declare(rtl.trace, chip.name, tree)))
        };
        let (rtl, insides) = rtl.map(declare).unwrap_or_default();

        let rate = block.kind.dac_rate;
        let period = (u128::from(rate.denominator) * 1_000_000_000_000 / u128::from(rate.numerator)) as u64;
        let edge_ps = block.probes.first().map_or(0, edge_time).saturating_sub(period);
        let writer = Writer::new(format, file, &tree.items, edge_ps)?;
        Ok(Self { chip, writer, bench, inputs, model, taps, rtl, insides, edge_ps, half_ps: 1 })
    }

    /// Each step has two times: its inputs change with the clock low, and then its clocks rise and its outputs change.
    fn add(&mut self, block: &Block, rtl: Option<Observed>) -> io::Result<()> {
        let Self { chip, writer, .. } = self;
        let pins = |pins: &'static [Pin], word| pins.iter().map(move |pin| pin.get(word));
        let mut trace = rtl.map_or(&[][..], |rtl| rtl.trace);
        // The step in which the RTL stopped is shown without its outputs.
        let steps = rtl.map_or(usize::MAX, |rtl| rtl.outputs.len() + 1);
        for (index, probe) in block.probes.iter().enumerate().take(steps) {
            let (step, input, expected) = (block.first_step + index as u64, block.inputs[index], block.expected[index]);
            let edge_ps = edge_time(probe).max(self.edge_ps + 2);
            (self.half_ps, self.edge_ps) = ((edge_ps - self.edge_ps) / 2, edge_ps);
            writer.time(edge_ps - self.half_ps)?;
            set(writer, &mut self.inputs, pins(chip.inputs, input & !chip.input_mask(Role::Clock)))?;
            self.insides.copy_until(2 * step, &mut trace, writer)?;

            writer.time(edge_ps)?;
            let actual = rtl.and_then(|rtl| rtl.outputs.get(index).copied());
            let mismatch =
                rtl.is_some_and(|rtl| actual.is_none() || rtl.wrong.get(index).is_some_and(|bits| *bits != 0));
            let place = [probe.moment.field, probe.moment.line, probe.moment.clock, mismatch.into()];
            set(writer, &mut self.bench, [step].into_iter().chain(place.map(u64::from)))?;
            set(writer, &mut self.inputs, pins(chip.inputs, input))?;
            set(writer, &mut self.model, pins(chip.outputs, expected))?;
            set(writer, &mut self.taps, probe.taps.iter().copied())?;
            set(writer, &mut self.rtl, actual.into_iter().flat_map(|word| pins(chip.outputs, word)))?;
            self.insides.copy_until(2 * step + 1, &mut trace, writer)?;
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<OutputFile> {
        self.writer.time(self.edge_ps + self.half_ps)?;
        self.writer.finish()
    }
}

fn edge_time(probe: &Probe) -> u64 {
    FIRST_EDGE_PS + (probe.time_fs / 1000) as u64
}
