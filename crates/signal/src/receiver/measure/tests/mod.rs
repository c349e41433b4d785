//! Clean signals pass, and a signal that is broken in one way fails only the figures that depend on that.

mod impaired;
mod tv;

use std::collections::BTreeSet;
use std::f64::consts::PI;

use clap::ValueEnum;
use rand::{RngExt, SeedableRng};

use super::report::Figure;
use super::*;
use crate::capture::{Memory, Signal};
use crate::receiver::encoder::{Encoder, Picture};
use crate::receiver::standard::Standard::*;

/// Two whole vertical intervals of the test card.
fn card(standard: Standard) -> Encoder {
    let field = standard.lines() / if standard.is_progressive() { 1 } else { 2 };
    Encoder {
        picture: Picture::test_card(),
        fields: 1.5,
        skipped_lines: f64::from(field - 90),
        ..Encoder::new(standard)
    }
}

impl Encoder {
    fn measured(&self) -> Measurement {
        measure(&mut self.render(), &MeasureOptions { standard: Some(self.standard), ..Default::default() }).unwrap()
    }

    /// The signal, after a change to its samples.
    fn edited(&self, edit: impl FnOnce(&mut Vec<Vec<f32>>)) -> Memory {
        let (layout, mut samples) = (Encoder { fields: 0.0, ..self.clone() }.render().layout().clone(), self.samples());
        edit(&mut samples);
        Memory::new(layout, samples)
    }
}

impl Measurement {
    fn figure(&self, name: &str) -> &Figure {
        self.figures.iter().find(|figure| figure.name == name).unwrap_or_else(|| panic!("no {name} in\n{self}"))
    }

    fn failed(&self) -> BTreeSet<String> {
        self.failures().map(|figure| figure.name.clone()).collect()
    }

    fn skips(&self, name: &str) -> bool {
        self.skipped.iter().any(|skipped| skipped.name == name)
    }
}

/// Names, in which `*` stands for each of the six colours.
fn names(list: &str) -> BTreeSet<String> {
    list.split_whitespace().flat_map(|name| names::BARS[1..7].iter().map(|bar| name.replace('*', bar))).collect()
}

#[test]
fn a_clean_signal_of_every_standard_gives_the_values_that_it_was_made_with() {
    for &standard in Standard::value_variants() {
        let encoder = card(standard);
        let measurement = measure(&mut encoder.render(), &MeasureOptions::default()).unwrap();
        assert!(measurement.passed() && measurement.standard == standard, "{measurement}");
        let mut made = vec![
            ("sync_width", encoder.sync_width, 0.005),
            ("sync_level", -1e3 * encoder.sync, 0.3),
            ("white_level", 1e3 * encoder.white, 0.5),
            ("black_level", 1e3 * encoder.black, 0.5),
            ("front_porch", encoder.front_porch, 0.02),
            ("luma_chroma_delay", 0.0, 2.0),
            ("response_4_2mhz", 0.0, 0.1),
        ];
        if !standard.is_progressive() {
            made.extend([
                ("sync_edge", 1e3 * encoder.sync_edge, 3.0),
                ("blanking_edge", 1e3 * encoder.blanking_edge, 5.0),
                ("burst_start", encoder.burst_start, 0.01),
                ("burst_cycles", encoder.burst_cycles, 0.03),
                ("burst_edge", 300.0, 10.0),
                ("burst_pp", 1e3 * encoder.burst_pp, 0.5),
                ("fsc", encoder.subcarrier_hz, 0.05),
                ("differential_gain", 0.0, 0.1),
                ("differential_phase", 0.0, 0.1),
            ]);
        }
        for (name, value, tolerance) in made {
            assert!((measurement.figure(name).value - value).abs() <= tolerance, "{name}\n{measurement}");
        }
    }
}

#[test]
fn bars_are_judged_by_the_published_values() {
    // SMPTE 170M annex A gives 56.1 and 87.7 IRE for 75 % cyan; the EBU's 100 % bars have 490.7 and 885.1 mV.
    // The PAL texts round the weights of U and V, which moves chroma by 0.2 mV.
    for (standard, amplitude, luma, chroma) in [(NtscM, 0.75, 400.9, 626.7), (Pal, 1.0, 490.7, 885.1)] {
        let measurement = Encoder { picture: Picture::bars(amplitude), ..card(standard) }.measured();
        for (name, value) in [("bar_cyan_luma", luma), ("bar_cyan_chroma_pp", chroma), ("bar_cyan_phase", 283.46)] {
            let figure = measurement.figure(name);
            assert!(
                (figure.limit.nominal.unwrap() - value).abs() < 0.3 && (figure.value - value).abs() < 0.3,
                "{name}"
            );
        }
    }
}

