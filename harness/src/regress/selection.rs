//! The options that `regress` and `mutate` share: which scenarios to run, and with how much effort.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const MAX_SEEDS: i64 = 100_000;
/// Leaves room for the seeds after it in one of TOML's integers.
const MAX_SEED: u64 = 1 << 62;
pub(super) const MAX_SHARDS: u32 = 10_000;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Scenarios")]
pub(crate) struct Selection {
    /// A chip; may repeat (default: all)
    #[arg(long, value_delimiter = ',')]
    pub chip: Vec<String>,
    /// Only scenarios whose names hold this text; may repeat
    #[arg(long, value_name = "TEXT")]
    pub filter: Vec<String>,
    /// No scenarios whose names hold this text; may repeat
    #[arg(long, value_name = "TEXT")]
    pub skip: Vec<String>,
    /// Only the few that catch the most mutants for their time, and your own
    #[arg(long, conflicts_with_all = ["random_only", "directed_only", "all_modes", "seed", "seeds"])]
    pub quick: bool,
    /// No directed scenarios and no sweeps
    #[arg(long, conflicts_with_all = ["directed_only", "all_modes", "scenarios"])]
    pub random_only: bool,
    /// No random scenarios and no sweeps
    #[arg(long, conflicts_with_all = ["all_modes", "seeds"])]
    pub directed_only: bool,
    /// Sweep every named mode, not one for each standard
    #[arg(long)]
    pub all_modes: bool,
    /// Your own directed scenarios, as DIR/CHIP/NAME.toml or DIR/TOP/NAME.toml, in place of ours
    #[arg(long, value_name = "DIR")]
    pub scenarios: Option<PathBuf>,
    /// The first seed
    #[arg(long, value_name = "S", default_value_t = 1, value_parser = seed)]
    pub seed: u64,
    /// How many random scenarios for each chip
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u32).range(..=MAX_SEEDS))]
    pub seeds: u32,
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Effort")]
pub(crate) struct Effort {
    /// How many run at once (default: the number of cores)
    #[arg(long, short, value_name = "J")]
    pub jobs: Option<NonZeroUsize>,
    /// Start nothing new after this long, such as 90s, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub time: Option<Duration>,
    /// How long one scenario may take
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "10m")]
    pub timeout: Duration,
    /// Do only the Kth of N equal shares, counting from 1
    #[arg(long, value_name = "K/N", value_parser = shard)]
    pub shard: Option<Shard>,
    /// Do not resume: run again what already has a result in --out
    #[arg(long)]
    pub fresh: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Shard {
    /// From 1.
    pub number: u32,
    pub of: u32,
}

impl Selection {
    pub(super) fn random_seeds(&self) -> impl Iterator<Item = u64> + use<> {
        (self.seed..).take(if self.directed_only { 0 } else { self.seeds as usize })
    }
}

impl Effort {
    pub(crate) fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        Instant::now().checked_add(self.time?)
    }

    pub(crate) fn shard(&self) -> Shard {
        self.shard.unwrap_or(Shard { number: 1, of: 1 })
    }
}

impl Shard {
    /// Its share of `items`, which are dealt out in turn.
    pub(crate) fn share<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.number as usize - 1).step_by(self.of as usize).collect()
    }
}

fn seed(text: &str) -> Result<u64, &'static str> {
    tvcosim_base::text::integer(text).filter(|seed| *seed <= MAX_SEED).ok_or("expected a whole number up to 2^62")
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let text = text.trim().to_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale = match unit {
        "" | "s" | "sec" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    };
    let seconds = scale.zip(number.trim().parse::<f64>().ok()).map(|(scale, number)| scale * number);
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a time such as 90s, 10m or 2h")
}

fn shard(text: &str) -> Result<Shard, String> {
    let parse =
        |(number, of): (&str, &str)| Some(Shard { number: number.trim().parse().ok()?, of: of.trim().parse().ok()? });
    let shard = text.split_once('/').and_then(parse);
    let valid = shard.filter(|shard| (1..=shard.of).contains(&shard.number) && shard.of <= MAX_SHARDS);
    valid.ok_or(format!("expected K/N with K from 1 to N and N up to {MAX_SHARDS}, such as 2/4"))
}
