//! The pixel port: formats, clock edges, and every way of timing a source.

use super::probe::{BT656, LEFT, Screen, Settings, VT1621, VT1622, board, frame, grey, lit, noise, output, plain};
use crate::chips::vt162x::pins::{FALLING, XCLK};

/// Table 4, with its misprints mended: each format's words, from the highest pin that they use. `C` is Cb or Cr.
const TABLE_4: [&[&str]; 10] = [
    &["R7-3 G7-2 B7-3"],
    &["Y7-0 C7-0"],
    &["G7-0 B7-0", "R7-0"],
    &["R7-3 G7-3 B7-3"],
    &["G3-0 B7-0", "R7-0 G7-4"],
    &["G4-2 B7-3 G0-0 B2-0", "R7-3 G7-5 R2-0 G1-1"],
    &["B7-0", "G7-0", "R7-0"],
    &["G4-2 B7-3", "R7-3 G7-5"],
    &["G5-3 B7-3", "R7-3 G7-6"],
    &["C7-0", "Y7-0"],
];

fn word(layout: &str, pixel: [u8; 3], column: u32) -> u64 {
    layout.split(' ').map(str::as_bytes).fold(0, |word, bits| {
        let part = match bits[0] {
            b'R' | b'Y' => 0,
            b'G' => 1,
            b'B' => 2,
            _ => 1 + column as usize % 2,
        };
        let (low, count) = (bits[3] - b'0', bits[1] - bits[3] + 1);
        word << count | u64::from(pixel[part] >> low) & ((1 << count) - 1)
    })
}

/// Noise that a format carries whole. Five and six bits widen by repeating the top ones.
fn colours(format: usize) -> impl Fn(u32, u32) -> [u8; 3] + Copy {
    let depths = match format {
        0 | 7 => [5, 6, 5],
        3 | 8 => [5; 3],
        _ => [8; 3],
    };
    move |row, column| {
        let pixel = noise(row, column).map(u32::from);
        [0, 1, 2].map(|part| {
            (((pixel[part] >> (8 - depths[part])) * ((1 << depths[part]) + 1)) >> (2 * depths[part] - 8)) as u8
        })
    }
}

#[test]
fn every_format_has_table_4s_pins_on_either_edge_and_gives_the_same_picture() {
    for (chip, formats) in [(VT1622, 0..10), (VT1621, 4..10)] {
        for format in formats {
            let (layouts, paint) = (TABLE_4[format], colours(format));
            let usual = [("IDF", if format % 8 == 1 { 9 } else { 4 })];
            let due = Screen::of(chip, &mut plain(chip, paint).with(&usual), 60);
            let row: Vec<_> =
                (0..640).flat_map(|x| layouts.iter().map(move |layout| word(layout, paint(0, x), x))).collect();
            // Two words may take the two edges of one clock.
            let clocks = if layouts.len() == 2 { 1..=2 } else { layouts.len()..=layouts.len() };
            for (clocks, falling) in clocks.flat_map(|clocks| [(clocks, 0), (clocks, 1)]) {
                let settings = [("IDF", format as u32), ("XCM", clocks as u32 - 1), ("MCP", falling)];
                let mut rig = plain(chip, paint).with(&settings);
                let screen = Screen::of(chip, &mut rig, 60);
                let edges = rig.inputs.iter().filter(|&&word| XCLK.get(word) != 0);
                let halves =
                    edges.flat_map(|word| [word >> FALLING & 0xFFFF, word & 0xFFFF]).skip(1 - falling as usize);
                let words: Vec<_> = halves.step_by(1 + usize::from(clocks == layouts.len())).collect();
                let mut starts = (0..words.len()).step_by(layouts.len() / clocks);
                assert!(starts.any(|start| words[start..].starts_with(&row)), "{} {settings:?}", chip.name);
                let shown = |screen: &Screen| {
                    (40..=60).map(|line| (screen.luma(line), screen.chroma(line))).collect::<Vec<_>>()
                };
                assert!(
                    shown(&screen) == shown(&due) && lit(&due.pixels(60)).len() > 600,
                    "{} {settings:?}",
                    chip.name
                );
            }
        }
    }
}

