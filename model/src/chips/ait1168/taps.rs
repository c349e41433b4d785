//! The registers that waveforms show from both the model and the RTL.

use super::sequencer::Sequencer;
use super::video::Video;
use crate::description::Tap;

/// Declares `TAPS`, and `value` to read them, from one list.
macro_rules! taps {
    (|$sequencer:ident, $video:ident| $($name:literal $rtl:literal $width:literal $value:expr;)+) => {
        pub(super) static TAPS: &[Tap] = &[$(Tap { name: $name, rtl: $rtl, width: $width }),+];

        /// The bits of `TAPS[index]`.
        pub(super) fn value(index: usize, $sequencer: &Sequencer, $video: &Video) -> u64 {
            [$(i64::from($value)),+][index] as u64 & ((1 << TAPS[index].width) - 1)
        }
    };
}

taps! {
    |sequencer, video|
    "i2c_pointer" "u_i2c.pointer_q" 8 sequencer.target.pointer;
    "vga_clock" "u_syncs.x_q" 10 sequencer.state.syncs.x;
    "vga_line" "u_syncs.y_q" 11 sequencer.state.syncs.y;
    "mode" "u_control.mode_q" 3 sequencer.state.control.mode;
    "filter" "u_control.filter_q" 2 sequencer.state.control.filter;
    "locked" "u_raster.locked_q" 1 sequencer.state.raster.locked;
    "clock" "u_raster.hh_q" 11 sequencer.state.raster.place.clock;
    "half_line" "u_raster.half_q" 11 sequencer.state.raster.place.half;
    "sync_edge" "u_sync_edge.level_q" 8 video.sync.level.last();
    "picture_edge" "u_picture_edge.level_q" 8 video.picture.level.last();
    "burst_edge" "u_burst_edge.level_q" 8 video.burst.level.last();
    "pixel" "u_input.pixel_q" 16 video.input.pixel.last();
    "fraction" "u_store.fraction_q" 4 sequencer.state.turn.fraction;
    "mixed" "u_store.mixed_q" 16 video.store.mixed.last();
    "sample" "u_reader.sample_q" 8 video.reader.sample.last();
    "luma_filtered" "u_luma.filtered_q" 13 video.luma.filtered.last();
    "luma" "u_luma.level_q" 16 video.luma.level.last();
    "u" "u_chroma.u_q" 15 video.chroma.u.last();
    "v" "u_chroma.v_q" 15 video.chroma.v.last();
    "crystal" "u_crystal.count_q" 12 sequencer.crystal;
    "increment" "u_tracker.increment_q" 32 sequencer.state.tracker.increment;
    "subcarrier" "u_subcarrier.phase_q" 32 video.oscillator.phase();
    "chroma" "u_modulator.chroma_q" 16 video.modulator.chroma.last();
}
