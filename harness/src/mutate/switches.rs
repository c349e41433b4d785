//! Writes many mutants into one design, each behind a switch that is set at run time.
//!
//! A whole expression is repeated with the fault in it, so its widths and signs are those of the mutant by itself. A
//! faulty constant becomes a second constant, as does all that is worked out from it, and the switches go where those are
//! used. Every line keeps its number.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use tvcosim_sim::switch_expression;

use super::faults::Edit;
use super::mutant::Changes;
use super::outline::{Outline, Site, SiteKind};

/// Where several switches meet, an enum's value is put together from bits.
const ALLOWANCE: &str = "/* verilator lint_off ENUMVALUE */ ";
/// Deeper calls of functions than this are taken for a recursion.
const MAX_DEPTH: usize = 16;

/// A file's place in the design, and a place in one of that file's lists.
type Index = (usize, usize);

pub(super) struct Switchboard<'a> {
    names: Vec<&'a str>,
    files: Vec<Outline<'a>>,
    /// Where each word is among the tokens.
    words: HashMap<&'a str, Vec<Index>>,
    /// Whether every port of this name is an input.
    is_input: HashMap<&'a str, bool>,
}

/// How one mutant is written into the design.
#[derive(Default)]
pub(super) struct Switch {
    number: usize,
    /// By their first token: the token after the last, and the new text.
    replacements: BTreeMap<Index, (usize, String)>,
    sites: BTreeSet<Index>,
    copied_definitions: BTreeSet<Index>,
    /// Whether an expression may have another width or sign with the fault in it.
    changes_type: bool,
    /// The tokens that have no effect while it is on.
    hides: Vec<(usize, Range<usize>)>,
    /// The first token of each of its sites.
    places: Vec<Index>,
}

impl Switch {
    /// Whether one of the two would keep the other from having its effect.
    pub(super) fn conflicts_with(&self, other: &Self) -> bool {
        let hides = |one: &Self, two: &Self| {
            one.hides.iter().any(|(file, span)| two.places.iter().any(|(at, token)| at == file && span.contains(token)))
        };
        hides(self, other) || hides(other, self)
    }

    fn renamed(&self, name: &str) -> String {
        format!("{name}_tvcosim{}", self.number)
    }
}

