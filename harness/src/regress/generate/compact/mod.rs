//! A chip's compact set: one scenario that does much in few cycles, for slow simulators.
//!
//! All of it is set-up, so no time goes into lock. It begins with the chip's file in this folder: keys of a scenario, an
//! empty line, and a register script in which `;` parts commands and `N *` repeats a line. That script must leave a
//! picture on the DACs and no pin of the bus held, since the sweeps of the registers and of the bus follow it.

use std::fs;

use tvcosim_base::error::{Error, Result};
use tvcosim_base::output::Scratch;
use tvcosim_engine::bench::{ChipBench, Detail, Stimulus};
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};
use tvcosim_model::internal::Chip;

use super::sweeps::{self, Ranges};
use super::{Registers, Script};

const FILES: [(&str, &str); 5] = [
    ("vp5313", include_str!("vp5313.txt")),
    ("bt868", include_str!("bt868.txt")),
    ("vt1621", include_str!("vt1621.txt")),
    ("vt1622", include_str!("vt1622.txt")),
    ("ait1168", include_str!("ait1168.txt")),
];
/// The length is a multiple of this, and at least this many steps follow the last command.
const ROUND_STEPS: u64 = 1000;
/// How long a register that cannot be read is left to show on the pins.
const SHOWN_CLOCKS: u32 = 500;

pub(crate) fn compact(chip: &'static Chip) -> Result<String> {
    let file = FILES.iter().find(|(name, _)| *name == chip.name).map_or("", |(_, file)| file);
    let (keys, lines) = file.split_once("\n\n").unwrap_or_default();
    let about = "For slow simulators: the chip's functions, every register and the bus's corners";
    let heading = format!("format = 1\nabout = {about:?}\nchip = {:?}\ninput = \"noise\"\n{keys}\n", chip.name);
    let text = |script: &Script| format!("{heading}script = '''\n{}'''\n", script.text);

    let mut script = Script::new(chip, chip.bus.addresses[0]);
    script.text = expanded(lines);
    let usual = Registers::after(&loaded(&text(&script))?)?;
    flip_registers(&mut script, &usual);
    sweeps::add_bus_corners(&mut script, &Ranges::near_limits(chip));
    script.paragraph("The registers as reset left them, and the addresses between them");
    let last = chip.registers.iter().map(|register| usize::from(register.address)).max().unwrap_or(0);
    script.read(0, if chip.bus.addressed_reads { last + 2 } else { 1 });

    let steps = script_steps(&loaded(&text(&script))?)?.next_multiple_of(ROUND_STEPS) + ROUND_STEPS;
    Ok(format!("steps = {steps}\n{}", text(&script)))
}

fn expanded(lines: &str) -> String {
    let line = |line: &str| {
        if line.starts_with('#') {
            return format!("{line}\n");
        }
        let counted = line.split_once(" * ").and_then(|(count, commands)| Some((count.parse().ok()?, commands)));
        let (count, commands) = counted.unwrap_or((1, line));
        (commands.replace("; ", "\n") + "\n").repeat(count)
    };
    lines.lines().map(line).collect()
}

/// Inverts each bit of each register once, and then puts the register back. Those that can be read go several to a transfer.
fn flip_registers(script: &mut Script, usual: &Registers) {
    let Chip { registers, bus, .. } = script.chip;
    let runs = registers.chunk_by(|one, next| one.address.wrapping_add(bus.stride) == next.address);
    for group in runs.flat_map(|run| run.chunks(if bus.addressed_reads { 4 } else { 1 })) {
        let first = group[0].address;
        let flipped = |bits: u8| -> Vec<u8> {
            [first].into_iter().chain(group.iter().map(|register| usual.at(register.address) ^ bits)).collect()
        };
        script.paragraph(group[0].name);
        for bits in [0x55, 0xaa] {
            script.write(&flipped(bits));
            match bus.addressed_reads {
                true => script.read(first, group.len()),
                false => script.wait_clocks(SHOWN_CLOCKS),
            }
        }
        script.write(&flipped(0));
    }
}

fn loaded(text: &str) -> Result<Scenario> {
    let scratch = Scratch::inside(&std::env::temp_dir())?;
    let path = scratch.path().join("compact.toml");
    fs::write(&path, text).map_err(Error::writing(&path))?;
    Scenario::load(&ScenarioOverrides { scenario: Some(path), ..ScenarioOverrides::default() })
}

/// How long the model takes to get through the scenario's commands.
fn script_steps(scenario: &Scenario) -> Result<u64> {
    let mut media = scenario.open_media()?;
    let mut bench = ChipBench::new(scenario.chip()?, scenario, &media, Detail::default());
    let mut spare = None;
    while let Some(batch) = bench.next_batch(&mut media, ROUND_STEPS as usize, spare.take())? {
        if bench.status().unsent.is_none() {
            break;
        }
        spare = Some(batch);
    }
    Ok(bench.status().step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_parted_and_repeated_unless_it_is_a_comment() {
        assert_eq!(expanded("# 2 * a; b\n2 * a; b\n\nc; d"), "# 2 * a; b\na\nb\na\nb\n\nc\nd\n");
    }
}
