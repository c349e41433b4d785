//! The bench of an encoder that is none of our chips. With no model to follow, it counts frames by the standard's raster
//! from the end of reset. It depends on the design's outputs only during an I²C transfer.

use tvcosim_base::error::Result;
use tvcosim_inputs::media::Media;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_inputs::target::{Encoder, Handshake, LOAD, PictureSource};
use tvcosim_model::internal::{Feed, Output, Position, Role};

use super::clocks::Clocks;
use super::driver::{Driver, WrongAnswer};
use super::events::Events;
use super::probe::Probe;
use super::raster::{RasterPosition, frame_clocks};
use super::raster_source::RasterSource;
use super::stimulus::{Batch, Detail, Kind, Status, Stimulus};

pub(super) struct EncoderBench<'a> {
    scenario: &'a Scenario,
    encoder: &'a Encoder,
    detail: Detail,
    clocks: Clocks,
    driver: Driver<'a>,
    events: Events<'a>,
    feeder: Feeder<'a>,
    step: u64,
    reset_steps: u64,
    /// The edges of the DACs' clock at which reset ended, and at which the capture begins once that is known.
    released_at: u64,
    capture_at: Option<u64>,
    /// The steps of a transfer for which the design's answer has not come.
    unanswered: usize,
    wrong_answer: Option<WrongAnswer>,
}

enum Feeder<'a> {
    /// The design draws its own picture.
    None,
    Raster(RasterSource<'a>),
    /// Loads the wrapper's memory, a pixel on each step: this picture, from this pixel on.
    Loader {
        source: &'a PictureSource,
        picture: u64,
        next: usize,
    },
}

impl<'a> EncoderBench<'a> {
    pub(super) fn new(encoder: &'a Encoder, scenario: &'a Scenario, detail: Detail) -> Self {
        let rates = encoder
            .clocks
            .iter()
            .enumerate()
            .map(|(index, clock)| (clock.pin.mask(), scenario.setup.board.offset(index, clock.rate)));
        let levels = encoder.clocks.iter().flat_map(|clock| &clock.level).map(|pin| pin.mask());
        let mut driver = Driver::new(&scenario.target, &scenario.setup);
        driver.enqueue(scenario.setup.commands.iter().chain(&scenario.setup.settings).cloned());
        let feeder = match &encoder.source {
            None => Feeder::None,
            Some(source @ PictureSource { handshake: Handshake::Raster(raster), clock, .. }) => {
                Feeder::Raster(RasterSource::new(source, raster, encoder.clocks[*clock].pin.mask()))
            }
            Some(source) => Feeder::Loader { source, picture: 0, next: 0 },
        };
        Self {
            scenario,
            encoder,
            detail,
            clocks: Clocks::new(rates).with_levels(levels),
            driver,
            events: Events::new(scenario),
            feeder,
            step: 0,
            reset_steps: encoder.reset_steps(),
            released_at: 0,
            capture_at: None,
            unanswered: 0,
            wrong_answer: None,
        }
    }

    /// In the standard's raster, whose line 1 begins as reset ends.
    fn position(&self) -> Position {
        let (output, edges) = (&self.encoder.output, self.clocks.dac_edges() - self.released_at);
        let (elapsed, line) = ((edges % frame_clocks(output)) as u32, output.line_clocks);
        Position { frame: 0, line: elapsed / line + 1, clock: elapsed % line, remaining: line - elapsed % line }
    }

    /// The frames since the capture began, which may be more than it has.
    fn frame(&self) -> Option<u32> {
        Some((self.clocks.dac_edges().checked_sub(self.capture_at?)? / frame_clocks(&self.encoder.output)) as u32)
    }

    fn kind(&self) -> Kind {
        Kind {
            frame: self.frame().filter(|frame| *frame < self.scenario.frames),
            dac_rate: self.clocks.dac_rate(),
            traced: self.detail.traced.contains(&self.step),
            awaits_outputs: self.driver.steps_left() != u64::MAX,
        }
    }

    /// The frame, the position and the raster as the user is told them: by the design's own syncs, if those are known.
    fn shown_position(&self) -> (Option<u32>, Position, Output) {
        match &self.detail.raster {
            Some(raster) => raster.position(self.clocks.dac_edges()),
            None => (self.frame(), self.position(), self.encoder.output.clone()),
        }
    }

    fn is_done(&self) -> bool {
        let is_over = self.frame() >= Some(self.scenario.frames) && self.driver.is_idle();
        is_over || self.step >= self.scenario.steps || self.wrong_answer.is_some()
    }

