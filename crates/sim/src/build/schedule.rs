//! Says how `cpp/model.cpp` may call a design's logic, from the C++ that Verilator has made of it.
//!
//! Verilator's `eval()` is general: it tends a message queue, looks for edges again after a region that is empty, and in
//! later versions goes through virtual calls and a lock. That is a fifth of a step. No logic is ever left out here, and
//! that bookkeeping only if it has nothing but words that are known to have no effect on the design.

use super::edges::{self, Watched};

const ROOT: &str = "Vtop___024root___";

/// The words of `eval()` that are the same for every design, and those that tracing and classes add. Others, such as
/// those that clear named events, have to run in every evaluation.
const BOOKKEEPING: &str = "if true vlSymsp TOP VL_UNLIKELY Verilated mtaskId endOfThreadMTask endOfEval __Vm_evalMsgQp \
    __Vm_didInit __Vm_activity __Vm_deleter deleteAll m_evalLoop eval eval_static eval_initial eval_settle";
/// The words of Verilator 5.006's loop over the regions, where it does nothing else, such as sample values.
const PLAIN_LOOP: &str = "if false while vlSelf vlSymsp Vtop__Syms const __restrict VL_ATTR_UNUSED VL_UNLIKELY CData IData \
    VlTriggerVec __VicoContinue __VactContinue __VnbaContinue __VicoIterCount __VactIterCount __VnbaIterCount \
    __VicoTriggered __VactTriggered __VnbaTriggered __VpreTriggered any clear set andNot eval_triggers__ico eval_ico \
    eval_triggers__act eval_act eval_nba";
const EMPTY: &str = "if false vlSelf vlSymsp Vtop__Syms const __restrict VL_ATTR_UNUSED";
/// The methods by which later versions reach the design.
const METHODS: &str = "_step Begin End Static Initial Stl Sample Ico Act Inact Nba Obs React Postponed Final";
/// Chosen: a design with more pieces of clocked logic has many clocks, and runs only a few of them at a time.
const MOST_INLINED: usize = 64;
/// Chosen: the logic of the inputs is copied into the loop of steps if its C++ has no more bytes than this.
const MOST_INPUT_LOGIC: usize = 8000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Schedule {
    /// Verilator 5.006's logic of the inputs, and then its edge detectors and clocked logic in turns.
    ByTriggers { has_input_logic: bool, watched: Vec<Watched> },
    /// The one function that older versions have for all regions.
    AsAWhole,
    /// The function that newer versions have for each region.
    ByRegions,
    /// `eval()` itself.
    Verilator,
}

impl Schedule {
    /// `code` is the design's logic, and `root` is the header of the design's state.
    pub(super) fn of(code: &str, root: &str) -> Self {
        let has_only = |function: &str, known: &str| {
            let is_known = |word: &str| known.split_whitespace().any(|known| known == word.trim_start_matches(ROOT));
            body(code, function).is_some_and(|body| words(body).into_iter().all(is_known))
        };
        // The second writes a design's own dump.
        if !has_only("Vtop::eval_step", BOOKKEEPING) || code.contains("Vtop::eval_end_step") {
            return Self::Verilator;
        }
        if body(code, &format!("{ROOT}eval")).is_none() {
            let methods =
                code.lines().filter_map(|line| line.split_once(' ')?.1.strip_prefix("Vtop::eval")?.split('(').next());
            let is_known = methods.eq(METHODS.split_whitespace())
                && ["Vtop::evalBegin", "Vtop::evalEnd"].iter().all(|function| has_only(function, BOOKKEEPING));
            return if is_known { Self::ByRegions } else { Self::Verilator };
        }
        let has_input_logic = root.contains(" __VicoTriggered;");
        let is_plain = has_only(&format!("{ROOT}eval"), PLAIN_LOOP)
            && has_only(&format!("{ROOT}eval_act"), EMPTY)
            // With more triggers, the logic of the inputs has a loop.
            && (!has_input_logic || root.contains("VlTriggerVec<1> __VicoTriggered;"));
        let watched = body(code, &format!("{ROOT}eval_triggers__act")).and_then(|body| edges::watched(body, root));
        watched.filter(|_| is_plain).map_or(Self::AsAWhole, |watched| Self::ByTriggers { has_input_logic, watched })
    }

    /// What each unit of the design has to start with.
    pub(super) fn prelude(&self) -> String {
        match self {
            Self::ByTriggers { has_input_logic, watched } => format!(
                "{}#define TVCOSIM_HAS_INPUT_LOGIC {}\n#define VlTriggerVec tvcosim::Triggers\n",
                edges::as_macro(watched),
                u8::from(*has_input_logic)
            ),
            Self::AsAWhole => "#define TVCOSIM_AS_A_WHOLE 1\n".to_owned(),
            Self::ByRegions => "#define TVCOSIM_BY_REGIONS 1\n".to_owned(),
            Self::Verilator => String::new(),
        }
    }
}

/// Declarations that have the compiler make one function of the top module's clocked logic, which is a twentieth faster.
/// Verilator cuts it into a dozen, each with a prologue. One that the `cold` code calls too stays as it is.
/// A little logic of the inputs likewise goes into the loop of steps.
pub(super) fn inlined(hot: &str, cold: &str) -> String {
    let calls = |start: &str| {
        let places = hot.match_indices(&format!("{ROOT}{start}")).map(|(at, _)| at).collect::<Vec<_>>();
        Vec::from_iter(places.into_iter().filter_map(|at| hot[at..].lines().next()?.strip_suffix("(vlSelf);")))
    };
    let (clocked, inputs) = (calls("nba_"), [calls("ico_"), calls("eval_ico")].concat());
    let input_bytes: usize = inputs.iter().filter_map(|name| body(hot, name)).map(str::len).sum();
    let groups =
        [(clocked.len() <= MOST_INLINED).then_some(clocked), (input_bytes <= MOST_INPUT_LOGIC).then_some(inputs)];
    let calls = Vec::from_iter(groups.into_iter().flatten().flatten());
    let once = calls.iter().filter(|name| calls.iter().filter(|other| other == name).count() == 1);
    once.filter(|name| !cold.contains(&format!("{name}(")))
        .map(|name| format!("static inline __attribute__((always_inline)) void {name}(class Vtop___024root*);\n"))
        .collect()
}

/// The lines between the braces of a function's definition.
fn body<'a>(code: &'a str, function: &str) -> Option<&'a str> {
    let start = format!("void {function}(");
    let mut lines = code.match_indices(&start).filter_map(|(at, _)| code[at..].split_once('\n'));
    Some(lines.find(|(line, _)| line.ends_with('{'))?.1.split_once("\n}")?.0)
}

/// The names in `body`, without those of comments, of debugging, and of the message that a loop does not converge.
fn words(body: &str) -> Vec<&str> {
    let (mut words, mut is_debugging) = (Vec::new(), false);
    for line in body.lines().map(str::trim) {
        is_debugging |= line == "#ifdef VL_DEBUG";
        if !is_debugging && !["VL_DEBUG_IF(", "VL_FATAL_MT("].iter().any(|start| line.starts_with(start)) {
            let all = line.split("//").take(1).flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_'));
            words.extend(all.filter(|word| word.starts_with(|c: char| !c.is_ascii_digit())));
        }
        is_debugging &= !line.starts_with("#endif");
    }
    words
}
