//! The bench of one of our chips: it takes the golden model through a scenario, and so makes the input words.
//!
//! It decides things only at moments that the scenario and the chip fix: the start of a line, and the end of reset, of a
//! transfer or of a wait. So the stimulus does not depend on how it is cut into batches.

use tvcosim_base::error::{Place, Result};
use tvcosim_base::steps::RESET_STEPS;
use tvcosim_inputs::board::BoardSettings;
use tvcosim_inputs::command::{Action, Command, Expected, Transfer};
use tvcosim_inputs::lookup;
use tvcosim_inputs::media::Media;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_model::internal::{Board, BoardConfig, Chip, Hertz, Model, Role};
use tvcosim_sim::NextEdge;

use super::clocks::Clocks;
use super::driver::{Driver, Unsent, WrongAnswer};
use super::events::Events;
use super::falling::Falling;
use super::pace::Pace;
use super::playback::Playback;
use super::probe::Probe;
use super::raster::{self, RasterPosition};
use super::stimulus::{Batch, Detail, Kind, Status, Stimulus};

/// The longest that the capture waits for a colour sequence to start: twice PAL's.
const LOCK_FRAMES: u64 = 8;
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// The mode and the script.
    Setup,
    /// The data services' fields and the scenario's.
    Settings,
    /// Waiting for a colour sequence, until this edge at the latest.
    Lock {
        deadline: u64,
    },
    /// A frame ends at the next line 1, or at the deadline if the raster is stuck.
    Capture {
        frame: u32,
        deadline: u64,
    },
    /// Commands that began in the last frame are finishing.
    Drain,
    Done,
}

/// The side to whose pins the board reacts. It always has the model, whose registers and raster the bench reads.
pub trait Leader {
    fn model(&self) -> &dyn Model;

    /// Takes the clocks' edges before the next `lead`.
    fn follow(&mut self, _: impl Iterator<Item = NextEdge>) {}

    /// As `Model::run`.
    fn lead(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize;
}

impl Leader for Box<dyn Model> {
    fn model(&self) -> &dyn Model {
        &**self
    }

    fn lead(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        self.run(inputs, outputs, watch)
    }
}

pub struct ChipBench<'a, L = Box<dyn Model>> {
    chip: &'static Chip,
    scenario: &'a Scenario,
    detail: Detail,
    pub leader: L,
    board: Box<dyn Board>,
    board_settings: BoardSettings,
    pub(super) driver: Driver<'a>,
    clocks: Clocks,
    falling: Falling,
    pace: Pace,
    /// The input bit that is low in reset.
    running: u64,
    playback: Option<Playback<'a>>,
    phase: Phase,
    step: u64,
    /// The edge of the DACs' clock at which the next line is due, and the number of the one before it.
    next_line_at: u64,
    line: u32,
    events: Events<'a>,
    /// Whether the transfer in progress is the board's.
    board_waits: bool,
    settings_queued: bool,
    locked: bool,
    wrong_answer: Option<WrongAnswer>,
}

fn board_config(scenario: &Scenario, settings: &BoardSettings, media: &Media) -> BoardConfig {
    BoardConfig {
        options: settings.options.clone(),
        captions: media.has_captions(),
        teletext: scenario.teletext.is_some(),
        modeline: settings.modeline,
    }
}

impl<'a> ChipBench<'a> {
    /// A bench that the model leads.
    pub fn new(chip: &'static Chip, scenario: &'a Scenario, media: &Media, detail: Detail) -> Self {
        Self::led_by((chip.model)(detail.isa), chip, scenario, media, detail)
    }
}

impl<L: Leader> Stimulus for ChipBench<'_, L> {
    fn next_batch(&mut self, media: &mut Media, most: usize, spare: Option<Batch>) -> Result<Option<Batch>> {
        if self.step == 0 {
            self.decide(media)?;
        }
        if self.phase == Phase::Done || most == 0 {
            return Ok(None);
        }
        let kind = self.kind();
        let mut batch = Batch::new(self.step, kind, most, spare);
        let (mut steps, most) = (0, batch.inputs.len());
        batch.expected.resize(most, 0);
        while steps < most && self.phase != Phase::Done && self.kind() == kind {
            if self.clocks.take_change() || steps == 0 {
                batch.edges.extend(self.clocks.next_edges(steps));
            }
            if self.detail.timed {
                batch.probes.push(Probe::new(steps, self.clocks.coming(), self.moment(), &self.model().output()));
            }
            if self.scenario.rtl_answers {
                batch.questions.extend(self.driver.question(self.step));
            }
            let end = if kind.traced { steps + 1 } else { most };
            steps += self.run_span(media, &mut batch.inputs[steps..end], &mut batch.expected[steps..end]);
            if kind.traced {
                batch.taps.extend((0..self.chip.taps.len()).map(|index| self.model().tap(index)));
            }
            self.decide(media)?;
        }
        batch.inputs.truncate(steps);
        batch.expected.truncate(steps);
        let error = media.take_error().or_else(|| self.playback.as_mut()?.error.take());
        error.map_or(Ok(Some(batch)), Err)
    }

    fn status(&self) -> Status {
        let output = self.model().output();
        Status {
            step: self.step,
            dac_edges: self.clocks.dac_edges(),
            kind: self.kind(),
            moment: self.moment(),
            steps_per_line: self.clocks.steps_per(output.line_clocks.into()),
            steps_per_frame: self.clocks.steps_per(raster::frame_clocks(&output)),
            output,
            last_write: self.driver.last_write(),
            locked: self.locked,
            wrong_answer: self.wrong_answer.clone(),
            unsent: self.unsent(self.events.commands()),
        }
    }
}

