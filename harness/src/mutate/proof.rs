//! Proves with Yosys that a mutant's pins always equal those of the design. `tvcosim_engine::equivalence` says how.

use tvcosim_base::error::{Error, Result};
use tvcosim_engine::equivalence::{self, Netlist, Question};
use tvcosim_sim::yosys::Solver;

const SAME_NETLIST: &str = "Yosys gives the same netlist for all that the pins depend on";
const BY_INDUCTION: &str = "Yosys proves by induction that the pins and the registers behind them stay equal";

pub(super) struct Prover {
    solver: Solver,
    original: Netlist,
    seconds: u32,
}

/// From the preprocessed RTL and its wrapper.
fn netlist(solver: &Solver, [rtl, wrapper]: [&[u8]; 2]) -> Result<Netlist> {
    Netlist::read(&solver.netlist(rtl, wrapper)?).ok_or_else(|| Error::tool("yosys", "its netlist cannot be read"))
}

impl Prover {
    /// Fails if Yosys is missing or cannot read the design.
    pub(super) fn new(original: [&[u8]; 2], seconds: u32) -> Result<Self> {
        let solver = Solver::new()?;
        Ok(Self { original: netlist(&solver, original)?, solver, seconds })
    }

    /// What the proof is, if one is found.
    pub(super) fn prove(&self, mutant: [&[u8]; 2]) -> Option<&'static str> {
        match equivalence::question(&self.original, &netlist(&self.solver, mutant).ok()?)? {
            Question::Nothing => Some(SAME_NETLIST),
            Question::Circuit(circuit) => self.solver.proves(&circuit, self.seconds).then_some(BY_INDUCTION),
        }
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

    #[test]
    fn a_harmless_edit_is_proved_and_a_fault_is_not() {
        let instance = "m u(tick, inputs[0], inputs[8:1], inputs[16:9], pins[7:0], pins[8], pins[9], pins[10]);\n";
        let wrapper = wrapper::module(0x7ff, instance);
        let prover = Prover::new([RTL.as_bytes(), wrapper.as_bytes()], 10).unwrap();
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
            assert_eq!(prover.prove([RTL.replace(old, new).as_bytes(), wrapper.as_bytes()]), proof, "{new}");
        }
    }
}
