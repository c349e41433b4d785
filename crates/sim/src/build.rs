//! Turns RTL into a shared object, without make, which cannot cope with a space in a path.

mod counters;
mod edges;
mod power_up;
mod schedule;
mod widths;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use tvcosim_base::error::{Error, Result};

use self::schedule::Schedule;
use super::compiler::{self, Compiler, write};
use super::source::Source;
use super::tools::Tool;
use super::{cache, wrapper};

const MODEL: &str = include_str!("../cpp/model.cpp");
const RUNTIME: &str = concat!(include_str!("../cpp/shim.cpp"), include_str!("../cpp/runtime.cpp"));
const COVERAGE_RUNTIME: &str = include_str!("../cpp/coverage.cpp");
const DPI_RUNTIME: &str = "#include \"verilated_dpi.cpp\"\n";
/// A user's `-Werror-` is not meant for our wrapper.
const WRAPPER_WAIVER: &str = "`verilator_config\nlint_off -file \"wrapper.sv\"\n";
/// How every Verilator's `Vtop.cpp` runs the initial blocks.
const INITIAL_BLOCKS: &str = "Vtop___024root___eval_initial(&(vlSymsp->TOP));";
/// Declares the top module's variables, and those of all modules that Verilator has merged into it.
const ROOT_HEADER: &str = "Vtop___024root.h";

/// The code after this runs once, or only for a dump.
const UNOPTIMISED: &str = "#pragma GCC optimize(\"O0\")\n#pragma clang optimize off\n";

/// `--x-initial fast` would zero all state and so hide a missing reset.
const VERILATOR_FLAGS: &str = "--cc --prefix Vtop --Mdir . -O3 --x-initial unique --x-assign unique --assert \
    -DTV_ASSERTIONS --no-timing --output-split 0 -Wno-fatal -Wno-lint -Wno-style";

/// What a build is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildProfile {
    /// Can dump every signal. It powers up as the others do, and so repeats their failures.
    Traced,
    /// Builds in half the time and runs about a tenth faster, as Verilator need not keep every signal.
    Untraced,
    /// Builds a little sooner still, and runs a little slower.
    Quick,
    /// Counts lines and toggles, and cannot trace.
    Coverage,
}

impl BuildProfile {
    /// The flags that it adds for Verilator, and what its units of C++ start with.
    fn flags(self) -> (&'static str, &'static str) {
        match self {
            Self::Traced => ("--trace", "#define VM_TRACE 1\n#define VM_TRACE_VCD 1\n"),
            Self::Untraced => ("", "// Its clocked logic is one function.\n"),
            Self::Quick => ("", ""),
            // When Verilator 5.006 splits a block, it moves a function's counters to before its arguments are set.
            Self::Coverage => {
                ("--coverage-line --coverage-toggle --coverage-user -fno-split", "#define VM_COVERAGE 1\n")
            }
        }
    }
}

pub struct Builder {
    pub(super) verilator: Tool,
    pub(super) compiler: Tool,
}

impl Builder {
    pub fn new() -> Result<Self> {
        // Each is asked for its version, which is most of the time that a cached run takes to start.
        let compiler = thread::spawn(Tool::compiler);
        Ok(Self { verilator: Tool::verilator()?, compiler: compiler.join().expect("a tool does not panic")? })
    }

    /// The shared object of `source` inside `wrapper`. Calls `announce` if it has to be compiled.
    pub fn build(
        &self,
        source: &Source,
        wrapper: &str,
        profile: BuildProfile,
        announce: impl FnOnce(&str),
    ) -> Result<PathBuf> {
        // Verilator ignores a design's own dump in any other build.
        let dumps = profile == BuildProfile::Untraced && String::from_utf8_lossy(&source.rtl).contains("$dumpvars");
        let profile = if dumps { BuildProfile::Traced } else { profile };
        let files = [("wrapper.sv", wrapper), ("wrapper.vlt", WRAPPER_WAIVER)];
        let (verilator_flags, macros) = profile.flags();
        let ours = [verilator_flags, macros, MODEL, RUNTIME, COVERAGE_RUNTIME, wrapper, WRAPPER_WAIVER].into_iter();
        let name = self.name(source.name, "so", source, ours);
        cache::get_or_make(&name, |scratch| {
            announce(self.verilator.version.trim());
            files.iter().try_for_each(|(name, text)| write(&scratch.join(name), text))?;
            let arguments = ["--top-module", wrapper::MODULE, "wrapper.vlt", "design.sv", "wrapper.sv"];
            self.verilate(scratch, source, verilator_flags.split_whitespace().chain(arguments))?;
            self.compile_and_link(scratch, source, profile, &name)
        })
    }

