//! The extension port, whose pins also carry the syncs and the genlock reference. RTL: `u_port`.

use std::ops::Range;

use super::pins;
use super::settings::{Settings, SyncMode};
use super::span::Span;
use crate::blocks::field_structure::Pulse;
use crate::blocks::trace::Trace;
use crate::blocks::words::Field;
use crate::description::Pin;

/// An input pin's bit in `Port::pins`.
const fn bit(pin: Pin) -> i16 {
    (pin.mask() >> pins::PORT.lsb) as i16
}

pub(super) const VSYNC: i16 = bit(pins::VSYNC);
pub(super) const HSYNC: i16 = bit(pins::HSYNC);
pub(super) const REFSQ: i16 = bit(pins::REFSQ);
pub(super) const SCSYNC: i16 = bit(pins::SCSYNC);
pub(super) const PALID: i16 = bit(pins::PALID);
/// Not a port pin, but registered alongside them.
pub(super) const TTXDATA: i16 = bit(pins::TTXDATA);
const SYNCS: u8 = (VSYNC | HSYNC) as u8;
const MASTER_PINS: u8 = SYNCS | bit(pins::FC) as u8;

/// Chosen, as on the VP5311: HSYNC is 64 pixels wide.
pub(super) const HSYNC_CLOCKS: i32 = 128;

#[derive(Clone, Debug)]
pub(super) struct Port {
    pub(super) pins: Trace,
}

impl Default for Port {
    fn default() -> Self {
        Self { pins: Trace::reset_to(SYNCS.into()) }
    }
}

impl Port {
    /// Starts a span, and gives the field of the input words that the port samples.
    #[inline(always)]
    pub(super) fn field(&mut self, len: usize) -> Field<'_> {
        (self.pins.begin(len), pins::PORT.lsb, TTXDATA.ilog2() as u8 + 1)
    }

    /// What a read of the port gives, if `outputs` is the latest output word.
    pub(super) fn read(&self, outputs: u64) -> u8 {
        let enabled = pins::PORT_OE.get(outputs) as u8;
        pins::PORT_OUT.get(outputs) as u8 & enabled | self.pins.before_last() as u8 & !enabled
    }
}

/// The port's outputs and enables throughout a span, but for the HSYNC pulse. There is no span during a soft reset.
#[inline(always)]
pub(super) fn levels(settings: &Settings, span: Option<&Span>) -> u64 {
    let (mut levels, mut enabled) = (settings.wr, !settings.ctl);
    match settings.sync {
        SyncMode::Codes => {}
        SyncMode::Slave => enabled &= !SYNCS,
        SyncMode::Master => {
            enabled |= MASTER_PINS;
            levels = levels & !MASTER_PINS | span.map_or(SYNCS, |span| master_levels(settings, span));
        }
    }
    if settings.genlken {
        enabled &= !(REFSQ as u8);
    }
    if settings.paliden {
        enabled &= !(PALID as u8);
    }
    pins::PORT_OUT.put(levels.into()) | pins::PORT_OE.put(enabled.into())
}

fn master_levels(settings: &Settings, span: &Span) -> u8 {
    let format = settings.format;
    let field = 2 * (span.line.frame % format.frames()) + i32::from(span.half(format) >= format.lines.count());
    (field << 2) as u8 | HSYNC as u8 | u8::from(span.pulse(format) != Pulse::Broad)
}

/// The edges after which a master's HSYNC is low. A pulse may straddle the end of a line.
#[inline(always)]
pub(super) fn hsync(settings: &Settings, span: &Span, lines_later: i32) -> Range<usize> {
    /// The output register, the source's answer, and the two input registers before the line counter.
    const ROUND_TRIP: i32 = 3;
    let format = settings.format;
    let start = format.first - ROUND_TRIP - 2 * (format.hsync_pixels - settings.hsoff) + lines_later * format.line;
    span.edges_if(settings.sync == SyncMode::Master, start..start + HSYNC_CLOCKS)
}
