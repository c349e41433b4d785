//! Has Yosys turn a design into a flat netlist of words, for the check of clock-domain crossings and for proofs.

use std::fs;
use std::time::Instant;

use tvcosim_base::error::{Error, Result};
use tvcosim_base::output::Scratch;

use super::cache;
use super::compiler::write;
use super::outline::tokens;
use super::source::Source;
use super::tools::Tool;

const READ_SCRIPT: &str = "read_verilog -sv -defer -noassert design.sv wrapper.sv
hierarchy -check -top tvcosim_top";
/// Nothing is optimised beyond constants, so every register is one of the source's, and its wire is marked. An instance
/// loses its place before flattening, which would mix that with the places of the registers inside.
const CROSSINGS_SCRIPT: &str = "proc -noopt
setattr -set tvcosim_register 1 t:$*dff* %co1:+[Q] w:* %i
setattr -unset src c:* t:$* %d t:$paramod* %u
delete t:$meminit*
flatten
opt_expr
opt_clean";
/// For a proof. Memories keep their contents, each register is named after its wire, and a table stays logic.
const PROOF_SCRIPT: &str = "proc -noopt -norom
flatten
opt_expr -keepdc
opt_clean
memory_collect
rename -wire t:$*dff* t:$*dlatch*";
/// The statements that make no hardware, and that some versions of Yosys refuse.
const FOR_SIMULATION: &str = "assert assume cover $display $write $strobe $monitor $fdisplay $fwrite $fflush $fclose $info \
    $warning $error $fatal $finish $stop $readmemh $readmemb $dumpfile $dumpvars";
/// Promises about a `case` that let synthesis do what a simulator does not: attributes, and then keywords.
const CASE_ATTRIBUTES: [&str; 2] = ["full_case", "parallel_case"];
const CASE_KEYWORDS: [&str; 3] = ["unique", "unique0", "priority"];
/// Yosys takes a name in another module for a new wire that nothing drives. This makes its warning an error.
const HIERARCHICAL_NAME: &str = r"Identifier .*\..* is implicitly declared";

pub struct Flattened {
    pub json: Vec<u8>,
    /// The netlist's file `fN` is this list's Nth.
    pub files: Vec<String>,
}

/// `source` inside `wrapper`.
pub fn flatten(source: &Source, wrapper: &str) -> Result<Flattened> {
    let input = Input::new(&source.rtl, wrapper);
    Ok(Flattened { json: input.netlist(&Tool::yosys()?, CROSSINGS_SCRIPT)?, files: input.files })
}

/// What `study` makes of that netlist, from the cache if it is there. `more` is all else that it depends on.
pub fn studied(
    source: &Source,
    wrapper: &str,
    more: &str,
    study: impl FnOnce(&Flattened) -> Result<String>,
) -> Result<String> {
    let name =
        cache::name("study", "txt", &[Tool::yosys()?.version.as_ref(), &source.rtl, wrapper.as_ref(), more.as_ref()]);
    let path = cache::get_or_make(&name, |scratch| write(&scratch.join(&name), study(&flatten(source, wrapper)?)?))?;
    fs::read_to_string(&path).map_err(Error::reading(&path))
}

/// A design as Yosys can read it.
struct Input {
    design: String,
    wrapper: String,
    files: Vec<String>,
}

impl Input {
    fn new(rtl: &[u8], wrapper: &str) -> Self {
        let (design, files) = with_numbered_files(&String::from_utf8_lossy(rtl));
        Self { design: hardware_only(&design), wrapper: wrapper.replace("  tri1 ", "  wire "), files }
    }

    /// The JSON of what `script` makes of it.
    fn netlist(&self, yosys: &Tool, script: &str) -> Result<Vec<u8>> {
        let scratch = Scratch::inside(&std::env::temp_dir())?;
        let (folder, script) = (scratch.path(), format!("{READ_SCRIPT}\n{script}\nwrite_json netlist.json\n"));
        for (name, text) in [("design.sv", &self.design), ("wrapper.sv", &self.wrapper), ("flatten.ys", &script)] {
            write(&folder.join(name), text)?;
        }
        let arguments = ["-q", "-q", "-e", HIERARCHICAL_NAME, "-s", "flatten.ys"];
        let ran = yosys.run(yosys.command().current_dir(folder).args(arguments), "");
        ran.map_err(|error| {
            Error::tool("yosys", format!("it cannot read the design: {}", last_line(&error, &self.files)))
        })?;
        fs::read(folder.join("netlist.json")).map_err(Error::reading(folder))
    }
}

/// Yosys and its model checker, for proofs that two designs are equivalent.
pub struct Solver {
    yosys: Tool,
    abc: Tool,
}

/// Whether an output of a circuit ever rises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Never,
    /// The output with this number does.
    Rises(usize),
    Unknown,
}

impl Solver {
    pub fn new() -> Result<Self> {
        let yosys = Tool::yosys()?;
        Ok(Self { abc: yosys.abc()?, yosys })
    }

    /// The JSON of preprocessed `rtl` inside `wrapper`.
    pub fn netlist(&self, rtl: &[u8], wrapper: &[u8]) -> Result<Vec<u8>> {
        Input::new(rtl, &String::from_utf8_lossy(wrapper)).netlist(&self.yosys, PROOF_SCRIPT)
    }

