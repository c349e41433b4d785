//! The timing pins, master and slave, interlaced input and the FIFO's flags.

use super::probe::*;
use crate::chips::bt868::pins::{BLANK_OE, BLANK_OUT, ENABLES, FIELD_OUT, HSYNC_OUT, SYNC_OE, VSYNC_OUT};
use crate::description::{BoardConfig, Hertz, Modeline, Pin};

const FIFO_OVER: u8 = 8;
const FIFO_UNDER: u8 = 4;
/// Clocks in an input frame of auto-configuration 0.
const FRAME: usize = 784 * 600;

/// The start and length of each whole pulse at `level`.
fn pulses(rig: &Rig, pin: Pin, level: u64) -> Vec<(usize, usize)> {
    let moves: Vec<usize> =
        (1..rig.outputs.len()).filter(|&at| pin.get(rig.outputs[at] ^ rig.outputs[at - 1]) != 0).collect();
    moves
        .windows(2)
        .filter(|pair| pin.get(rig.outputs[pair[0]]) == level)
        .map(|pair| (pair[0], pair[1] - pair[0]))
        .collect()
}

fn master(fields: Fields) -> Rig {
    let mut rig = set_up(rig(white), "ntsc", &[fields]);
    rig.run(FRAME / 2);
    rig.forget();
    rig.run(2 * FRAME);
    rig
}

#[test]
fn master_pins_follow_their_registers() {
    let plain = master(&[]);
    let (frame, lines) = (pulses(&plain, VSYNC_OUT, 0), pulses(&plain, HSYNC_OUT, 0));
    let origin = frame[0].0;
    assert_eq!(frame, [(origin, 784), (origin + FRAME, 784)]);
    assert!(lines.iter().all(|&(start, width)| start % 784 == origin % 784 && width == 2) && lines.len() >= 1199);
    let mut lit = pulses(&plain, BLANK_OUT, 1);
    lit.retain(|pulse| (origin..origin + FRAME).contains(&pulse.0));
    assert_eq!(lit, (75..555).map(|line| (origin + 784 * line + 126, 640)).collect::<Vec<_>>());
    assert_eq!(pulses(&plain, FIELD_OUT, 1), [(origin + 2, FRAME)]);

    for (h_offset, v_offset) in [(30, 784), (-100, -784), (-1, 5)] {
        let offsets = [("HSYNOFFSET", h_offset as u32 & 1023), ("VSYNOFFSET", v_offset as u32 & 2047)];
        let shapes =
            [("HSYNWIDTH", 63), ("VSYNWIDTH", 7), ("HSYNCI", 1), ("VSYNCI", 1), ("FIELDI", 1), ("VBLANKDLY", 1)];
        let rig = master(&[&offsets[..], &shapes].concat());
        assert_eq!(pulses(&rig, VSYNC_OUT, 1)[0], (origin.wrapping_add_signed(v_offset), 7 * 784));
        assert!(pulses(&rig, HSYNC_OUT, 1).contains(&(origin.wrapping_add_signed(h_offset), 63)));
        assert_eq!(pulses(&rig, FIELD_OUT, 0), [(origin + 2, FRAME)]);
        // This frame makes a second field.
        assert_eq!(
            pulses(&rig, BLANK_OUT, 1).iter().find(|pulse| pulse.0 > origin).unwrap().0,
            origin + 784 * 76 + 126
        );
    }
}

#[test]
fn h_fract_lengthens_that_share_of_the_lines() {
    let lines = pulses(&master(&[("H_FRACT", 64)]), HSYNC_OUT, 0);
    assert_eq!(lines[200].0 - lines[0].0, 200 * 784 + 50);
    // The frame is now longer than the TV's field, which cuts its last line short.
    assert!(lines[..=200].windows(2).all(|pair| (784..=785).contains(&(pair[1].0 - pair[0].0))));
}

#[test]
fn pins_are_driven_only_as_the_mode_allows() {
    let driven = |rig: Rig| rig.outputs.last().map(|&word| [SYNC_OE.get(word), BLANK_OE.get(word)]).unwrap();
    let with = |fields| driven(rig(white).mode("ntsc").with(fields));
    assert_eq!(rig(white).outputs.last().unwrap() & ENABLES, 0);
    assert_eq!([with(&[]), with(&[("EN_OUT", 0)]), with(&[("OUT_MODE", 3)])], [[1, 1], [0, 0], [0, 0]]);
    assert_eq!([with(&[("SLAVER", 1)]), with(&[("EN_BLANKO", 0)]), with(&[("EN_DOT", 1)])], [[0, 1], [1, 0], [1, 0]]);
    assert_eq!(driven(fitted(white, &[("slave", 1)], BoardConfig::default()).mode("ntsc")), [0, 1]);
}

