// Finds the end-of-active-video code, FF 00 00 XY, in a BT.656 stream. Model: blocks/bt656.rs.
// Latency: none from XY. The protection bits are ignored.
`default_nettype none

module tv_bt656_codes (
    input  wire logic       clk_i,
    input  wire logic       rst_ni,
    input  wire logic [7:0] byte_i,
    output      logic       eav_o,   // byte_i is the XY of an EAV
    output      logic       f_o,     // its field bit
    output      logic       v_o      // its vertical blanking bit
);
  // Bit k: the last k + 1 bytes were the first k + 1 of a code.
  logic [2:0] seen_d, seen_q;

  assign seen_d = byte_i == 8'hff ? 3'b001 : byte_i == 8'h00 ? {seen_q[1:0], 1'b0} : 3'b000;
  assign eav_o = seen_q[2] && byte_i[4];
  assign f_o = byte_i[6];
  assign v_o = byte_i[5];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) seen_q <= '0;
    else seen_q <= seen_d;
  end
endmodule

`default_nettype wire
