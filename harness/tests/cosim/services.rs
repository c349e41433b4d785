//! Captions and teletext, as libzvbi reads them from the DAC codes, and the shapes of their waveforms.

use std::fs::File;
use std::process::Command;

use rand::{Rng, SeedableRng};

use crate::for_each_chip;
use crate::signal::wave::{Capture, Wave, crossing};
use crate::support::{Ran, Sandbox, each};

/// A frame from 0, a line's number, and its bytes.
type Find = (usize, usize, Vec<u8>);

/// A sandbox with the program of `slice.c` in it.
fn with_libzvbi() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("slice.c", include_str!("services/slice.c"));
    let built = Ran::of(Command::new("cc").args(["slice.c", "-o", "slice", "-lzvbi"]).current_dir(sandbox.path("")));
    assert_eq!(built.code, Some(0), "this test needs libzvbi (Debian's libzvbi-dev)\n{}", built.stderr);
    sandbox
}

/// What libzvbi finds in the lines of each field that come before the picture.
fn sliced(sandbox: &Sandbox, wave: &Wave) -> Vec<Find> {
    let fields = if wave.frame_lines == 525 { [10..22, 273..285] } else { [6..23, 318..336] };
    let (offset, width) = ((8.6 * wave.us) as usize, (27.2 * wave.us) as usize * 2);
    let lines = (0..wave.lines()).filter(|&line| fields.iter().any(|field| field.contains(&wave.number(line))));
    let places = lines.flat_map(|line| (wave.span(line, 0.0, 1.0).start + offset..).take(width));
    // As a capture card has it, with blanking at 60 and white at 200.
    sandbox.write("lines", Vec::from_iter(places.map(|index| (60.0 + 200.0 * wave.volts(index)) as u8)));
    let numbers = [wave.frame_lines, (1e6 * wave.us) as usize, offset, width];
    let numbers = numbers.into_iter().chain(fields.iter().flat_map(|field| [field.start, field.len()]));
    let mut slice = Command::new(sandbox.path("slice"));
    slice.args(numbers.map(|number| number.to_string())).stdin(File::open(sandbox.path("lines")).unwrap());
    let find = |row: &str| {
        let numbers: Vec<usize> = row.split(' ').map(|number| number.parse().unwrap()).collect();
        (numbers[0], numbers[1], numbers[2..].iter().map(|&byte| byte as u8).collect())
    };
    Ran::of(&mut slice).exits(0).stdout.lines().map(find).collect()
}

/// The standards in which a chip sends captions, and those in which it sends teletext.
fn services(chip: &str) -> [&'static [&'static str]; 2] {
    match chip {
        "vp5313" => [&["ntsc-m"], &["pal"]],
        "bt868" => [&["ntsc-m", "pal"], &[]],
        _ => [&[], &[]],
    }
}

/// A chip that lacks a service must say so, and not run without it.
fn check_refusal(sandbox: &Sandbox, chip: &str, standard: &str, option: &str, file: &str) {
    let ran = sandbox.run(&format!("run --model-only --chip {chip} --mode {standard} --{option} {file}")).exits(2);
    assert!(ran.stderr.contains(option), "{}", ran.stderr);
}

/// A service changes no line but its own.
fn check_other_lines(with: &Wave, without: &Wave, own: &[usize]) {
    for line in 0..without.lines() - 1 {
        let span = with.span(line, 0.0, if own.contains(&with.number(line)) { 9.0 } else { with.line_us() });
        assert!(with.codes[span.clone()] == without.codes[span], "{}: line {} has changed", with.name, line + 1);
    }
}

fn with_parity(code: u8) -> u8 {
    code | u8::from(code.count_ones().is_multiple_of(2)) << 7
}

/// Writes an SCC file for each field. Between them, 32 pairs hold all 128 codes.
fn write_captions(sandbox: &Sandbox, count: u8) -> [Vec<[u8; 2]>; 2] {
    [0, 1].map(|field| {
        let pairs = Vec::from_iter((0..count).map(|pair| [2 * pair + field, 127 - 2 * pair - field].map(with_parity)));
        let words: String = pairs.iter().map(|[first, second]| format!(" {first:02x}{second:02x}")).collect();
        sandbox.write(&format!("{field}.scc"), format!("Scenarist_SCC V1.0\n\n00:00:00:00\t{words}\n"));
        pairs
    })
}

