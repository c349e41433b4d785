//! Reads the edge detectors that Verilator 5.006 has written, for `Edges` in `cpp/model.cpp`.

use std::collections::BTreeSet;

/// The levels are packed into one word.
const MOST_LEVELS: usize = 32;
const TRIGGER: &str = "vlSelf->__VactTriggered.at(";

/// A bit on whose edges logic waits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Watched {
    /// The variable that has its last level.
    before: String,
    /// The C++ for its level now.
    level: String,
}

/// From the detectors' `body`, and the header of the design's state. None unless all that they do is to compare single
/// bits with their last levels, and to store those.
pub(super) fn watched(body: &str, root: &str) -> Option<Vec<Watched>> {
    let statements = body.split_once("// Body")?.1.split("#ifdef VL_DEBUG").next()?.split(';').map(str::trim);
    let (mut watched, mut read, mut stored) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for statement in statements.filter(|statement| !statement.is_empty()) {
        let (left, right) = statement.split_once(" = ")?;
        if left.starts_with(TRIGGER) {
            read.extend(names(right));
        } else {
            let before = left.trim_end().strip_prefix("vlSelf->").filter(|name| name.starts_with("__Vtrig"))?;
            root.contains(&format!("CData/*0:0*/ {before};")).then_some(())?;
            stored.extend(names(right).chain([before]));
            watched.push(Watched { before: before.to_owned(), level: right.replace('\n', " ") });
        }
    }
    (read.is_subset(&stored) && (1..=MOST_LEVELS).contains(&watched.len())).then_some(watched)
}

/// The definition of `TVCOSIM_WATCHED`. The first level goes in the highest place.
pub(super) fn as_macro(watched: &[Watched]) -> String {
    let call = |(place, Watched { before, level }): (usize, &Watched)| format!(" EACH({place}, {before}, ({level}))");
    format!("#define TVCOSIM_WATCHED(EACH){}\n", (0..watched.len()).rev().zip(watched).map(call).collect::<String>())
}

/// The variables and functions in an `expression`.
fn names(expression: &str) -> impl Iterator<Item = &str> {
    let is_name = |word: &&str| word.starts_with(|c: char| !c.is_ascii_digit()) && !["IData", "vlSelf"].contains(word);
    expression.split(|c: char| !c.is_alphanumeric() && c != '_').filter(is_name)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOT: &str = "CData/*0:0*/ __Vtrig_a; CData/*0:0*/ __Vtrig_b; CData/*7:0*/ __Vtrig_c;";
    const BODY: &str = "// Body
        vlSelf->__VactTriggered.at(0U) = ((IData)(vlSelf->a) & (~ (IData)(vlSelf->__Vtrig_a)));
        vlSelf->__VactTriggered.at(1U) = (1U & (vlSelf->inputs >> 2U) & (~ (IData)(vlSelf->__Vtrig_b)));
        vlSelf->__Vtrig_a = vlSelf->a;
        vlSelf->__Vtrig_b \n = (1U & (vlSelf->inputs\n>> 2U));";

    #[test]
    fn a_variable_or_a_bit_of_one_is_watched() {
        assert_eq!(
            as_macro(&watched(BODY, ROOT).unwrap()),
            "#define TVCOSIM_WATCHED(EACH) EACH(1, __Vtrig_a, (vlSelf->a)) \
             EACH(0, __Vtrig_b, ((1U & (vlSelf->inputs >> 2U))))\n"
        );
    }

    #[test]
    fn a_detector_that_depends_on_more_is_left_to_verilator() {
        for more in [
            "vlSelf->__VactTriggered.at(2U) = vlSelf->event.isFired();",
            "vlSelf->__VactTriggered.at(2U) = (vlSelf->a & vlSelf->enable);",
            "vlSelf->__Vtrig_c = vlSelf->byte;",
            "if (!vlSelf->__VactDidInit) { vlSelf->__VactDidInit = 1U; }",
        ] {
            assert_eq!(watched(&format!("{BODY}{more}"), ROOT), None, "{more}");
        }
    }
}
