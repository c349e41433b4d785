//! Reads the VCD text that Verilator writes of the RTL's insides.

use std::collections::HashMap;
use std::io;

use vcd::{IdCode, Scope, ScopeItem, VarType};

use super::Hierarchy;
use super::format::{Item, Writer};
use crate::sim::INSTANCE;

/// Our number for each of Verilator's signals that is inside the chip.
#[derive(Default)]
pub(super) struct Insides(HashMap<IdCode, usize>);

impl Insides {
    /// Adds the chip's scope in `text`'s header to `hierarchy`, under `name`.
    pub(super) fn declare(text: &[u8], name: &str, hierarchy: &mut Hierarchy) -> Self {
        let mut this = Self::default();
        // The RTL may have stopped before it wrote anything.
        if let Some(chip) = find(&vcd::Parser::new(text).parse_header().map(|header| header.items).unwrap_or_default())
        {
            this.add(chip, name, hierarchy);
        }
        this
    }

    fn add(&mut self, scope: &Scope, name: &str, hierarchy: &mut Hierarchy) {
        hierarchy.scope(name, |hierarchy| {
            for item in &scope.items {
                match item {
                    ScopeItem::Scope(inner) => self.add(inner, &inner.identifier, hierarchy),
                    ScopeItem::Var(var) if var.var_type != VarType::Real => match self.0.get(&var.code) {
                        Some(&number) => {
                            hierarchy.items.push(Item::Signal { name: var.reference.clone(), width: var.size, number });
                        }
                        None => drop(self.0.insert(var.code, hierarchy.signal(&var.reference, var.size))),
                    },
                    _ => {}
                }
            }
        });
    }

    /// Copies the changes up to and including Verilator's `time` from the start of `text`, and leaves the rest.
    pub(super) fn copy_until(&self, time: u64, text: &mut &[u8], writer: &mut Writer) -> io::Result<()> {
        while let Some(end) = text.iter().position(|byte| *byte == b'\n') {
            let line = std::str::from_utf8(&text[..end]).unwrap_or_default();
            let change = match line.split_at_checked(1) {
                Some(("#", stamp)) if stamp.parse().is_ok_and(|stamp: u64| stamp > time) => break,
                Some(("b", rest)) => rest.split_once(' '),
                Some((digit @ ("0" | "1"), code)) => Some((digit, code)),
                _ => None,
            };
            if let Some((digits, code)) = change
                && let Some(number) = code.parse().ok().and_then(|code| self.0.get(&code))
            {
                writer.change(*number, digits.as_bytes())?;
            }
            *text = &text[end + 1..];
        }
        Ok(())
    }
}

fn find(items: &[ScopeItem]) -> Option<&Scope> {
    items.iter().find_map(|item| match item {
        ScopeItem::Scope(scope) if scope.identifier == INSTANCE => Some(scope),
        ScopeItem::Scope(scope) => find(&scope.items),
        _ => None,
    })
}