/// CTA-608-E: seven cycles of run-in from 10.5 us, and a start bit, at 32 bits to a line and 50 IRE.
fn check_caption_line(wave: &Wave, line: usize) {
    let (bit, name) = (wave.line_us() / 32.0, &wave.name);
    let edge = |due: f64| crossing(due - 0.24 * bit, due + 0.24 * bit, |time| wave.at(line, time) - 25.0 / 140.0);
    let first = edge(10.5);
    assert!((first - 10.5).abs() <= 0.25, "{name}: the run-in starts at {first:.2} us");
    for bits in (1..14).map(|half| f64::from(half) / 2.0).chain([8.5]) {
        let late = edge(first + bits * bit) - first - bits * bit;
        assert!(late.abs() < 0.1, "{name}: the edge after {bits} bits is {late:.2} us late");
    }
    let [low, high] = [7.5, 9.0].map(|bits| 140.0 * wave.at(line, first + bits * bit));
    assert!((-0.5..=2.0).contains(&low) && (48.0..=52.0).contains(&high), "{name}: bits of {low:.1} and {high:.1} IRE");
}

for_each_chip!(libzvbi_reads_every_caption_byte);
fn libzvbi_reads_every_caption_byte(chip: &str) {
    let (sandbox, [standards, _]) = (with_libzvbi(), services(chip));
    for (standard, lines) in [("ntsc-m", [21, 284]), ("pal", [22, 335])] {
        if !standards.contains(&standard) {
            write_captions(&sandbox, 1);
            check_refusal(&sandbox, chip, standard, "captions", "0.scc");
            continue;
        }
        let run = format!("--chip {chip} --mode {standard}");
        let plain = Capture::of(&sandbox, &format!("{run} --model-only")).wave("cvbs");
        // The RTL sends a few pairs, and the model every code. A last frame finds the chip starved.
        for (design, count) in [("", 2), ("--model-only", 32)].into_iter().take(if standard == "pal" { 1 } else { 2 }) {
            let (pairs, frames) = (write_captions(&sandbox, count), usize::from(count) + 1);
            let options = format!("{run} {design} --captions 0.scc --captions 1.scc --frames {frames}");
            let wave = Capture::of(&sandbox, &options).wave("cvbs");
            let sent = |frame: usize, field: usize| pairs[field].get(frame).unwrap_or(&[0x80; 2]).to_vec();
            let due = (0..frames).flat_map(|frame| [0, 1].map(|field| (frame, lines[field], sent(frame, field))));
            assert_eq!(sliced(&sandbox, &wave), Vec::from_iter(due), "{options}");
            lines.iter().for_each(|line| check_caption_line(&wave, line - 1));
            check_other_lines(&wave, &plain, &lines);
        }
    }
}

fn write_teletext(sandbox: &Sandbox) -> Vec<[u8; 42]> {
    let mut packets = vec![[0; 42]; 70];
    rand_pcg::Pcg32::seed_from_u64(1).fill_bytes(packets.as_flattened_mut());
    sandbox.write("pages.t42", packets.as_flattened());
    packets
}

