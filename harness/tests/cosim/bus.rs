//! Awkward I²C waveforms, on model and RTL at once. After each, the next transfer must work.

use std::fmt::Write;

use crate::for_each_chip;
use crate::support::{Sandbox, each};

/// A script that drives SCL and SDA itself.
struct Waveform {
    script: String,
    /// Half a bit.
    half_ns: u32,
}

impl Waveform {
    fn set(&mut self, pin: &str, level: bool, then_wait: &str) {
        writeln!(self.script, "pin {pin} {}\nwait {then_wait}", u8::from(level)).unwrap();
    }

    fn hold(&mut self, pin: &str, level: bool) {
        self.set(pin, level, &format!("{}ns", self.half_ns));
    }

    /// A clock pulse. SDA takes its level `skew` clocks after SCL falls, or before if that is negative.
    fn bit(&mut self, level: bool, skew: i32) {
        let edges = if skew < 0 { [("sda", level), ("scl", false)] } else { [("scl", false), ("sda", level)] };
        self.set(edges[0].0, edges[0].1, &format!("{} clocks", skew.abs()));
        self.hold(edges[1].0, edges[1].1);
        self.hold("scl", true);
    }

    /// A START, and the first `count` bits of `bytes` with their acknowledges.
    fn begin(&mut self, bytes: &[u8], count: usize, skew: i32) {
        self.hold("sda", false);
        let bits = bytes.iter().flat_map(|byte| (0..9).map(move |bit| bit == 8 || byte << bit & 0x80 != 0));
        bits.take(count).for_each(|level| self.bit(level, skew));
    }

    /// Leaves both lines high: by a STOP, or with a clock pulse so that a START can follow.
    fn end(&mut self, stop: bool) {
        self.bit(!stop, 2);
        self.hold("sda", true);
        self.script += "pin scl free\npin sda free\n";
    }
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

    let mut waveform = Waveform { script: String::new(), half_ns: 0 };
    let mut value = 0x55_u8;
    for half_ns in [5000, 1250, 1000] {
        waveform.half_ns = half_ns;
        for skew in -1..=1 {
            value = value.wrapping_add(0x35);
            waveform.begin(&[address << 1, register, value], 27, skew);
            waveform.end(true);
            waveform.script += &check(value);
        }
    }
    for (count, stop) in (0..25).flat_map(|count| [(count, true), (count, false)]) {
        // The chip holds SDA during an acknowledge, so no controller can make a START or a STOP there.
        if count % 9 != 8 && count % 9 != 7 {
            waveform.begin(&[address << 1, register, !value], count, 2);
            waveform.end(stop);
            waveform.script += &check(value);
        }
    }
    for other in (0..7).map(|bit| address ^ 1 << bit).chain([0]) {
        waveform.script += &format!("nack {other} {register} {}\n{}", !value, check(value));
    }
    sandbox.write(
        "s.toml",
        format!("chip = '{chip}'\nframes = 1\n[[at]]\nfield = 1\nline = 1\nscript = '''\n{}'''", waveform.script),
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