    /// Makes steps up to the next moment at which something has to be decided, and returns how many.
    fn fill_span(&mut self, media: &mut Media, words: &mut [u64], edges: u32) -> usize {
        let bounds = [self.reset_steps, self.detail.traced.start, self.detail.traced.end, self.scenario.steps];
        let ahead = bounds.into_iter().filter_map(|bound| bound.checked_sub(self.step).filter(|steps| *steps > 0));
        let most = ahead.fold(self.driver.steps_left().min(words.len() as u64), u64::min) as usize;
        let edges = u64::from(edges).min(self.driver.wakes_at() - self.clocks.dac_edges());
        let (is_running, frame) = (self.step >= self.reset_steps, u64::from(self.frame().unwrap_or(0)));
        let base = self.encoder.levels
            | self.driver.idle_word()
            | match &self.feeder {
                _ if is_running => self.scenario.target.input_mask(Role::Reset),
                Feeder::Raster(raster) => raster.idle_word(),
                _ => 0,
            };
        let filled = self.clocks.fill(self.detail.isa, &mut words[..most], base, edges);
        let words = &mut words[..filled];
        match &mut self.feeder {
            Feeder::Raster(raster) if is_running => raster.fill(media, frame, words),
            Feeder::Loader { source, picture, next } => {
                let pixels = source.pixels() as usize;
                if *next == pixels && *picture < frame && media.is_video() {
                    (*picture, *next) = (frame, 0);
                }
                let bytes = media.picture(*picture, source.picture);
                for (word, index) in words.iter_mut().zip(*next..pixels) {
                    *word |= LOAD | source.pixel_bits(bytes, index);
                }
                *next = pixels.min(*next + filled);
            }
            _ => {}
        }
        self.driver.fill(words);
        self.clocks.advance(words);
        self.step += filled as u64;
        if self.step == self.reset_steps {
            self.released_at = self.clocks.dac_edges();
        }
        filled
    }

    fn decide(&mut self) -> Result<()> {
        let in_reset = self.step < self.reset_steps;
        if let Some(frame) = self.frame() {
            let reached = if frame < self.scenario.frames { (frame, self.position().line) } else { (u32::MAX, 0) };
            self.driver.enqueue(self.events.take(reached));
        }
        self.driver.proceed(None, &self.clocks, in_reset);
        if !in_reset && self.capture_at.is_none() && self.driver.is_idle() {
            let frame = frame_clocks(&self.encoder.output);
            let frames =
                (self.clocks.dac_edges() - self.released_at).div_ceil(frame) + u64::from(self.encoder.lock_frames);
            self.capture_at = Some(self.released_at + frames * frame);
            self.events.schedule(self.scenario, &self.encoder.output)?;
            return self.decide();
        }
        Ok(())
    }
}

impl Stimulus for EncoderBench<'_> {
    fn next_batch(&mut self, media: &mut Media, most: usize, spare: Option<Batch>) -> Result<Option<Batch>> {
        // A dry run has no design to answer.
        self.driver.advance(&vec![0; std::mem::take(&mut self.unanswered)], self.step.saturating_sub(1));
        self.decide()?;
        let mut batch = Batch::new(self.step, self.kind(), most, spare);
        batch.expected.clear();
        batch.edges.extend(self.clocks.next_edges(0));
        let mut steps = 0;
        while steps < batch.inputs.len() && !self.is_done() && self.kind() == batch.kind {
            let mut edges = self.position().remaining;
            if self.detail.timed {
                let (frame, position, output) = self.shown_position();
                let shown = RasterPosition::new(frame, position, &output, self.clocks.dac_rate());
                batch.probes.push(Probe::new(steps, self.clocks.coming(), shown, &output));
                edges = edges.min(position.remaining);
            }
            steps += self.fill_span(media, &mut batch.inputs[steps..], edges);
            if batch.kind.awaits_outputs {
                self.unanswered = steps;
                break;
            }
            self.decide()?;
        }
        batch.inputs.truncate(steps);
        media.take_error().map_or(Ok((steps > 0).then_some(batch)), Err)
    }

    fn answer(&mut self, outputs: &[u64]) {
        self.unanswered = 0;
        self.wrong_answer = self.driver.advance(outputs, self.step - 1).and_then(|finished| finished.wrong);
    }

    fn status(&self) -> Status {
        let (output, (frame, position, shown)) = (self.encoder.output.clone(), self.shown_position());
        Status {
            step: self.step,
            dac_edges: self.clocks.dac_edges(),
            kind: self.kind(),
            moment: RasterPosition::new(frame, position, &shown, self.clocks.dac_rate()),
            steps_per_line: self.clocks.steps_per(output.line_clocks.into()),
            steps_per_frame: self.clocks.steps_per(frame_clocks(&output)),
            output,
            last_write: self.driver.last_write(),
            locked: true,
            wrong_answer: self.wrong_answer.clone(),
            unsent: self.driver.unsent(self.events.commands()),
        }
    }
}
