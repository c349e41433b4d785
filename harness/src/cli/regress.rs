//! `tvcosim regress`.

use serde_json::json;
use tvcosim_base::error::Result;
use tvcosim_base::text::printable;

use super::Answer;
use crate::regress;
pub(super) use crate::regress::Options as Args;

pub(super) fn execute(args: Args) -> Result<Answer> {
    if args.list {
        let names: Vec<_> =
            args.effort.shard().share(regress::cases(&args)?).into_iter().map(|case| case.name).collect();
        let text = names.iter().map(|name| printable(name) + "\n").collect();
        return Ok(Answer { passed: true, text, json: json!({ "scenarios": names }) });
    }
    let summary = regress::regress(&args)?;
    Ok(Answer { passed: summary.passed(), text: summary.to_string(), json: summary.json() })
}