fn covers(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

impl<'a> Switchboard<'a> {
    /// From the name and the text of each Verilog file.
    pub(super) fn new(sources: &[(&'a str, &'a str)]) -> Self {
        let (names, files): (_, Vec<_>) = sources.iter().map(|(name, text)| (*name, Outline::of(text))).unzip();
        let (mut words, mut is_input) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for (file, outline) in files.iter().enumerate() {
            for (index, token) in outline.tokens.iter().enumerate().filter(|(_, token)| token.is_word()) {
                words.entry(token.text).or_default().push((file, index));
            }
            outline.ports().into_iter().for_each(|(name, is)| *is_input.entry(name).or_insert(true) &= is);
        }
        Self { names, files, words, is_input }
    }

    /// None if the edit can be made only before the design is built.
    pub(super) fn switch(&self, number: usize, file: &str, edit: &Edit) -> Option<Switch> {
        let file = self.names.iter().position(|name| *name == file)?;
        let outline = &self.files[file];
        let token_at = |byte| outline.tokens.partition_point(|token| token.start < byte);
        let edited = token_at(edit.span.start)..token_at(edit.span.end);
        let is_logical = |index| ["&&", "||"].contains(&outline.text(index));
        let is_truth = is_logical(edited.start.wrapping_sub(1)) || is_logical(edited.end + 1);
        let changes_type = outline.text(edited.start) == "!" && !is_truth;
        let mut switch = Switch { number, changes_type, ..Switch::default() };
        switch.replacements.insert((file, edited.start), (edited.end, edit.becomes.clone()));
        let mut pending = vec![(file, edited)];
        while let Some((file, span)) = pending.pop() {
            let outline = &self.files[file];
            if outline.is_width[span.start] {
                return None;
            }
            if let Some((index, site)) = self.run_time_site(file, &span, 0) {
                match &site.kind {
                    SiteKind::Port(_) | SiteKind::Value if changes_type => return None,
                    SiteKind::Statement => switch.hides.push((file, site.span.clone())),
                    SiteKind::Condition(branches) if span == site.span => {
                        switch.hides.push((file, branches[usize::from(edit.becomes.contains("b1"))].clone()));
                    }
                    _ => {}
                }
                switch.sites.insert((file, index));
                switch.places.push((file, site.span.start));
                continue;
            }
            let index = outline.definitions.iter().position(|definition| covers(&definition.span, &span))?;
            let definition = &outline.definitions[index];
            if span.start == definition.name || changes_type && !definition.is_function {
                return None;
            }
            if switch.copied_definitions.insert((file, index)) {
                let name = switch.renamed(outline.text(definition.name));
                for (file, token) in self.uses((file, index))? {
                    switch.replacements.insert((file, token), (token + 1, name.clone()));
                    pending.push((file, token..token + 1));
                }
            }
        }
        Some(switch)
    }

    /// The smallest site around `span`, unless that may also be evaluated while the design is built.
    fn run_time_site(&self, file: usize, span: &Range<usize>, depth: usize) -> Option<(usize, &Site)> {
        let outline = &self.files[file];
        let sites = outline.sites.iter().enumerate().filter(|(_, site)| covers(&site.span, span));
        let (index, site) = sites.min_by_key(|(_, site)| site.span.len())?;
        let is_driven = |port| self.is_input.get(outline.text(port)) != Some(&true);
        let is_at_run_time = |&(file, token): &Index| {
            !self.files[file].is_width[token] && self.run_time_site(file, &(token..token + 1), depth + 1).is_some()
        };
        let is_switchable = match (&site.kind, site.function) {
            (SiteKind::Port(port), _) => !is_driven(*port),
            (_, Some(function)) => depth < MAX_DEPTH && self.uses((file, function))?.iter().all(is_at_run_time),
            _ => true,
        };
        is_switchable.then_some((index, site))
    }

    /// The tokens outside a definition that name it. None if that cannot be told.
    fn uses(&self, (file, index): Index) -> Option<Vec<Index>> {
        let (home, mut uses) = (&self.files[file], Vec::new());
        let (definition, name) = (&home.definitions[index], home.text(home.definitions[index].name));
        let is_in_macro = |outline: &Outline| {
            outline.source.split("`define").skip(1).any(|rest| rest.lines().take(1).any(|line| line.contains(name)))
        };
        if self.files.iter().any(is_in_macro) {
            return None;
        }
        let scope = home.scopes.iter().find(|scope| scope.span.contains(&definition.name));
        let package = scope.filter(|scope| scope.is_package).map(|scope| home.text(scope.name));
        let is_imported = |&(file, token): &Index| self.files[file].text(token + 2) == "*";
        let is_shared = match package {
            Some(package) => self.words.get(package)?.iter().any(is_imported),
            None => scope.is_none() || home.source.contains("`include"),
        };
        for &(at, token) in self.words.get(name)? {
            let before = |count: usize| self.files[at].text(token.wrapping_sub(count));
            let is_in_scope = at == file && scope.is_none_or(|scope| scope.span.contains(&token));
            let is_use = match before(1) {
                _ if at == file && definition.span.contains(&token) => false,
                "::" => Some(before(2)) == package,
                // Only `.NAME` alone connects a port to it.
                "." if !["(", ","].contains(&before(2)) || self.files[at].text(token + 1) == "(" => false,
                _ => is_in_scope || is_shared,
            };
            uses.extend(is_use.then_some((at, token)));
        }
        Some(uses)
    }

    /// The files with these switches in them.
    pub(super) fn changes(&self, switches: &[&Switch]) -> Changes {
        // By the byte, and there what ends something comes before what begins something.
        let mut insertions = BTreeMap::<usize, Vec<(usize, bool, String)>>::new();
        let mut sites = BTreeMap::<Index, Vec<&Switch>>::new();
        for switch in switches {
            switch.sites.iter().for_each(|site| sites.entry(*site).or_default().push(switch));
            for &(file, index) in &switch.copied_definitions {
                let definition = &self.files[file].definitions[index];
                let name = self.files[file].text(definition.name);
                let copy = self.text(file, &definition.span, switch, Some(name));
                let text = format!("{} {copy}", if definition.is_function { "" } else { "," });
                insertions.entry(file).or_default().push((self.files[file].bytes(&definition.span).end, false, text));
            }
        }
        for ((file, index), switches) in sites {
            let site = &self.files[file].sites[index];
            let (bytes, [before, after]) = (self.files[file].bytes(&site.span), self.around(file, site, &switches));
            insertions.entry(file).or_default().extend([(bytes.start, true, before), (bytes.end, false, after)]);
        }
        let changed = |(file, mut insertions): (usize, Vec<(usize, bool, String)>)| {
            insertions.sort_by_key(|(byte, begins, _)| (*byte, *begins));
            let (source, mut text, mut done) = (self.files[file].source, ALLOWANCE.to_owned(), 0);
            for (byte, _, inserted) in insertions {
                text.extend([&source[std::mem::replace(&mut done, byte)..byte], &inserted]);
            }
            (self.names[file].to_owned(), text + &source[done..])
        };
        insertions.into_iter().map(changed).collect()
    }

    /// What stands before and after a site's own text.
    fn around(&self, file: usize, site: &Site, switches: &[&Switch]) -> [String; 2] {
        let text = |span, switch| self.text(file, span, switch, None);
        let variants = switches.iter().map(|switch| (switch_expression(switch.number), text(&site.span, switch)));
        let plain = &Switch::default();
        let cast = match &site.kind {
            SiteKind::Statement => {
                let choices: String = variants.map(|(on, text)| format!("if ({on}) {text} else ")).collect();
                return [format!(" begin {choices}"), " end ".to_owned()];
            }
            SiteKind::Condition(_) => "|".to_owned(),
            SiteKind::Assigned(target) if switches.iter().any(|switch| switch.changes_type) => {
                format!("($bits({}))'", text(target, plain))
            }
            _ => String::new(),
        };
        let (variants, original) = (Vec::from_iter(variants), text(&site.span, plain));
        let before = match &variants[..] {
            [(on, text)] => format!("({on} ? ({cast}({text})) : ({cast}("),
            // Each inverts the bits that it would by itself, so that none hides another.
            _ => {
                let flips = |(on, text): &(_, _)| format!("({on} ? ({cast}({text})) ^ ({cast}({original})) : 1'sb0)");
                format!("(({}) ^ ({cast}(", Vec::from_iter(variants.iter().map(flips)).join(" | "))
            }
        };
        [before, ")))".to_owned()]
    }

    /// Some tokens on one line, with a switch's replacements, and with the definition `copied` under its new name.
    fn text(&self, file: usize, span: &Range<usize>, switch: &Switch, copied: Option<&str>) -> String {
        let (tokens, mut text, mut index) = (&self.files[file].tokens, String::new(), span.start);
        while index < span.end {
            if index > span.start && tokens[index - 1].end() < tokens[index].start {
                text.push(' ');
            }
            let is_own = |name: &&str| *name == tokens[index].text && ![".", "::"].iter().any(|it| text.ends_with(it));
            let renamed = copied.filter(is_own).map(|name| (index + 1, switch.renamed(name)));
            let replaced = switch.replacements.get(&(file, index)).cloned().or(renamed);
            let (next, word) = replaced.unwrap_or_else(|| (index + 1, tokens[index].text.to_owned()));
            (text, index) = (text + &word, next);
        }
        text
    }

    /// Whether Verilator's `log` has an error in a line that `switch` has written in.
    pub(super) fn is_blamed(&self, switch: &Switch, log: &str) -> bool {
        let sites = switch.sites.iter().map(|&(file, index)| (file, &self.files[file].sites[index].span));
        let copies = switch.copied_definitions.iter().map(|&(file, at)| (file, &self.files[file].definitions[at].span));
        let errors: Vec<_> = log.lines().filter(|line| line.contains("%Error")).collect();
        sites.chain(copies).any(|(file, span)| {
            let (outline, name) = (&self.files[file], self.names[file].rsplit('/').next().unwrap_or_default());
            let (line, bytes) = (|byte| 1 + outline.source[..byte].matches('\n').count(), outline.bytes(span));
            (line(bytes.start)..=line(bytes.end))
                .any(|line| errors.iter().any(|error| error.contains(&format!("{name}:{line}:"))))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mutate::faults::edits;

    /// The switch for the one edit that gives a text with `part` in it.
    fn switch(board: &Switchboard, number: usize, part: &str) -> Option<Switch> {
        let source = board.files[0].source;
        let gives =
            |edit: &Edit| [&source[..edit.span.start], &edit.becomes, &source[edit.span.end..]].concat().contains(part);
        let found: Vec<_> = edits(source).into_iter().filter(gives).collect();
        assert_eq!(found.len(), 1, "{part}");
        board.switch(number, "a", &found[0])
    }

    #[test]
    fn a_constant_is_copied_with_all_that_comes_of_it_and_switched_where_it_is_used() {
        let sources = [
            ("a", "package p; localparam A = 2; function f(input x); f = x + A; endfunction endpackage"),
            ("b", "module m; localparam B = p::f(1); logic A; assign y = B | A; endmodule"),
        ];
        let board = Switchboard::new(&sources);
        let changes = board.changes(&[&switch(&board, 7, "A = 3").unwrap()]);
        let text = |file: &str| {
            changes[file].replace(ALLOWANCE, "").replace(&switch_expression(7), "ON").replace("_tvcosim", "")
        };
        assert_eq!(
            text("a"),
            "package p; localparam A = 2, A7 = 3; function f(input x); f = x + A; endfunction \
             function f7(input x); f7 = x + A7; endfunction endpackage"
        );
        assert_eq!(
            text("b"),
            "module m; localparam B = p::f(1), B7 = p::f7(1); logic A; assign y = (ON ? ((B7 | A)) : ((B | A))); endmodule"
        );
    }

    #[test]
    fn what_must_stay_constant_or_is_driven_gets_no_switch() {
        let source = "module m(input i, output o); localparam N = 4, K = 6; logic [N:0] r; if (K > 8) assign r = {K + 2{a}};\n\
            m #(.P(10)) u (.i(r[12]), .o(r[14])); endmodule";
        let board = Switchboard::new(&[("a", source)]);
        let parts = ["N = 5", "K = 7", "> 9", "K - 2", "P(11)", "r[15]", "r[13]"];
        assert_eq!(
            parts.map(|part| switch(&board, 0, part).is_some()),
            [false, false, false, false, false, false, true]
        );
    }

    #[test]
    fn a_fault_conflicts_with_those_that_it_hides() {
        let board = Switchboard::new(&[("a", "always @(posedge c) if (a) q <= 2 + b; else r <= 4;")]);
        let conflict = |one, two| switch(&board, 0, one).unwrap().conflicts_with(&switch(&board, 1, two).unwrap());
        assert!(conflict("(1'b0)", "3 + b") && conflict("(a) ;", "3 + b") && conflict("<= 5", "(1'b1)"));
        assert!(!conflict("(1'b1)", "3 + b") && !conflict("2 - b", "3 + b") && !conflict("(a) ;", "<= 5"));
    }
}
