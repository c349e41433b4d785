//! The mode, the filter and the position, from the registers or else from the pins and the syncs. RTL: `u_control`.

use super::format::Format;
use super::pins;
use super::registers::{self, ENCODER, INPUT, RegisterFile};
use super::syncs::{Marks, NO_LINE, Syncs};
use crate::description::Pin;

/// Datasheet, table 5: the widths of VGAVS that select 3 lines, 2 lines and no filter, and the 625-line mode of each row.
pub(super) const COMMANDS: [([u8; 3], u8); 3] = [([2, 4, 5], 4), ([6, 7, 9], 6), ([10, 11, 12], 5)];
const BLANK_COMMAND: u8 = 13;
/// Datasheet, table 7: "Default PAL is underscan in 640x480".
const DEFAULT_PAL: u8 = 6;
/// The FIL pin's fourth state (datasheet, table 4).
const FIL_BARS: u8 = 3;

/// The pins that are not clocks, pixels or the bus: in their two registers, and a clock after that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Levels([u64; 3]);

impl Levels {
    pub(super) const RESET: Self =
        Self([pins::VGAHS.mask() | pins::VGAVS.mask() | pins::FIL.mask() | pins::I2C_EN.mask(); 3]);

    #[inline(always)]
    pub(super) fn step(&mut self, word: u64) {
        self.0 = [word, self.0[0], self.0[1]];
    }

    #[inline(always)]
    pub(super) fn is_high(&self, pin: Pin) -> bool {
        pin.get(self.0[1]) != 0
    }

    /// Whether an edge with this word would leave these pins' registers as they are.
    #[inline(always)]
    pub(super) fn rest_at(&self, word: u64, pins: u64) -> bool {
        self.0.iter().fold(0, |moved, level| moved | level ^ word) & pins == 0
    }

    /// The level now, and a clock earlier.
    #[inline(always)]
    pub(super) fn history(&self, pin: Pin) -> [bool; 2] {
        [self.is_high(pin), pin.get(self.0[2]) != 0]
    }
}

/// What the screen shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Show {
    Picture,
    Bars,
    Blue,
}

/// What the video path is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Settings {
    pub(super) mode: u8,
    pub(super) filter: u8,
    pub(super) column: i16,
    pub(super) show: Show,
    pub(super) eia: bool,
    pub(super) swap: bool,
    pub(super) bare_subcarrier: bool,
    pub(super) off: bool,
    pub(super) composite_on: bool,
    pub(super) s_video_on: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Control {
    pub(super) filter: u8,
    /// The mode that 625 lines stand for.
    family: u8,
    blank: bool,
    detected: u8,
    pub(super) mode: u8,
    /// Frames for which POSR and POSD have been high, from -8 to 7.
    moves: [i8; 2],
    /// The line store's address at the start of a TV line.
    column: i16,
    /// The VGA line on which a field starts.
    pub(super) target: i16,
}

impl Control {
    pub(super) const RESET: Self = Self {
        filter: 0,
        family: DEFAULT_PAL,
        blank: false,
        detected: 0,
        mode: 0,
        moves: [0; 2],
        column: 0,
        target: 0,
    };

    /// One edge. `line` is the VGA line before it.
    #[inline(always)]
    pub(super) fn step(&mut self, registers: &RegisterFile, levels: &Levels, marks: Marks, line: i16) {
        let format = Format::of(self.mode);
        let [left, up] = self.shift(registers).map(i16::from);
        self.column = 2 * left - format.column;
        self.target = up - format.lead + if up < format.lead { format.vga_lines } else { 0 };
        self.mode = registers.get(&registers::MODE).map_or(self.detected, |mode| if mode == 1 { 0 } else { mode });

        if marks.frame_start {
            self.detect(line);
            for (moves, pin) in self.moves.iter_mut().zip([pins::POSR, pins::POSD]) {
                *moves = (*moves + i8::from(levels.is_high(pin)) + 8) % 16 - 8;
            }
        }
        if !levels.is_high(pins::VSCOM) {
            (self.family, self.blank) = (DEFAULT_PAL, false);
            self.filter = (self.filter + u8::from(levels.history(pins::FIL) == [true, false])) % 4;
        } else if let Some(width) = marks.pulse {
            self.obey(width);
        }
    }

    /// Datasheet, "Scan Conversion Operation": any other number of lines gives mode 0.
    fn detect(&mut self, last_line: i16) {
        if last_line != NO_LINE {
            let fits = |&mode: &u8| Format::of(mode).vga_lines == last_line + 1;
            self.detected = [2, 3, self.family, 7].into_iter().find(fits).unwrap_or(0);
        }
    }

    fn obey(&mut self, width: u8) {
        self.blank |= width == BLANK_COMMAND;
        for (widths, family) in COMMANDS {
            if let Some(filter) = widths.iter().position(|&known| known == width) {
                (self.filter, self.family, self.blank) = (filter as u8, family, false);
            }
        }
    }

    /// Pairs of pixels to the left and lines up, from the middle of the screen. A pin moves 4 pixels or lines a frame.
    #[inline(always)]
    pub(super) fn shift(&self, registers: &RegisterFile) -> [i8; 2] {
        let [across, down] = Format::of(self.mode).position;
        [
            registers.get(&registers::HPOS).map_or(-2 * self.moves[0], |value| value.wrapping_sub(across) as i8),
            registers.get(&registers::VPOS).map_or(-4 * self.moves[1], |value| value.wrapping_sub(down) as i8),
        ]
    }

    #[inline(always)]
    pub(super) fn blanks(&self, registers: &RegisterFile, levels: &Levels) -> bool {
        registers.flag_or(&registers::BLANK, self.blank || levels.is_high(pins::BLANK))
    }

    #[inline(always)]
    pub(super) fn settings(&self, registers: &RegisterFile, levels: &Levels, syncs: &Syncs) -> Settings {
        let by_pin = self.filter == FIL_BARS && registers.byte(ENCODER).or(registers.byte(INPUT)).is_none();
        let bars =
            by_pin || registers.flag_or(&registers::ENC_BARS, false) || registers.flag_or(&registers::BARS, false);
        // Datasheet, table 2.
        let show = match (self.blanks(registers, levels), bars, syncs.hs_lost || syncs.vs_lost()) {
            (false, true, _) => Show::Bars,
            (false, false, false) => Show::Picture,
            _ => Show::Blue,
        };
        let off =
            registers.flag_or(&registers::PWRDN, !levels.is_high(pins::PWRDN)) || syncs.hs_lost && syncs.vs_lost();
        Settings {
            mode: self.mode,
            filter: registers.get(&registers::FILTER).unwrap_or(self.filter),
            column: self.column,
            show,
            eia: registers.eia.unwrap_or(!levels.is_high(pins::TVSTD0)),
            swap: registers.swap,
            bare_subcarrier: registers.flag_or(&registers::SC_OUT, false),
            off,
            composite_on: levels.is_high(pins::CVIDEN) && !off,
            s_video_on: levels.is_high(pins::SVIDEN) && !off,
        }
    }
}
