//! Turns RTL into a shared object, without make, which cannot cope with a space in a path.

use std::fs;
use std::path::{Path, PathBuf};
use std::thread;

use tvcosim_model::internal::Chip;

use super::tools::Tool;
use super::{cache, sources, wrapper};
use crate::error::{Error, Result};

const SHIM: &str = include_str!("../../cpp/shim.cpp");
const INTERFACE: &str = include_str!("../../cpp/design.h");
const RUNTIME: &str =
    "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n#include \"verilated_vcd_c.cpp\"\n";

/// `--x-initial fast` would zero all state and so hide a missing reset. Tracing is compiled in even when it is not used:
/// a second build would power up differently from the same seed, and so might not repeat a failure.
const VERILATOR_FLAGS: &str = "--cc --prefix Vtop --Mdir . -O3 --x-initial unique --x-assign unique --trace --assert \
    --no-timing --output-split 0 -Wno-fatal -Wno-lint -Wno-style";

/// The `VL_USER_` macros select the hooks in `shim.cpp`. Without `-fno-finite-loops` the compiler may delete a loop that
/// never ends, and RTL that hangs would pass.
const COMPILER_FLAGS: &str = "-std=c++17 -fPIC -fvisibility=hidden -fno-finite-loops -w -pthread \
    -DVL_USER_FINISH -DVL_USER_STOP -DVL_USER_FATAL -DVL_USER_WARN -DVL_TIME_CONTEXT -DVM_TRACE=1 -DVM_TRACE_VCD=1";

/// The shared object for `chip`, from our RTL or from the copy in `folder`. Calls `announce` if it has to be compiled.
pub(crate) fn build(chip: &Chip, folder: Option<&Path>, announce: impl FnOnce(&str)) -> Result<PathBuf> {
    let builder = Builder { verilator: Tool::verilator()?, compiler: Tool::compiler()? };
    let rtl = match folder {
        Some(folder) => sources::edited(chip, folder, &builder.verilator)?,
        None => sources::built_in(chip),
    };
    let wrapper = wrapper::wrapper(chip);
    let files: [(&str, &[u8]); 4] = [
        ("design.sv", &rtl),
        ("wrapper.sv", wrapper.as_bytes()),
        ("shim.cpp", SHIM.as_bytes()),
        ("design.h", INTERFACE.as_bytes()),
    ];
    let name = builder.name(chip.name, "so", &files.map(|(_, text)| text));
    cache::get_or_make(&name, |scratch| {
        announce(builder.verilator.version.trim());
        files.iter().try_for_each(|(name, text)| write(&scratch.join(name), text))?;
        let rtl = folder.map_or("the RTL".to_owned(), |folder| format!("the RTL in {}", folder.display()));
        builder.verilate(scratch, &format!("{rtl} does not build"))?;
        builder.compile_and_link(scratch, &name)
    })
}

struct Builder {
    verilator: Tool,
    compiler: Tool,
}

impl Builder {
    /// The cache's name for what these tools make from `sources`.
    fn name(&self, prefix: &str, extension: &str, sources: &[&[u8]]) -> String {
        let tools = [&self.verilator.version, &self.compiler.version, VERILATOR_FLAGS, COMPILER_FLAGS];
        let machine = [env!("CARGO_PKG_VERSION"), std::env::consts::ARCH];
        let ingredients = tools.into_iter().chain(machine).map(str::as_bytes).chain(sources.iter().copied());
        cache::name(prefix, extension, &ingredients.collect::<Vec<_>>())
    }

    fn verilate(&self, scratch: &Path, failure: &str) -> Result<()> {
        let mut command = self.verilator.command();
        command.current_dir(scratch).args(VERILATOR_FLAGS.split_whitespace());
        command.args(["--top-module", wrapper::MODULE, "design.sv", "wrapper.sv"]);
        self.verilator.run(&mut command, failure).map(drop)
    }

    /// Compiles three units at once: what runs on every step, the rest of the design, and Verilator's runtime.
    fn compile_and_link(&self, scratch: &Path, library: &str) -> Result<()> {
        let root =
            self.verilator.run(self.verilator.command().args(["--getenv", "VERILATOR_ROOT"]), "it has no root")?;
        let include = Path::new(String::from_utf8_lossy(&root).trim()).join("include");
        let (hot, cold) = units(scratch).map_err(Error::writing(scratch))?;
        let compile = |folder: &Path, unit: &str, level: &str, object: &str| {
            write(&folder.join(object).with_extension("cpp"), unit.as_bytes())?;
            let mut command = self.compiler.command();
            command.current_dir(folder).args(COMPILER_FLAGS.split_whitespace()).arg(level);
            command.arg("-I").arg(&include).arg("-I").arg(include.join("vltstd"));
            command.arg("-c").arg(Path::new(object).with_extension("cpp")).args(["-o", object]);
            self.compiler.run(&mut command, "the Verilated RTL does not compile").map(drop)
        };
        let runtime = self.name("runtime", "o", &[RUNTIME.as_bytes()]);
        let runtime = thread::scope(|scope| {
            let hot = scope.spawn(|| compile(scratch, &hot, "-O2", "hot.o"));
            let cold = scope.spawn(|| compile(scratch, &cold, "-O0", "cold.o"));
            let runtime = cache::get_or_make(&runtime, |folder| compile(folder, RUNTIME, "-O2", &runtime));
            [hot, cold].into_iter().try_for_each(|unit| unit.join().expect("a compile does not panic")).and(runtime)
        })?;
        let mut link = self.compiler.command();
        link.current_dir(scratch).args(["-shared", "-pthread", "-o", library, "hot.o"]).arg(runtime).arg("cold.o");
        self.compiler.run(&mut link, "the Verilated RTL does not link").map(drop)
    }
}

/// Verilator's C++ files as two lists of includes, so that its large headers are parsed only twice.
fn units(folder: &Path) -> std::io::Result<(String, String)> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| name.ends_with(".cpp"));
    names.sort();
    let is_cold = |name: &&String| name.contains("__Slow") || name.contains("__Trace");
    let include = |name: &String| format!("#include \"{name}\"\n");
    let hot = names.iter().filter(|name| !is_cold(name)).map(include).collect();
    Ok((hot, names.iter().filter(is_cold).map(include).collect()))
}

fn write(path: &Path, text: &[u8]) -> Result<()> {
    fs::write(path, text).map_err(Error::writing(path))
}
