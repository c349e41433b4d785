//! A board's bus, in each format, sets each chip up as the same writes in a script do.

#[path = "../support/waveform.rs"]
mod waveform;

use std::process::Command;

use tvcosim_model::{Chip, Encoder};

use self::waveform::Waveform;
use crate::for_each_chip;
use crate::support::{Ran, Sandbox, each, text};

/// The chip's address, and the writes of its first mode. The AIT1168's has none, so it gets a filter and a position.
fn set_up(chip: &str) -> (u8, Vec<Vec<u8>>) {
    let mode = Chip::find(chip).unwrap().modes().next().unwrap();
    let writes: Vec<_> = mode.writes().map(<[u8]>::to_vec).collect();
    (Encoder::new(&mode).address(), if writes.is_empty() { vec![vec![0x09, 0x10], vec![0x06, 0x88]] } else { writes })
}

fn lines(writes: &[Vec<u8>], prefix: &str, line: impl Fn(usize, String) -> String) -> String {
    let bytes = |write: &[u8]| write.iter().map(|byte| format!(" {prefix}{byte:02x}")).collect();
    writes.iter().map(|write| line(write.len(), bytes(write)) + "\n").collect()
}

fn digest(sandbox: &Sandbox, chip: &str, options: &str) -> String {
    text(&sandbox.json(&format!("run --chip {chip} --model-only --frames 1 {options}"))["digest"]).to_owned()
}

/// The fields' values, as `regs` gives them.
fn fields(sandbox: &Sandbox, chip: &str, file: &str) -> Vec<(String, u64)> {
    let json = sandbox.json(&format!("regs --chip {chip} {file}"));
    each(&json["fields"]).map(|field| (text(&field["name"]).to_owned(), field["value"].as_u64().unwrap())).collect()
}

fn sigrok(sandbox: &Sandbox, options: &str) -> String {
    let mut command = Command::new("sigrok-cli");
    Ran::of(command.arg("-i").arg(sandbox.path("bus.vcd")).args(options.split(' '))).exits(0).stdout
}

for_each_chip!(every_format_gives_the_run_that_the_script_gives);
fn every_format_gives_the_run_that_the_script_gives(chip: &str) {
    let (sandbox, (address, writes)) = (Sandbox::new(), set_up(chip));
    sandbox.write("script.i2c", lines(&writes, "0x", |_, bytes| format!("w {address:#x}{bytes}")));
    let expected = digest(&sandbox, chip, "--i2c script.i2c");
    let expected_fields = fields(&sandbox, chip, "script.i2c");

    // It begins within a byte, and an EEPROM and long gaps come between the chip's transfers.
    let traffic = lines(&writes, "", |_, bytes| format!("S {:02x}{bytes} P S a0 00 S a1 55! P ~500", address << 1));
    sandbox.write("bus.vcd", Waveform::of(&format!("1 0 1 0 P {traffic}")).vcd(["D0", "D1"]));
    let transfer =
        |length, bytes| format!("i2ctransfer -y 1 w{length}@{address:#x}{bytes}\ni2cset -y 1 0x50 0 0; sleep 1");
    for capture in [
        std::fs::read_to_string(sandbox.path("bus.vcd")).unwrap(),
        lines(&writes, "0x", transfer),
        sigrok(&sandbox, "-O vcd"),
        sigrok(&sandbox, "-P i2c:scl=D0:sda=D1"),
        sigrok(&sandbox, "-P i2c:scl=D0:sda=D1:address_format=unshifted -A i2c=addr-data --protocol-decoder-samplenum"),
    ] {
        sandbox.write("capture", &capture);
        assert_eq!(digest(&sandbox, chip, "--i2c capture"), expected, "{capture}");
    }
    for capture in ["capture", "bus.vcd"] {
        assert_eq!(fields(&sandbox, chip, capture), expected_fields);
    }
}

for_each_chip!(our_own_waves_are_a_capture);
fn our_own_waves_are_a_capture(chip: &str) {
    let (sandbox, (address, writes)) = (Sandbox::new(), set_up(chip));
    sandbox.write("script.i2c", format!("w {address} {} {}", writes[0][0], writes[0][1]));
    let expected = digest(&sandbox, chip, "--i2c script.i2c --waves bus.fst --window ..16000");
    assert_eq!(digest(&sandbox, chip, "--i2c bus.fst"), expected);
}