impl<'a, L: Leader> ChipBench<'a, L> {
    pub(super) fn led_by(
        leader: L,
        chip: &'static Chip,
        scenario: &'a Scenario,
        media: &Media,
        detail: Detail,
    ) -> Self {
        let board_settings = scenario.setup.board.clone();
        let mut board = (chip.board)(detail.isa, &board_config(scenario, &board_settings, media));
        board.follow(leader.model());
        let rate = |index| board_settings.offset(index, board.clock(index));
        let clocks = Clocks::new(scenario.target.clocks().enumerate().map(|(index, pin)| (pin.mask(), rate(index))));
        let mut driver = Driver::new(&scenario.target, &scenario.setup);
        driver.enqueue(scenario.setup.commands.iter().cloned());
        Self {
            chip,
            scenario,
            detail,
            leader,
            board,
            board_settings,
            driver,
            clocks,
            falling: Falling::new(chip),
            pace: Pace::default(),
            running: chip.input_mask(Role::Reset),
            playback: scenario.setup.pin_dump.as_ref().map(Playback::new),
            phase: Phase::Setup,
            step: 0,
            next_line_at: 0,
            line: 0,
            events: Events::new(scenario),
            board_waits: false,
            settings_queued: false,
            locked: false,
            wrong_answer: None,
        }
    }

    pub fn model(&self) -> &dyn Model {
        self.leader.model()
    }

    pub(super) fn board_config(&self, media: &Media) -> BoardConfig {
        board_config(self.scenario, &self.board_settings, media)
    }

    pub(super) fn clock_rate(&self, index: usize) -> Hertz {
        self.board_settings.offset(index, self.board.clock(index))
    }

