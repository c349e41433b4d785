//! Model and RTL agree under nonsense: any value in any register at any time, held pins, and noise on the bus.

use std::fmt::Write;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::Value;

use crate::for_each_chip;
use crate::support::{Sandbox, each, text};

for_each_chip!(random_scenarios_agree);
/// `TVCOSIM_SEEDS=A..B` runs other seeds, and more of them.
fn random_scenarios_agree(chip: &str) {
    let sandbox = Sandbox::new();
    let tables = sandbox.json(&format!("list {chip}"));
    let seeds = std::env::var("TVCOSIM_SEEDS").unwrap_or("0..6".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    for seed in first.parse::<u64>().unwrap()..end.parse().unwrap() {
        // Outside the sandbox, so that a failure's repeat command still works afterwards.
        let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-{chip}-{seed}"));
        let path = folder.with_extension("toml");
        std::fs::write(&path, scenario(&tables, seed)).unwrap();
        let [path, folder] = [path, folder].map(|path| crate::support::quoted(&path));
        sandbox.run(&format!("run {path} --out {folder}")).exits(0);
    }
}

/// Even seeds change a field now and then, so that the chip keeps running; odd seeds are wild.
fn scenario(tables: &Value, seed: u64) -> String {
    let mut rng = Pcg64::seed_from_u64(seed);
    let list = |key: &str| each(&tables[key]).collect::<Vec<_>>();
    let (modes, registers, mut fields, mut pins) = (list("modes"), list("registers"), list("fields"), list("pins"));
    fields.retain(|field| field["access"] != "r");
    pins.retain(|pin| {
        pin["direction"] == "input" && pin["clock"] == false && !["scl", "sda"].contains(&text(&pin["name"]))
    });
    let (address, wild) = (&tables["addresses"][0], seed % 2 == 1);
    let mut script = String::new();
    let value = |rng: &mut Pcg64, of: &Value| {
        let most = (1_u64 << of["width"].as_u64().unwrap()) - 1;
        *[0, most, rng.random_range(0..=most), rng.random_range(0..=most)].choose(rng).unwrap()
    };
    for _ in 0..if wild { 250 } else { 40 } {
        let (field, pin) = (fields.choose(&mut rng).unwrap(), pins.choose(&mut rng).unwrap());
        let register = &registers.choose(&mut rng).unwrap()["address"];
        writeln!(script, "wait {} clocks", rng.random_range(0..if wild { 3_000 } else { 40_000 })).unwrap();
        match rng.random_range(0..if wild { 10 } else { 5 }) {
            0..4 => writeln!(script, "set {} {}", text(&field["name"]), value(&mut rng, field)),
            4 if fields.iter().any(|field| field["access"] == "rw") => writeln!(script, "r {address} {register} ? ?"),
            4..7 => writeln!(script, "w {address} {register} {}", rng.random::<u8>()),
            7..9 => {
                let (name, level, clocks) = (text(&pin["name"]), value(&mut rng, pin), rng.random_range(1..3_000));
                writeln!(script, "pin {name} {level}\nwait {clocks} clocks\npin {name} free\nwait 1000 clocks")
            }
            _ => write!(script, "{}", bus_noise(&mut rng)),
        }
        .unwrap();
    }
    let (chip, mode) = (&tables["name"], &modes.choose(&mut rng).unwrap()["name"]);
    format!(
        "chip = {chip}\nmode = {mode}\ninput = 'noise'\nframes = 1\nseed = {seed}\n[[at]]\nfield = 1\nline = 1\nscript = '''\n{script}'''\n"
    )
}

/// Random levels on SCL and SDA, then the nine clocks and the STOP that clear a bus.
fn bus_noise(rng: &mut Pcg64) -> String {
    let mut script = String::new();
    for _ in 0..40 {
        let (pin, level, clocks) =
            (["scl", "sda"].choose(rng).unwrap(), rng.random_range(0..2), rng.random_range(1..30));
        writeln!(script, "pin {pin} {level}\nwait {clocks} clocks").unwrap();
    }
    script += &"pin scl 0\nwait 1us\npin sda 1\nwait 1us\npin scl 1\nwait 1us\n".repeat(9);
    script + "pin scl 0\nwait 1us\npin sda 0\nwait 1us\npin scl free\nwait 1us\npin sda free\nwait 2us\n"
}
