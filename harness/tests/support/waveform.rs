//! What a logic analyser would record of an I²C bus.

use std::fmt::Write;

/// SCL and SDA, a sample for each microsecond. A bit takes ten.
pub struct Waveform(pub Vec<[bool; 2]>);

impl Waveform {
    /// `words` are `S` (START), `P` (STOP), `~N` (N microseconds), `0` or `1` (a bit), and bytes in hex, which are
    /// acknowledged unless `!` follows.
    pub fn of(words: &str) -> Self {
        let mut waveform = Self(vec![[true; 2]; 5]);
        for word in words.split_whitespace() {
            match (word, word.strip_prefix('~')) {
                ("S", _) => {
                    if waveform.0.last() != Some(&[true; 2]) || waveform.0.iter().rev().nth(4) == Some(&[false, true]) {
                        waveform.bit(true);
                    }
                    waveform.hold([true, false], 5);
                }
                ("P", _) => {
                    waveform.bit(false);
                    waveform.hold([true; 2], 10);
                }
                ("0" | "1", _) => waveform.bit(word == "1"),
                (_, Some(time)) => waveform.hold(waveform.0[waveform.0.len() - 1], time.parse().unwrap()),
                _ => {
                    let byte = u8::from_str_radix(&word[..2], 16).unwrap();
                    (0..8).rev().for_each(|bit| waveform.bit(byte >> bit & 1 == 1));
                    waveform.bit(word.ends_with('!'));
                }
            }
        }
        waveform
    }

    fn hold(&mut self, levels: [bool; 2], samples: usize) {
        self.0.extend(std::iter::repeat_n(levels, samples));
    }

    fn bit(&mut self, sda: bool) {
        self.hold([false, self.0[self.0.len() - 1][1]], 2);
        self.hold([false, sda], 4);
        self.hold([true, sda], 4);
    }

    /// In the layout of sigrok's VCD, with a third channel that is no part of the bus.
    pub fn vcd(&self, [scl, sda]: [&str; 2]) -> String {
        let mut text = format!(
            "$timescale 1 us $end\n$scope module libsigrok $end\n$var wire 1 ! {scl} $end\n$var wire 1 \" {sda} $end\n\
             $var wire 1 # D7 $end\n$upscope $end\n$enddefinitions $end\n"
        );
        let mut before = [None; 3];
        for (time, [scl, sda]) in self.0.iter().enumerate() {
            let levels = [*scl, *sda, time * time / 977 % 3 == 0];
            let moved = (0..3).filter(|wire| before[*wire] != Some(levels[*wire]));
            let changes: String =
                moved.map(|wire| format!(" {}{}", u8::from(levels[wire]), &"!\"#"[wire..=wire])).collect();
            if !changes.is_empty() {
                writeln!(text, "#{time}{changes}").unwrap();
            }
            before = levels.map(Some);
        }
        text + &format!("#{}\n", self.0.len())
    }
}
