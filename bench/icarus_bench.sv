// Replays stimulus.hex through the harness's wrapper, and compares with expected.hex from the end of reset.
module icarus_bench #(
    parameter int STEPS = 1
);
  logic tick;
  logic [63:0] inputs, outputs, stimulus[STEPS], expected[STEPS];
  int failed;

  tvcosim_top u_top (.*);

  initial begin
    $readmemh("stimulus.hex", stimulus, 0, STEPS - 1);
    $readmemh("expected.hex", expected, 0, STEPS - 1);
    failed = 0;
    tick = 1'b0;
    for (int step = 0; step < STEPS && failed == 0; step++) begin
      inputs = stimulus[step];
      #1 tick = 1'b1;
      #1;
      if (step >= 16 && outputs !== expected[step]) begin
        $display("FAIL at step %0d: %h, not %h", step, outputs, expected[step]);
        failed = 1;
      end
      tick = 1'b0;
    end
    if (failed == 0) $display("PASS");
  end
endmodule