/// EN 300 706 and BT.653-3: 444 bits to a line, with the thirteenth at 12 us, a level of 66 %, and an open eye.
fn check_teletext_line(wave: &Wave, line: usize, packet: &[u8]) {
    let (bytes, bit, name) = ([&[0x55, 0x55, 0x27], packet].concat(), wave.line_us() / 444.0, &wave.name);
    let eye = |thirteenth: f64| {
        let (mut lowest_one, mut highest_zero) = (f64::MAX, f64::MIN);
        for index in 0..360 {
            let volts = wave.at(line, thirteenth + (index as f64 - 12.0) * bit);
            if bytes[index / 8] >> (index % 8) & 1 == 1 {
                lowest_one = lowest_one.min(volts);
            } else {
                highest_zero = highest_zero.max(volts);
            }
        }
        lowest_one - highest_zero
    };
    let starts = (1100..=1240).map(|hundredths| f64::from(hundredths) / 100.0);
    let (opening, start) = starts.map(|start| (eye(start), start)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    // The run-in is high for half of its time.
    let one = 2.0 * wave.mean(line, start - 10.0 * bit, start + 2.0 * bit);
    // The standard's 70 % is for the end of a network; this leaves that nearly all of its share.
    assert!(opening > 0.8 * one, "{name}: the eye of line {} is {opening:.3} V from {start} us", line + 1);
    assert!((0.60..=0.72).contains(&(one / 0.7)), "{name}: a one is {one:.3} V");
}

for_each_chip!(libzvbi_reads_every_teletext_packet);
fn libzvbi_reads_every_teletext_packet(chip: &str) {
    let sandbox = with_libzvbi();
    let packets = write_teletext(&sandbox);
    if services(chip)[1].is_empty() {
        return check_refusal(&sandbox, chip, "pal", "teletext", "pages.t42");
    }
    let run = format!("--chip {chip} --mode pal");
    let plain = Capture::of(&sandbox, &format!("{run} --model-only")).wave("cvbs");
    // The RTL sends on every line. Then each line is on or off by a bit of its place, which tells all of them apart.
    for (round, delay) in [1, 0, 2, 37, 128, 255].into_iter().enumerate() {
        let is_on = |place: &usize| round == 0 || (place + 1) >> (round - 1) & 1 == 1;
        let [odd, even] = [17, 18].map(|lines| (0..lines).filter(is_on).collect::<Vec<_>>());
        let lines = Vec::from_iter(odd.iter().map(|place| 6 + place).chain(even.iter().map(|place| 318 + place)));
        let [odd, even] = [odd, even].map(|places| places.iter().map(|place| 1 << place).sum::<u32>());
        let design = if round == 0 { "" } else { "--model-only" };
        let options =
            format!("{run} {design} --teletext pages.t42 --set TTXLO={odd} --set TTXLE={even} --set TTXDD={delay}");
        let wave = Capture::of(&sandbox, &options).wave("cvbs");

        let places = (0..2).flat_map(|frame| lines.iter().map(move |&line| (frame, line)));
        let due: Vec<Find> =
            places.zip(&packets).map(|((frame, line), packet)| (frame, line, packet.to_vec())).collect();
        assert_eq!(sliced(&sandbox, &wave), due, "{options}");
        due.iter().for_each(|(frame, line, packet)| check_teletext_line(&wave, 625 * frame + line - 1, packet));
        check_other_lines(&wave, &plain, &lines);
        let decoded = sandbox.json("decode codes.wav");
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        assert!(
            each(&decoded["teletext"]).map(|packet| packet["bytes"].clone()).eq(due.iter().map(|find| hex(&find.2)))
        );
    }
}

#[test]
fn a_run_lists_the_services_in_the_frames_of_its_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("hi.scc", "Scenarist_SCC V1.0\n\n00:00:00:00\tc8e9\n");
    let stdout = sandbox.run("run --model-only --captions hi.scc --picture p.png").exits(0).stdout;
    assert!(stdout.contains("line 21: 1 pairs, 1 nulls") && stdout.contains("  text    Hi\n"), "{stdout}");

    // Each frame takes 32 packets, and the first frame is not decoded.
    let packet = write_teletext(&sandbox)[32].map(|byte| format!("{byte:02x}")).concat();
    let result = sandbox.json("run --model-only --mode pal --teletext pages.t42 --frames 3 --picture p.png");
    let first = &result["received"]["teletext"][0];
    assert_eq!([&first["frame"], &first["line"]], [1, 7]);
    assert_eq!(first["bytes"], packet);
}

#[test]
fn faults_of_the_services_show_up() {
    let sandbox = with_libzvbi();
    let (pairs, packets) = (write_captions(&sandbox, 1), write_teletext(&sandbox));
    let capture = |options| Capture::of(&sandbox, &format!("--model-only --frames 1 {options}")).wave("cvbs");

    let (captions, plain) = (capture("--captions 0.scc"), capture(""));
    let check = |wave: &Wave| assert_eq!(sliced(&sandbox, wave), [(0, 21, pairs[0][0].to_vec())], "other bytes");
    captions.shows_up(check, "other bytes", |wave| wave.paint(20, 31.4, 33.3, 0.35));
    captions.shows_up(|wave| check_caption_line(wave, 20), "run-in starts", |wave| wave.delay(20, 9.0, 61.0, 10));
    captions.shows_up(|wave| check_caption_line(wave, 20), "us late", |wave| wave.delay(20, 25.0, 61.0, 6));
    captions.shows_up(|wave| check_caption_line(wave, 20), "IRE", |wave| wave.volts_per_code *= 1.06);
    captions.shows_up(|wave| check_other_lines(wave, &plain, &[21]), "line 20", |wave| wave.copy(20, 19, 9.0, 62.0));

    let (teletext, check) =
        (capture("--mode pal --teletext pages.t42"), |wave: &Wave| check_teletext_line(wave, 6, &packets[0]));
    teletext.shows_up(check, "the eye", |wave| wave.delay(6, 9.0, 62.0, 16));
    teletext.shows_up(check, "the eye", |wave| wave.delay(6, 40.0, 62.0, 2));
    teletext.shows_up(check, "a one is", |wave| wave.volts_per_code *= 1.15);
}
