//! Compiles C++ against Verilator's headers, with GCC or Clang.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use tvcosim_base::error::{Error, Result};

use super::cache;
use super::tools::Tool;

/// What every unit of a design starts with. It includes Verilator's headers.
const MODEL_HEADER: &str = include_str!("../cpp/model.h");
const HEADERS: [(&str, &str); 5] = [
    ("design.h", include_str!("../cpp/design.h")),
    ("model.h", MODEL_HEADER),
    ("mutants.h", include_str!("../cpp/mutants.h")),
    ("reset_probe.h", include_str!("../cpp/reset_probe.h")),
    ("timeline.h", include_str!("../cpp/timeline.h")),
];

/// Verilated code is long and straight. GCC's `-O2` and `-O3` make it longer still, and take twice the time to make a
/// slower simulation, with or without `-march=native`.
const OPTIMISATION: [&str; 2] = ["-O1", "-finline-functions"];

/// The macros select the hooks in `shim.cpp`.
const FLAGS: &str = "-std=c++17 -fPIC -fvisibility=hidden -w -pthread \
    -DVL_USER_FINISH -DVL_USER_STOP -DVL_USER_FATAL -DVL_USER_WARN -DVL_TIME_STAMP64";
/// Without this the compiler may delete a loop that never ends, and RTL that hangs would pass. GCC 9 and older lack the
/// flag, and keep such loops.
const KEEP_LOOPS: &str = "-fno-finite-loops";

pub(super) struct Compiler<'a> {
    verilator: &'a Tool,
    tool: &'a Tool,
    /// Verilator's headers.
    include: PathBuf,
    keep_loops: Option<&'static str>,
}

/// The cache's name for what these `tools` make from `ingredients`.
pub(super) fn cache_name(tools: [&Tool; 2], prefix: &str, extension: &str, ingredients: &[&[u8]]) -> String {
    let [verilator, compiler] = tools.map(|tool| tool.version.as_str());
    let common = [verilator, compiler, FLAGS, env!("CARGO_PKG_VERSION"), std::env::consts::ARCH];
    let common = common.into_iter().chain(OPTIMISATION).chain(HEADERS.map(|(_, text)| text)).map(str::as_bytes);
    cache::name(prefix, extension, &Vec::from_iter(common.chain(ingredients.iter().copied())))
}

impl<'a> Compiler<'a> {
    pub(super) fn new(verilator: &'a Tool, tool: &'a Tool) -> Result<Self> {
        let root = verilator.run(verilator.light_command().args(["--getenv", "VERILATOR_ROOT"]), "it has no root")?;
        let include = Path::new(OsStr::from_bytes(root.trim_ascii())).join("include");
        let keep_loops = tool.takes([KEEP_LOOPS, "-E", "-x", "c++", "/dev/null"]).then_some(KEEP_LOOPS);
        Ok(Self { verilator, tool, include, keep_loops })
    }

    pub(super) fn command(&self) -> Command {
        let mut command = self.tool.command();
        command.args(FLAGS.split_whitespace()).args(self.keep_loops);
        command.arg("-isystem").arg(&self.include).arg("-isystem").arg(self.include.join("vltstd"));
        command
    }

    /// For the linker. With Clang, Verilator's runtime calls libatomic, which some systems with GCC lack.
    pub(super) fn libraries(&self) -> Vec<&'static str> {
        let found = self.run(self.tool.command().arg("-print-file-name=libatomic.so"), "");
        if found.is_ok_and(|path| path.starts_with(b"/")) { vec!["-ldl", "-latomic"] } else { vec!["-ldl"] }
    }

    pub(super) fn run(&self, command: &mut Command, failure: &str) -> Result<Vec<u8>> {
        self.tool.run(command, failure)
    }

    /// Compiles the text of a `unit` to `object` in `folder`, after the `header`.
    fn compile(&self, folder: &Path, header: &Path, unit: &str, object: &str) -> Result<PathBuf> {
        let file = Path::new(object).with_extension("cc");
        write(&folder.join(&file), unit)?;
        let mut command = self.command();
        command.current_dir(folder).args(OPTIMISATION).arg("-include").arg(header);
        self.run(command.arg("-c").arg(file).args(["-o", object]), "the Verilated RTL does not compile")?;
        Ok(folder.join(object))
    }

    /// The object of a unit that is the same for every design.
    pub(super) fn cached(&self, unit: &str) -> Result<PathBuf> {
        let name = cache_name([self.verilator, self.tool], "runtime", "o", &[unit.as_bytes()]);
        cache::get_or_make(&name, |folder| {
            HEADERS.iter().try_for_each(|(name, text)| write(&folder.join(name), text))?;
            self.compile(folder, Path::new("design.h"), unit, &name).map(drop)
        })
    }

    /// Compiles a `unit` of a design to `object` in `folder`, with Verilator's headers ready parsed.
    pub(super) fn compile_with_parsed_headers(&self, folder: &Path, unit: &str, object: &str) -> Result<PathBuf> {
        let name = cache_name([self.verilator, self.tool], "headers", "h", &[]);
        let header = cache::get_or_make(&name, |folder| write(&folder.join(&name), MODEL_HEADER))?;
        // Clang looks for the header where it was when it was parsed, so that is done in the cache.
        let name = format!("{name}.gch");
        let parsed = cache::get_or_make(&name, |scratch| {
            let mut command = self.command();
            command.args(OPTIMISATION).args(["-x", "c++-header"]).arg(&header).arg("-o");
            self.run(command.arg(scratch.join(&name)), "Verilator's headers do not compile").map(drop)
        })?;
        // It also refuses them once the cache has moved, or any header has a new date. GCC then parses them again itself.
        self.compile(folder, &header, unit, object).or_else(|_| {
            let plain = folder.join(object).with_extension("h");
            write(&plain, MODEL_HEADER)?;
            self.compile(folder, &plain, unit, object).inspect(|_| cache::remove(&parsed))
        })
    }
}

pub(super) fn write(path: &Path, text: impl AsRef<[u8]>) -> Result<()> {
    fs::write(path, text).map_err(Error::writing(path))
}
