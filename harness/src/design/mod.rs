//! The RTL side of a run: which design it is, and its build.

mod block;
pub(crate) mod crossings;
mod encoder;
mod net;
mod plls;
pub(crate) mod revision;
mod tops;
mod wiring;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::guard;
use tvcosim_engine::crossings::Analysis;
use tvcosim_inputs::dut::clocking::Clocking;
use tvcosim_inputs::dut::{Dut, files};
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::target::Target;
use tvcosim_model::internal::Chip;
use tvcosim_sim::{BuildProfile, Builder, Source, ports, sources, wrapper};
use twox_hash::XxHash3_128;

pub(crate) use self::block::BlockDesign;
use self::crossings::{Check, Findings};
pub(crate) use self::encoder::PixelsFrom;
use self::tops::Tops;

#[derive(Clone, Debug)]
pub(crate) enum Design {
    /// Our own RTL of a chip.
    BuiltIn(&'static Chip),
    /// A copy of it in a folder.
    Edited(&'static Chip, PathBuf),
    Dut(Arc<Dut>),
    Block(BlockDesign),
}

/// A design as one text, inside the wrapper that gives it a step's two words.
pub(crate) struct Elaborated {
    builder: Builder,
    source: Source,
    wrapper: String,
    /// If it is a user's, and has clocks that are not related.
    check: Option<Check>,
    /// The rules that it was elaborated with, and what its ports add to them.
    pub rules: CompareRules,
}

impl Design {
    /// The design that `--rtl` names for `chip`, or else our own.
    pub(crate) fn of_chip(chip: &'static Chip, folder: Option<&Path>) -> Result<Self> {
        let Some(folder) = folder else { return Ok(Self::BuiltIn(chip)) };
        sources::paths_in_copy(chip, folder).map(|_| Self::Edited(chip, folder.to_owned()))
    }

    /// The same for a DUT file, which `--rtl` cannot be given with.
    pub(crate) fn of_dut(dut: &Arc<Dut>, folder: Option<&Path>) -> Result<Self> {
        match folder {
            Some(_) => Err(Place::Option("--rtl").error("give --rtl or --dut, not both")),
            None => Ok(Self::Dut(Arc::clone(dut))),
        }
    }

    pub(crate) fn target(&self) -> Arc<Target> {
        match self {
            Self::BuiltIn(chip) | Self::Edited(chip, _) => Arc::new(Target::of_chip(chip)),
            Self::Dut(dut) => Arc::clone(&dut.target),
            Self::Block(block) => Arc::clone(&block.target),
        }
    }

    pub(crate) fn dut(&self) -> Option<&Dut> {
        if let Self::Dut(dut) = self { Some(dut) } else { None }
    }

    /// How its author asks for it to be compared.
    pub(crate) fn rules(&self) -> CompareRules {
        if let Self::Dut(dut) = self { dut.rules.clone() } else { CompareRules::default() }
    }

    /// What its author says of its clocks and its reset.
    pub(crate) fn clocking(&self) -> Result<Clocking> {
        match self {
            Self::BuiltIn(_) | Self::Block(_) => Ok(Clocking::of_target(&self.target())),
            Self::Edited(_, folder) => Clocking::of_copy(&self.target(), folder),
            Self::Dut(dut) => Ok(dut.clocking.clone()),
        }
    }

    /// Whether one of its domains has several clocks.
    pub(crate) fn has_related_clocks(&self) -> Result<bool> {
        Ok(self.clocking()?.domains.iter().any(|clocks| clocks.count_ones() > 1))
    }

    /// The paths between its clock domains, with no build.
    pub(crate) fn crossings(&self) -> Result<(Findings, Analysis)> {
        let Elaborated { source, wrapper, .. } = self.elaborate_with(self.rules(), PixelsFrom::InputWord)?;
        Check { target: self.target(), clocking: self.clocking()?, wrapper }.analyse(&source)
    }

    /// Where it runs, and so finds its `$readmemh` files.
    pub(crate) fn folder(&self) -> &Path {
        if let Self::Dut(dut) = self { dut.folder() } else { Path::new("") }
    }

    /// Those of `--plusarg` come first, since a design takes the first that fits.
    pub(crate) fn plusargs(&self, given: &[String]) -> Result<Vec<String>> {
        let own = if let Self::Dut(dut) = self { &dut.plusargs[..] } else { &[] };
        given.iter().chain(own).map(|plusarg| files::plusarg(plusarg, &Place::Option("--plusarg"))).collect()
    }

    pub(crate) fn elaborate(&self, rules: CompareRules) -> Result<Elaborated> {
        let (mut elaborated, clocking) = (self.elaborate_with(rules, PixelsFrom::Source)?, self.clocking()?);
        if clocking.domains.len() > 1 && !matches!(self, Self::BuiltIn(_)) {
            let wrapper = match self.target().encoder() {
                Some(_) => self.elaborate_with(self.rules(), PixelsFrom::InputWord)?.wrapper,
                None => elaborated.wrapper.clone(),
            };
            elaborated.check = Some(Check { target: self.target(), clocking, wrapper });
        }
        Ok(elaborated)
    }

    pub(crate) fn elaborate_with(&self, mut rules: CompareRules, pixels: PixelsFrom) -> Result<Elaborated> {
        let builder = Builder::new()?;
        let (source, wrapper) = match self {
            Self::BuiltIn(chip) => (Source::built_in(chip), wrapper::wrapper(chip)),
            Self::Edited(chip, folder) => {
                let list = files::of_paths(folder, sources::paths_in_copy(chip, folder)?)?;
                (sources::of_copy(&builder, chip, &list)?, wrapper::with_parameters(chip, &list.parameters))
            }
            Self::Block(block) => block.elaborate(&builder)?,
            Self::Dut(dut) => {
                let called = format!("the RTL of {}", dut.path.display());
                let tops = Vec::from_iter(dut.tops.iter().map(String::as_str));
                let source = sources::of_design(&builder, &dut.files, (&tops, &dut.parameters), called)?;
                let modules = ports::modules(&builder, &source, (&tops, &dut.parameters))?;
                let wired = wiring::wire(dut, Tops::new(&source, &modules), pixels)?;
                rules.unconnected = wired.uncompared;
                (rules.masked, rules.gates) = (rules.masked | wired.uncompared, wired.gates);
                (plls::connect(&builder, source, dut, &wired.wrapper)?, wired.wrapper)
            }
        };
        source.files.iter().for_each(|path| guard::protect(path));
        Ok(Elaborated { builder, source, wrapper, check: None, rules })
    }
}

impl Elaborated {
    /// The shared object, from the cache if it is there.
    pub(crate) fn build(&self, profile: BuildProfile) -> Result<PathBuf> {
        let with =
            |added: &str| self.build_in(&self.wrapper.replacen("endmodule", &format!("{added}endmodule"), 1), profile);
        match self.check.as_ref().filter(|_| profile != BuildProfile::Quick) {
            Some(check) => check.build(&self.source, &with),
            None => with(""),
        }
    }

    fn build_in(&self, wrapper: &str, profile: BuildProfile) -> Result<PathBuf> {
        // `mutate` makes hundreds of quick builds, and shows its own progress.
        self.builder.build(&self.source, wrapper, profile, |version| {
            if profile != BuildProfile::Quick {
                let purpose = if profile == BuildProfile::Traced { " for the waves," } else { "" };
                tvcosim_base::output::note(&format!("building the RTL{purpose} with {version}"));
            }
        })
    }

    /// The preprocessed RTL, and its wrapper.
    pub(crate) fn texts(&self) -> [&[u8]; 2] {
        [&self.source.rtl, self.wrapper.as_bytes()]
    }

    /// Its sources, includes, file lists and DPI code.
    pub(crate) fn files(&self) -> &[PathBuf] {
        &self.source.files
    }

    /// Of the preprocessed RTL, its options, its DPI code and its wrapper alone.
    pub(crate) fn digest(&self) -> String {
        format!("{:032x}", XxHash3_128::oneshot(&[&self.source.content(), self.wrapper.as_bytes()].concat()))
    }
}