#[test]
fn a_dump_of_the_registers_gives_the_picture_of_the_mode() {
    for chip in ["vp5313", "vt1621", "vt1622"] {
        let (sandbox, mode) = (Sandbox::new(), Chip::find(chip).unwrap().mode("ntsc-m").unwrap());
        let mut encoder = Encoder::new(&mode);
        mode.writes().for_each(|write| encoder.transfer(write, &mut []).unwrap());
        let mut registers = [0; 256];
        encoder.transfer(&[0], &mut registers).unwrap();
        let rows: Vec<_> = registers.chunks(16).map(<[u8]>::to_vec).collect();
        let rows: String = (lines(&rows, "", |_, bytes| bytes).lines().zip(0..))
            .map(|(bytes, row)| format!("{row:x}0:{bytes}    ................\n"))
            .collect();
        sandbox.write("dump.txt", rows);
        assert_eq!(fields(&sandbox, chip, "dump.txt"), fields(&sandbox, chip, "--mode ntsc-m"));
        let picture = |options: &str| {
            sandbox.run(&format!("run --chip {chip} --model-only --frames 1 --picture p.png {options}")).exits(0);
            image::open(sandbox.path("p.png")).unwrap().into_rgb8().into_raw()
        };
        let (dumped, named) = (picture("--i2c dump.txt"), picture(&format!("--mode {}", mode.name())));
        let difference: usize = dumped.iter().zip(&named).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
        assert!(2 * difference < named.len(), "{chip}: {difference}");
    }
}

#[test]
fn an_answer_that_the_model_would_not_give_fails_the_run() {
    let (sandbox, mut messages) = (Sandbox::new(), String::new());
    for (chip, right, wrong) in [
        ("vp5313", "S 1a 08 12 P S 1a 08 S 1b 12! P", "S 1a 08 12 P S 1a 08 S 1b 13! P"),
        ("bt868", "S 89 01! P", "S 89 21! P"),
        ("vt1621", "S 40 1b S 41 02! P", "S 40 1b S 41 03! P"),
        ("vt1622", "S 42 07 01 P", "S 42 07 01! P"),
        ("ait1168", "S 88 06 80 00! P S 89! P", "S 88 06 80 00 P"),
    ] {
        let run = format!("run --chip {chip} --model-only --frames 1 --i2c bus.vcd");
        sandbox.write("bus.vcd", Waveform::of(right).vcd(["SCL", "SDA"]));
        sandbox.run(&run).exits(0);
        sandbox.write("bus.vcd", Waveform::of(wrong).vcd(["SCL", "SDA"]));
        assert!(sandbox.run(&format!("regs --chip {chip} bus.vcd")).exits(1).stdout.contains("[wrong_answer]"));
        let failure = sandbox.run(&run).exits(1).stdout;
        messages.extend(failure.lines().filter(|line| line.contains("bus.vcd:")).flat_map(|line| [line, "\n"]));
    }
    sandbox.write("bus.vcd", Waveform::of("S 89 21! P").vcd(["SCL", "SDA"]));
    digest(&sandbox, "bt869", "--i2c bus.vcd");
    digest(&sandbox, "bt868", "--i2c bus.vcd --bus-unchecked");
    insta::assert_snapshot!(messages);
}

#[test]
fn regs_lists_only_the_bytes_that_the_chip_took() {
    let sandbox = Sandbox::new();
    sandbox.write("bus.vcd", Waveform::of("S 88 06 80 70! P S 89! P").vcd(["SCL", "SDA"]));
    let json = sandbox.json("regs --chip ait1168 bus.vcd");
    assert_eq!(Vec::from_iter(each(&json["transfers"]).map(|byte| text(&byte["name"]))), ["HPOS"]);
}

#[test]
fn a_masked_write_keeps_what_the_mode_wrote() {
    let sandbox = Sandbox::new();
    // VOCR is 0x21 in this mode.
    sandbox.write("log.txt", "$ i2cset -y -m 0x06 1 0x0c 0x06 0x0a\n$ i2cget -y 1 0x0c 0x06\n0x23\n");
    assert!(fields(&sandbox, "vp5313", "--mode ntsc log.txt").contains(&("PEDEN".to_owned(), 1)));
    sandbox.run("regs --chip vp5313 --mode pal log.txt").exits(1);
}

#[test]
fn a_scenario_has_the_options_as_keys() {
    let sandbox = Sandbox::new();
    let traffic = "S 18 04 00 P S 1a 04 04 P ~3000 S 1a 01 S 1b 00! P";
    sandbox.write("bus.vcd", Waveform::of(traffic).vcd(["D0", "D1"]));
    let keys = "i2c = 'bus.vcd'\naddress = 0x1a\nbus_timing = true\nbus_unchecked = true\nbus_signals = 'D0,D1'";
    sandbox.write("s.toml", keys);
    let options = "--i2c bus.vcd --address 0x0d --bus-unchecked --bus-signals D0,D1";
    let expected = digest(&sandbox, "vp5313", &format!("{options} --bus-timing"));
    assert_eq!(digest(&sandbox, "vp5313", "s.toml"), expected);
    assert_ne!(digest(&sandbox, "vp5313", options), expected);
    assert_ne!(digest(&sandbox, "vp5313", "s.toml --address 0x0c"), expected);
}
