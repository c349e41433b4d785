//! A project's verdict in the forms that GitHub and GitLab show.

use maud::html;
use serde_json::{Value, json};
use tvcosim_base::guard::FileKind;
use tvcosim_base::text::{printable, xml_text};
use tvcosim_engine::hash::digest;

use super::outcome::CheckOutcome;
use super::report::Summary;

pub(super) const ANNOTATIONS: FileKind =
    FileKind { name: "a list of annotations", fits: |_, head| head.starts_with("::error title=") };
pub(super) const CODE_QUALITY: FileKind = FileKind {
    name: "a code quality report from tvcosim",
    fits: |_, head| head.trim() == "[]" || head.contains("\"check_name\": \"tvcosim "),
};

/// GitHub drops a summary above 1 MiB. These keep it below that even if every character needs an escape.
const MAX_ROWS: usize = 200;
const MAX_CELL_CHARS: usize = 200;
const MAX_FAILURES: usize = 20;
const MAX_TEXT_CHARS: usize = 3000;

fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or(text.to_owned(), |(end, _)| format!("{}...", &text[..end]))
}

fn cell(text: &str) -> String {
    shortened(&printable(text), MAX_CELL_CHARS)
}

fn explanation(check: &CheckOutcome) -> String {
    shortened(&xml_text(&check.finding.text), MAX_TEXT_CHARS)
}

/// A job's summary. The user's text stands only in blocks of HTML, in which Markdown has no meaning: a `<pre>` lasts to
/// its end tag, and the other blocks have no blank line to end them early.
pub(super) fn markdown(summary: &Summary) -> String {
    let passes = summary.checks.iter().filter(|check| check.finding.passed());
    let table = html! {
        table {
            tr { th { "Verdict" } th { "Check" } th { "Result" } }
            @for CheckOutcome { name, finding, .. } in summary.problems().chain(passes).take(MAX_ROWS) {
                tr { td { (finding.verdict()) } td { code { (cell(name)) } } td { code { (cell(&finding.headline)) } } }
            }
        }
    };
    let mut blocks = vec!["<!-- tvcosim-format 1 -->".to_owned(), format!("### tvcosim: {}", summary.headline())];
    blocks.push(table.into_string());
    for check in summary.distinct_problems().take(MAX_FAILURES) {
        blocks.push(html! { h4 { code { (cell(&check.name)) } } }.into_string());
        blocks.push(html! { pre { (explanation(check)) } }.into_string());
    }
    let notes = summary.notes.iter().take(MAX_FAILURES);
    blocks.extend(notes.map(|note| html! { p { "Note: " code { (cell(note)) } } }.into_string()));
    let is_cut = summary.checks.len() > MAX_ROWS || summary.distinct_problems().count() > MAX_FAILURES;
    blocks.extend(is_cut.then(|| "There are more checks than fit here. The JUnit report has them all.".to_owned()));
    blocks.extend(summary.advice().map(str::to_owned));
    blocks.join("\n\n") + "\n"
}

/// A GitHub workflow command for each failure, with the escapes that the runner's `ActionCommand.cs` undoes.
pub(super) fn annotations(summary: &Summary) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let annotation = |check: &CheckOutcome| {
        let at = check.location.as_ref().map(|at| format!(",file={},line={}", property(&at.file), at.line));
        let title = property(&format!("tvcosim {}", check.name));
        format!("::error title={title}{}::{}\n", at.unwrap_or_default(), data(&explanation(check)))
    };
    summary.distinct_problems().map(annotation).collect()
}

/// GitLab's form of an annotation, which needs a file and a line.
pub(super) fn code_quality(summary: &Summary) -> String {
    let issue = |check: &CheckOutcome| {
        let at = check.location.as_ref()?;
        Some(json!({
            "check_name": format!("tvcosim {}", check.name),
            "description": format!("{}: {}", check.name, check.finding.headline),
            "fingerprint": digest([&check.name, &at.file]),
            "severity": "blocker",
            "location": {"path": at.file, "lines": {"begin": at.line}},
        }))
    };
    format!("{:#}\n", Value::from_iter(summary.distinct_problems().filter_map(issue)))
}
