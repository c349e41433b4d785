//! The whole chip: reset and the two clocks. It picks PXCK's edges out of the steps, and runs those in spans.

use super::format::{Format, NANOVOLTS_PER_CODE};
use super::pins::{CHROMA, COMPOSITE, LUMA, PXCK, RESET, XTAL};
use super::sequencer::{RESET_OUTPUTS, Sequencer};
use super::span::Span;
use super::taps;
use super::tracker::COUNTS;
use super::video::Video;
use crate::blocks::reset::ResetSynchroniser;
use crate::blocks::trace::SPAN;
use crate::blocks::two_clocks::{self, SLACK};
use crate::description::{Dac, Model, Output, Position, Scan, Signal};
use crate::simd::{Isa, Kernel};

/// The steps that are sorted at a time. Chosen: their words and outputs stay in the first-level cache.
const BATCH: usize = 1536;
const SLOTS: usize = BATCH + 1 + SLACK;
const DAC_PINS: u64 = COMPOSITE.mask() | LUMA.mask() | CHROMA.mask();
/// Datasheet, "Operating Conditions": 810 Hz in 27 MHz.
const CRYSTAL_PPM: u32 = 30;

/// One clock's reset.
#[derive(Clone, Copy, Debug, Default)]
struct Domain {
    reset: ResetSynchroniser,
    running: bool,
}

pub(super) struct Ait1168 {
    isa: Isa,
    /// PXCK's, and the crystal's.
    domains: [Domain; 2],
    crystal: u16,
    sequencer: Sequencer,
    video: Video,
    /// The input word of each edge of PXCK in a batch. Those that sample the crystal's count have that in place of its
    /// clock bit.
    edges: Box<[u64; SLOTS + SPAN]>,
    /// The output word before the batch, and after each of its edges. Between batches, the first is the latest.
    results: Box<[u64; SLOTS]>,
}

impl Ait1168 {
    pub(super) fn new(isa: Isa) -> Self {
        Self {
            isa,
            domains: Default::default(),
            crystal: 0,
            sequencer: Sequencer::default(),
            video: Video::default(),
            edges: Box::new([0; SLOTS + SPAN]),
            results: Box::new([RESET_OUTPUTS; SLOTS]),
        }
    }

    /// Takes a step through the reset synchronisers, and returns it without the clocks whose registers do not move.
    fn release(&mut self, mut word: u64) -> u64 {
        if RESET.get(word) == 0 {
            if self.domains[0].running {
                (self.sequencer, self.video) = Default::default();
            }
            (self.domains, self.crystal, self.results[0]) = (Default::default(), 0, RESET_OUTPUTS);
        }
        for (domain, clock) in self.domains.iter_mut().zip([PXCK, XTAL]) {
            if clock.get(word) != 0 {
                domain.running = domain.reset.step(RESET.get(word) != 0);
                word &= !clock.put((!domain.running).into());
            }
        }
        word
    }

    /// Runs steps in which reset does nothing, up to the first that changes a watched pin, and returns how many.
    #[inline(always)]
    fn run_batch(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        let count = two_clocks::pick(self.isa, PXCK, inputs, &mut self.edges[..]);
        let crystal_after =
            |start: u16, steps: usize| (start + two_clocks::count(XTAL, &inputs[..steps]) as u16) % COUNTS;
        for edge in self.sequencer.state.tracker.samples(count) {
            let crystal = crystal_after(self.crystal, two_clocks::step_of(PXCK, inputs, edge));
            self.edges[edge] = self.edges[edge] & (XTAL.mask() - 1) | u64::from(crystal) << XTAL.lsb;
        }
        let (done, stopped) = self.run_edges(count, watch);
        let steps = if stopped { two_clocks::step_of(PXCK, inputs, done - 1) + 1 } else { inputs.len() };
        self.crystal = crystal_after(self.crystal, steps);
        two_clocks::hold(self.isa, PXCK, &inputs[..steps], &self.results[..], 0, outputs);
        self.results[0] = self.results[done];
        steps
    }

    /// Runs the batch's edges. Returns how many, and whether the last of them changed a watched pin.
    #[inline(always)]
    fn run_edges(&mut self, count: usize, watch: u64) -> (usize, bool) {
        let mut done = 0;
        while done < count {
            let end = if watch & DAC_PINS == 0 { count.min(done + SPAN) } else { done + 1 };
            let (view, outputs) = (self.sequencer.view(), &mut self.results[done + 1..]);
            let len = self.sequencer.run(&self.edges[done..end], outputs, watch);
            let words = self.edges[done..].first_chunk().expect("a span's room follows the batch");
            self.video.run(self.isa, &Span::new(view, len), words, outputs);
            done += len;
            if (self.results[done - 1] ^ self.results[done]) & watch != 0 {
                return (done, true);
            }
        }
        (done, false)
    }
}

/// The arguments of `Model::run`, to be compiled for each instruction set.
struct Run<'a>(&'a mut Ait1168, &'a [u64], &'a mut [u64], u64);

impl Kernel for Run<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self) -> usize {
        let Self(chip, inputs, outputs, watch) = self;
        let (watched, mut done) = (chip.results[0] & watch, 0);
        while done < inputs.len() && chip.results[0] & watch == watched {
            let mut batch = &inputs[done..inputs.len().min(done + BATCH)];
            let alone;
            if !chip.domains.iter().all(|domain| domain.running) || RESET.get(batch[0]) == 0 {
                alone = [chip.release(batch[0])];
                batch = &alone;
            } else if batch.iter().fold(RESET.mask(), |all, word| all & word) == 0 {
                batch = &batch[..batch.iter().take_while(|&&word| RESET.get(word) != 0).count()];
            }
            done += chip.run_batch(batch, &mut outputs[done..], watch);
        }
        done
    }
}

impl Model for Ait1168 {
    fn run(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        self.isa.run(Run(self, inputs, outputs, watch))
    }

    fn register(&self, address: u8) -> u8 {
        self.sequencer.register(address)
    }

    fn output(&self) -> Output {
        let settings = &self.sequencer.settings;
        let format = Format::of(settings.mode);
        let dac =
            |signal, on| Dac { signal: if on { signal } else { Signal::Off }, nanovolts_per_code: NANOVOLTS_PER_CODE };
        let s_video = settings.s_video_on;
        Output {
            standard: format.levels(settings.eia).standard,
            scan: Scan::Interlaced,
            line_clocks: 2 * format.half as u32,
            frame_lines: format.lines.count() as u32,
            dacs: vec![
                dac(Signal::Cvbs, settings.composite_on),
                dac(Signal::Y, s_video),
                dac(Signal::C, s_video && !settings.bare_subcarrier),
            ],
            sinc_compensated: false,
            free_subcarrier_ppm: Some(CRYSTAL_PPM),
        }
    }

    fn position(&self) -> Position {
        self.sequencer.state.raster.place.position(Format::of(self.sequencer.settings.mode))
    }

    fn tap(&self, index: usize) -> u64 {
        taps::value(index, &self.sequencer, &self.video, self.crystal)
    }
}
