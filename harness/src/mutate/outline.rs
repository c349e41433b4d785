//! Finds the places in a Verilog file where one text can be chosen in place of another at run time, and the constants and
//! functions that it defines. What it does not understand has no such place.

use std::ops::Range;

use super::tokens::{Token, tokens};

/// The system functions that may be evaluated twice.
pub(super) const PURE: &str = "$signed $unsigned $clog2 $bits $size $countones $onehot $onehot0 $isunknown $rtoi $itor \
    $sin $cos $sqrt $pow $exp $ln $floor $ceil";

/// All ranges here are of tokens.
pub(super) struct Site {
    pub span: Range<usize>,
    pub kind: SiteKind,
    /// The definition of the function that it is in.
    pub function: Option<usize>,
}

pub(super) enum SiteKind {
    /// An assignment in a block, with its `;`.
    Statement,
    /// What is assigned to this target.
    Assigned(Range<usize>),
    /// With its brackets, and the statements for when it is true and false.
    Condition([Range<usize>; 2]),
    /// What this port of an instance is connected to.
    Port(usize),
    /// Any other expression.
    Value,
}

/// A `localparam`'s `NAME = VALUE`, or a whole function.
pub(super) struct Definition {
    pub span: Range<usize>,
    pub name: usize,
    pub is_function: bool,
}

/// A module or a package.
pub(super) struct Scope {
    pub span: Range<usize>,
    pub name: usize,
    pub is_package: bool,
}

pub(super) struct Outline<'a> {
    pub source: &'a str,
    pub tokens: Vec<Token<'a>>,
    pub sites: Vec<Site>,
    pub definitions: Vec<Definition>,
    pub scopes: Vec<Scope>,
    /// For each token, whether it is part of a width: of a range, a cast or a replication.
    pub is_width: Vec<bool>,
    /// For each opening bracket, the one that closes it.
    partners: Vec<usize>,
    function: Option<usize>,
}

impl<'a> Outline<'a> {
    pub(super) fn of(source: &'a str) -> Self {
        let (tokens, sites, definitions, scopes) = (tokens(source), Vec::new(), Vec::new(), Vec::new());
        let (is_width, partners) = (vec![false; tokens.len()], (0..tokens.len()).collect());
        let mut outline = Self { source, tokens, sites, definitions, scopes, is_width, partners, function: None };
        outline.match_brackets();
        let mut index = 0;
        while index < outline.tokens.len() {
            index = outline.item(index).max(index + 1);
        }
        outline
    }

    pub(super) fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    pub(super) fn bytes(&self, span: &Range<usize>) -> Range<usize> {
        self.tokens[span.start].start..self.tokens[span.end - 1].end()
    }

    /// The names that are declared after `input`, `output` or `inout`, and whether each is an input.
    pub(super) fn ports(&self) -> Vec<(&'a str, bool)> {
        let (mut ports, mut direction) = (Vec::new(), None);
        for token in &self.tokens {
            match token.text {
                "input" | "output" | "inout" | "ref" => direction = Some(token.text == "input"),
                ";" => direction = None,
                name => ports.extend(direction.map(|is_input| (name, is_input))),
            }
        }
        ports
    }

    fn match_brackets(&mut self) {
        // Each open bracket, and where the width in it begins.
        let mut open: Vec<(usize, Option<usize>)> = Vec::new();
        for index in 0..self.tokens.len() {
            let (text, inside) = (self.text(index), open.last().map(|(bracket, _)| *bracket));
            let follows_operand = !["{", ",", "?", ":"].contains(&self.text(index.wrapping_sub(1)));
            match (text, inside.map(|bracket| (bracket, self.text(bracket)))) {
                ("{", Some((bracket, "{"))) if follows_operand => self.is_width[bracket + 1..index].fill(true),
                (":" | "+:" | "-:", Some((bracket, "["))) => {
                    open.last_mut().into_iter().for_each(|it| it.1 = Some(if text == ":" { bracket } else { index }));
                }
                _ => self.is_width[index] |= self.text(index + 1) == "'",
            }
            if ["(", "[", "{"].contains(&text) {
                open.push((index, None));
            } else if let Some((bracket, width)) = open.pop_if(|_| [")", "]", "}"].contains(&text)) {
                self.partners[bracket] = index;
                let width = width.or(self.is_width[index].then_some(bracket));
                self.is_width[width.unwrap_or(index)..index].fill(true);
            }
        }
    }

    /// The token after this one, or after its closing bracket.
    fn after(&self, index: usize) -> usize {
        self.partners.get(index).unwrap_or(&index) + 1
    }

