//! Proves with Yosys that a mutant's pins always equal those of the design. `tvcosim_engine::equivalence` says how.

use std::time::{Duration, Instant};

use tvcosim_base::error::{Error, Result};
use tvcosim_engine::equivalence::{self, Netlist, Proof};
use tvcosim_sim::yosys::Solver;

const SAME_NETLIST: &str = "Yosys gives the same netlist for all that the pins depend on";
const BY_INDUCTION: &str = "Yosys proves by induction that the pins and the registers behind them stay equal";
const FROM_RESET: &str = "Yosys proves that the pins are equal in every state that can follow a reset";

pub(super) struct Prover {
    solver: Solver,
    original: Netlist,
    /// The bits of the input word that are low in reset.
    reset: u64,
    seconds: u32,
}

/// From the preprocessed RTL and its wrapper.
fn netlist(solver: &Solver, [rtl, wrapper]: [&[u8]; 2]) -> Result<Netlist> {
    Netlist::read(&solver.netlist(rtl, wrapper)?).ok_or_else(|| Error::tool("yosys", "its netlist cannot be read"))
}

impl Prover {
    /// Fails if Yosys is missing or cannot read the design.
    pub(super) fn new(original: [&[u8]; 2], reset: u64, seconds: u32) -> Result<Self> {
        let solver = Solver::new()?;
        Ok(Self { original: netlist(&solver, original)?, solver, reset, seconds })
    }

    /// What the proof is, if one is found. Fails if Yosys cannot read the mutant.
    pub(super) fn prove(&self, mutant: [&[u8]; 2]) -> Result<Option<&'static str>> {
        let mutant = netlist(&self.solver, mutant)?;
        let deadline = Instant::now() + Duration::from_secs(self.seconds.into());
        let proof = equivalence::prove([&self.original, &mutant], self.reset, &self.solver, deadline);
        Ok(proof.map(|proof| match proof {
            Proof::SameLogic => SAME_NETLIST,
            Proof::Induction => BY_INDUCTION,
            Proof::FromReset => FROM_RESET,
        }))
    }
}

#[cfg(test)]
mod tests {
    use tvcosim_sim::wrapper;

    use super::*;