#[test]
fn every_way_of_timing_the_source_gives_the_same_picture() {
    let ways: [Settings; 13] = [
        &[("HSP", 1), ("VSP", 1)],
        &[("HSYO", 1)],
        &[("VSYO", 1)],
        &[("HSYO", 1), ("VSYO", 1), ("HSP", 1), ("MCP", 0)],
        &[("HSYO", 1), ("VSYO", 1), ("XCM", 1)],
        &[("DSEN", 1)],
        &[("DES", 1)],
        // SAV does not count once the source marks its first pixel, and drivers leave any value in it.
        &[("DSEN", 1), ("SAV", 255)],
        &[("DSEN", 1), ("SAV", 0)],
        &[("DES", 1), ("SAV", 511)],
        &[("DES", 1), ("SAV", 0)],
        &[("DES", 1), ("XCM", 1)],
        &[("M_S", 1), ("D", 2), ("N", 8)],
    ];
    for chip in [VT1621, VT1622] {
        let picture = |settings| {
            let screen = frame(chip, grey(chip, |row, column| 1 + i32::from(noise(row, column)[0]) % 200), settings);
            Screen::woven().map(|line| screen.pixels(line)).filter(|row| !lit(row).is_empty()).collect::<Vec<_>>()
        };
        let due = picture(&[]);
        assert!(due.len() == 400 && (0..640).all(|x| due[399][x] == 1 + i32::from(noise(399, x as u32)[0]) % 200));
        for way in ways {
            let found = picture(way);
            assert!(
                found == due,
                "{} {way:?}: {} rows, from {:?} and not {:?}",
                chip.name,
                found.len(),
                &found[0][..6],
                &due[0][..6]
            );
        }
    }
}

#[test]
fn shifted_y_and_signed_chroma_give_the_same_picture() {
    let paint = |row, column| noise(row, column).map(|code| code.max(16));
    let ways: [(_, &[Settings]); 2] =
        [(VT1622, &[&[("YSH16", 1)], &[("CSH128", 1)]]), (VT1621, &[&[("IDF", 10)], &[("IDF", 12)], &[("IDF", 15)]])];
    for (chip, ways) in ways {
        let line = |way| Screen::of(chip, &mut plain(chip, paint).with(&[("IDF", 9)]).with(way), 60).dac(0, 60);
        assert!(ways.iter().all(|way| line(way) == line(&[])));
    }
}

#[test]
fn interlaced_input_keeps_its_fields_by_codes_and_by_sync_pins() {
    let ways: [Settings; 5] =
        [&[], &[("FSP", 1)], &[("DES", 0)], &[("DES", 0), ("FSP", 1)], &[("DES", 0), ("HSYO", 1), ("VSYO", 1)]];
    for (chip, way) in [VT1621, VT1622].into_iter().flat_map(|chip| ways.map(|way| (chip, way))) {
        let paint = |row: u32, _| [16 + [200, 100, 50, 0][row.min(3) as usize], 128, 128];
        let screen = frame(chip, board(chip, &[], paint).mode(BT656).with(&[("BLACK", 0)]), way);
        // BT.656 has the first row on line 23, and the second on line 286.
        let rows = [285, 23, 286, 24, 287].map(|line| screen.luma(line)[LEFT + 500]);
        assert_eq!(
            rows.map(|level| (8 * level + rows[1] / 2) / rows[1].max(1)),
            [0, 8, 4, 2, 0],
            "{} {way:?}",
            chip.name
        );
    }
}

#[test]
fn a_master_drives_syncs_with_the_sources_totals() {
    for (chip, high) in [(VT1621, 0), (VT1622, 1)] {
        let settings = [("HSYO", 1), ("VSYO", 1), ("HSP", high), ("VSP", high)];
        let mut rig = plain(chip, noise).with(&settings);
        Screen::of(chip, &mut rig, 540);
        for (name, period, width) in [("hsync", 840, 32), ("vsync", 840 * 525, 840 * 3)] {
            let steps = rig.inputs.iter().zip(&rig.outputs).filter(|(input, _)| XCLK.get(**input) != 0);
            let active: Vec<_> = steps.map(|(_, word)| output(chip, name).get(*word) == high.into()).collect();
            assert_eq!(active[..period].iter().filter(|&&active| active).count(), width);
            assert!(active[period..].iter().zip(&active).all(|(now, before)| now == before));
            assert_eq!(output(chip, &format!("{name}_oe")).get(rig.outputs[0]), 1);
        }
    }
}
