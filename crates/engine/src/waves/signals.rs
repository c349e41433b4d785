//! The signals of a dump, and their changes from step to step.

use std::io;
use std::ops::Range;

use tvcosim_base::output::OutputFile;
use tvcosim_inputs::target::{Pin, Target};
use tvcosim_model::internal::Role;

use super::format::{Format, Hierarchy, Writer};
use super::i2c::Bus;
use super::internals::InternalSignals;
use super::{FIRST_EDGE_PS, Observed};
use crate::bench::Batch;

const COUNTERS: [(&str, u8); 5] = [("step", 48), ("field", 24), ("line", 12), ("clock", 16), ("mismatch", 1)];
const BUS: [(&str, u8); 7] =
    [("scl", 1), ("sda", 1), ("address", 7), ("read", 1), ("register", 8), ("data", 8), ("ack", 1)];
/// The characters of `i2c.text`.
pub(super) const TEXT_BYTES: usize = 24;

/// The signals of the scope `bench`. A block has no raster.
pub(super) fn counters(target: &Target) -> &'static [(&'static str, u8)] {
    if target.block().is_some() { &[COUNTERS[0], COUNTERS[4]] } else { &COUNTERS }
}

/// Signals with numbers that follow one another, and their values.
struct Wires {
    first: usize,
    values: Vec<u64>,
}

impl Wires {
    fn declare<'a>(tree: &mut Hierarchy, wires: impl IntoIterator<Item = (&'a str, u8)>) -> Self {
        let numbers: Vec<_> = wires.into_iter().map(|(name, width)| tree.signal(name, width.into())).collect();
        // None is 64 bits wide, so each one's first value is a change.
        Self { first: numbers.first().copied().unwrap_or(0), values: vec![u64::MAX; numbers.len()] }
    }

    #[inline]
    fn set(&mut self, writer: &mut Writer, values: &[u64]) -> io::Result<()> {
        for (index, (old, &new)) in self.values.iter_mut().zip(values).enumerate() {
            if std::mem::replace(old, new) != new {
                writer.set(self.first + index, new)?;
            }
        }
        Ok(())
    }
}

/// The pins of a word.
struct Pins {
    /// For each bit of the word: its pin's signal, mask and lowest bit.
    by_bit: [(usize, u64, u8); 64],
    used: u64,
    word: Option<u64>,
}

impl Pins {
    fn declare(tree: &mut Hierarchy, pins: &[Pin]) -> Self {
        let mut this = Self { by_bit: [(0, 0, 0); 64], used: 0, word: None };
        for pin in pins {
            let entry = (tree.signal(&pin.name, pin.width.into()), pin.mask(), pin.lsb);
            this.by_bit[usize::from(pin.lsb)..usize::from(pin.lsb + pin.width)].fill(entry);
            this.used |= pin.mask();
        }
        this
    }

    #[inline]
    fn set(&mut self, writer: &mut Writer, word: u64) -> io::Result<()> {
        let mut changed = (self.word.replace(word).unwrap_or(!word) ^ word) & self.used;
        while changed != 0 {
            let (number, mask, lsb) = self.by_bit[changed.trailing_zeros() as usize];
            writer.set(number, (word & mask) >> lsb)?;
            changed &= !mask;
        }
        Ok(())
    }
}

/// The step at which viewers open.
#[derive(Clone, Copy, Debug)]
pub(super) struct Focus {
    pub time_ps: u64,
    /// The output bits that differ there.
    pub wrong: u64,
}

pub(super) struct Signals<'a> {
    target: &'a Target,
    pub writer: Writer,
    bench: Wires,
    /// The lines, the signal of the text, and the latest text.
    bus: Option<(Wires, usize, Option<String>)>,
    /// Those of each input word.
    inputs: [Pins; 2],
    /// Its pins and its stages.
    model: Option<(Pins, Wires)>,
    /// If the other side is not a model, but an old version of the RTL.
    old_internals: Option<InternalSignals>,
    rtl: Option<Pins>,
    /// Copies of the model's DACs and the RTL's. They begin with the lowest code and the highest, as viewers scale a
    /// trace to its own extremes.
    scaled: Option<[Pins; 2]>,
    pub internals: InternalSignals,
    /// The first time, that of the last edge, and half the time since the edge before it.
    pub start_ps: u64,
    pub edge_ps: u64,
    half_ps: u64,
    /// At `marked`, or else at the first mismatch.
    pub focus: Option<Focus>,
    pub marked: Option<u64>,
    /// The step at which a stage first differs, and its time once the dump has come to it.
    pub stage_step: Option<u64>,
    pub stage_ps: Option<u64>,
}

