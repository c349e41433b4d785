//! An encoder's clocks: `clock_mhz` and `[clocks]`.

use tvcosim_base::error::{Place, Result};
use tvcosim_base::table::Entry;
use tvcosim_base::text::{excerpt, same_name};
use tvcosim_model::internal::{Hertz, Role};

use super::pins::Pin;
use super::word::WordLayout;
use crate::lookup::identifier;

pub const MAX_CLOCK_PINS: usize = 6;
pub(super) const MAX_MHZ: f64 = 500.0;
const MIN_MHZ: f64 = 0.01;
/// The lowest rate at which the receiver takes a signal.
const MIN_DAC_MHZ: f64 = 4.0;
const MAX_DENOMINATOR: u64 = 1 << 20;
/// The bench counts a period in ticks that divide every period.
const MAX_PERIOD_TICKS: u128 = 1 << 60;

#[derive(Clone, Debug)]
pub struct Clock {
    /// Set on the steps at which it rises.
    pub pin: Pin,
    /// If there are several clocks: its level just before a step's rising edges, which makes it a square wave.
    pub level: Option<Pin>,
    pub rate: Hertz,
}

impl Clock {
    pub fn hertz(&self) -> f64 {
        1e6 * megahertz(self.rate)
    }
}

pub fn megahertz(rate: Hertz) -> f64 {
    rate.numerator as f64 / rate.denominator as f64 / 1e6
}

/// A number of MHz or an earlier clock's name, which `*N` and `/N` may follow.
fn rate(entry: &Entry, earlier: &[(String, Hertz, Place)]) -> Result<Hertz> {
    let text = entry.scalar()?;
    let wrong = || {
        let forms = "a number, a fraction such as \"315/22\", or a ratio such as \"clock*4/7\"";
        entry.place().error(format!(
            "`{}` takes {MIN_MHZ} to {MAX_MHZ} MHz, as {forms}, not `{}`",
            entry.key,
            excerpt(text)
        ))
    };
    let (above, divisor) = text.split_once('/').unwrap_or((text, "1"));
    let (base, factor) = above.split_once('*').unwrap_or((above, "1"));
    let whole = |text: &str| text.trim().parse::<u16>().ok().filter(|number| *number > 0).map(u64::from);
    let base = match base.trim().parse::<f64>() {
        Ok(number) if (0.0..1e7).contains(&number) => {
            Hertz { numerator: (number * 1e6).round() as u64, denominator: 1 }
        }
        Err(_) if base.trim().starts_with(char::is_alphabetic) && !earlier.is_empty() => {
            let unknown = || entry.place().unknown("clock", base.trim(), earlier.iter().map(|(name, ..)| name));
            earlier.iter().find(|(name, ..)| same_name(name, base)).ok_or_else(unknown)?.1
        }
        _ => return Err(wrong()),
    };
    let exact = || Some(Hertz::new(base.numerator.checked_mul(whole(factor)?)?, base.denominator * whole(divisor)?));
    let is_valid =
        |rate: &Hertz| rate.denominator <= MAX_DENOMINATOR && (MIN_MHZ..=MAX_MHZ).contains(&megahertz(*rate));
    exact().filter(is_valid).ok_or_else(wrong)
}

/// The first samples the DACs: the one that `dac_clock` names, or else the fastest.
pub(super) fn read(
    main: &Entry,
    others: &[Entry],
    dac_clock: Option<&Entry>,
    word: &mut WordLayout,
) -> Result<Vec<Clock>> {
    let mut rates = vec![("clock".to_owned(), rate(main, &[])?, main.place())];
    for entry in others {
        if rates.len() == MAX_CLOCK_PINS {
            return Err(entry.place().error(format!("a design may have {MAX_CLOCK_PINS} clocks")));
        }
        rates.push((identifier(&entry.key, &entry.place())?, rate(entry, &rates)?, entry.place()));
        if tick_rate(rates.iter().map(|(_, rate, _)| *rate)).is_none() {
            let cause = "these clocks have no exact ratio that the bench can count; give this one as \"clock*N/M\"";
            return Err(entry.place().error(cause));
        }
    }
    let fastest = (0..rates.len()).rev().max_by(|a, b| megahertz(rates[*a].1).total_cmp(&megahertz(rates[*b].1)));
    let named = dac_clock.map(|entry| position(entry, rates.iter().map(|(name, ..)| name.as_str()))).transpose()?;
    rates[..=named.or(fastest).unwrap_or(0)].rotate_right(1);
    if megahertz(rates[0].1) < MIN_DAC_MHZ {
        return Err(rates[0].2.error(format!("the clock that samples the DACs must be {MIN_DAC_MHZ} MHz or more")));
    }
    let pins =
        rates.iter().map(|(name, _, place)| word.add(name, 1, Role::Clock, place)).collect::<Result<Vec<_>>>()?;
    let clock = |(pin, (name, rate, place)): (Pin, &(String, Hertz, Place))| {
        let level = (rates.len() > 1).then(|| word.add(&format!("{name}_level"), 1, Role::Plain, place));
        Ok(Clock { pin, level: level.transpose()?, rate: *rate })
    };
    pins.into_iter().zip(&rates).map(clock).collect()
}

/// Which of the clocks with these `names` the entry means.
pub(super) fn position<'a>(entry: &Entry, names: impl Iterator<Item = &'a str> + Clone) -> Result<usize> {
    let name = entry.text()?;
    names.clone().position(|known| same_name(known, name)).ok_or_else(|| entry.place().unknown("clock", name, names))
}

/// The slowest rate of which each of `rates` is a whole fraction, as a numerator and a denominator: their least common
/// multiple. `None` if a period would be too many of its ticks.
pub fn tick_rate(rates: impl Iterator<Item = Hertz> + Clone) -> Option<(u128, u128)> {
    let mut rates = rates.map(|rate| (u128::from(rate.numerator), u128::from(rate.denominator)));
    let multiple = rates
        .clone()
        .try_fold(1, |multiple, (numerator, _)| (multiple / gcd(multiple, numerator)).checked_mul(numerator))?;
    let divisor = rates.clone().fold(0, |divisor, (_, denominator)| gcd(divisor, denominator));
    let fits = |(numerator, denominator): (u128, u128)| {
        (multiple / numerator).checked_mul(denominator / divisor).is_some_and(|period| period <= MAX_PERIOD_TICKS)
    };
    rates.all(fits).then_some((multiple, divisor))
}

/// The greatest common divisor.
pub fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