    /// Of a `circuit` in BLIF, by property-directed reachability.
    pub fn check(&self, circuit: &str, deadline: Instant) -> Answer {
        let run = |seconds: u64| {
            let scratch = Scratch::inside(&std::env::temp_dir()).ok()?;
            write(&scratch.path().join("miter.blif"), circuit).ok()?;
            let script = format!("read_blif miter.blif; strash; pdr -T {seconds}");
            let log =
                self.abc.run(self.abc.command().current_dir(scratch.path()).args(["-s", "-q", &script]), "").ok()?;
            let log = String::from_utf8_lossy(&log);
            let answer = |line: &str| match line.strip_prefix("Output ").filter(|_| line.contains("was asserted")) {
                Some(rest) => rest.split_whitespace().next()?.parse().ok().map(Answer::Rises),
                None => line.starts_with("Property proved").then_some(Answer::Never),
            };
            log.lines().find_map(answer)
        };
        let seconds = deadline.checked_duration_since(Instant::now()).map(|left| left.as_secs() + 1);
        seconds.and_then(run).unwrap_or(Answer::Unknown)
    }
}

/// `place`, which begins `fN:`, with the name of that file.
pub fn with_file_name(place: &str, files: &[String]) -> Option<String> {
    let (file, rest) = place.strip_prefix('f')?.split_once(':')?;
    Some(format!("{}:{rest}", files.get(file.parse::<usize>().ok()?)?))
}

fn last_line(error: &Error, files: &[String]) -> String {
    let text = error.to_string();
    let line = text.lines().last().unwrap_or_default().trim();
    with_file_name(line, files).unwrap_or_else(|| line.to_owned())
}

/// Yosys takes no space in the name of a file, and none of Verilator's configuration.
fn with_numbered_files(rtl: &str) -> (String, Vec<String>) {
    let (mut text, mut files, mut in_configuration) = (String::new(), Vec::<String>::new(), false);
    for line in rtl.lines() {
        let word = line.split_whitespace().next().unwrap_or_default();
        let place = line.strip_prefix("`line ").and_then(|rest| rest.rsplit_once('"')?.0.split_once(" \""));
        in_configuration |= word == "`verilator_config";
        if let Some((number, file)) = place {
            let index = files.iter().position(|known| known == file).unwrap_or(files.len());
            files.extend((index == files.len()).then(|| file.to_owned()));
            text += &format!("`line {number} \"f{index}\" 0");
        } else if !in_configuration && !["`begin_keywords", "`end_keywords"].contains(&word) {
            text += line;
        }
        in_configuration &= word != "`verilog";
        text.push('\n');
    }
    (text, files)
}

/// `rtl` with each statement of `FOR_SIMULATION` made empty, and with no promise about a `case`. Every line keeps its number.
fn hardware_only(rtl: &str) -> String {
    let (tokens, mut text) = (tokens(rtl.as_bytes()), rtl.as_bytes().to_vec());
    let word = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let unwanted: Vec<_> = FOR_SIMULATION.split_whitespace().collect();
    for first in (0..tokens.len()).filter(|index| unwanted.contains(&word(*index))) {
        let follows_colon = first >= 2 && word(first - 1) == ":";
        let is_labelled = follows_colon && word(first + 1) == "property";
        let statement = tokens[if is_labelled { first - 2 } else { first }..].iter();
        // The label of an immediate assertion looks like an item of a `case`, so it stays, with an assertion of nothing.
        let is_kept = follows_colon && word(first) == "assert" && word(first + 1) == "(";
        let mut kept = if is_kept { "assert(1)" } else { "" }.bytes();
        for token in statement.take_while(|token| ![";", "begin"].contains(&token.text)) {
            let start = token.text.as_ptr().addr().wrapping_sub(rtl.as_ptr().addr());
            text.iter_mut().skip(start).take(token.text.len()).for_each(|byte| *byte = kept.next().unwrap_or(b' '));
        }
    }
    for (index, token) in tokens.iter().enumerate() {
        if CASE_ATTRIBUTES.contains(&token.text) {
            text[token.place_in(rtl.as_bytes())].make_ascii_uppercase();
        } else if CASE_KEYWORDS.contains(&token.text) && ["case", "casez", "casex", "if"].contains(&word(index + 1)) {
            text[token.place_in(rtl.as_bytes())].fill(b' ');
        }
    }
    String::from_utf8_lossy(&text).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn yosys_gets_the_hardware_on_the_same_lines() {
        let rtl = "`line 1 \"my rtl/a.v\" 0\n`verilator_config\nlint_off\n`verilog\nif (a) $fatal(1,\n\"x; y\"); else b <= 1;\n\
            name: assert property (a); now : assert ($past(a)) else $error(\"no\");";
        let (text, files) = with_numbered_files(rtl);
        let lines: Vec<_> = hardware_only(&text).lines().map(|line| line.replace(' ', "")).collect();
        assert_eq!(lines, ["`line1\"f0\"0", "", "", "", "if(a)", ";elseb<=1;", ";now:assert(1);"]);
        assert_eq!(with_file_name("f0:4", &files).unwrap(), "my rtl/a.v:4");
    }
}