/// The scope of what the RTL is compared with.
fn side(is_old: bool) -> &'static str {
    if is_old { "old" } else { "model" }
}

impl<'a> Signals<'a> {
    /// `batch` brings the RTL's hierarchy if it is traced. The dump starts at its step `index`.
    pub(super) fn begin(
        target: &'a Target,
        (format, file): (Format, OutputFile),
        (batch, index): (&Batch, usize),
        rtl: Option<Observed>,
    ) -> io::Result<Self> {
        let mut tree = Hierarchy::default();
        let bench = tree.scope("bench", |tree| Wires::declare(tree, counters(target).iter().copied()));
        let bus = |tree: &mut Hierarchy| (Wires::declare(tree, BUS), tree.signal("text", 8 * TEXT_BYTES as u32), None);
        let bus = (target.input_mask(Role::Scl) != 0).then(|| tree.scope("i2c", bus));
        let second = target.all_inputs().skip(target.inputs.len()).map(|pin| Pin { lsb: pin.lsb - 64, ..pin.clone() });
        let words = [&target.inputs, &second.collect()];
        let inputs = tree.scope("inputs", |tree| words.map(|pins| Pins::declare(tree, pins)));
        let mut old_internals = None;
        let model = |tree: &mut Hierarchy| {
            let (pins, taps) =
                (Pins::declare(tree, &target.outputs), target.taps().iter().map(|tap| (tap.name, tap.width)));
            old_internals = batch.old_trace.as_ref().map(|trace| InternalSignals::declare(trace, &target.name, tree));
            match batch.taps.is_empty() {
                false => (pins, tree.scope("stages", |tree| Wires::declare(tree, taps))),
                true => (pins, Wires::declare(tree, [])),
            }
        };
        let model = (!batch.expected.is_empty()).then(|| tree.scope(side(batch.old_trace.is_some()), model));
        let declare = |rtl: Observed| {
            tree.scope("rtl", |tree| {
                (Pins::declare(tree, &target.outputs), InternalSignals::declare(rtl.trace, &target.name, tree))
            })
        };
        let (rtl, internals) = rtl.map(declare).unzip();
        let dacs: Vec<_> = target.dacs().cloned().collect();
        let copies = |tree: &mut Hierarchy| {
            [side(batch.old_trace.is_some()), "rtl"].map(|side| tree.scope(side, |tree| Pins::declare(tree, &dacs)))
        };
        let mut scaled = (batch.kind.traced && model.is_some() && rtl.is_some()).then(|| tree.scope("scaled", copies));

        let rate = batch.kind.dac_rate;
        let period = (u128::from(rate.denominator) * 1_000_000_000_000 / u128::from(rate.numerator)) as u64;
        let start_ps = (FIRST_EDGE_PS + batch.instants().nth(index).map_or(0, |at| at.time_ps)).saturating_sub(period);
        let mut writer = Writer::new(format, file, tree, start_ps)?;
        if let Some(sides) = &mut scaled {
            for (time, word) in [(start_ps, 0), (start_ps + 1, u64::MAX)] {
                writer.time(time)?;
                sides.iter_mut().try_for_each(|pins| pins.set(&mut writer, word))?;
            }
        }
        let internals = internals.unwrap_or_default();
        let (edge_ps, half_ps, focus, marked) = (start_ps, 1, None, None);
        Ok(Self {
            target,
            writer,
            bench,
            bus,
            inputs,
            model,
            old_internals,
            rtl,
            scaled,
            internals,
            start_ps,
            edge_ps,
            half_ps,
            focus,
            marked,
            stage_step: None,
            stage_ps: None,
        })
    }