    /// The first of `ends` that is not inside brackets, or else the end of the file.
    fn find(&self, mut index: usize, ends: &[&str]) -> usize {
        while index < self.tokens.len() && !ends.contains(&self.text(index)) {
            index = self.after(index);
        }
        index.min(self.tokens.len())
    }

    fn add(&mut self, span: Range<usize>, kind: SiteKind) {
        let has_effect = |token: &Token| match token.text {
            "++" | "--" | "\\" | "#" | "@" => true,
            text if token.is_number() => text.contains(['z', 'Z', 'x', 'X']),
            text => text.starts_with('$') && !PURE.split_whitespace().any(|pure| pure == text),
        };
        let Some(tokens) = self.tokens.get(span.clone()).filter(|tokens| !tokens.is_empty()) else { return };
        let is_split = ["`if", "`el", "`endif"].iter().any(|word| self.source[self.bytes(&span)].contains(word));
        if !is_split && !tokens.iter().any(has_effect) {
            self.sites.push(Site { span, kind, function: self.function });
        }
    }

    /// Reads what may stand in a module. As the other readers do, it returns the first token that it has not read.
    fn item(&mut self, index: usize) -> usize {
        match self.text(index) {
            word @ ("module" | "package") => {
                let end = (index..self.tokens.len()).find(|at| ["endmodule", "endpackage"].contains(&self.text(*at)));
                let name = index + 1 + usize::from(self.text(index + 1) == "automatic");
                let span = index..end.map_or(self.tokens.len(), |end| end + 1);
                self.scopes.push(Scope { span, name, is_package: word == "package" });
                name + 1
            }
            "#" => self.after(index + 1),
            "task" => self.find(index, &["endtask"]),
            "function" => self.function(index),
            "localparam" => self.constants(index),
            "always" | "always_ff" | "always_comb" | "always_latch" | "initial" => self.statement(index + 1),
            "assign" => self.assignments(index + 1),
            // In a list of ports, the `)` comes first.
            "wire" if self.text(self.find(index, &["=", ";", ")"])) == "=" => self.assignments(index + 1),
            "." if self.text(index + 2) == "(" && ["(", ","].contains(&self.text(index.wrapping_sub(1))) => {
                self.add(index + 3..self.after(index + 2) - 1, SiteKind::Port(index + 1));
                self.after(index + 2)
            }
            _ => index + 1,
        }
    }

    /// The last name before `end`, which ranges may follow.
    fn name_before(&self, mut index: usize, end: usize) -> usize {
        let mut name = index;
        while index < end {
            (name, index) = (if self.tokens[index].is_word() { index } else { name }, self.after(index));
        }
        name
    }

    fn function(&mut self, first: usize) -> usize {
        let (name, end) = (self.name_before(first, self.find(first, &["(", ";"])), self.find(first, &["endfunction"]));
        // A DPI import has no body.
        if end == self.tokens.len() || self.find(first + 1, &["function"]) < end {
            return first + 1;
        }
        let span = first..self.after_label(end + 1).min(self.tokens.len());
        self.function = Some(self.definitions.len());
        self.definitions.push(Definition { span: span.clone(), name, is_function: true });
        let mut index = self.find(first, &[";"]) + 1;
        while index < end {
            index = self.statement(index);
        }
        self.function = None;
        span.end
    }

    fn constants(&mut self, mut index: usize) -> usize {
        loop {
            let (equals, end) = (self.find(index, &["=", ",", ";"]), self.find(index + 1, &[",", ";"]));
            let name = self.name_before(index, self.find(index + 1, &["=", ";"]));
            if self.text(index + 1) != "type" && name < end && equals <= end {
                self.definitions.push(Definition { span: name..end, name, is_function: false });
            }
            if self.text(end) != "," {
                return end;
            }
            index = end;
        }
    }

    fn assignments(&mut self, mut index: usize) -> usize {
        let is_declaration = self.text(index - 1) == "wire";
        loop {
            let end = self.find(index, &[",", ";"]);
            let equals = self.find(index, &["=", ",", ";"]);
            let target = if is_declaration { self.name_before(index, equals) } else { index };
            if equals < end && self.text(target) != "#" {
                self.add(equals + 1..end, SiteKind::Assigned(target..equals));
            }
            if self.text(end) != "," {
                return end;
            }
            index = end + 1;
        }
    }

    fn after_label(&self, index: usize) -> usize {
        if self.text(index) == ":" { index + 2 } else { index }
    }

