//! What `regs` and `mode` say about this chip.

mod design;
mod flow;
mod picture;
mod recipes;
mod signal;

use super::board::{Options, caption_timing};
use super::clock::{self, FALLBACK, FASTEST_HZ};
use super::registers::*;
use super::settings::{OutMode, Settings};
use super::source::Timing;
use crate::description::{Advice, Amount, Review, Setup};

pub(super) const ADVICE: Advice = Advice { review, design: Some(design::design) };

fn review(setup: &Setup) -> Review {
    let settings = Settings::decode(&|address| setup.chip.register(address), setup.pins);
    let options = Options::new(&setup.config.options);
    let source = Timing::new(&settings, setup.config.modeline, options.character);
    let mut review = Review::default();
    clock(setup, &settings, options.crystal, &mut review);
    picture::describe_source(setup, &settings, &source, &mut review);
    if settings.out_mode == OutMode::Vga {
        signal::review_vga(setup, &settings, &source, &mut review);
    } else {
        signal::review(setup, &settings, &mut review);
        picture::review(setup, &settings, &source, &mut review);
        order(setup, &mut review);
    }
    switches(setup, &settings, &mut review);
    review
}

fn clock(setup: &Setup, settings: &Settings, crystal: u64, review: &mut Review) {
    let pll = format!("{:.6} MHz", Amount::from(clock::pll(settings, crystal)) / 1_000_000);
    let (source, field) = match (setup.get(&BY_PLL) != 0, setup.get(&EN_XCLK) != 0) {
        (true, _) => ("the crystal".to_owned(), BY_PLL),
        (_, true) if setup.config.modeline.is_some() => {
            (format!("CLKI, at the mode line's rate; the PLL gives {pll}"), EN_XCLK)
        }
        (_, true) if settings.input.slave => {
            (format!("CLKI, taken to give the standard's line rate; the PLL gives {pll}"), EN_XCLK)
        }
        (_, true) => ("CLKI, taken to be at the PLL's rate".to_owned(), PLL_INT),
        _ => ("the PLL".to_owned(), PLL_INT),
    };
    review.fact("clock_source", source);
    let rate = Amount::from(setup.clocks[0]);
    if setup.clocks[0] == FALLBACK {
        review.warn("clock", &[field], "the clock would be outside 10 to 120 MHz, so the bench gives 14.318 MHz");
    } else if rate > FASTEST_HZ.into() {
        let text = format!("the clock is {:.3} MHz, and the datasheet allows 40.5", rate / 1_000_000);
        review.warn("clock", &[field], text);
    }
}

/// What goes wrong through the order of the writes.
fn order(setup: &Setup, review: &mut Review) {
    let [config, control] = [CONFIG, SRESET].map(|field| address_of(&field));
    let loads = |&(address, value): &(u8, u8)| address == config || address == control && value & 0x80 != 0;
    let (before, after) = setup.writes.split_at(setup.writes.iter().rposition(loads).unwrap_or(0));
    let loaded = address_of(&H_CLKO)..address_of(&PHASE_OFF);
    let is_lost = |address: u8| {
        let last = |writes: &[(u8, u8)]| writes.iter().rev().find(|write| write.0 == address).map(|write| write.1);
        last(after).is_none() && last(before).is_some_and(|value| value != setup.chip.register(address))
    };
    let lost = REGISTERS.iter().filter(|register| loaded.contains(&register.address) && is_lost(register.address));
    let lost: Vec<_> = lost.map(|register| register.name).collect();
    if !lost.is_empty() {
        let (field, what) = if after[0].0 == config { (CONFIG, "auto-configuration") } else { (SRESET, "SRESET") };
        review.warn("overwritten", &[field], format!("{what} undoes the earlier writes to {}", lost.join(", ")));
    }
}

fn switches(setup: &Setup, settings: &Settings, review: &mut Review) {
    if !settings.en_out {
        review.warn("disabled", &[EN_OUT], "EN_OUT is 0, so the screen is black and the timing pins float");
    }
    if settings.dacs == [None; 3] {
        review.warn("disabled", &[DACOFF], "every DAC is off");
    }
    let reserved = [(CLPF, 1, "0"), (YCORING, 7, "0"), (CCORING, 7, "0"), (IN_MODE, 6, "5")];
    for (field, code, like) in reserved.into_iter().filter(|(field, code, _)| setup.get(field) == *code) {
        review.warn(
            "reserved_code",
            &[field],
            format!("{} is {code}, a reserved code, which acts as {like}", field.name),
        );
    }
    if setup.get(&ESTATUS) == 3 {
        review.warn("reserved_code", &[ESTATUS], "ESTATUS is left at 3, a reserved code, so a read gives 0");
    }
    if settings.captions != [None; 2] && settings.out_mode != OutMode::Vga {
        let (step, start) = caption_timing(settings.h_clko);
        // CTA-608-E allows the run-in a quarter of a microsecond either way.
        let off = [(CC_ADD, step, step / 200), (CCR_START, start, start / 40)];
        for (field, due, _) in off.into_iter().filter(|(field, due, slack)| setup.get(field).abs_diff(*due) > *slack) {
            let text = format!("{} is {}, and captions at this clock need {due}", field.name, setup.get(&field));
            review.warn("captions", &[field], text);
        }
    }
}