    const RTL: &str = "module m(input clk, rst_n, input signed [7:0] a, b, output logic [7:0] q, output logic p, r, s);
        logic [7:0] words[0:3];
        logic on, unused, first = 1'b0;
        wire [2:0] three = {1'b0, b[1:0]};
        initial words[0] = 8'd4;
        assign p = three[a[0] + 2'd1] && a[0];
        assign r = words[a[1:0]][0] ^ first;
        always_ff @(posedge clk) begin
          unused <= a[2];
          first <= a[3];
          if (a > 8'sd9) words[1] <= b;
          q <= 8'((16'(a) * 16'(b)) >>> 4) + (a > 8'sd5 ? a - 8'sd5 : 8'sd0);
        end
        always_ff @(posedge clk or negedge rst_n) if (!rst_n) on <= 1'b0; else on <= a[7];
        always_ff @(posedge clk or negedge rst_n) if (!rst_n) s <= '0; else s <= on && rst_n;
        endmodule";

    /// Whether `one` and `other` are proved alike, as the bodies of a module with the inputs `a` and `b` and the output `y`.
    fn proof(one: &str, other: &str) -> Option<&'static str> {
        let rtl =
            |body| format!("module m(input clk, rst_n, input [7:0] a, b, output logic [15:0] y); {body} endmodule");
        let wrapper = wrapper::module(0xffff, "m u(tick, inputs[0], inputs[8:1], inputs[16:9], pins[15:0]);\n");
        let prover = Prover::new([rtl(one).as_bytes(), wrapper.as_bytes()], 1, 60).unwrap();
        prover.prove([rtl(other).as_bytes(), wrapper.as_bytes()]).unwrap()
    }

    /// Yosys works out the constants itself, and does not see that the zero is one.
    #[test]
    fn each_operator_gives_what_yosys_gives_for_constants() {
        let binary =
            "& | ^ ~^ + - * && || == != === !== < <= > >= << >> <<< >>>".split(' ').map(|it| format!("P {it} Q"));
        let unary = "+ - ~ ! & | ^ ~^".split(' ').map(|it| format!("{it}P"));
        let mut expressions = Vec::new();
        for expression in binary.chain(unary).chain(["Q ? P : -P".to_owned()]) {
            for [p, q] in
                [["8'd179", "4'd3"], ["8'd13", "4'd13"], ["8'd253", "4'd13"], ["8'd255", "4'd0"], ["8'd0", "4'd9"]]
            {
                let with = |sign| {
                    expression.replace('P', &format!("{sign}({p} ^ ZERO)")).replace('Q', &format!("{sign}({q} ^ ZERO)"))
                };
                expressions.extend([with(""), with("$signed")]);
            }
        }
        expressions.extend((0..5).map(|from| format!("table_[3'd{from} ^ ZERO +: 4]")));
        let body = |zero: &str| {
            let each = expressions
                .iter()
                .enumerate()
                .map(|(at, it)| format!("wire [11:0] w{at} = {};", it.replace("ZERO", zero)));
            let pick = (0..expressions.len()).map(|at| format!("{at}: y = w{at};")).collect::<String>();
            let each: String = each.collect();
            format!(
                "localparam [7:0] table_ = 8'hb4; {each} always_comb case ({{a, b}}) {pick} default: y = 0; endcase"
            )
        };
        let (constant, worked_out) = (body("1'b0"), body("(rst_n & !rst_n)"));
        assert!(proof(&constant, &worked_out).is_some());
        assert_eq!(proof(&constant, &worked_out.replacen(">>>", "<<<", 1)), None);
    }

    #[test]
    fn a_difference_that_cannot_follow_a_reset_is_proved_and_one_that_can_is_not() {
        let body = "logic [1:0] released; logic [3:0] digit; logic [7:0] first, second, third, quotient, words[0:3];
            always_ff @(posedge clk or negedge rst_n) if (!rst_n) released <= '0; else released <= {released[0], 1'b1};
            wire run = released[1];
            always_ff @(posedge clk or negedge run) if (!run) digit <= '0; else digit <= digit == 4'd9 ? '0 : digit + 4'd1;
            always_ff @(posedge clk or negedge run) if (!run) first <= 8'd0; else first <= a;
            always_ff @(posedge clk or negedge run) if (!run) second <= 8'd0; else second <= first;
            always_ff @(posedge clk) begin third <= second; quotient <= b; if (digit < 4'd10) words[a[1:0]] <= b; end
            always_ff @(posedge clk or negedge run)
              if (!run) y <= '0; else y <= {third + quotient / 8'd3 + words[b[1:0]], 4'(digit > 4'd10), digit};";
        let edits = [
            ("digit > 4'd10", "digit > 4'd9", Some(FROM_RESET)),
            ("digit > 4'd10", "digit > 4'd8", None),
            ("digit < 4'd10", "digit < 4'd11", Some(FROM_RESET)),
            ("digit < 4'd10", "digit < 4'd9", None),
            // The two clocks of the shortest reset empty two stages, and not three.
            (" or negedge run) if (!run) second <= 8'd0; else", ")", Some(FROM_RESET)),
            (" or negedge run) if (!run) first <= 8'd0; else", ")", None),
            ("second <= 8'd0", "second <= 8'd1", None),
            ("quotient <= b", "quotient <= a", None),
            ("8'd3", "8'd5", None),
            ("words[0:3]", "words[0:4]", Some(BY_INDUCTION)),
            ("words[0:3]", "words[0:2]", None),
        ];
        for (old, new, wanted) in edits {
            assert_eq!(body.matches(old).count(), 1, "{old}");
            assert_eq!(proof(body, &body.replace(old, new)), wanted, "{new}");
        }
        let longer =
            body.replace("<= second;", "<= extra; extra <= second;").replace("[7:0] first", "[7:0] extra, first");
        assert_eq!(proof(&longer, &longer.replace(" or negedge run) if (!run) second <= 8'd0; else", ")")), None);
    }

    /// A simulator runs the default before an incomplete case, whatever synthesis is told.
    #[test]
    fn a_promise_to_synthesis_proves_nothing() {
        for promise in ["(* full_case *)", "(* parallel_case, full_case *)", "unique", "priority"] {
            let body = |default| format!("always @* begin y = {default}; {promise} case (a) 0: y = b; endcase end");
            assert_eq!(proof(&body(0), &body(0)), Some(SAME_NETLIST));
            assert_eq!(proof(&body(0), &body(1)), None, "{promise}");
        }
    }

    #[test]
    fn a_design_that_reaches_into_another_module_is_refused() {
        let rtl = "module sub(input a); wire inner = a; endmodule
            module m(input a, output y); sub u(a); assign y = u.inner; endmodule";
        let wrapper = wrapper::module(1, "m u(inputs[1], pins[0]);\n");
        let refusal = Prover::new([rtl.as_bytes(), wrapper.as_bytes()], 1, 60).err().unwrap();
        assert!(refusal.to_string().contains("u.inner"), "{refusal}");
    }

    #[test]
    fn a_harmless_edit_is_proved_and_a_fault_is_not() {
        let instance = "m u(tick, inputs[0], inputs[8:1], inputs[16:9], pins[7:0], pins[8], pins[9], pins[10]);\n";
        let wrapper = wrapper::module(0x7ff, instance);
        let prover = Prover::new([RTL.as_bytes(), wrapper.as_bytes()], 1, 10).unwrap();
        let edits = [
            ("unused <= a[2]", "unused <= a[1]", Some(SAME_NETLIST)),
            (">>> 4", ">> 4", Some(SAME_NETLIST)),
            ("a > 8'sd5", "a >= 8'sd5", Some(BY_INDUCTION)),
            ("a > 8'sd5", "a > 8'sd6", None),
            ("a > 8'sd9", "a >= 8'sd9", None),
            ("on <= 1'b0", "on <= 1'b1", None),
            ("first = 1'b0", "first = 1'b1", None),
            ("8'd4", "8'd5", None),
            // An unknown bit in place of a 0.
            ("2'd1", "2'd2", None),
            // This differs only between the edges of the clock.
            (" or negedge rst_n) if (!rst_n) s", ") if (!rst_n) s", None),
        ];
        for (old, new, proof) in edits {
            assert_eq!(RTL.matches(old).count(), 1, "{old}");
            assert_eq!(prover.prove([RTL.replace(old, new).as_bytes(), wrapper.as_bytes()]).unwrap(), proof, "{new}");
        }
    }
}
