//! What became of each mutant, as text and JSON.

use std::fmt;
use std::path::PathBuf;

use serde_json::{Value, json};
use tvcosim_base::error::Result;
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::OutputFile;
use tvcosim_base::text::printable;

use super::bench::Catch;
use super::mutant::Mutant;

pub(super) const KIND: FileKind =
    FileKind { name: "the results of `tvcosim mutate`", fits: |_, head| head.contains("\"target_percent\"") };

pub(crate) struct Report {
    pub(super) chips: Vec<ChipReport>,
    /// In per cent. There is none if the mutants were only listed.
    pub(super) target: Option<u8>,
}

pub(super) struct ChipReport {
    pub chip: String,
    /// How many mutants there are to draw from, and how many were asked for.
    pub possible: usize,
    pub wanted: usize,
    /// The name of each, and its steps.
    pub scenarios: Vec<(String, u64)>,
    /// Those of them that `--quick` keeps.
    pub quick: Vec<String>,
    pub mutants: Vec<Judged>,
}

pub(super) struct Judged {
    pub mutant: Mutant,
    pub status: MutantStatus,
}

pub(super) enum MutantStatus {
    NotRun,
    Unbuilt(String),
    Caught {
        /// One or more, in the order of the scenarios.
        catches: Vec<Catch>,
        refutes_reason: bool,
    },
    /// Equivalent, by this proof.
    Proved(String),
    /// Equivalent by this written reason, which counts as having survived.
    Argued(String),
    /// With how many scenarios it passed, the folder that holds it, and of a DUT file's sources the one that is edited.
    Survived {
        passed: usize,
        rtl: PathBuf,
        edited: Option<PathBuf>,
    },
}

impl MutantStatus {
    fn name(&self) -> &'static str {
        match self {
            Self::NotRun => "not_run",
            Self::Unbuilt(_) => "unbuilt",
            Self::Caught { .. } => "caught",
            Self::Proved(_) | Self::Argued(_) => "equivalent",
            Self::Survived { .. } => "survived",
        }
    }
}

impl ChipReport {
    /// Caught, equivalent, survived, and those that do not build.
    fn counts(&self) -> [usize; 4] {
        let count = |name| self.mutants.iter().filter(|judged| judged.status.name() == name).count();
        ["caught", "equivalent", "survived", "unbuilt"].map(count)
    }

    fn proved(&self) -> usize {
        self.mutants.iter().filter(|judged| matches!(judged.status, MutantStatus::Proved(_))).count()
    }

    /// How many were first caught in this way.
    fn caught_by(&self, by: &str) -> usize {
        let is_so = |it: &&Judged| matches!(&it.status, MutantStatus::Caught { catches, .. } if catches[0].by == by);
        self.mutants.iter().filter(is_so).count()
    }

    fn caught_by_quick(&self) -> usize {
        let is_quick = |catch: &Catch| self.quick.contains(&catch.scenario);
        let is_so =
            |it: &&Judged| matches!(&it.status, MutantStatus::Caught { catches, .. } if catches.iter().any(is_quick));
        self.mutants.iter().filter(is_so).count()
    }

    /// The share that is caught or proved, in thousandths, rounded down.
    fn permille(&self) -> Option<usize> {
        let [caught, equivalent, survived, _] = self.counts();
        (1000 * (caught + self.proved())).checked_div(caught + equivalent + survived)
    }

    fn meets(&self, target: u8) -> bool {
        self.permille().is_some_and(|permille| permille >= 10 * usize::from(target))
    }

