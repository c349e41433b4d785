//! What a Verilog text declares, and what it uses. That is enough to look for the files that it still needs.

use std::collections::BTreeSet;
use std::ops::Range;

const MODULES: [&str; 5] = ["module", "macromodule", "interface", "program", "primitive"];
/// The keywords that may stand where an instance's name does, before a bracket.
const STATEMENTS: [&str; 13] = [
    "if", "for", "foreach", "while", "repeat", "case", "casez", "casex", "assert", "assume", "cover", "wait", "return",
];
const STATEMENT_ENDS: [&str; 7] = [";", "begin", "end", "endcase", "endfunction", "endtask", "endgenerate"];

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub text: &'a str,
}

impl<'a> Token<'a> {
    /// If it is an identifier or a keyword.
    pub(super) fn name(self) -> Option<&'a str> {
        let is_plain = self.text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        self.text.strip_prefix('\\').or(is_plain.then_some(self.text))
    }

    /// Where it is in the `text` that it was read from, if it is UTF-8.
    pub(super) fn place_in(self, text: &[u8]) -> Range<usize> {
        let start = self.text.as_ptr().addr() - text.as_ptr().addr();
        start..start + self.text.len()
    }
}

pub(super) struct Instance<'a> {
    pub module: &'a str,
    /// The module that it is in, if it is in one.
    owner: Option<&'a str>,
    /// The place of `module` among the tokens.
    index: usize,
}

/// What an instance is given by name.
#[derive(Default)]
pub(super) struct Connections<'a> {
    /// With those of `defparam`. Each value is its tokens, joined. One that is given by its position has no name.
    pub parameters: Vec<(&'a str, String)>,
    pub ports: Vec<&'a str>,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    tokens: Vec<Token<'a>>,
    pub modules: BTreeSet<&'a str>,
    instances: Vec<Instance<'a>>,
    /// The packages and macros that it declares, and those that it uses. A macro's name has no backtick.
    pub definitions: BTreeSet<&'a str>,
    references: BTreeSet<&'a str>,
    /// The tasks and functions, whose calls look like instances without a name.
    routines: BTreeSet<&'a str>,
}

impl<'a> Outline<'a> {
    pub(super) fn of(text: &'a [u8]) -> Self {
        let (tokens, mut outline, mut owner) = (tokens(text), Self::default(), None);
        for (index, token) in tokens.iter().enumerate() {
            let (before, after) = (index.checked_sub(1).map_or("", |index| tokens[index].text), &tokens[index + 1..]);
            let declared = || after.iter().find(|word| !["automatic", "static"].contains(&word.text))?.name();
            match (token.text, token.name()) {
                (word, _) if MODULES.contains(&word) && !["(", ",", "virtual"].contains(&before) => {
                    owner = declared();
                    outline.modules.extend(owner);
                }
                ("endmodule" | "endinterface" | "endprogram" | "endprimitive", _) => owner = None,
                ("task" | "function", _) => {
                    let name = after.iter().take_while(|word| !["(", ";"].contains(&word.text)).last();
                    outline.routines.extend(name.and_then(|name| name.name()));
                }
                ("package" | "`define", _) => outline.definitions.extend(declared()),
                (_, Some(name)) if after.first().is_some_and(|next| next.text == "::") => {
                    outline.references.insert(name);
                }
                (_, Some(module)) if owner != Some(module) && is_instance(before, after) => {
                    outline.instances.push(Instance { module, owner, index });
                }
                (word, _) => outline.references.extend(word.strip_prefix('`')),
            }
        }
        Self { tokens, ..outline }
    }

    pub(super) fn tokens(&self) -> &[Token<'a>] {
        &self.tokens
    }

    /// The bracket before the ports, if token `index` is the module of `NAME (...);` or `NAME #(...) (...);`.
    pub(super) fn unnamed_instance(&self, index: usize) -> Option<Token<'a>> {
        let (before, rest) = (self.tokens[index.checked_sub(1)?].text, &self.tokens[index + 1..]);
        if !self.modules.contains(self.tokens[index].text) || !STATEMENT_ENDS.contains(&before) {
            return None;
        }
        let rest = if rest.first()?.text == "#" { bracketed(&rest[1..]).1 } else { rest };
        rest.first().copied().filter(|bracket| bracket.text == "(" && !self.routines.contains(self.tokens[index].text))
    }

    /// Those in the design below `tops`.
    pub(super) fn instances(&self, tops: &[&str]) -> Vec<&Instance<'a>> {
        let used = self.used_modules(tops);
        self.instances.iter().filter(|instance| instance.owner.is_none_or(|owner| used.contains(owner))).collect()
    }

    pub(super) fn connections(&self, instance: &Instance) -> Connections<'a> {
        let (before, mut rest) = self.tokens.split_at(instance.index + 1);
        let named = |item: &[Token<'a>]| item.get(1).filter(|_| item[0].text == ".").and_then(|name| name.name());
        let joined = |tokens: &[Token]| tokens.iter().map(|token| token.text).collect::<String>();
        let mut connections = Connections::default();
        if let [Token { text: "#" }, after @ ..] = rest {
            let items;
            (items, rest) = bracketed(after);
            connections.parameters.extend(items.into_iter().map(|item| match (named(item), item) {
                (Some(name), [_, _, _, value @ .., _]) => (name, joined(value)),
                _ => ("", joined(item)),
            }));
        }
        let name = rest.first().map_or("", |name| name.text);
        let ports = &rest[rest.iter().position(|token| token.text == "(").unwrap_or(0)..];
        connections.ports.extend(bracketed(ports).0.into_iter().filter_map(named));

        let is_bound = |token: &Token| token.text == "endmodule";
        let module = [before.rsplit(is_bound).next(), rest.split(is_bound).next()].into_iter().flatten();
        for statement in module.flat_map(|tokens| tokens.split(|token| token.text == ";")) {
            let assignments = statement.split(|token| token.text == "defparam").skip(1);
            for assignment in assignments.flat_map(|list| list.split(|token| token.text == ",")) {
                if let [owner, Token { text: "." }, parameter, Token { text: "=" }, value @ ..] = assignment {
                    connections.parameters.extend((owner.text == name).then(|| (parameter.text, joined(value))));
                }
            }
        }
        connections
    }

    /// The modules in the design below `tops`, with those.
    pub(super) fn used_modules<'b>(&'b self, tops: &[&'b str]) -> BTreeSet<&'b str> {
        let (mut used, mut count) = (BTreeSet::from_iter(tops.iter().copied()), 0);
        while std::mem::replace(&mut count, used.len()) != used.len() {
            for instance in &self.instances {
                if instance.owner.is_none_or(|owner| used.contains(owner)) {
                    used.insert(instance.module);
                }
            }
        }
        used
    }

    /// Those of them that it does not declare. Some may be keywords or types.
    pub(super) fn missing_modules<'b>(&'b self, tops: &[&'b str]) -> impl Iterator<Item = &'b str> {
        self.used_modules(tops).into_iter().filter(|module| !self.modules.contains(module))
    }

    /// The same for packages and macros. Some may be classes or directives.
    pub(super) fn missing_definitions(&self) -> impl Iterator<Item = &'a str> {
        self.references.difference(&self.definitions).copied()
    }
}

