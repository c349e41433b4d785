//! The whole chip: reset and the two clocks. It runs PXCK's edges in spans, and spreads their outputs over the steps.

use super::format::{Format, NANOVOLTS_PER_CODE};
use super::pins::{CHROMA, COMPOSITE, LUMA, PXCK, RESET, XTAL};
use super::sequencer::{RESET_OUTPUTS, Sequencer};
use super::span::Span;
use super::taps;
use super::video::Video;
use crate::blocks::reset::ResetSynchroniser;
use crate::blocks::trace::SPAN;
use crate::blocks::two_clocks::{self, SLACK};
use crate::description::{Dac, Model, Output, Position, Scan, Signal};
use crate::simd::{Isa, Kernel};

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
    sequencer: Sequencer,
    video: Video,
    /// The output word before the span, and after each of its edges. Between spans, the first is the latest.
    results: Box<[u64; 1 + SPAN + SLACK]>,
}

impl Ait1168 {
    pub(super) fn new(isa: Isa) -> Self {
        Self {
            isa,
            domains: Default::default(),
            sequencer: Sequencer::default(),
            video: Video::default(),
            results: Box::new([RESET_OUTPUTS; _]),
        }
    }

    /// Takes a step through the reset synchronisers. Returns it without reset, or the clocks whose registers do not move.
    fn release(&mut self, mut word: u64) -> u64 {
        if RESET.get(word) == 0 {
            if self.domains[0].running {
                (self.sequencer, self.video) = Default::default();
            }
            (self.domains, self.sequencer.crystal, self.results[0]) = (Default::default(), 0, RESET_OUTPUTS);
        }
        for (domain, clock) in self.domains.iter_mut().zip([PXCK, XTAL]) {
            if clock.get(word) != 0 {
                domain.running = domain.reset.step(RESET.get(word) != 0);
                word &= !clock.put((!domain.running).into());
            }
        }
        word | RESET.mask()
    }

    /// Runs the steps of one span, which ends before reset and with a change of a watched pin, and returns how many.
    #[inline(always)]
    fn run_span(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        let (sequencer, most) = (&mut self.sequencer, if watch & DAC_PINS == 0 { SPAN } else { 1 });
        let (view, tracker, steady) = (sequencer.view(), sequencer.state.tracker, sequencer.steady_pins());
        let (steps, len) = sequencer.run(self.isa, inputs, most, watch);
        if len > 0 {
            let increments = [tracker.increment, sequencer.state.tracker.increment];
            self.video.run(self.isa, &Span::new(view, len, increments, tracker.until_product()), &sequencer.pixels);
            self.video.dacs.pack(self.isa, &mut self.results[1..=len], &sequencer.pins, steady);
            self.results[len] ^= steady ^ sequencer.steady_pins();
        }
        two_clocks::hold(self.isa, PXCK, &inputs[..steps], &self.results[..], 0, outputs);
        self.results[0] = self.results[len];
        steps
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
            let mut steps = &inputs[done..];
            let alone;
            if !chip.domains.iter().all(|domain| domain.running) || RESET.get(steps[0]) == 0 {
                alone = [chip.release(steps[0])];
                steps = &alone;
            }
            done += chip.run_span(steps, &mut outputs[done..], watch);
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
        taps::value(index, &self.sequencer, &self.video)
    }
}
