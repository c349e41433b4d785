//! Finds every fault that can be planted in a file. Widths, declarations, loops' bounds and assertions are left alone.

use std::ops::Range;

use super::tokens::{Token, tokens};

/// What each operator between two operands becomes.
const SWAPS: [(&str, &str); 17] = [
    ("+", "-"),
    ("-", "+"),
    ("*", "+"),
    ("&&", "||"),
    ("||", "&&"),
    ("&", "|"),
    ("|", "&"),
    ("^", "|"),
    ("==", "!="),
    ("!=", "=="),
    ("<", "<="),
    ("<=", "<"),
    (">", ">="),
    (">=", ">"),
    ("<<", ">>"),
    (">>", "<<"),
    (">>>", ">>"),
];
/// And each before one operand.
const UNARY_SWAPS: [(&str, &str); 6] = [("!", ""), ("~", ""), ("-", ""), ("&", "|"), ("|", "&"), ("^", "|")];
/// From one of these up to the next `;`, nothing is changed.
const LEFT_ALONE: [&str; 14] = [
    "module", "function", "task", "logic", "wire", "reg", "int", "integer", "genvar", "typedef", "import", "assert",
    "assume", "cover",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Edit {
    /// In bytes.
    pub span: Range<usize>,
    pub becomes: String,
}

struct Scanner<'a> {
    tokens: Vec<Token<'a>>,
    edits: Vec<Edit>,
    /// Brackets that are open, and whether the statement's `=` or `<=` has come.
    depth: usize,
    assigned: bool,
}

pub(super) fn edits(source: &str) -> Vec<Edit> {
    let tokens = tokens(source).into_iter().filter(|token| !token.is_conditional).collect();
    let mut scanner = Scanner { tokens, edits: Vec::new(), depth: 0, assigned: false };
    let mut index = 0;
    while index < scanner.tokens.len() {
        index = scanner.visit(index).unwrap_or(index) + 1;
    }
    scanner.edits
}

impl Scanner<'_> {
    fn text(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    fn next(&self, from: usize, text: &str) -> usize {
        (from..self.tokens.len()).find(|index| self.text(*index) == text).unwrap_or(self.tokens.len() - 1)
    }

    /// The bracket that matches the first of `indices`, which run towards it.
    fn partner(&self, mut indices: impl Iterator<Item = usize>) -> Option<usize> {
        let mut depth = 0;
        indices.find(|index| {
            depth += match self.text(*index) {
                "(" | "[" | "{" => 1,
                ")" | "]" | "}" => -1,
                _ => 0,
            };
            depth == 0
        })
    }

    fn closing(&self, open: usize) -> Option<usize> {
        self.partner(open..self.tokens.len())
    }

    fn replace(&mut self, first: usize, last: usize, becomes: impl Into<String>) {
        self.edits.push(Edit { span: self.tokens[first].start..self.tokens[last].end(), becomes: becomes.into() });
    }

    /// Returns the last token that it has dealt with, if that is a later one.
    fn visit(&mut self, index: usize) -> Option<usize> {
        let Token { text, .. } = self.tokens[index];
        let is_size = |index: usize| ["'", "{"].contains(&self.text(index + 1));
        match text {
            // A wire's declaration may hold its logic.
            "wire" if self.next(index, "=") < self.next(index, ";") => {
                return Some(self.next(index, "=").max(index + 1) - 1);
            }
            _ if LEFT_ALONE.contains(&text) && self.text(index + 1) != "'" => return Some(self.next(index, ";")),
            "localparam" | "parameter" => {
                let equals = self.next(index, "=");
                self.assigned = true;
                return Some(
                    if names_a_width(self.text(equals.saturating_sub(1))) { self.next(index, ";") - 1 } else { equals }
                        .max(index),
                );
            }
            "@" | "for" if self.text(index + 1) == "(" => return self.closing(index + 1),
            "." if names_a_width(self.text(index + 1)) && self.text(index + 2) == "(" => {
                return self.closing(index + 2);
            }
            "(" | "[" | "{" => {
                let close = self.closing(index)?;
                let is_range = text == "[" && (index..close).any(|inner| [":", "+:", "-:"].contains(&self.text(inner)));
                if is_range || text == "(" && is_size(close) && self.text(index.wrapping_sub(1)) != "if" {
                    return Some(close);
                }
                self.depth += 1;
            }
            ")" | "]" | "}" => self.depth = self.depth.saturating_sub(1),
            ";" => (self.depth, self.assigned) = (0, false),
            "=" => self.assigned = true,
            "<=" if self.depth == 0 && !self.assigned => {
                self.assigned = true;
                self.replace(self.target(index)?, self.next(index, ";"), ";");
            }
            "if" if self.text(index + 1) == "(" => {
                let close = self.closing(index + 1)?;
                ["(1'b0)", "(1'b1)"].into_iter().for_each(|stuck| self.replace(index + 1, close, stuck));
            }
            _ if self.tokens[index].is_number() && !is_size(index) => self.replace(index, index, off_by_one(text)?),
            _ => {
                let before = self.tokens[index.checked_sub(1)?];
                let is_binary = before.is_word() || before.is_number() || [")", "]", "}"].contains(&before.text);
                let swaps = if is_binary { &SWAPS[..] } else { &UNARY_SWAPS[..] };
                self.replace(index, index, swaps.iter().find(|(operator, _)| *operator == text)?.1);
            }
        }
        None
    }

    /// The first token of what is assigned to by the operator at `index`.
    fn target(&self, index: usize) -> Option<usize> {
        let last = index.checked_sub(1)?;
        match self.text(last) {
            "}" => self.partner((0..=last).rev()),
            "]" => self.target(self.partner((0..=last).rev())?),
            _ if self.text(last.wrapping_sub(1)) == "." => self.target(last - 1),
            _ => Some(last),
        }
    }
}