#[test]
fn flicker_is_what_differs_between_the_fields_of_grey_stripes() {
    let of = |picture| Encoder { picture, fields: 3.0, ..card(Pal) }.measured();
    for (contrast, rows, due) in [(1.0, 1.0, 100.0), (0.4, 1.0, 40.0), (1.0, 2.0, 50.0), (0.0, 1.0, 0.0)] {
        let stripes = Picture::new(move |_, y| [1.0 - contrast * ((y * 576.0 / rows) as u32 % 2) as f64; 3]);
        assert!((of(stripes).figure("flicker").value - due).abs() < 0.2, "{contrast} {rows}");
    }
    assert!(of(Picture::test_card()).figures.iter().all(|figure| figure.name != "flicker"));
}

#[test]
fn an_instrument_s_rate_gain_offset_noise_and_clock_fail_nothing() {
    for (index, &standard) in Standard::value_variants().iter().enumerate() {
        let measurement = Encoder {
            rate_hz: [20e6, 13.5e6, 44.1e6, 14.318e6, 33.3e6][index % 5]
                * if standard.is_progressive() { 1.5 } else { 1.0 },
            clock_error_ppm: Some([95.0, -95.0][index % 2]),
            unknown_gain: Some([-200.0, 0.1, 30_000.0][index % 3]),
            offset: 17.0,
            noise: 0.008,
            ..card(standard)
        }
        .measured();
        assert!(measurement.passed() && measurement.skips("white_level"), "{measurement}");
        assert_eq!(measurement.figure("bar_red_phase").status(), "ok");
    }
}

#[test]
fn the_colour_sequence_holds_across_its_end_from_any_start() {
    for (standard, skipped_lines) in [(Pal, 700.0), (PalM, 0.0), (PalNc, 1401.0), (NtscM, 1030.0)] {
        let sch = if standard == NtscM { 8.0 } else { -70.0 };
        let encoder = Encoder { fields: 9.5, skipped_lines, rate_hz: 20e6, sch, ..Encoder::new(standard) };
        let measurement = encoder.measured();
        assert!(measurement.passed() && measurement.fields == 9.0, "{measurement}");
        assert!(standard == PalM || (measurement.figure("sch_phase").value - sch).abs() < 1.5, "{measurement}");
    }
}

#[test]
fn rasters_without_interlace_and_underscanned_pictures_pass() {
    for standard in [NtscM, Pal] {
        let plain = Encoder { fields: 2.5, ..card(standard).non_interlaced() };
        for encoder in [Encoder { lines: plain.lines + 1, size: [0.8, 0.85], ..plain.clone() }, plain] {
            let measurement = encoder.measured();
            assert!(measurement.passed() && measurement.skips("sch_phase"), "{measurement}");
            assert_eq!(measurement.skips("front_porch"), encoder.size[0] < 1.0);
            let note = format!(
                "at {:.2} MHz",
                3.0 / encoder.size[0] * 64.0 / encoder.line_period * if standard == Pal { 1.0 } else { 858.0 / 864.0 }
            );
            assert_eq!(measurement.figure("response_3mhz").note, Some(note));
        }
    }
}

/// A multiburst whose packets are 3.5 dB too large.
fn peaked() -> Picture {
    let plain = Picture::multiburst().colour;
    Picture::new(move |x, y| plain(x, y).map(|level| if x < 0.16 { level } else { 1.5 * level - 0.25 }))
}

