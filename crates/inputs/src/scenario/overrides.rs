//! What the command line says about a scenario.

use std::path::PathBuf;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::table::Table;
use tvcosim_signal::receiver::profile::Profile;

/// A scenario file, if there is one, and values that replace its keys. Each is the option of `tvcosim run` of that name.
#[derive(Clone, Debug, Default)]
pub struct ScenarioOverrides {
    pub scenario: Option<PathBuf>,
    pub chip: Option<String>,
    pub block: Option<String>,
    pub param: Vec<String>,
    pub mode: Option<String>,
    pub i2c: Option<PathBuf>,
    pub address: Option<String>,
    pub bus_timing: bool,
    pub bus_unchecked: bool,
    pub bus_signals: Option<String>,
    pub modeline: Option<String>,
    pub set: Vec<String>,
    pub input: Option<String>,
    pub captions: Vec<PathBuf>,
    pub teletext: Option<PathBuf>,
    pub stimulus: Option<PathBuf>,
    pub stimulus_pin: Vec<String>,
    pub stimulus_start: Option<String>,
    pub frames: Option<u32>,
    pub steps: Option<u64>,
    pub seed: Option<u64>,
    pub dut: Option<PathBuf>,
    pub measure: bool,
    /// Whether a DUT file is kept from turning measuring on.
    pub no_measure: bool,
    pub profile: Option<Profile>,
}

/// The text of `option`, which is given as `flag`, or else that of `key` in `file`; and where it stands.
pub(super) fn named(
    option: &Option<String>,
    flag: &'static str,
    file: &Table,
    key: &str,
) -> Result<Option<(String, Place)>> {
    match option {
        Some(text) => Ok(Some((text.clone(), Place::Option(flag)))),
        None => file.read(key, |entry| Ok((entry.text()?.to_owned(), entry.place()))),
    }
}