    fn statement(&mut self, first: usize) -> usize {
        let brackets = first + 1..self.after(first + 1);
        match self.text(first) {
            "" | ";" => first + 1,
            "begin" => {
                let mut index = self.after_label(first + 1);
                while !["end", "endmodule", ""].contains(&self.text(index)) {
                    index = self.statement(index);
                }
                if self.text(index) == "end" { self.after_label(index + 1) } else { index }
            }
            "if" | "assert" | "assume" | "cover" if self.text(first + 1) == "(" => {
                let middle =
                    if self.text(brackets.end) == "else" { brackets.end } else { self.statement(brackets.end) };
                let end = if self.text(middle) == "else" { self.statement(middle + 1) } else { middle };
                self.add(brackets.clone(), SiteKind::Condition([brackets.end..middle, middle..end]));
                end
            }
            "case" | "casez" | "casex" => self.case(first),
            "unique" | "unique0" | "priority" | "forever" => self.statement(first + 1),
            "for" | "foreach" | "while" | "repeat" | "@" | "#" => self.statement(brackets.end),
            "return" => {
                self.add(first + 1..self.find(first, &[";"]), SiteKind::Value);
                self.find(first, &[";"]) + 1
            }
            word if word.starts_with('`') && self.text(first + 1) == "(" => brackets.end,
            _ if self.text(first + 1) == ":" => self.statement(first + 2),
            _ => self.assignment(first),
        }
    }

    fn assignment(&mut self, first: usize) -> usize {
        let (mut operator, end) = (self.after(first), self.find(first, &[";"]));
        while [".", "[", "::"].contains(&self.text(operator)) {
            operator = if self.text(operator) == "[" { self.after(operator) } else { operator + 2 };
        }
        if ["=", "<="].contains(&self.text(operator)) {
            // A delay is not simulated.
            let value = if self.text(operator + 1) == "#" { self.after(operator + 2) } else { operator + 1 };
            self.add(first..end + 1, SiteKind::Statement);
            self.add(value..end, SiteKind::Assigned(first..operator));
        }
        end + 1
    }

    fn case(&mut self, first: usize) -> usize {
        let mut index = self.after(first + 1);
        let has_plain_labels = self.text(first) == "case" && self.text(index) != "inside";
        self.add(first + 2..index - 1, SiteKind::Value);
        while !["endcase", "endmodule", ""].contains(&self.text(index)) {
            if self.text(index) == "default" {
                index = self.statement(index + 1 + usize::from(self.text(index + 1) == ":"));
                continue;
            }
            let end = self.find(index, &[",", ":"]);
            if has_plain_labels && self.find(index, &["?", ",", ":"]) == end {
                self.add(index..end, SiteKind::Value);
            }
            index = if self.text(end) == ":" { self.statement(end + 1) } else { end + 1 };
        }
        index + usize::from(self.text(index) == "endcase")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_what_is_worked_out_at_run_time_is_a_site() {
        let source = "module m #(parameter P = 1) (input wire a, output wire [3:0] b); localparam int A = 2, B = A;\n\
            if (P == 1) begin : g wire w = a & b; end sub #(.Q(3)) u (.x(a + 1));\n\
            always @(posedge c) case (s) A, 3: if (a) q[1] <= 4; else r <= $random; default: ; endcase endmodule";
        let outline = Outline::of(source);
        let text = |span| &source[outline.bytes(span)];
        let sites: Vec<_> = outline.sites.iter().map(|site| text(&site.span)).collect();
        assert_eq!(sites, ["a & b", "a + 1", "s", "A", "3", "q[1] <= 4;", "4", "(a)"]);
        assert_eq!(Vec::from_iter(outline.definitions.iter().map(|it| text(&it.span))), ["A = 2", "B = A"]);
    }

    #[test]
    fn widths_are_told_from_values() {
        let outline = Outline::of("x[A:B] + y[C+:D] + z[E] + F'(G) + (H)'(I) + {J, {K + L{M}}}");
        let names =
            outline.tokens.iter().zip(&outline.is_width).filter(|(token, is_width)| token.is_word() && **is_width);
        assert_eq!(String::from_iter(names.map(|(token, _)| token.text)), "ABDFHKL");
    }

    proptest! {
        #[test]
        fn any_text_is_read(
            source in "((always|begin|end|if|else|case|default|function|endfunction|localparam|wire|assign|module|<=|[;=.,:#()\\[\\]{}'a1]) ){0,40}"
        ) {
            Outline::of(&source);
        }
    }
}
