//! Awkward I²C waveforms, on model and RTL at once. After each, the next transfer must work.

use std::fmt::Write;

use tvcosim_model::internal::i2c::{Controller, Timing};
use tvcosim_model::internal::{CHIPS, Role};

use crate::for_each_chip;
use crate::support::{Sandbox, each};

/// A script that drives SCL and SDA itself: a START, the first `count` bits of `bytes` with their acknowledges, and then
/// a STOP, or a clock pulse so that a START can follow. SDA moves `skew` clocks after SCL falls.
fn waveform(chip: &str, half_ns: u32, skew: i32, bytes: [u8; 3], count: u32, stop: bool) -> String {
    let chip = CHIPS.iter().find(|known| known.name == chip).unwrap();
    // Half a bit is a time, which 100 steps stand for. Any steps beyond those are clocks.
    let timing = Timing { low: 100 + skew.max(0) as u32, high: 100, hold: skew, setup: 0, rest: 100 };
    let (mut bus, mut script) = (Controller::new(*chip, 0, timing), String::new());
    let (whole, bits) = (count as usize / 9, count % 9);
    bus.start().send(&bytes[..whole]).bits(bytes[whole % 3], bits);
    if stop { bus.condition(true) } else { bus.bit(true) }.play(&mut |level| {
        let [scl, sda] = [Role::Scl, Role::Sda].map(|role| u8::from(level.low & chip.input_mask(role) == 0));
        let (time, clocks) = (level.steps / 100 * half_ns, level.steps % 100);
        writeln!(script, "pin scl {scl}\npin sda {sda}\nwait {time}ns\nwait {clocks} clocks").unwrap();
        0
    });
    script + "pin scl free\npin sda free\n"
}

for_each_chip!(the_bus_survives_skew_aborts_and_other_addresses);
fn the_bus_survives_skew_aborts_and_other_addresses(chip: &str) {
    let sandbox = Sandbox::new();
    let tables = sandbox.json(&format!("list {chip}"));
    let address = tables["addresses"][0].as_u64().unwrap() as u8;
    // An unused register, unless the chip can show that a write arrived.
    let is_byte =
        |field: &&serde_json::Value| field["access"] == "rw" && field["width"] == 8 && each(&field["parts"]).len() == 1;
    let readable =
        each(&tables["fields"]).find(is_byte).map(|field| field["parts"][0]["address"].as_u64().unwrap() as u8);
    let register = readable.unwrap_or(0xfe);
    let check = |value: u8| {
        readable.map_or(format!("w {address} {register} 0\n"), |_| format!("r {address} {register} {value}\n"))
    };

    let mut script = String::new();
    let mut value = 0x55_u8;
    for half_ns in [5000, 1250, 1000] {
        for skew in -1..=1 {
            value = value.wrapping_add(0x35);
            script += &waveform(chip, half_ns, skew, [address << 1, register, value], 27, true);
            script += &check(value);
        }
    }
    for (count, stop) in (0..25).flat_map(|count| [(count, true), (count, false)]) {
        // The chip holds SDA during an acknowledge, so no controller can make a START or a STOP there.
        if count % 9 != 8 && count % 9 != 7 {
            script += &waveform(chip, 1000, 2, [address << 1, register, !value], count, stop);
            script += &check(value);
        }
    }
    for other in (0..7).map(|bit| address ^ 1 << bit).chain([0]) {
        script += &format!("nack {other} {register} {}\n{}", !value, check(value));
    }
    sandbox.write(
        "s.toml",
        format!("chip = '{chip}'\nframes = 1\n[[at]]\nfield = 1\nline = 1\nscript = '''\n{script}'''"),
    );
    sandbox.run("run s.toml").exits(0);
}

#[test]
fn a_wrong_read_or_acknowledge_fails_the_run_and_names_its_line() {
    let sandbox = Sandbox::new();
    let mut messages = String::new();
    for script in
        ["w 0x0d 0x09 0x87\nr 0x0d 0x00 0x00 0x53 0x14", "r 0x0c 0x06 0x10/0x30", "nack 0x0c", "pin sa 1\nw 0x0c 4 0"]
    {
        sandbox.write("s.i2c", script);
        messages += &sandbox.run("run --i2c s.i2c --model-only").exits(1).stdout;
    }
    insta::assert_snapshot!(messages);
}

#[test]
fn a_bus_above_its_rating_runs_with_a_note_for_as_long_as_the_chip_can_sample_it() {
    let sandbox = Sandbox::new();
    for chip in CHIPS {
        let run = |khz: u32| {
            let (name, mode, address) = (chip.name, (chip.modes)().remove(0).name, chip.bus.addresses[0]);
            let write = format!("script = 'w {address:#x} 0 0'");
            sandbox.write("s.toml", format!("chip = '{name}'\nmode = '{mode}'\n{write}\ni2c_khz = {khz}\nframes = 1"));
            sandbox.run("run s.toml --model-only")
        };
        assert!(!run(chip.bus.max_khz).exits(0).stdout.contains("rated"));
        // The clock may change during the set-up, and the limit with it.
        let (mut khz, mut ran) = (3400, run(3400));
        while let Some((_, limit)) = ran.stderr.trim().split_once("can sample at most ") {
            khz = limit.parse().unwrap();
            ran = run(khz);
        }
        assert!(khz > chip.bus.max_khz && khz < 3400, "{}: {khz}", chip.name);
        assert!(
            ran.exits(0).stdout.contains(&format!("the bus runs at {khz} kHz, and the real {} is rated", chip.name))
        );
    }
}

#[test]
fn a_transfer_takes_as_long_with_two_clocks_as_with_one() {
    // At 100 kHz, three bytes with their START and STOP take 29.8 bits. The VT1621's two clocks have one rate here.
    let sandbox = Sandbox::new();
    let is_done = |steps: u32| {
        sandbox.write("s.toml", format!("chip = 'vt1621'\nsteps = {steps}\nscript = 'w 0x20 0x0d 0'"));
        !sandbox.run("run s.toml --model-only").exits(0).stdout.contains("not finished")
    };
    let steps = |microseconds: f64| (microseconds * 14.318) as u32;
    assert_eq!([is_done(steps(290.0)), is_done(steps(320.0))], [false, true]);
}