    /// The first of the user's commands that is not done: among those of the set-up, or else among the `later` ones.
    pub(super) fn unsent<'b>(&'b self, later: impl Iterator<Item = &'b Command>) -> Option<Unsent> {
        self.driver.unsent(self.scenario.setup.settings.iter().filter(|_| !self.settings_queued).chain(later))
    }

    /// Where the next step falls.
    fn moment(&self) -> RasterPosition {
        let frame = if self.phase == Phase::Drain { Some(self.scenario.frames) } else { self.kind().frame };
        RasterPosition::new(frame, self.model().position(), &self.model().output(), self.clocks.dac_rate())
    }

    /// What the next step is.
    fn kind(&self) -> Kind {
        let frame = if let Phase::Capture { frame, .. } = self.phase { Some(frame) } else { None };
        Kind {
            frame,
            dac_rate: self.clocks.dac_rate(),
            traced: self.detail.traced.contains(&self.step),
            awaits_outputs: false,
        }
    }

    /// Runs steps up to the next moment at which something has to be decided, and returns how many.
    fn run_span(&mut self, media: &mut Media, inputs: &mut [u64], outputs: &mut [u64]) -> usize {
        let until = |step: u64| if step > self.step { step - self.step } else { u64::MAX };
        let is_captured = matches!(self.phase, Phase::Capture { .. } | Phase::Drain);
        let has_begun = |playback: &&mut Playback| {
            if playback.dump.from_capture { is_captured } else { self.step >= RESET_STEPS }
        };
        let mut playback = self.playback.as_mut().filter(has_begun);
        let most = [RESET_STEPS, self.detail.traced.start, self.scenario.steps].map(until).into_iter();
        let most = most.chain(playback.as_ref().map(|playback| playback.steps_left()));
        let most = most.fold(self.driver.steps_left().min(inputs.len().min(self.pace.steps()) as u64), u64::min);
        let edges = self.next_line_at.min(self.driver.wakes_at()) - self.clocks.dac_edges();
        let running = if self.step < RESET_STEPS { 0 } else { self.running };
        let filled =
            self.clocks.fill(self.detail.isa, &mut inputs[..most as usize], running | self.driver.idle_word(), edges);
        self.board.fill(media, &mut inputs[..filled]);
        playback.iter_mut().for_each(|playback| playback.fill(&mut inputs[..filled]));
        self.driver.fill(&mut inputs[..filled]);
        self.falling.fill(&mut inputs[..filled]);

        self.leader.follow(self.clocks.next_edges(0));
        let watch = self.board.watch();
        let steps = self.leader.lead(&inputs[..filled], &mut outputs[..filled], watch);
        let (inputs, outputs) = (&inputs[..steps], &outputs[..steps]);
        self.step += steps as u64;
        self.clocks.advance(inputs);
        self.falling.advance(inputs);
        self.pace.advance(outputs, watch);
        self.board.advance(inputs, outputs);
        if let Some(playback) = playback {
            let clock = playback.dump.clock;
            playback
                .advance(inputs, || self.clocks.edges_per(clock, raster::frame_clocks(&self.leader.model().output())));
        }
        if let Some(finished) = self.driver.advance(outputs, self.step - 1) {
            if std::mem::take(&mut self.board_waits) {
                self.board.reply(&finished.read);
            }
            if finished.wrote {
                self.board.follow(self.leader.model());
            }
            if finished.wrong.is_some() && !self.scenario.rtl_answers {
                self.phase = Phase::Done;
            }
            self.wrong_answer = self.wrong_answer.take().or(finished.wrong);
        }
        self.retune();
        steps
    }

    fn retune(&mut self) {
        self.clocks.retune(|index| self.board_settings.offset(index, self.board.clock(index)));
    }

    /// Makes the changes to the board and its clocks that have come due.
    fn change_board(&mut self, media: &Media) {
        for change in std::mem::take(&mut self.driver.board_changes) {
            self.board_settings.apply(&change);
            if change.changes_board() {
                self.board.reconfigure(&self.board_config(media));
            }
            self.retune();
        }
    }

    fn decide(&mut self, media: &mut Media) -> Result<()> {
        let in_reset = self.step < RESET_STEPS;
        self.driver.proceed(Some(self.leader.model()), &self.clocks, in_reset);
        if self.clocks.dac_edges() >= self.next_line_at {
            self.begin_line(media)?;
        }
        while !in_reset && self.driver.is_idle() {
            self.phase = match self.phase {
                Phase::Setup => {
                    self.driver
                        .enqueue(self.service_settings()?.into_iter().chain(self.scenario.setup.settings.clone()));
                    self.driver.proceed(Some(self.leader.model()), &self.clocks, false);
                    self.settings_queued = true;
                    Phase::Settings
                }
                Phase::Settings => {
                    self.board.start();
                    self.clocks.slip(self.board.clock_slip());
                    Phase::Lock { deadline: self.after_frames(LOCK_FRAMES) }
                }
                Phase::Drain => Phase::Done,
                _ => break,
            };
        }
        self.change_board(media);
        if self.step >= self.scenario.steps {
            self.phase = Phase::Done;
        }
        self.driver.error.take().map_or(Ok(()), Err)
    }

    fn after_frames(&self, frames: u64) -> u64 {
        self.clocks.dac_edges() + frames * raster::frame_clocks(&self.leader.model().output())
    }

    fn service_settings(&self) -> Result<Vec<Command>> {
        let settings = self.board.enable_services(self.leader.model()).map_err(|cause| Place::Nowhere.error(cause))?;
        let command = |(name, value): (&str, u32)| {
            let (field, value) = lookup::setting(self.chip, name, &value.to_string(), &Place::Nowhere)?;
            Ok(Command { action: Action::Set(field, value), place: Place::Nowhere })
        };
        settings.into_iter().map(command).collect()
    }

    fn begin_line(&mut self, media: &mut Media) -> Result<()> {
        let (position, now) = (self.leader.model().position(), self.clocks.dac_edges());
        let frame_begins = position.line == 1 && self.line != 1;
        (self.line, self.next_line_at) = (position.line, now + u64::from(position.remaining));
        match self.phase {
            Phase::Lock { deadline } => {
                self.locked = frame_begins && position.frame == 0 && self.board.settled();
                if self.locked || now >= deadline {
                    self.events.schedule(self.scenario, &self.leader.model().output())?;
                    self.board.begin_capture();
                    self.phase = Phase::Capture { frame: 0, deadline: self.after_frames(2) };
                }
            }
            Phase::Capture { frame, deadline } if frame_begins || now >= deadline => {
                let (frame, deadline) = (frame + 1, self.after_frames(2));
                self.phase =
                    if frame < self.scenario.frames { Phase::Capture { frame, deadline } } else { Phase::Drain };
            }
            _ => {}
        }
        let reached = match self.phase {
            Phase::Capture { frame, .. } => (frame, position.line),
            Phase::Drain => (u32::MAX, 0),
            _ => return Ok(()),
        };
        self.driver.enqueue(self.events.take(reached));
        if self.phase != Phase::Drain
            && self.driver.is_idle()
            && let Some(request) = self.board.request(media, position)
        {
            let read = vec![Expected::ANYTHING; request.read];
            let transfer = Transfer { read, ..Transfer::write(self.driver.address(), request.write) };
            self.driver.enqueue([Command { action: Action::Transfer(transfer), place: Place::Nowhere }]);
            self.board_waits = true;
        }
        self.driver.proceed(Some(self.leader.model()), &self.clocks, false);
        Ok(())
    }
}