    fn json(&self) -> Value {
        let mutant = |Judged { mutant, status }: &Judged| {
            let Mutant { id, file, line, text, becomes, .. } = mutant;
            let mut object =
                json!({"id": id, "file": file, "line": line, "text": text, "becomes": becomes, "fate": status.name()});
            match status {
                MutantStatus::NotRun => {}
                MutantStatus::Unbuilt(message) => object["message"] = json!(message),
                MutantStatus::Caught { catches, .. } => {
                    let Catch { scenario, message, by, .. } = &catches[0];
                    (object["scenario"], object["message"]) = (json!(scenario), json!(message));
                    (object["needs_comparison"], object["catches"]) = (json!(by == "comparison"), json!(catches));
                }
                MutantStatus::Proved(proof) => object["proof"] = json!(proof),
                MutantStatus::Argued(reason) => object["reason"] = json!(reason),
                MutantStatus::Survived { passed, rtl, edited } => {
                    let rtl = edited.as_ref().unwrap_or(rtl);
                    (object["passed"], object["rtl"]) = (json!(passed), json!(rtl.to_string_lossy()))
                }
            }
            object
        };
        let [caught, equivalent, survived, unbuilt] = self.counts();
        json!({
            "chip": self.chip, "possible": self.possible, "scenarios": self.scenarios.len(), "caught": caught,
            "equivalent": equivalent, "survived": survived, "unbuilt": unbuilt,
            "proved": self.proved(), "argued": equivalent - self.proved(), "caught_by_assertion": self.caught_by("assertion"),
            "score_percent": self.permille().map(|permille| permille as f64 / 10.0),
            "quick_scenarios": self.quick, "caught_by_quick": self.caught_by_quick(),
            "scenario_steps": Value::from_iter(self.scenarios.iter().cloned()),
            "mutants": self.mutants.iter().map(mutant).collect::<Vec<_>>(),
        })
    }

    fn show_mutants(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for Judged { mutant: Mutant { id, file, line, text, becomes, .. }, status } in &self.mutants {
            let remark = match status {
                MutantStatus::NotRun => String::new(),
                MutantStatus::Survived { passed, rtl, edited } => {
                    let (how, path) = edited.as_ref().map_or(("try it with --rtl", rtl), |file| ("it is in", file));
                    format!(" survived {passed} of {} scenarios; {how} {}", self.scenarios.len(), path.display())
                }
                MutantStatus::Caught { catches, refutes_reason: true } => {
                    format!(" is said to be equivalent, but {} catches it", catches[0].scenario)
                }
                _ => continue,
            };
            let heading = printable(&format!("{file}:{line}: {} mutant {id}{remark}", self.chip));
            writeln!(f, "{heading}\n  text     {}\n  becomes  {}", printable(text), printable(becomes))?;
        }
        Ok(())
    }

    fn show_counts(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [caught, equivalent, survived, unbuilt] = self.counts();
        let (counted, chip, proved) = (caught + equivalent + survived, &self.chip, self.proved());
        let (permille, argued) = (self.permille().unwrap_or(0), equivalent - proved);
        write!(f, "{chip:8} {}.{}% of {counted} mutants: {caught} caught, ", permille / 10, permille % 10)?;
        write!(f, "{proved} proved equivalent, {} survived", argued + survived)?;
        if argued > 0 {
            write!(f, " ({argued} with a written reason)")?;
        }
        if unbuilt > 0 {
            write!(f, "; {unbuilt} more did not build")?;
        }
        if counted < self.wanted {
            write!(f, "; {} were asked for", self.wanted)?;
        }
        writeln!(f)?;
        let remarks = [
            ("assertion", "first failed an assertion; for a chip, --pins-only shows whether the pins would tell"),
            ("comparison", "changed the signal but passed that scenario; a baseline or --against shows such a fault"),
        ];
        let remarks = remarks.into_iter().map(|(by, remark)| (self.caught_by(by), remark));
        remarks
            .filter(|(count, _)| *count > 0)
            .try_for_each(|(count, remark)| writeln!(f, "{:9}{count} of those caught {remark}", ""))
    }
}

impl Report {
    pub(crate) fn passed(&self) -> bool {
        self.target.is_none_or(|target| self.chips.iter().all(|chip| chip.meets(target)))
    }

    pub(crate) fn json(&self) -> Value {
        let verdict = self.target.map(|_| if self.passed() { "pass" } else { "fail" });
        let chips: Vec<_> = self.chips.iter().map(ChipReport::json).collect();
        json!({"verdict": verdict, "target_percent": self.target, "chips": chips})
    }

    pub(super) fn save(&self, file: OutputFile) -> Result<()> {
        file.finish_with(tvcosim_base::json::json_text(self.json()))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.chips.iter().try_for_each(|chip| chip.show_mutants(f))?;
        let Some(target) = self.target else { return Ok(()) };
        self.chips.iter().try_for_each(|chip| chip.show_counts(f))?;
        match self.passed() {
            true => writeln!(f, "pass: {target}% or more of each chip's mutants are caught or proved equivalent"),
            false => writeln!(f, "fail: under {target}% of a chip's mutants are caught or proved equivalent"),
        }
    }
}
