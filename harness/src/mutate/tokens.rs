//! Cuts SystemVerilog into tokens. It drops comments, attributes and directives.

/// Longest first.
const OPERATORS: [&str; 21] = [
    ">>>", "<<<", "===", "!==", "&&", "||", "==", "!=", "<=", ">=", "<<", ">>", "++", "--", "+:", "-:", "::", "**",
    "+=", "-=", ".*",
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    /// In bytes.
    pub start: usize,
    /// Whether an `ifdef` encloses it.
    pub is_conditional: bool,
}

impl Token<'_> {
    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn is_number(&self) -> bool {
        self.text != "'" && self.text.starts_with(|c: char| c.is_ascii_digit() || c == '\'')
    }

    pub(super) fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphabetic() || "_$`".contains(c))
    }
}

pub(super) fn tokens(source: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut start, mut depth, mut names_macro) = (Vec::new(), 0, 0_u32, false);
    while start < source.len() {
        let rest = &source[start..];
        let through = |end: &str| rest[1..].find(end).map_or(rest.len(), |at| 1 + at + end.len());
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| rest.starts_with(prefix));
        let (length, counts) = match rest.chars().next().unwrap_or(' ') {
            c if c.is_whitespace() || !c.is_ascii() => (c.len_utf8(), false),
            _ if starts(&["//", "`default_nettype", "`define", "`include", "`timescale"]) => (through("\n"), false),
            _ if starts(&["/*"]) => (through("*/"), false),
            _ if starts(&["(*"]) && !starts(&["(*)"]) => (through("*)"), false),
            '"' => (through("\""), true),
            '0'..='9' | '\'' => (number_length(rest), true),
            'a'..='z' | 'A'..='Z' | '_' | '$' | '`' => (1 + word_length(&rest[1..]), true),
            _ => (OPERATORS.iter().find(|operator| rest.starts_with(*operator)).map_or(1, |found| found.len()), true),
        };
        match &rest[..length] {
            "`ifdef" | "`ifndef" => (depth, names_macro) = (depth + 1, true),
            "`elsif" => names_macro = true,
            "`else" => {}
            "`endif" => depth = depth.saturating_sub(1),
            _ if counts && names_macro => names_macro = false,
            text if counts => tokens.push(Token { text, start, is_conditional: depth > 0 }),
            _ => {}
        }
        start += length;
    }
    tokens
}

fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len())
}

/// `12`, `0.5`, `8'hff` or `'0`. The quote of a cast is a token of its own.
fn number_length(text: &str) -> usize {
    let size = text.find(|c: char| !c.is_ascii_digit() && !"_.".contains(c)).unwrap_or(text.len());
    match text[size..].strip_prefix('\'').map(word_length) {
        Some(digits @ 1..) => size + 1 + digits,
        _ => size.max(1),
    }
}
