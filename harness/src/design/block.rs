//! The RTL of a block alone: ours, or a copy of it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_engine::bench::block::verilog;
use tvcosim_inputs::dut::files;
use tvcosim_inputs::lookup;
use tvcosim_inputs::target::block::settings_text;
use tvcosim_inputs::target::{BlockTarget, Target};
use tvcosim_model::internal::Ports;
use tvcosim_sim::ports::{self, Direction, Port};
use tvcosim_sim::{Builder, Source, folder, sources};

#[derive(Clone, Debug)]
pub(crate) struct BlockDesign {
    pub target: Arc<Target>,
    /// A folder, a source or a file list, if it is not our own RTL.
    pub copy: Option<PathBuf>,
    top: String,
}

impl BlockDesign {
    /// `top` is the module in the `copy`, if it has another name.
    pub(crate) fn new(target: &Arc<Target>, copy: Option<&Path>, top: Option<&str>) -> Result<Self> {
        let top = lookup::identifier(top.unwrap_or(&target.name), &Place::Option("--top"))?;
        copy.map(|path| path.metadata().map_err(Error::reading(path))).transpose()?;
        Ok(Self { target: Arc::clone(target), copy: copy.map(Path::to_owned), top })
    }

    /// Its sources, and their wrapper.
    pub(super) fn elaborate(&self, builder: &Builder) -> Result<(Source, String)> {
        let (target, block) = (&*self.target, self.target.block().expect("the target is a block"));
        let mut parameters = verilog::parameters(block);
        let source = match &self.copy {
            None => Source::of_block(block.block),
            Some(path) => {
                let source = self.read(builder, path)?;
                // A copy may have fixed a parameter.
                let names = source.names_in(&self.top);
                parameters.retain(|(name, _)| names.contains(name));
                let module = ports::modules(builder, &source, (&[&self.top], &parameters))?.remove(0);
                self.check_ports(block, &module.ports).map_err(|cause| Place::file(path).error(cause))?;
                source
            }
        };
        Ok((source, verilog::wrapper(target) + &verilog::pins_module(target, block, &self.top, &parameters)))
    }

    /// What the module needs is looked for in its folder, and in `common/` there.
    fn read(&self, builder: &Builder, path: &Path) -> Result<Source> {
        let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
        let mut list = match path.is_dir() {
            true => tvcosim_base::source_list::SourceList { root: folder.to_owned(), ..Default::default() },
            false => files::of_paths(folder, [path.to_owned()])?,
        };
        for library in [folder.to_owned(), folder.join("common")] {
            list.libraries.push((0, Path::new(".").join(library)));
        }
        list.libraries.retain(|(_, library)| library.exists());
        let source = sources::of_design(builder, &list, (&[&self.top], &[]), format!("the RTL in {}", path.display()))?;
        let (top, lacking) = (&self.top, Vec::from_iter(folder::lacking(&source, &self.top)).join(", "));
        let cause = if !source.modules.contains(top) {
            format!("there is no module {top}; --top names another")
        } else if let Some((name, [first, second])) = folder::declared_twice(&list, &source, top) {
            let (first, second) = (first.display(), second.display());
            format!("{name} is declared in both {first} and {second}; remove one, or give --rtl the files to test")
        } else if !lacking.is_empty() {
            format!("{top} also needs {lacking}; copy them into its folder from `tvcosim rtl export DIR`")
        } else {
            return Ok(source);
        };
        Err(Place::file(path).error(cause))
    }

    /// Verilog would cut or pad a port of another width in silence.
    fn check_ports(&self, block: &BlockTarget, found: &[Port]) -> std::result::Result<(), String> {
        let (ports, top) = (&block.ports, &self.top);
        let controls = [ports.has_clock.then_some("clk_i"), ports.has_reset.then_some("rst_ni")];
        let mut wanted: Vec<_> = controls.into_iter().flatten().map(|name| (name, Direction::Input, 1)).collect();
        for (direction, ports) in [(Direction::Input, &ports.inputs), (Direction::Output, &ports.outputs)] {
            wanted.extend(ports.iter().map(|port| (port.name, direction, i64::from(port.bits()))));
        }
        let settings = settings_text(block.block, &block.values);
        let with = if settings.is_empty() { settings } else { format!(" with {settings}") };
        let ours = format!("{}{with}", block.block.name);
        for &(name, direction, bits) in &wanted {
            match found.iter().find(|port| port.name == name && port.direction == direction) {
                None => return Err(format!("{top} lacks the {direction} {name} of {ours}")),
                Some(port) if port.width() != bits => {
                    let advice = match fitting_values(block, found) {
                        Some(values) => format!("; --param {} fits its ports", settings_text(block.block, &values)),
                        None if block.values.is_empty() => String::new(),
                        None => "; --param gives the values that it is made for".to_owned(),
                    };
                    let width = port.width();
                    return Err(format!("{name} of {top} has {width} bits, but that of {ours} has {bits}{advice}"));
                }
                Some(_) => {}
            }
        }
        let floats = |port: &&Port| port.direction != Direction::Output && wanted.iter().all(|it| it.0 != port.name);
        let floating = found.iter().find(floats);
        floating.map_or(Ok(()), |port| {
            Err(format!("{ours} has no input {}; tie it off in a module around {top}", port.name))
        })
    }
}

/// Values with which the block's ports are as wide as those `found`: one of its sets, or the present ones but for one.
fn fitting_values(block: &BlockTarget, found: &[Port]) -> Option<Vec<i64>> {
    let changed = block.block.parameters.iter().enumerate().flat_map(|(index, parameter)| {
        parameter
            .range
            .clone()
            .map(move |value| [&block.values[..index], &[value], &block.values[index + 1..]].concat())
    });
    let fits = |ports: Ports| {
        let mut ours = ports.inputs.iter().chain(&ports.outputs);
        ours.all(|port| found.iter().any(|it| it.name == port.name && it.width() == i64::from(port.bits())))
    };
    let mut candidates = block.block.sets.iter().map(|set| set.to_vec()).chain(changed);
    candidates.find(|values| (block.block.new)(values).is_ok_and(|model| fits(model.ports)))
}
