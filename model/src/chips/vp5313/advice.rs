//! What `regs` says about this chip. Its rasters are fixed, so `mode` has nothing to work out.

use super::printed;
use super::registers::*;
use super::settings::{PHASE_BITS, Settings, SyncMode};
use crate::description::{Advice, Amount, Field, Review, Setup};

pub(super) const ADVICE: Advice = Advice { review, design: None };

/// How far from FR the genlock loop follows its reference.
const GENLOCK_HZ: i32 = 823;
/// Chosen: the degrees by which a wrong FR may turn the hue along a line before that is worth a warning.
const HUE_DRIFT: i32 = 1;

/// Bits that take away or replace a part of the signal, the code of their warning, and what they do.
const SWITCHES: [(Field, &str, &str); 7] = [
    (TSURST, "held_in_reset", "holds the video path in reset, so there is no signal"),
    (SYNCDIS, "disabled", "takes sync from the outputs"),
    (BURDIS, "disabled", "takes away the burst, so a TV shows no colour"),
    (LUMDIS, "disabled", "makes the picture's luma black"),
    (CHRDIS, "disabled", "takes away the picture's colour"),
    (RAMPEN, "test_pattern", "replaces the picture with a ramp"),
    (TTXPAT, "test_pattern", "replaces the teletext data with a pattern"),
];

fn review(setup: &Setup) -> Review {
    let (settings, mut review) = (Settings::decode(&|address| setup.chip.register(address)), Review::default());
    let (format, on) = (settings.format, |field: &Field| setup.get(field) != 0);
    review.fact("raster", format!("{} clocks by {} lines", format.line, format.lines.count()));
    review.fact("timing", timing(&settings));
    review.fact("chroma", if settings.chrbw { "1.3 MHz wide" } else { "650 kHz wide" });
    review.predict("line_rate", Amount::from(setup.clocks[0]) / format.line, Amount::ratio(1, 100), &[VFS]);
    printed::review(setup, &mut review);
    subcarrier(setup, &settings, &mut review);
    if settings.ycdelay {
        review.predict("luma_chroma_delay", -Amount::micros(1000, setup.clocks[0]), 10.into(), &[YCDELAY]);
    }

    for (field, code, effect) in SWITCHES.into_iter().filter(|(field, ..)| on(field)) {
        review.warn(code, &[field], format!("{} {effect}", field.name));
    }
    for (field, highest) in [(VFS, 1), (SYNCM, 2)].into_iter().filter(|(field, highest)| setup.get(field) > *highest) {
        let text =
            format!("{} is {}, a reserved code, which acts as 0; use 0 to {highest}", field.name, setup.get(&field));
        review.warn("reserved_code", &[field], text);
    }
    if !settings.cvbsclmp {
        review.warn("wraps", &[CVBSCLMP], "CVBSCLMP is 0, so composite wraps round on colours beyond the DAC's range");
    }
    let (offset, used) =
        if settings.sync == SyncMode::Master { (HSOFF, true) } else { (HCNT, settings.sync == SyncMode::Slave) };
    if used && setup.get(&offset) as i32 >= format.half() {
        let text = format!("{} is {}, but a line has only {} pixels", offset.name, setup.get(&offset), format.half());
        review.warn("out_of_range", &[offset], text);
    }
    let (ntsc, teletext_lines) = (format.is_ntsc(), on(&TTXLO) || on(&TTXLE));
    let idle = [
        (PEDEN, !ntsc, "on PAL"),
        (F1EN, !ntsc, "on PAL"),
        (F2EN, !ntsc, "on PAL"),
        (TTXEN, ntsc, "on NTSC"),
        (TTXEN, !ntsc && !teletext_lines, "until TTXLO or TTXLE enables a line"),
        (PALIDEN, ntsc, "on NTSC"),
    ];
    for (field, _, when) in idle.into_iter().filter(|(field, is_idle, _)| *is_idle && on(field)) {
        review.warn("no_effect", &[field], format!("{} does nothing {when}", field.name));
    }
    review
}

fn timing(settings: &Settings) -> String {
    match (settings.sync, settings.format.hsync_pixels - settings.hsoff) {
        (SyncMode::Codes, _) => "slave to the SAV and EAV codes of BT.656".to_owned(),
        (SyncMode::Slave, _) => format!("slave; HSYNC falls {} pixels after 0H", settings.slave.clock / 2),
        (SyncMode::Master, lead @ 0..) => format!("master; HSYNC falls {lead} pixels before the first Cb"),
        (SyncMode::Master, lead) => format!("master; HSYNC falls {} pixels after the first Cb", -lead),
    }
}

fn subcarrier(setup: &Setup, settings: &Settings, review: &mut Review) {
    let (format, turn) = (settings.format, 1 << PHASE_BITS);
    let line_rate = Amount::from(setup.clocks[0]) / format.line;
    let nominal = format.standard.cycles_per_line();
    let running = Amount::from(settings.fr) * format.line / turn;
    let (hertz, due) = (running * line_rate, (nominal * turn / format.line).round());
    let source = if settings.genlken { ", locked to REFSQ" } else { "" };
    review.fact("subcarrier", format!("{:.6} MHz from FR{source}", hertz / 1_000_000));

    let error = (running - nominal).abs();
    let mend = format!("FR is {:#x}, and {} needs {due:#x}", settings.fr, format.standard.name());
    if settings.genlken {
        if error * line_rate > GENLOCK_HZ.into() {
            review.warn("subcarrier", &[FR], format!("{mend}; genlock follows only {GENLOCK_HZ} Hz from FR"));
        }
        return;
    }
    // NTSC's phase starts afresh on each line, unless NCORSTD is set. PAL's is put forward.
    let per_line = match format.is_ntsc() {
        true if settings.ncorstd => running,
        true => nominal,
        false => running + Amount::ratio(2 * settings.sc, turn),
    };
    if format.is_ntsc() && !settings.ncorstd && error * 360 > HUE_DRIFT.into() {
        review.warn("subcarrier", &[FR], format!("{mend}, so the hue turns by {} degrees along a line", error * 360));
    } else if !settings.burdis && !settings.tsurst {
        let fields: &[Field] = if format.is_ntsc() { &[FR] } else { &[FR, SC] };
        review.predict("fsc", per_line * line_rate, 1.into(), fields);
        review.predict("fsc_per_line", per_line, Amount::ratio(1, 10_000), fields);
        let offset = Amount::ratio(360 * i32::from(settings.sch), 512);
        review.predict_sch(
            format.standard,
            per_line,
            true,
            offset,
            [fields, if settings.sch == 0 { fields } else { &[SCH] }],
        );
    }
}
