//! Our VP5313 model with the changes of vp5313.patch, and the test that runs it in lockstep with the patched RTL.
//!
//! It follows the luma path of docs/arithmetic/vp5313.md from the interpolator to the DAC, and takes all else from our model.

use std::fs;
use std::path::Path;
use std::process::Command;

use tvcosim::{Model, Pins, RunOptions};

/// The interpolator's tap pairs in 128ths, from the centre outwards. Ours are 81, -25, 13, -7, 4, -2.
pub const TAPS: [i64; 6] = [79, -22, 10, -4, 2, -1];
/// The clocks from `sample` to the interpolator's centre.
const CENTRE: usize = 18;

pub struct Changed5313 {
    taps: [i64; 6],
    before: Registers,
}

/// What the latest edge has left. Each array has its newest value first.
#[derive(Default)]
struct Registers {
    samples: [i64; 30],
    is_odd: bool,
    picture: i64,
    /// With our taps, and with the new ones.
    filtered: [i64; 2],
    gated: [[i64; 2]; 2],
    /// What the new taps add to the scaled luma.
    change: [i64; 3],
    /// Luma and chroma, in sixteenths of a nine-bit code.
    composite: i64,
    gain: i64,
    delay: usize,
    clamps: bool,
    soft_reset: bool,
}

fn shifted<T: Copy, const N: usize>(mut values: [T; N], newest: T) -> [T; N] {
    values.rotate_right(1);
    values[0] = newest;
    values
}

impl Changed5313 {
    pub fn new(taps: [i64; 6]) -> Self {
        Self { taps, before: Registers::default() }
    }

    /// Eighths of an input step above black, midway between two samples.
    fn between(&self) -> i64 {
        let pair =
            |index: usize| self.before.samples[CENTRE - 2 * index - 1] + self.before.samples[CENTRE + 2 * index + 1];
        8 * (128 - 16) + (self.taps.iter().enumerate().map(|(index, tap)| tap * pair(index)).sum::<i64>() >> 4)
    }
}

impl Model for Changed5313 {
    fn step(&mut self, pins: &mut Pins) {
        if pins.get("reset_n") == 0 || self.before.soft_reset {
            self.before = Registers::default();
        }
        let before = &self.before;

        let code = before.composite >> 3;
        let code = if before.clamps { code.clamp(0, 1023) } else { code & 1023 } as u64;
        pins.set("cvbs1", code >> 1);
        pins.set("cvbs1_low", code & 1);

        let filtered = pins.stage("luma_filtered");
        let [ours, new] = before.gated[before.delay].map(|gated| (gated * before.gain) >> 7);
        self.before = Registers {
            samples: shifted(before.samples, pins.stage("sample")),
            is_odd: pins.stage("h") % 2 == 1,
            picture: pins.stage("picture_edge"),
            filtered: [filtered, if before.is_odd { self.between() } else { filtered }],
            gated: shifted(before.gated, before.filtered.map(|filtered| (filtered * before.picture) >> 7)),
            change: shifted(before.change, new - ours),
            composite: pins.stage("luma") + before.change[2] + pins.stage("chroma"),
            gain: match (pins.field("VFS"), pins.field("PEDEN")) {
                (1, 1) => 309,
                (1, _) => 333,
                _ => 327,
            },
            delay: pins.field("YCDELAY") as usize,
            clamps: pins.field("CVBSCLMP") == 1,
            soft_reset: pins.field("TSURST") == 1,
        };
    }
}

/// The options of a run of the changed chip, which is put together in `folder`.
pub fn changed_chip(folder: &Path) -> RunOptions {
    let here = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/changed-chip");
    let succeeds = |command: &mut Command| assert!(command.current_dir(folder).status().unwrap().success());
    succeeds(Command::new("cp").arg("-R").arg(here.join("../../rtl")).arg("."));
    succeeds(Command::new("patch").args(["-s", "-d", "rtl", "-p1", "-i"]).arg(here.join("vp5313.patch")));
    fs::copy(here.join("dut.toml"), folder.join("dut.toml")).unwrap();
    let mut options = RunOptions::default();
    options.dut = Some(folder.join("dut.toml"));
    options.out = Some(folder.join("out"));
    options.input = Some("noise".into());
    options.steps = Some(100_000);
    options
}

#[test]
fn the_patched_rtl_and_the_wrapped_model_agree() {
    let folder = tempfile::tempdir().unwrap();
    let outcome = tvcosim::run_with_model(&changed_chip(folder.path()), || Changed5313::new(TAPS)).unwrap();
    assert!(outcome.passed(), "{outcome}");
}
