//! Picks the input lines during which a TV line is made, and the phase of the vertical filter. RTL: `u_input`.

use super::settings::Settings;

/// The unit of V_SCALE is this part of a line.
pub(super) const LINE: i32 = 4096;
/// FIFO pointers have two bits more than the addresses, to tell too full from too empty.
pub(super) const POINTER_MASK: i32 = 4095;

/// What is to be done with an input line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Job {
    /// Whether a filtered line goes into the FIFO.
    pub(super) keep: bool,
    /// In sixteenths of a line.
    pub(super) phase: i16,
    /// The FIFO pointer of its first pixel.
    pub(super) base: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scaler {
    /// From the coming input line to the next TV line.
    pub(super) ahead: i32,
    /// The next TV line of the field.
    row: i32,
    pub(super) job: Job,
}

impl Scaler {
    /// Call before `begin_line`. A second field's lines lie half a TV line further down.
    pub(super) fn begin_frame(&mut self, settings: &Settings, second_field: bool) {
        let ahead = if second_field && settings.interlaced { (LINE + settings.v_scale) / 2 } else { 0 };
        *self = Self { ahead, ..Self::default() };
    }

    pub(super) fn begin_line(&mut self, settings: &Settings) {
        let wanted = self.ahead < LINE;
        self.job = Job {
            keep: wanted && settings.is_shown(self.row),
            phase: (self.ahead >> 8 & 15) as i16,
            base: (self.job.base + if self.job.keep { settings.h_active } else { 0 }) & POINTER_MASK,
        };
        self.ahead += if wanted { settings.v_scale } else { -LINE };
        self.row = (self.row + i32::from(wanted)).min(511);
    }
}
