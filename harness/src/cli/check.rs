//! `tvcosim check`.

use serde_json::json;
use tvcosim_base::error::Result;

use super::Answer;
use crate::check;
pub(super) use crate::check::Options as Args;

pub(super) const EXAMPLES: &str = "\
Examples:
  tvcosim check
  tvcosim check --accept
  tvcosim check encoder/testcard --json";

pub(super) fn execute(args: &Args) -> Result<Answer> {
    if args.list {
        let names = check::names(args)?;
        return Ok(Answer { passed: true, text: names.join("\n") + "\n", json: json!({ "checks": names }) });
    }
    let summary = check::check(args)?;
    Ok(Answer { passed: summary.passed(), text: summary.to_string(), json: summary.json() })
}