    /// The scopes that have the output pins.
    pub(super) fn sides(&self) -> Vec<&'static str> {
        self.model.iter().map(|_| side(self.old_internals.is_some())).chain(self.rtl.iter().map(|_| "rtl")).collect()
    }

    pub(super) fn has_scaled_dacs(&self) -> bool {
        self.scaled.is_some()
    }

    pub(super) fn has_stages(&self) -> bool {
        self.model.as_ref().is_some_and(|(_, taps)| !taps.values.is_empty())
    }

    /// Writes these steps of a batch. Each has two times: its inputs change with the clock low, and then its clocks rise
    /// and its outputs change.
    pub(super) fn add(
        &mut self,
        (batch, steps): (&Batch, Range<usize>),
        rtl: Option<Observed>,
        events: &[(usize, Bus)],
    ) -> io::Result<()> {
        let clocks = self.target.input_mask(Role::Clock);
        let square_waves = self.target.encoder().into_iter().flat_map(|encoder| &encoder.clocks);
        let levels: Vec<_> =
            square_waves.filter_map(|clock| Some((clock.level.as_ref()?.mask(), clock.pin.mask()))).collect();
        let mut traces = [rtl.map(|rtl| rtl.trace), batch.old_trace.as_deref()].map(Option::unwrap_or_default);
        let (mut events, ticks) = (events, self.target.input_words() as u64);
        for (index, at) in batch.instants().enumerate().take(steps.end).skip(steps.start) {
            let (step, input) = (batch.first_step + index as u64, batch.port_inputs()[index]);
            let high = levels.iter().filter(|(level, _)| input & level != 0).fold(0, |high, (_, clock)| high | clock);
            let edge_ps = (FIRST_EDGE_PS + at.time_ps).max(self.edge_ps + 2);
            (self.half_ps, self.edge_ps) = ((edge_ps - self.edge_ps) / 2, edge_ps);
            self.writer.time(edge_ps - self.half_ps)?;
            self.inputs[0].set(&mut self.writer, input & !clocks | high)?;
            if let Some(second) = batch.second_inputs.get(index) {
                self.inputs[1].set(&mut self.writer, *second)?;
            }
            // Verilator counts two times for each tick, and the clocks rise in a step's last.
            let rise = 2 * ticks * (step + 1) - 1;
            self.copy_internals(rise - 1, &mut traces)?;

            self.writer.time(edge_ps)?;
            let actual = rtl.and_then(|rtl| rtl.outputs.get(index).copied());
            let wrong = rtl.map_or(0, |rtl| actual.map_or(u64::MAX, |_| rtl.wrong.get(index).copied().unwrap_or(0)));
            if self.marked.map_or(wrong != 0 && self.focus.is_none(), |marked| marked == step) {
                self.focus = Some(Focus { time_ps: edge_ps, wrong: actual.map_or(0, |_| wrong) });
            }
            if self.stage_step == Some(step) {
                self.stage_ps = Some(edge_ps);
            }
            let counters = [step, at.field.into(), at.line.into(), at.clock.into(), (wrong != 0).into()];
            let without_raster = [counters[0], counters[4]];
            self.bench
                .set(&mut self.writer, if self.target.block().is_some() { &without_raster } else { &counters })?;
            self.inputs[0].set(&mut self.writer, input | high)?;
            if let Some((pins, taps)) = &mut self.model {
                pins.set(&mut self.writer, batch.expected[index])?;
                taps.set(&mut self.writer, &batch.taps[index * taps.values.len()..])?;
            }
            if let (Some(pins), Some(word)) = (&mut self.rtl, actual) {
                pins.set(&mut self.writer, word)?;
                for (pins, word) in self.scaled.iter_mut().flatten().zip([batch.expected.get(index), Some(&word)]) {
                    pins.set(&mut self.writer, word.copied().unwrap_or_default())?;
                }
            }
            if events.first().is_some_and(|(due, _)| *due <= index) {
                let (past, coming) = events.split_at(events.partition_point(|(due, _)| *due <= index));
                past.last().map_or(Ok(()), |(_, bus)| self.show(bus))?;
                events = coming;
            }
            self.copy_internals(rise, &mut traces)?;
        }
        Ok(())
    }

    #[inline]
    fn copy_internals(&mut self, time: u64, traces: &mut [&[u8]; 2]) -> io::Result<()> {
        let sides = [&self.internals].into_iter().chain(&self.old_internals).zip(traces);
        for (internals, trace) in sides.filter(|(_, trace)| !trace.is_empty()) {
            internals.take_until(time, trace, |number, digits| self.writer.change(number, digits))?;
        }
        Ok(())
    }

    fn show(&mut self, bus: &Bus) -> io::Result<()> {
        let Bus { scl, sda, address, read, register, data, ack, ref text } = *bus;
        let values = [scl.into(), sda.into(), address, read.into(), register, data, ack.into()].map(u64::from);
        let Some((wires, number, latest)) = &mut self.bus else { return Ok(()) };
        wires.set(&mut self.writer, &values)?;
        if latest.replace(text.clone()).as_ref() == Some(text) {
            return Ok(());
        }
        let bytes = text.bytes().chain(std::iter::repeat(b' ')).take(TEXT_BYTES);
        let digits: Vec<_> = bytes.flat_map(|byte| (0..8).rev().map(move |bit| b'0' + (byte >> bit & 1))).collect();
        self.writer.change(*number, &digits)
    }

    pub(super) fn finish(mut self) -> io::Result<OutputFile> {
        self.writer.time(self.edge_ps + self.half_ps)?;
        self.writer.finish()
    }
}