type Fault = (fn(&mut Encoder), &'static str);

fn each_fails_only_its_own(standard: Standard, faults: &[Fault]) {
    let mut wrong = Vec::new();
    for (fault, expected) in faults {
        let mut encoder = card(standard);
        fault(&mut encoder);
        let failed = encoder.measured().failed();
        if failed != names(expected) {
            wrong.push(format!("`{expected}` expected, but {failed:?} failed"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_fault_of_the_raster_fails_its_own_figures() {
    each_fails_only_its_own(
        NtscM,
        &[
            (|e| e.sync_width = 4.85, "sync_width"),
            (|e| e.sync_edge = 0.17, "sync_edge"),
            (|e| e.sync_edge = 0.11, "sync_edge"),
            (|e| e.equalising_width = 2.45, "equalising_width"),
            (|e| e.broad_width -= 0.15, "serration_width"),
            (|e| e.groups[2] = 5, "sync_sequence"),
            (|e| e.groups = [6, 5, 7], "sync_sequence pulses_per_group"),
            (|e| e.early_lines = 5, "field_blanking"),
            (|e| e.lit_line = Some(280), ""),
            (|e| e.front_porch = 1.35, "front_porch"),
            (|e| (e.blanking_end, e.size[0]) = (8.9, 1.02), "blanking_end"),
            (|e| e.blanking_edge = 0.18, "blanking_edge"),
            (|e| e.sync = 0.295, "sync_level"),
            (|e| e.black += 0.009, "black_level"),
            (|e| e.white += 0.009, "white_level"),
            (|e| e.white += 0.016, "white_level bar_white_luma"),
            (|e| e.black -= 0.0155, "black_level bar_black_luma"),
        ],
    );
    each_fails_only_its_own(
        Pal,
        &[
            (|e| e.broad_width += 0.15, "broad_width"),
            (|e| e.blanking_end = 10.1, "line_blanking"),
            (|e| e.early_lines = 2, "field_blanking"),
            (
                |e| (e.line_period, e.subcarrier_hz) = (e.line_period * 1.000_04, e.subcarrier_hz / 1.000_04),
                "line_rate fsc",
            ),
        ],
    );
    each_fails_only_its_own(P576, &[(|e| e.lines = 627, "lines"), (|e| e.line_period = 32.2, "line_rate line_period")]);
}

#[test]
fn each_fault_of_the_subcarrier_fails_its_own_figures() {
    each_fails_only_its_own(
        NtscM,
        &[
            (|e| e.burst_start = 5.76, "burst_start"),
            (|e| e.burst_cycles = 10.5, "burst_cycles"),
            (|e| e.burst_cycles = 5.0, "burst_cycles"),
            (|e| e.burst_edge = 0.15, "burst_edge"),
            (|e| e.burst_pp = 0.275, "burst_pp"),
            (|e| e.burst_pp = 0.0, "burst_pp"),
            (|e| e.wrong_burst_line = Some(272), "burst_blanked_lines"),
            (|e| e.wrong_burst_line = Some(400), "burst_blanked_lines"),
            (|e| e.sch = 13.0, "sch_phase"),
            (|e| e.subcarrier_hz += 12.0, "fsc fsc_per_line sch_phase sch_drift"),
            (
                |e| (e.subcarrier_hz, e.clock_error_ppm) = (e.subcarrier_hz + 12.0, Some(50.0)),
                "fsc_per_line sch_phase sch_drift",
            ),
        ],
    );
    each_fails_only_its_own(
        Pal,
        &[
            (|e| e.burst_swing = 41.0, "burst_phase"),
            (|e| e.wrong_switch_line = Some(400), "pal_switch"),
            (|e| e.wrong_burst_line = Some(622), "burst_blanked_lines"),
            (|e| e.subcarrier_hz += 4.5, "sch_drift"),
            (|e| e.subcarrier_hz += 2500.0, "fsc fsc_per_line sch_drift"),
        ],
    );
}

#[test]
fn each_fault_of_the_picture_fails_its_own_figures() {
    each_fails_only_its_own(
        NtscM,
        &[
            (|e| e.chroma_gain = 1.04, "bar_*_chroma_pp"),
            (|e| e.chroma_gain = 0.0, "bar_*_chroma_pp"),
            (|e| e.hue = 3.0, "bar_*_phase"),
            (|e| e.hue = 150.0, "bar_*_phase"),
            (|e| e.luma_gamma = 1.25, "bar_*_luma"),
            (|e| e.chroma_delay = 0.035, "luma_chroma_delay"),
            (|e| e.differential_gain = 0.035, "differential_gain"),
            (|e| e.differential_phase = 3.0, "differential_phase"),
            (|e| (e.luma_mhz, e.blanking_end) = (Some(4.0), 9.35), "response_4_2mhz"),
        ],
    );
    each_fails_only_its_own(
        Pal,
        &[
            (
                |e| e.picture = peaked(),
                "response_0_5mhz response_1mhz response_2mhz response_3mhz response_4_2mhz response_5mhz",
            ),
            (|e| e.switch_picture = false, "bar_*_phase pal_switch_picture"),
            (|e| e.hue = -3.0, "bar_*_phase"),
            (|e| e.chroma_delay = -0.074, "luma_chroma_delay"),
        ],
    );
}

#[test]
fn a_line_that_is_too_long_and_a_gap_in_sync_are_found() {
    let run = |edit: fn(&mut Vec<f32>)| {
        measure(&mut card(P576).edited(|all| all.iter_mut().for_each(edit)), &Default::default())
    };
    let long = run(|samples| drop(samples.splice(190_110..190_110, [samples[190_110]; 5]))).unwrap();
    assert!(long.failed().contains("line_period"), "{long}");
    let gap = run(|samples| samples[300_000..340_000].fill(0.0)).unwrap();
    assert!(gap.failed().contains("sync_sequence"), "{gap}");
}

#[test]
fn other_pictures_skip_the_picture_s_figures() {
    let hash = |x: f64, y: f64, part: f64| ((x * 12_989.8 + y * 7_823.3 + part).sin() * 43_758.545).rem_euclid(1.0);
    let pictures = [
        Picture::flat([0.0; 3]),
        Picture::flat([0.9, 0.1, 0.2]),
        Picture::new(move |x, y| [1.0, 2.0, 3.0].map(|part| hash(x, y, part))),
        Picture::new(move |x, _| [1.0, 2.0, 3.0].map(|part| hash((x * 8.0).floor(), 0.0, part))),
        Picture::new(|x, y| [0.5 + 0.5 * (300.0 * PI * ((x - 0.5).powi(2) + (y - 0.5).powi(2))).cos(); 3]),
        Picture::new(|x, _| [1.0 - (x * 8.0).floor() / 7.0; 3]),
        Picture::new(|x, _| [x, x, 0.0]),
    ];
    for (index, picture) in pictures.into_iter().enumerate() {
        let measurement = Encoder { picture, ..card([Pal, NtscM][index % 2]) }.measured();
        let skipped = ["white_level", "bar_red_phase", "differential_gain", "response_1mhz", "blanking_edge"];
        assert!(measurement.passed() && skipped.iter().all(|name| measurement.skips(name)), "{index}: {measurement}");
        assert!(index > 0 || measurement.skips("front_porch"));
    }
}

#[test]
fn every_output_is_judged_under_its_own_names() {
    use Signal::*;
    let encoder = Encoder { signals: vec![R, G, B, Cvbs, Y, C, Luma, Pb, Pr], ..card(NtscM) };
    let run = |edit: fn(&mut Vec<Vec<f32>>)| measure(&mut encoder.edited(edit), &MeasureOptions::default()).unwrap();
    fn scale(samples: &mut [f32], gain: f32) {
        samples.iter_mut().for_each(|sample| *sample *= gain);
    }
    let broken = run(|channels| {
        scale(&mut channels[5], 0.95);
        channels.swap(0, 2);
        channels[6].fill(0.0);
    });
    assert_eq!(broken.outputs, ["cvbs", "yc", "rgb"]);
    let failed = broken.failed();
    assert!(
        failed.is_superset(&names("yc_burst_pp yc_bar_*_chroma_pp rgb_bar_red_phase outputs_without_sync")),
        "{broken}"
    );
    assert!(failed.iter().all(|name| names::bare(name) != name || name == "outputs_without_sync"), "{broken}");
    assert!(run(|channels| scale(&mut channels[2], 0.96)).failed().contains("rgb_residual_chroma"));
}

#[test]
fn components_pass_with_sync_on_green_or_luma() {
    use Signal::*;
    for (standard, signals) in [(NtscM, [Luma, Pb, Pr]), (Pal, [R, G, B]), (NtscJ, [R, G, B])] {
        let measurement = Encoder { signals: signals.to_vec(), sync_on_green: true, ..card(standard) }.measured();
        assert!(measurement.passed(), "{measurement}");
        assert_eq!(["sync_level", "bar_blue_phase"].map(|name| measurement.figure(name).status()), ["ok"; 2]);
    }
}

#[test]
fn a_dac_s_loss_is_applied_to_codes_that_allow_for_it() {
    let x = PI * 4.433_618_75 / 20.0;
    let boost = x / x.sin();
    let encoder = Encoder { rate_hz: 20e6, chroma_gain: boost, burst_pp: 0.3 * boost, ..card(Pal) };
    assert_eq!(encoder.measured().failed(), names("bar_*_chroma_pp"));
    let layout = crate::capture::Layout { sinc_compensated: true, ..encoder.render().layout().clone() };
    let measurement = measure(&mut Memory::new(layout, encoder.samples()), &MeasureOptions::default()).unwrap();
    assert!(measurement.passed() && (measurement.figure("burst_pp").value - 300.0).abs() < 0.5, "{measurement}");
}

#[test]
fn a_datasheet_s_limits_replace_the_usual_ones() {
    let mut signal = Encoder { luma_mhz: Some(3.5), ..card(Pal) }.render();
    let limits = [("response_4_2mhz", Limit::around(-4.3, 0.2)), ("chroma_edge", Limit::at_most(200.0))];
    let mut options =
        MeasureOptions { limits: limits.map(|(name, limit)| (name.to_owned(), limit)).into(), ..Default::default() };
    assert_eq!(measure(&mut signal, &options).unwrap().failed(), names("chroma_edge"));
    options.limits.insert("sync_widht".to_owned(), Limit::NONE);
    insta::assert_snapshot!(measure(&mut signal, &options).unwrap_err());
}

#[test]
fn a_waiver_holds_only_if_the_value_matches_its_prediction() {
    let signals = vec![Signal::Cvbs, Signal::Y, Signal::C];
    let measured = Encoder { sync_width: 5.0, signals, picture: Picture::bars(0.75), ..card(NtscM) }.measured();
    let waiver = |figure: &str, predicted| Waiver {
        figure: figure.into(),
        cause: "HSYNC_WIDTH".into(),
        predicted,
        tolerance: 0.02,
        unverified: false,
    };
    let waived = |waivers: &[Waiver]| {
        let mut measurement = measured.clone();
        measurement.waive(waivers, &Place::Nowhere).map(|()| measurement)
    };
    let failed = |waivers: &[Waiver]| waived(waivers).unwrap().failed();
    assert_eq!(failed(&[waiver("sync_width", 5.02)]), names(""));
    assert_eq!(failed(&[waiver("sync_width", 4.9)]), names("sync_width yc_sync_width"));
    assert_eq!(failed(&[waiver("yc_sync_width", 5.0)]), names("sync_width"));
    assert_eq!(failed(&[waiver("sync_width", 5.0), waiver("burst_start", 5.8)]), names("burst_start"));

    let some = [("sync_width", 5.0), ("burst_start", 5.3), ("response_1mhz", -2.0), ("pal_switch", 1.0)];
    let measurement = waived(&some.map(|(figure, predicted)| waiver(figure, predicted))).unwrap();
    insta::assert_snapshot!("table", measurement);
    let json = serde_json::json!(measurement);
    let parts = format!("{}\n{}\n{}", json["figures"][6], json["skipped"][0], json["idle_waivers"]);
    insta::assert_snapshot!("json", parts);

    let chosen = Waiver { unverified: true, ..waiver("sync_width", 5.0 + 1e-3 / 3.0) };
    let measurement = waived(std::slice::from_ref(&chosen)).unwrap();
    assert_eq!((measurement.passed(), measurement.unverified()), (true, vec!["sync_width", "yc_sync_width"]));
    assert_eq!(measurement.figure("sync_width").remark(), "predicted 5.00 within 0.02: HSYNC_WIDTH");
    assert_eq!(failed(&[Waiver { predicted: 4.9, ..chosen.clone() }]), names("sync_width yc_sync_width"));
    assert_eq!(chosen.rounded().predicted, 5.0);

    let bad = [
        vec![waiver("burst_amplitude", 0.0)],
        vec![waiver("fsc", f64::NAN)],
        vec![Waiver { cause: " ".into(), ..waiver("fsc", 0.0) }],
        vec![waiver("fsc", 0.0), waiver("fsc", 1.0)],
    ];
    insta::assert_snapshot!("bad_waivers", bad.map(|waivers| waived(&waivers).unwrap_err().to_string()).join("\n"));
}

#[test]
fn judging_by_any_other_standard_fails() {
    for made in [Pal, P480] {
        let mut signal = Encoder { fields: 1.2, rate_hz: 20e6, ..card(made) }.render();
        for &standard in Standard::value_variants().iter().filter(|&&standard| standard != made) {
            let measurement =
                measure(&mut signal, &MeasureOptions { standard: Some(standard), ..Default::default() }).unwrap();
            assert!(!measurement.passed() && measurement.detected == made, "{measurement}");
        }
    }
}

#[test]
fn a_capture_passes_wherever_in_a_field_sync_it_starts_and_ends() {
    let mut random = rand_pcg::Pcg32::seed_from_u64(1);
    for standard in [NtscM, Pal, P576] {
        for _ in 0..6 {
            let (skipped_lines, fields) = (random.random_range(0.0..10.0), random.random_range(1.0..1.03));
            let encoder = Encoder { skipped_lines, fields, ..Encoder::new(standard) };
            let measurement = measure(&mut encoder.render(), &MeasureOptions::default()).unwrap();
            assert!(measurement.passed() && measurement.scan == encoder.scan, "{skipped_lines} {fields} {measurement}");
        }
    }
}

#[test]
fn a_mangled_capture_is_refused_or_fails() {
    let mut random = rand_pcg::Pcg32::seed_from_u64(2);
    for round in 0..24 {
        let encoder = Encoder { rate_hz: 13.5e6, fields: 2.5, ..card([NtscM, Pal, P480][round % 3]) };
        let mut signal = encoder.edited(|channels| {
            for _ in 0..3 {
                let start = random.random_range(20_000..channels[0].len() - 150_000);
                let place = start..start + random.random_range(3_000..60_000);
                for samples in channels.iter_mut() {
                    match round / 3 % 4 {
                        0 => drop(samples.drain(place.clone())),
                        1 => samples[place.clone()].fill([-0.3, 3e38][round / 12]),
                        2 => samples[place.clone()].fill_with(|| random.random_range(-1.0..1.0)),
                        _ => samples[place.clone()].reverse(),
                    }
                }
            }
        });
        if let Ok(measurement) = measure(&mut signal, &MeasureOptions::default()) {
            assert!(!measurement.passed(), "{round}: {measurement}");
        }
    }
}

#[test]
fn the_manual_names_every_figure() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/measure.md")).unwrap();
    for (name, ..) in names::catalogue() {
        let name = names::BARS.iter().fold(name, |name, bar| name.replace(&format!("bar_{bar}_"), "bar_COLOUR_"));
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn colour_edges_are_timed_against_sync() {
    let mut signal = Encoder { chroma_delay: 0.1, ..card(Pal) }.render();
    let survey = Survey::take(&mut signal, &front::Options::default(), 2).unwrap();
    let edges = Band::find(&survey).iter().find_map(|band| Some(Bars::find(&survey, band)?.edges(&survey))).unwrap();
    // BT.601: magenta starts 132 + 360 samples of 13.5 MHz after 0H.
    let due = 492.0 / 13.5;
    assert!((edges[2].luma - due).abs() < 0.003 && (edges[2].chroma - due - 0.1).abs() < 0.003, "{edges:?}");
}

#[test]
fn a_subcarrier_that_does_not_alternate_fails_only_its_frequency_and_phase() {
    let bars = Encoder { picture: Picture::bars(0.75), burst_start: 4.9, burst_cycles: 8.3, ..card(NtscM) };
    let measurement = Encoder { subcarrier_hz: 227e6 / bars.line_period, ..bars }.measured();
    let unlocked = measurement.figure("sch_drift").value == 360.0;
    assert_eq!(measurement.skips("sch_phase"), unlocked);
    let due = format!("fsc fsc_per_line sch_drift {}", if unlocked { "" } else { "sch_phase" });
    assert_eq!(measurement.failed(), names(&due), "{measurement}");
    assert!((measurement.figure("fsc_per_line").value - 227.0).abs() < 1e-4, "{measurement}");
    assert!(measurement.figure("bar_blue_phase").pass && measurement.skips("luma_chroma_delay"));
}

#[test]
fn bars_that_overscan_cuts_are_still_judged() {
    for standard in [NtscM, Pal] {
        let measurement = Encoder { picture: Picture::bars(0.75), size: [1.15, 1.0], ..card(standard) }.measured();
        assert!(measurement.passed(), "{measurement}");
        assert!(["white_level", "black_level", "bar_blue_phase"].iter().all(|name| measurement.figure(name).pass));
    }
}
