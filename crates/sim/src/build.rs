//! Turns RTL into a shared object, without make, which cannot cope with a space in a path.

mod counters;

use std::path::{Path, PathBuf};
use std::{fs, thread};

use tvcosim_base::error::{Error, Result};

use super::compiler::{self, Compiler, write};
use super::source::Source;
use super::tools::Tool;
use super::{cache, edges, wrapper};

const SHIM: &str = include_str!("../cpp/shim.cpp");
const TIMELINE: &str = include_str!("../cpp/timeline.h");
const RESET_PROBE: &str = include_str!("../cpp/reset_probe.h");
const RUNTIME: &str = include_str!("../cpp/runtime.cpp");
const COVERAGE_RUNTIME: &str = "#include \"verilated_cov.cpp\"\n";
const DPI_RUNTIME: &str = "#include \"verilated_dpi.cpp\"\n";
/// A user's `-Werror-` is not meant for our wrapper.
const WRAPPER_WAIVER: &str = "`verilator_config\nlint_off -file \"wrapper.sv\"\n";
/// How every Verilator's `Vtop.cpp` runs the initial blocks.
const INITIAL_BLOCKS: &str = "Vtop___024root___eval_initial(&(vlSymsp->TOP));";

/// `--x-initial fast` would zero all state and so hide a missing reset.
const VERILATOR_FLAGS: &str = "--cc --prefix Vtop --Mdir . -O3 --x-initial unique --x-assign unique --assert \
    -DTV_ASSERTIONS --no-timing --output-split 0 -Wno-fatal -Wno-lint -Wno-style";

/// What a build is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildProfile {
    /// A user's RTL gets this even when nothing is traced: a second build would power up differently from the same
    /// seed, and so might not repeat a failure.
    Traced,
    /// Runs about a tenth faster, as Verilator need not keep every signal.
    Untraced,
    /// Builds in a third of the time, and cannot trace.
    Quick,
    /// Counts lines and toggles, and cannot trace.
    Coverage,
}

impl BuildProfile {
    /// The flags that it adds for Verilator, and for the compiler.
    fn flags(self) -> (&'static str, &'static str) {
        match self {
            Self::Traced => ("--trace", "-O2 -DVM_TRACE=1 -DVM_TRACE_VCD=1"),
            Self::Untraced => ("", "-O2"),
            Self::Quick => ("", "-O1"),
            // When Verilator 5.006 splits a block, it moves a function's counters to before its arguments are set.
            Self::Coverage => ("--coverage-line --coverage-toggle --coverage-user -fno-split", "-O1 -DVM_COVERAGE"),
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
        let files = [
            ("wrapper.sv", wrapper),
            ("wrapper.vlt", WRAPPER_WAIVER),
            ("shim.cpp", SHIM),
            ("timeline.h", TIMELINE),
            ("reset_probe.h", RESET_PROBE),
            ("design.h", compiler::INTERFACE),
        ];
        let (verilator_flags, compiler_flags) = profile.flags();
        let ours = [verilator_flags, compiler_flags, RUNTIME].into_iter().chain(files.map(|(_, text)| text));
        let name = self.name(source.name, "so", source, ours);
        cache::get_or_make(&name, |scratch| {
            announce(self.verilator.version.trim());
            files.iter().try_for_each(|(name, text)| write(&scratch.join(name), text))?;
            let arguments = ["--top-module", wrapper::MODULE, "wrapper.vlt", "design.sv", "wrapper.sv"];
            self.verilate(scratch, source, verilator_flags.split_whitespace().chain(arguments))?;
            let read = |name| fs::read(scratch.join(name)).map(|text| String::from_utf8_lossy(&text).into_owned());
            let [root, top] = ["Vtop___024root.h", "Vtop.cpp"].map(|name| read(name).map_err(Error::writing(scratch)));
            let (root, top) = (root?, top?);
            write(&scratch.join("edges.h"), edges::header(&source.rtl, wrapper, &root, &top))?;
            write(&scratch.join("Vtop.cpp"), calling_the_shim(&top)?)?;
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

    /// Compiles three units at once: what runs on every step, the rest of the design, and Verilator's runtime.
    fn compile_and_link(&self, scratch: &Path, source: &Source, profile: BuildProfile, library: &str) -> Result<()> {
        let compiler = Compiler::new(&self.verilator, &self.compiler)?;
        let prelude = if profile == BuildProfile::Coverage { quicken_counters(scratch) } else { Ok(String::new()) };
        let (hot, cold) = prelude.and_then(|prelude| units(scratch, &prelude)).map_err(Error::writing(scratch))?;
        let flags = profile.flags().1;
        let runtimes = [
            Some(RUNTIME),
            (profile == BuildProfile::Coverage).then_some(COVERAGE_RUNTIME),
            scratch.join("Vtop__Dpi.h").exists().then_some(DPI_RUNTIME),
        ];
        let objects = thread::scope(|scope| {
            let design = scope.spawn(|| match profile {
                BuildProfile::Quick => {
                    let unit = format!("{hot}#pragma GCC optimize(\"O0\")\n#pragma clang optimize off\n{cold}");
                    compiler.compile_with_parsed_headers(scratch, &unit, flags, "hot.o")
                }
                _ => compiler.compile(scratch, &hot, flags, "hot.o"),
            });
            let rest = (profile != BuildProfile::Quick)
                .then(|| scope.spawn(|| compiler.compile(scratch, &cold, &format!("{flags} -O0"), "cold.o")));
            let runtime_flags = BuildProfile::Traced.flags().1;
            let runtimes: Vec<_> = runtimes.iter().flatten().map(|unit| compiler.cached(unit, runtime_flags)).collect();
            let join = |unit: thread::ScopedJoinHandle<Result<PathBuf>>| unit.join().expect("a compile does not panic");
            // The linker keeps the first copy of an inline function, so the unit that is not optimised comes last.
            [join(design)].into_iter().chain(runtimes).chain(rest.map(join)).collect::<Result<Vec<_>>>()
        })?;
        let mut link = self.compiler.command();
        link.args(["-shared", "-pthread", "-o"]).arg(scratch.join(library)).args(objects);
        link.args(source.dpi.compile(&compiler, scratch)?).args(compiler.libraries());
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

/// Returns what each unit has to start with.
fn quicken_counters(folder: &Path) -> std::io::Result<String> {
    for name in file_names(folder, &[".cpp", ".h"])?.iter().filter(|name| name.starts_with("Vtop")) {
        let text = counters::quickened(&String::from_utf8_lossy(&fs::read(folder.join(name))?));
        fs::write(folder.join(name), text)?;
    }
    Ok(counters::prelude())
}

/// Verilator's C++ files as two lists of includes, so that its large headers are parsed only twice.
fn units(folder: &Path, prelude: &str) -> std::io::Result<(String, String)> {
    let names = file_names(folder, &[".cpp"])?;
    let is_cold = |name: &&String| name.contains("__Slow") || name.contains("__Trace");
    let include = |name: &String| format!("#include \"{name}\"\n");
    let unit = |names: Vec<&String>| prelude.to_owned() + &names.into_iter().map(include).collect::<String>();
    let (cold, hot) = names.iter().partition(is_cold);
    Ok((unit(hot), unit(cold)))
}
