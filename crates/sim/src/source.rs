//! A design that is ready to build.

use std::collections::BTreeSet;
use std::path::PathBuf;

use tvcosim_model::internal::{Block, Chip};

use super::built_in::{built_in, joined, of_block};
use super::dpi::Dpi;
use super::outline;

#[derive(Clone, Default)]
pub struct Source {
    /// Starts the name of the file in the cache.
    pub(super) name: &'static str,
    /// What a message calls it, such as "the RTL in my-copy".
    pub(super) called: String,
    /// One text that includes nothing.
    pub rtl: Vec<u8>,
    /// The user's, for Verilator.
    pub(super) options: Vec<String>,
    pub(super) dpi: Dpi,
    /// Every file that went into it.
    pub files: Vec<PathBuf>,
    /// The modules and entities that a user's files declare.
    pub modules: Vec<String>,
}

impl Source {
    /// Our own RTL for `chip`.
    pub fn built_in(chip: &Chip) -> Self {
        Self { name: chip.name, called: "the RTL".to_owned(), rtl: built_in(chip), ..Self::default() }
    }

    /// Our own RTL for `block`.
    pub fn of_block(block: &Block) -> Self {
        Self { name: block.name, called: "the RTL".to_owned(), rtl: joined(of_block(block)), ..Self::default() }
    }

    /// The identifiers and keywords in the declaration of `module`.
    pub fn names_in(&self, module: &str) -> Vec<String> {
        let tokens = outline::tokens(&self.rtl);
        let start = tokens.windows(2).position(|pair| pair[0].text == "module" && pair[1].name() == Some(module));
        let inside = tokens[start.unwrap_or(0)..].iter().take_while(|token| token.text != "endmodule");
        // After a dot, a name is another module's.
        let own = inside.clone().zip(inside.skip(1)).filter(|(before, _)| before.text != ".");
        own.filter_map(|(_, token)| token.name()).map(str::to_owned).collect()
    }

    /// Every plain identifier and keyword in it.
    pub fn names(&self) -> Vec<String> {
        let plain =
            outline::tokens(&self.rtl).into_iter().filter_map(|token| token.name().filter(|name| *name == token.text));
        BTreeSet::from_iter(plain).into_iter().map(str::to_owned).collect()
    }

    /// All that a build depends on, besides the tools and the wrapper.
    pub fn content(&self) -> Vec<u8> {
        [&self.rtl, self.options.join("\n").as_bytes(), self.dpi.digest.as_bytes()].concat()
    }
}