    /// The C++ header that declares the ports of module `top`, whose `parameters` are each `NAME=VALUE`.
    pub(super) fn header(&self, source: &Source, top: &str, parameters: &[String]) -> Result<String> {
        let name = self.name("ports", "h", source, [top].into_iter().chain(parameters.iter().map(String::as_str)));
        let path = cache::get_or_make(&name, |scratch| {
            let parameters: Vec<_> = parameters.iter().map(|pair| format!("-G{pair}")).collect();
            let arguments = ["--top-module", top, "design.sv"].into_iter().chain(parameters.iter().map(String::as_str));
            self.verilate(scratch, source, arguments)?;
            fs::rename(scratch.join("Vtop.h"), scratch.join(&name)).map_err(Error::writing(scratch))
        })?;
        fs::read_to_string(&path).map_err(Error::reading(&path))
    }

    /// The cache's name for what these tools make from `source` and `more`.
    fn name<'a>(&self, prefix: &str, extension: &str, source: &Source, more: impl Iterator<Item = &'a str>) -> String {
        let more: Vec<_> = more.map(str::as_bytes).collect();
        let content = source.content();
        let ingredients = [&[VERILATOR_FLAGS.as_bytes(), &content], &more[..]].concat();
        compiler::cache_name([&self.verilator, &self.compiler], prefix, extension, &ingredients)
    }

    fn verilate<'a>(&self, scratch: &Path, source: &Source, arguments: impl Iterator<Item = &'a str>) -> Result<()> {
        write(&scratch.join("design.sv"), &source.rtl)?;
        let mut command = self.verilator.command();
        command.current_dir(scratch).args(VERILATOR_FLAGS.split_whitespace()).args(&source.options).args(arguments);
        self.verilator.run(&mut command, &format!("{} does not build", source.called)).map(drop)
    }

    /// Compiles the design's units and, if they are not in the cache, the runtime's, all at once.
    fn compile_and_link(&self, scratch: &Path, source: &Source, profile: BuildProfile, library: &str) -> Result<()> {
        let compiler = &Compiler::new(&self.verilator, &self.compiler)?;
        let units = units(scratch, profile)?;
        let runtimes = [
            Some(RUNTIME),
            (profile == BuildProfile::Coverage).then_some(COVERAGE_RUNTIME),
            scratch.join("Vtop__Dpi.h").exists().then_some(DPI_RUNTIME),
        ];
        let objects = thread::scope(|scope| {
            let compile = |(index, unit): (usize, String)| {
                scope.spawn(move || compiler.compile_with_parsed_headers(scratch, &unit, &format!("unit{index}.o")))
            };
            let units: Vec<_> = units.into_iter().enumerate().map(compile).collect();
            let runtimes: Vec<_> = runtimes.iter().flatten().map(|unit| compiler.cached(unit)).collect();
            let mut objects = units.into_iter().map(|unit| unit.join().expect("a compile does not panic"));
            // The linker keeps the first copy of an inline function, so the unit that is not optimised comes last.
            objects.next().into_iter().chain(runtimes).chain(objects).collect::<Result<Vec<_>>>()
        })?;
        let mut link = self.compiler.command();
        link.args(["-shared", "-pthread", "-o"]).arg(scratch.join(library)).args(objects);
        link.args(source.dpi.compile(compiler, scratch)?).args(compiler.libraries());
        self.compiler.run(&mut link, "the Verilated RTL does not link").map(drop)
    }
}

