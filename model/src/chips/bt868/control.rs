//! The registers and what acts on them: straps, auto-configuration, resets, the load check and status. RTL: `u_registers`.

use super::pins::{BT869, PAL, PLL_LOCK, SENSE, SLAVE, SLEEP};
use super::raster::Span;
use super::registers::{
    CCF1B2, CCF2B2, CHECK_STAT, CONFIG, EN_PINCFG, ESTATUS, NI_OUT, RegisterFile, SRESET, TIMING_RESET, address_of,
};
use super::settings::{Format, Settings};
use crate::description::Field;

pub(super) const STRAPS: u64 = SLAVE.mask() | PAL.mask() | SLEEP.mask() | PLL_LOCK.mask() | BT869.mask() | SENSE.mask();
/// Datasheet, table 2-3.
const BUSY_CLOCKS: usize = 512;
const VERSION: u8 = 1;
/// A load check forces the DACs for two clocks (datasheet 1.3.33); the comparators' answer takes three more.
const CHECK_CLOCKS: usize = 5;
/// A master changes between interlaced and not only on the lines before this, in the odd field (datasheet 1.3.28).
const SCAN_CHANGE_LINES: i32 = 256;
/// The words of each memory, which are cleared after reset.
pub(super) const WORDS: usize = 1024;

/// The status bits that the video path holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct VideoStatus {
    pub(super) field: u8,
    pub(super) over: bool,
    pub(super) under: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Control {
    pub(super) registers: RegisterFile,
    pub(super) settings: Settings,
    /// The straps' two registers as input words, newest first.
    straps: [u64; 2],
    pub(super) awake: bool,
    pub(super) restart: bool,
    pub(super) busy: usize,
    /// The auto-configuration to load, unless the PAL pin picks it.
    choice: Option<u32>,
    check: usize,
    loads: u8,
    /// Whether each field's caption bytes have yet to be sent.
    pub(super) waiting: [bool; 2],
    /// Clocks until the memories are clear.
    pub(super) wiping: usize,
}

impl Default for Control {
    fn default() -> Self {
        let registers = RegisterFile::default();
        Self {
            settings: Settings::decode(&|address| registers.byte(address), 0),
            registers,
            straps: [0; 2],
            awake: false,
            restart: true,
            // Time for the PAL pin to come through.
            busy: BUSY_CLOCKS + 3,
            choice: None,
            check: CHECK_CLOCKS,
            loads: 0,
            waiting: [false; 2],
            wiping: WORDS,
        }
    }
}

impl Control {
    /// The most edges, from one with this input word, of which only the last can change what the video path sees.
    #[inline(always)]
    pub(super) fn steady_for(&self, word: u64, line: i32) -> usize {
        let at_rest = self.straps == [word & STRAPS; 2] && self.awake == (SLEEP.get(word) == 0);
        let at_rest = at_rest && self.interlaces(line) == self.settings.interlaced;
        if !at_rest || self.check > 0 || self.busy >= BUSY_CLOCKS || self.restart == self.awake {
            return 1;
        }
        [self.busy, self.wiping].into_iter().filter(|&left| left > 0).min().unwrap_or(usize::MAX)
    }

    /// Whether the raster is interlaced after an edge in this line of it.
    #[inline(always)]
    fn interlaces(&self, line: i32) -> bool {
        let follows = self.settings.input.slave || self.restart || line < SCAN_CHANGE_LINES;
        if follows { self.registers.get(&NI_OUT) == 0 } else { self.settings.interlaced }
    }

    /// The value of CONFIG, if P[23:21] may replace it.
    #[inline(always)]
    pub(super) fn pinned_config(&self) -> Option<u32> {
        let listens = self.registers.get(&EN_PINCFG) != 0 && self.settings.input.format != Format::Wide;
        (listens && self.busy == 0).then(|| self.registers.get(&CONFIG))
    }

    pub(super) fn is_checking(&self) -> bool {
        self.check >= CHECK_CLOCKS - 1
    }

    /// Whether a read clears the FIFO's flags.
    pub(super) fn shows_flags(&self) -> bool {
        self.registers.get(&ESTATUS) == 2
    }

    /// The byte that a read gives (datasheet, table 2-2).
    pub(super) fn status(&self, video: VideoStatus) -> u8 {
        let bits = |flags: [bool; 5]| flags.into_iter().fold(0, |byte, flag| byte << 1 | u8::from(flag));
        let (straps, loaded) = (self.straps[1], |dac: u8| self.loads >> dac & 1 != 0);
        match self.registers.get(&ESTATUS) {
            0 => (BT869.get(straps) as u8) << 5 | VERSION,
            1 => bits([loaded(0), loaded(1), loaded(2), self.waiting[1], self.waiting[0]]) << 3 | video.field,
            2 => bits([PLL_LOCK.get(straps) != 0, video.over, video.under, PAL.get(straps) != 0, self.busy > 0]),
            _ => 0,
        }
    }

    /// Moves on by a span that starts with `word`. Its last edge may bring a write, or a new CONFIG from the pins.
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, word: u64, write: Option<(u8, u8)>, pinned: Option<u32>) {
        let (straps, load, ready) = (self.straps, self.busy == BUSY_CLOCKS, self.busy == 0);
        let interlaced = self.interlaces(span.at.line);
        if self.check == 1 {
            self.loads = SENSE.get(straps[1]) as u8;
        }
        self.restart = load || !self.awake;
        self.awake = SLEEP.get(straps[0]) == 0;
        self.straps = [word & STRAPS, straps[0]];
        for counter in [&mut self.busy, &mut self.check, &mut self.wiping] {
            *counter = counter.saturating_sub(span.len);
        }

        match (write.filter(|_| ready), pinned) {
            _ if load => self.registers.configure(self.choice.unwrap_or(PAL.get(straps[1]) as u32)),
            (Some((address, value)), _) => self.write(address, value),
            (None, Some(mode)) => {
                self.registers.set(&CONFIG, mode);
                self.begin_configuring(Some(mode));
            }
            (None, None) if straps[0] == straps[1] && interlaced == self.settings.interlaced => return,
            (None, None) => {}
        }
        let mut acting = self.registers.clone();
        acting.set(&NI_OUT, (!interlaced).into());
        self.settings = Settings::decode(&|address| acting.byte(address), self.straps[1]);
    }

    fn write(&mut self, address: u8, value: u8) {
        let sets = |field: Field| address == address_of(&field) && value & field.parts[0].mask() != 0;
        self.registers.write(address, value);
        self.restart |= sets(TIMING_RESET);
        if sets(SRESET) || sets(CHECK_STAT) {
            self.check = CHECK_CLOCKS;
        }
        for (waiting, field) in self.waiting.iter_mut().zip([CCF1B2, CCF2B2]) {
            *waiting = (*waiting || address == address_of(&field)) && !sets(SRESET);
        }
        let mode = self.registers.get(&CONFIG);
        if sets(SRESET) {
            self.registers = RegisterFile::default();
            self.begin_configuring((mode != 0).then_some(mode));
        } else if address == address_of(&CONFIG) {
            self.begin_configuring(Some(mode));
        }
    }

    fn begin_configuring(&mut self, choice: Option<u32>) {
        (self.busy, self.choice) = (BUSY_CLOCKS, choice);
    }
}
