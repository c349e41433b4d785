//! A project's verdict in the forms that GitHub and GitLab show.

use maud::html;
use serde_json::{Value, json};
use tvcosim_base::guard::FileKind;
use tvcosim_base::text::{printable, xml_text};
use tvcosim_engine::hash::digest;

use super::outcome::CheckOutcome;
use super::report::Summary;

pub(super) const ANNOTATIONS: FileKind = FileKind {
    name: "a list of annotations",
    fits: |_, head| ["::error title=", "::warning title="].iter().any(|it| head.starts_with(it)),
};
pub(super) const CODE_QUALITY: FileKind = FileKind {
    name: "a code quality report from tvcosim",
    fits: |_, head| head.trim() == "[]" || head.contains("\"check_name\": \"tvcosim "),
};

/// GitHub drops a summary above 1 MiB. These keep it below that even if every character needs an escape.
const MAX_ROWS: usize = 150;
const MAX_CELL_CHARS: usize = 200;
const MAX_CAVEAT_LINES: usize = 80;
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
    let caveats =
        summary.checks.iter().flat_map(|check| check.finding.caveat_lines().into_iter().map(move |line| (check, line)));
    let caveats = Vec::from_iter(caveats);
    if !caveats.is_empty() {
        blocks.push("#### What the passes leave out or allow".to_owned());
        let table = html! {
            table {
                @for (check, line) in caveats.iter().take(MAX_CAVEAT_LINES) {
                    tr { td { code { (cell(&check.name)) } } td { code { (cell(line)) } } }
                }
            }
        };
        blocks.push(table.into_string());
    }
    let notes = summary.notes.iter().take(MAX_FAILURES);
    blocks.extend(notes.map(|note| html! { p { "Note: " code { (cell(note)) } } }.into_string()));
    let is_cut = summary.checks.len() > MAX_ROWS
        || caveats.len() > MAX_CAVEAT_LINES
        || summary.distinct_problems().count() > MAX_FAILURES;
    blocks.extend(is_cut.then(|| "There are more checks than fit here. The JUnit report has them all.".to_owned()));
    blocks.extend(summary.advice().map(str::to_owned));
    blocks.join("\n\n") + "\n"
}

/// A GitHub workflow command for each failure and warning, with the escapes that the runner's `ActionCommand.cs` undoes.
pub(super) fn annotations(summary: &Summary) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let annotation = |level: &str, check: &CheckOutcome, text: &str| {
        let at = check.location.as_ref().map(|at| format!(",file={},line={}", property(&at.file), at.line));
        let title = property(&format!("tvcosim {}", check.name));
        format!("::{level} title={title}{}::{}\n", at.unwrap_or_default(), data(text))
    };
    let errors = summary.distinct_problems().map(|check| annotation("error", check, &explanation(check)));
    errors.chain(summary.warnings().map(|(check, text)| annotation("warning", check, &printable(text)))).collect()
}

/// GitLab's form of an annotation, which needs a file and a line.
pub(super) fn code_quality(summary: &Summary) -> String {
    let issue = |severity: &str, check: &CheckOutcome, text: &str| {
        let at = check.location.as_ref()?;
        Some(json!({
            "check_name": format!("tvcosim {}", check.name),
            "description": format!("{}: {text}", check.name),
            "fingerprint": digest([&check.name, &at.file]),
            "severity": severity,
            "location": {"path": at.file, "lines": {"begin": at.line}},
        }))
    };
    let errors = summary.distinct_problems().filter_map(|check| issue("blocker", check, &check.finding.headline));
    let warnings = summary.warnings().filter_map(|(check, text)| issue("minor", check, text));
    format!("{:#}\n", Value::from_iter(errors.chain(warnings)))
}