fn names_a_width(name: &str) -> bool {
    name == "WIDTH" || name.ends_with("BITS")
}

/// The number with its lowest bit inverted, which always fits its width. All zeros become all ones, and the reverse.
fn off_by_one(number: &str) -> Option<String> {
    let (head, last) = number.split_at(number.len() - 1);
    let digit = char::from_digit(u32::from_str_radix(last, 16).ok()? ^ 1, 16)?;
    (!number.contains('.')).then(|| format!("{head}{digit}"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn mutants(source: &str) -> Vec<String> {
        let apply = |Edit { span, becomes }| format!("{}{becomes}{}", &source[..span.start], &source[span.end..]);
        edits(source).into_iter().map(apply).collect()
    }

    #[test]
    fn an_assignment_is_told_from_a_comparison() {
        let expected = [
            "if (1'b0) q[i] <= b <= c;",
            "if (1'b1) q[i] <= b <= c;",
            "if (a) q[i] <= b <= c;",
            "if (!a) ;",
            "if (!a) q[i] <= b < c;",
        ];
        assert_eq!(mutants("if (!a) q[i] <= b <= c;"), expected);
    }

    #[test]
    fn sizes_comments_declarations_and_properties_are_left_alone() {
        let source =
            "logic [7:0] a; // a + b\n`ifdef FORMAL\nassign p = 1;\n`endif\nassign x = (W - 1)'({4{y[3:0]}}) * 8'hff;";
        let last_lines: Vec<_> =
            mutants(source).iter().map(|text| text.rsplit(") ").next().unwrap().to_owned()).collect();
        assert_eq!(last_lines, ["+ 8'hff;", "* 8'hfe;"]);
    }

    #[test]
    fn a_wire_has_faults_in_its_logic_but_not_in_its_width() {
        assert_eq!(mutants("wire [W-1:0] a = b + c;"), ["wire [W-1:0] a = b - c;"]);
    }

    proptest! {
        #[test]
        fn any_text_is_scanned(source in "(if|wire|<=|localparam|WIDTH|`ifdef|[ ;=.()\\[\\]{}'\"/*:@é0-9a-]){0,40}") {
            mutants(&source);
        }
    }
}