/// Verilator's `top` source, with a call that lets `shim.cpp` turn assertions off after the initial blocks.
fn calling_the_shim(top: &str) -> Result<String> {
    let call = "tvcosim_after_initial_blocks();";
    match top.contains(INITIAL_BLOCKS) {
        true => Ok(format!("void {call}\n{}", top.replace(INITIAL_BLOCKS, &format!("{INITIAL_BLOCKS} {call}")))),
        false => {
            Err(Error::tool("verilator", "tvcosim does not know how this version runs initial blocks; 5.052 works"))
        }
    }
}

fn file_names(folder: &Path, endings: &[&str]) -> std::io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| endings.iter().any(|ending| name.ends_with(ending)));
    names.sort();
    Ok(names)
}

/// Adapts Verilator's C++ in `folder`, and returns the units that compile it. What runs on every step is in the first.
fn units(folder: &Path, profile: BuildProfile) -> Result<Vec<String>> {
    let mut files = BTreeMap::new();
    for name in file_names(folder, &[".cpp", ".h"]).map_err(Error::writing(folder))? {
        let text = fs::read(folder.join(&name)).map_err(Error::writing(folder))?;
        files.insert(name, String::from_utf8_lossy(&text).into_owned());
    }
    let is_logic = |name: &str| name.ends_with(".cpp") && !name.contains("__Trace");
    let [hot_code, slow_code] = [false, true].map(|is_slow| {
        let files = files.iter().filter(|(name, _)| is_logic(name) && name.contains("__Slow") == is_slow);
        files.map(|(_, text)| text.as_str()).collect::<String>()
    });
    let inlined =
        if profile == BuildProfile::Untraced { schedule::inlined(&hot_code, &slow_code) } else { String::new() };
    let code = hot_code + &slow_code;
    let schedule = Schedule::of(&code, files.get(ROOT_HEADER).map_or("", String::as_str));
    let (wires, mut hot, mut cold) = (power_up::watched_wires(&code), String::new(), String::new());
    for (name, mut text) in files {
        if name == "Vtop.cpp" {
            text = calling_the_shim(&text)?;
        } else if name == ROOT_HEADER && profile == BuildProfile::Untraced {
            text = widths::widened(&text, &code);
        } else if is_logic(&name) && name.contains("__Slow") {
            text = power_up::by_name(&text, &wires);
        }
        write(&folder.join(&name), if profile == BuildProfile::Coverage { counters::quickened(&text) } else { text })?;
        if name.ends_with(".cpp") {
            let is_hot = is_logic(&name) && !name.contains("__Slow");
            *(if is_hot { &mut hot } else { &mut cold }) += &format!("#include \"{name}\"\n");
        }
    }
    let counters = if profile == BuildProfile::Coverage { counters::prelude() } else { String::new() };
    let prelude = [profile.flags().1, &counters, &schedule.prelude()].concat();
    let (hot, cold) = (format!("{prelude}{inlined}{hot}{MODEL}"), format!("{UNOPTIMISED}{cold}"));
    // A unit takes a tenth of a second to start, which pays only where there is much that is cold.
    Ok(match profile {
        BuildProfile::Untraced | BuildProfile::Quick => vec![hot + &cold],
        BuildProfile::Traced | BuildProfile::Coverage => vec![hot, prelude + &cold],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bookkeeping_is_left_out_unless_the_design_needs_it() {
        let is_left_out = |more: &str| {
            let rtl = format!("module top(input a, output bit b); always @(posedge a) b <= !b; {more} endmodule");
            let (source, folder) = (Source { rtl: rtl.into(), ..Source::default() }, tempfile::tempdir().unwrap());
            Builder::new().unwrap().verilate(folder.path(), &source, ["design.sv"].into_iter()).unwrap();
            let unit = units(folder.path(), BuildProfile::Untraced).unwrap().remove(0);
            ["WATCHED", "AS_A_WHOLE", "BY_REGIONS"].iter().any(|name| unit.contains(&format!("#define TVCOSIM_{name}")))
        };
        assert!(is_left_out(""));
        assert!(!is_left_out("event e; always @(posedge a) ->e; always @(e) $display(e.triggered);"));
    }
}
