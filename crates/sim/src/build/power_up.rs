//! Makes the random state at power-up the same in every build of a design.
//!
//! Older Verilators draw each variable's bits from one stream, and a build for tracing has more variables. So a failure
//! that depends on those bits would not repeat in the build that dumps it. Newer ones go by the variable's name, as this
//! makes the older ones do.
//!
//! A wire may go by another of its names in another build. Its bits count only if it is a clock or a reset, as
//! Verilator's edge detectors start from them before it has settled. So all such wires start at one level.

use std::collections::BTreeSet;

use twox_hash::XxHash3_128;

/// The names of the wires on whose edges logic waits, in Verilator's `code`.
pub(super) fn watched_wires(code: &str) -> BTreeSet<&str> {
    let (mut watched, mut wires) = (BTreeSet::new(), BTreeSet::new());
    for function in code.split("\n}\n") {
        let Some((head, body)) = function.split_once(") {\n") else { continue };
        let name = head.lines().last().unwrap_or_default();
        let is_combinational = ["_stl(", "_stl_", "_ico(", "_ico_", "_comb__"].iter().any(|part| name.contains(part));
        for (left, right) in body.split([';', '{']).filter_map(|statement| statement.split_once(" = ")) {
            match variables(left).next() {
                Some(target) if target.starts_with("__Vtrig") => watched.extend(variables(right)),
                target => wires.extend(target.filter(|_| is_combinational)),
            }
        }
    }
    &watched & &wires
}

/// Verilator's `source`, in which the statements that draw bits for a module's variable call `cpp/shim.cpp` instead.
pub(super) fn by_name(source: &str, watched_wires: &BTreeSet<&str>) -> String {
    let rewritten = |statement: &str| {
        let (before, call) = statement.split_once("RAND_RESET_")?;
        let ((before, scoped), (kind, arguments)) = (before.rsplit_once("VL_")?, call.split_once('(')?);
        let name = variables(statement).next()?;
        if kind == "I" && watched_wires.contains(name) {
            return Some(format!("{before}tvcosim::power_up_wire({arguments}"));
        }
        let name = XxHash3_128::oneshot(name.as_bytes()) as u64;
        (scoped.is_empty() && ["I", "Q", "W"].contains(&kind))
            .then(|| format!("{before}tvcosim::power_up_{kind}(vlSelf->name(), {name}ULL, {arguments}"))
    };
    source.split_inclusive([';', '{']).map(|piece| rewritten(piece).unwrap_or_else(|| piece.to_owned())).collect()
}

/// The module's variables that `text` names.
fn variables(text: &str) -> impl Iterator<Item = &str> {
    let members = text.split("vlSelf").skip(1).filter_map(|rest| rest.strip_prefix("->").or(rest.strip_prefix("Ref.")));
    members.filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variable_keeps_its_name_wherever_it_stands() {
        let [narrow, wide, word] = [
            "vlSelf->a \n = (0xffU & VL_RAND_RESET_I(8));",
            "VL_RAND_RESET_W(96, vlSelf->b);",
            "for (;;) { vlSelf->c[__Vi0] = VL_RAND_RESET_Q(40); }",
        ];
        let by_name = |source: &str| by_name(source, &BTreeSet::new());
        let whole = by_name(&[narrow, wide, word].concat());
        assert_eq!(whole, [narrow, wide, word].map(by_name).concat());
        let names = whole.split("name(), ").skip(1).filter_map(|rest| rest.split(',').next());
        assert_eq!(BTreeSet::from_iter(names).len(), 3, "{whole}");
        for other in ["this->a = VL_RAND_RESET_I(8);", "vlSelf->a = VL_SCOPED_RAND_RESET_I(8, hash, 1ull);"] {
            assert_eq!(by_name(other), other);
        }
    }

    #[test]
    fn a_gated_clock_is_a_watched_wire_and_a_divided_one_or_a_latch_is_not() {
        let code = "void eval_initial(Root* vlSelf) {\n vlSelf->__Vtrigprev0 = vlSelf->gated;\n\
            vlSelfRef.__Vtrigprev1 \n = (1U & vlSelfRef.half);\n}\n\
            void root___stl_sequent__TOP__0(Root* vlSelf) {\n if (vlSelf->half) { vlSelf->latch = 1U; }\n\
            vlSelf->gated = vlSelf->latch;\n}\n\
            void root___nba_sequent__TOP__0(Root* vlSelf) {\n vlSelf->half = 1U;\n}\n";
        assert_eq!(watched_wires(code), BTreeSet::from(["gated"]));
    }
}