#[test]
fn every_way_of_timing_gives_the_same_signal_and_no_fifo_flag() {
    let signal = |config, fields: Fields| {
        let mut rig = set_up(fitted(noise, &[], config), "ntsc", &[fields]);
        rig.capture(527);
        let codes: Vec<u16> = rig.outputs[3 * 1792..].iter().map(|&word| DAC_A.get(word) as u16).collect();
        assert_eq!(status(&mut rig, 2) & (FIFO_OVER | FIFO_UNDER), 0, "{fields:?}");
        codes
    };
    let reference = signal(BoardConfig::default(), &[]);
    let ways: [Fields; 7] = [
        &[("EN_BLANKO", 0)],
        &[("EN_BLANKO", 0), ("HSYNOFFSET", 300), ("VSYNOFFSET", 2047 - 500), ("HSYNCI", 1), ("VSYNCI", 1)],
        &[("HSYNOFFSET", 1023 - 40), ("VSYNOFFSET", 700)],
        &[("EN_DOT", 1)],
        &[("SLAVER", 1)],
        &[("SLAVER", 1), ("EN_DOT", 1)],
        &[("SLAVER", 1), ("EN_BLANKO", 0), ("HSYNCI", 1), ("VSYNCI", 1)],
    ];
    for fields in ways {
        assert!(signal(BoardConfig::default(), fields) == reference, "{fields:?}");
    }
    // A slave with BLANK* as an input goes by the pins alone.
    let modeline =
        Modeline { clock: Hertz::new(28_195_793, 1), horizontal: [640, 650, 700, 784], vertical: [480, 525, 530, 600] };
    let wrong = [("SLAVER", 1), ("EN_BLANKO", 0), ("H_CLKI", 976), ("V_LINESI", 9), ("H_BLANKI", 0), ("V_BLANKI", 3)];
    assert!(signal(BoardConfig { modeline: Some(modeline), ..BoardConfig::default() }, &wrong) == reference);
}

#[test]
fn fifo_flags_tell_of_a_wrong_raster_until_they_are_read() {
    for (h_clki, flag) in [(770, FIFO_OVER), (790, FIFO_UNDER)] {
        let mut rig = glimpse("ntsc", &[&[("H_CLKI", h_clki), ("V_ACTIVEO", 30)]], white, 80);
        assert_eq!(status(&mut rig, 1) & 0x18, 0);
        assert_eq!([status(&mut rig, 2), status(&mut rig, 2)].map(|byte| byte & (FIFO_OVER | FIFO_UNDER)), [flag, 0]);
    }
}

#[test]
fn ccir601_keeps_each_row_of_each_picture_on_its_bt656_line() {
    let stamp: Paint = |picture, row, column| [[row % 16, row / 16, picture as usize][column / 240] as u8 * 7; 3];
    for (mode, lines, rows, second) in [("ntsc-ccir601", 525, 480, 286), ("pal-ccir601", 625, 576, 336)] {
        let mut rig = captured(mode, &[&[("SETUP", 0), ("MY", 149)]], stamp, 2 * lines + 1);
        let blank = line(&rig, DAC_B, 15).0[800];
        for (picture, row) in (0..2).flat_map(|picture| (0..rows).map(move |row| (picture, row))) {
            let luma = line(&rig, DAC_B, picture * lines + row / 2 + if row % 2 == 0 { 23 } else { second });
            // Seven steps of RGB make 14 codes. PAL's last line ends halfway.
            let seen = [500, 780, 1400].map(|clock| ((luma.0[clock] - blank) / 14.0).round() as usize);
            assert_eq!(seen, [row % 16, row / 16, if row == 575 { 0 } else { picture }], "{mode}");
        }
        assert_eq!(status(&mut rig, 2) & (FIFO_OVER | FIFO_UNDER), 0);
    }
}

#[test]
fn non_interlaced_fields_are_alike() {
    for (mode, lines) in [("ntsc-ni", 262), ("pal-ni", 312)] {
        let rig = glimpse(mode, &[], noise, 2 * lines);
        assert!((20..lines - 4).all(|number| line(&rig, DAC_B, number) == line(&rig, DAC_B, number + lines)), "{mode}");
        assert!(line(&rig, DAC_B, 100) != line(&rig, DAC_B, 101));
    }
}

/// Datasheet 1.3.3 only recommends a timing reset.
#[test]
fn a_new_raster_needs_no_timing_reset() {
    let picture = |mut rig: Rig| {
        rig.capture(527);
        status(&mut rig, 2);
        rig.run(2 * FRAME);
        assert_eq!(status(&mut rig, 2) & (FIFO_OVER | FIFO_UNDER), 0);
        (20..520).map(|number| line(&rig, DAC_B, number)).collect::<Vec<_>>()
    };
    let still: Paint = |_, row, column| noise(0, row, column);
    let raster = [("H_CLKI", 840), ("V_LINESI", 560), ("V_SCALE", 4642), ("V_BLANKI", 70)];
    let mut late = rig(still).mode("ntsc");
    late.run(FRAME / 3);
    assert!(picture(late.with(&raster)) == picture(set_up(rig(still), "ntsc", &[&raster])));
}

/// Datasheet 1.3.28.
#[test]
fn a_master_becomes_non_interlaced_in_an_odd_field() {
    // The write comes in the first field, and then in the second. An interlaced field is half a line longer.
    for (wait, interlaced_fields) in [(FRAME / 2, 0), (3 * FRAME / 2, 2)] {
        let mut rig = set_up(rig(white), "ntsc", &[&[("V_LINESI", 700)]]);
        rig.run(2 * FRAME - 2000);
        rig.forget();
        rig.run(wait);
        rig.set("NI_OUT", 1);
        rig.run(4 * FRAME);
        let starts: Vec<_> = pulses(&rig, VSYNC_OUT, 0).into_iter().map(|(start, _)| start).collect();
        let lengths: Vec<_> = starts.windows(2).map(|pair| pair[1] - pair[0]).take(4).collect();
        let expected: Vec<_> = (0..4).map(|field| if field < interlaced_fields { FRAME } else { 262 * 1792 }).collect();
        assert_eq!(lengths, expected);
    }
}