/// The items between the bracket that `tokens` begin with and its partner, and the tokens after that.
pub(super) fn bracketed<'a, 'b>(tokens: &'b [Token<'a>]) -> (Vec<&'b [Token<'a>]>, &'b [Token<'a>]) {
    let (mut items, mut depth, mut start) = (Vec::new(), 0, 1);
    for (index, token) in tokens.iter().enumerate() {
        depth += i32::from("([{".contains(token.text)) - i32::from(")]}".contains(token.text));
        if depth <= 0 || depth == 1 && token.text == "," {
            items.extend(tokens.get(start..index).filter(|item| !item.is_empty()));
            start = index + 1;
        }
        if depth <= 0 {
            break;
        }
    }
    (items, tokens.get(start..).unwrap_or_default())
}

/// Whether a name between these tokens is the module of `NAME #(...) INSTANCE (...)` or `NAME INSTANCE [...] (...)`.
fn is_instance(before: &str, after: &[Token]) -> bool {
    let is_declaration = ["function", "automatic", "static", ".", "::"].contains(&before);
    !is_declaration
        && match after {
            [first, ..] if first.text == "#" => true,
            [name, next, ..] => name.name().is_some_and(|name| !STATEMENTS.contains(&name)) && "([".contains(next.text),
            _ => false,
        }
}

/// Without white space, comments and `line` directives. A token that is not UTF-8 has no text.
pub(super) fn tokens(text: &[u8]) -> Vec<Token<'_>> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_$".contains(byte);
    while let rest @ [first, after @ ..] = &text[start..] {
        let until = |ends: &dyn Fn(&u8) -> bool| 1 + after.iter().position(ends).unwrap_or(after.len());
        let (length, is_token) = match first {
            _ if rest.starts_with(b"//") || rest.starts_with(b"`line ") => (until(&|byte| *byte == b'\n'), false),
            _ if rest.starts_with(b"/*") => {
                (rest[2..].windows(2).position(|pair| pair == b"*/").map_or(rest.len(), |at| at + 4), false)
            }
            _ if rest.starts_with(b"::") => (2, true),
            b'"' => {
                let mut escaped = false;
                let ends = |byte: &u8| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = *byte == b'\\';
                        b"\"\n".contains(byte)
                    }
                };
                (after.iter().position(ends).map_or(rest.len(), |at| at + 2), true)
            }
            b'\\' => (until(&u8::is_ascii_whitespace), true),
            b'`' | b'\'' => (until(&|byte| !is_word(byte)), true),
            _ if is_word(first) => (until(&|byte| !is_word(byte)), true),
            _ => (1, !first.is_ascii_whitespace()),
        };
        tokens.extend(is_token.then(|| Token { text: str::from_utf8(&rest[..length]).unwrap_or("?") }));
        start += length;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_top_module_reaches_is_missing() {
        let outline = Outline::of(
            br#"module top #(parameter W = `WIDTH) (interface bus); import a_pkg::*; // comment u();
                  inner #(8) u(); pad row[1:0] (); wire unused_pll; initial begin : label if (W) $display("\" text u("); end
                endmodule
                module automatic inner; \odd.name u(.a(b_pkg::B)); endmodule
                module spare; unreached u(); endmodule package b_pkg; endpackage"#,
        );
        assert_eq!(Vec::from_iter(outline.missing_modules(&["top"])), ["odd.name", "pad"]);
        assert_eq!(Vec::from_iter(outline.missing_definitions()), ["WIDTH", "a_pkg"]);
    }

    #[test]
    fn an_instance_s_parameters_include_those_of_defparam() {
        let outline =
            Outline::of(b"module top; pll #(.A(f(1, 2))) u (.x({a, b}), .y); defparam u.B = 4'd3, v.C = 1; endmodule");
        let Connections { parameters, ports } = outline.connections(outline.instances(&["top"])[0]);
        assert_eq!((parameters, ports), (vec![("A", "f(1,2)".into()), ("B", "4'd3".into())], vec!["x", "y"]));
    }
}
