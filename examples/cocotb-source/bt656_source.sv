// The design under test: 525-line BT.656 video, with luma rising to the right in a border of colour bars.
`default_nettype none

module bt656_source (
    input  wire logic       clk_i,   // 27 MHz
    input  wire logic       rst_ni,
    output      logic [7:0] data_o,
    output      logic       last_o   // the last byte of a line
);
  localparam logic [10:0] Bytes = 1716, Active = 276;
  localparam logic [9:0] Lines = 525;

  logic [10:0] byte_q;  // from the start of EAV
  logic [ 9:0] line_q;  // from 1

  // ITU-R BT.656, tables 1 to 3.
  wire       f = line_q < 4 || line_q > 265;
  wire       v = line_q < 20 || (line_q > 263 && line_q < 283);
  wire       h = byte_q < 4;
  wire [7:0] code = {1'b1, f, v, h, v ^ h, f ^ h, f ^ v, f ^ v ^ h};

  wire [9:0] x = 10'((byte_q - Active) >> 1);
  wire [9:0] y = f ? 2 * (line_q - 286) + 1 : 2 * (line_q - 23);

  // Y, Cb and Cr of 75% bars.
  function automatic logic [23:0] bar(input logic [2:0] index);
    case (index)
      0: bar = {8'd180, 8'd128, 8'd128};
      1: bar = {8'd162, 8'd44, 8'd142};
      2: bar = {8'd131, 8'd156, 8'd44};
      3: bar = {8'd112, 8'd72, 8'd58};
      4: bar = {8'd84, 8'd184, 8'd198};
      5: bar = {8'd65, 8'd100, 8'd212};
      6: bar = {8'd35, 8'd212, 8'd114};
      default: bar = {8'd16, 8'd128, 8'd128};
    endcase
  endfunction

  wire        in_window = x >= 104 && x < 616 && y >= 160 && y < 320;
  wire [23:0] pixel = in_window ? {8'(16 + (int'(x) - 104) * 3 / 7), 16'h8080} : bar(3'(x / 10'd90));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      // Shortly before a frame begins, so that an encoder locks soon.
      {byte_q, line_q, data_o, last_o} <= {11'd0, 10'd520, 8'h80, 1'b0};
    end else begin
      last_o <= byte_q == Bytes - 1;
      byte_q <= byte_q == Bytes - 1 ? '0 : byte_q + 1'b1;
      if (byte_q == Bytes - 1) line_q <= line_q == Lines ? 10'd1 : line_q + 1'b1;

      if (h || (byte_q >= Active - 4 && byte_q < Active)) data_o <= byte_q[1:0] == 0 ? 8'hff : &byte_q[1:0] ? code : '0;
      else if (v || byte_q < Active) data_o <= byte_q[0] ? 8'h10 : 8'h80;
      else data_o <= byte_q[0] ? pixel[23:16] : byte_q[1] ? pixel[7:0] : pixel[15:8];
    end
  end
endmodule

`default_nettype wire
