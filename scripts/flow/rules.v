// Yosys techmap rules for three kinds of cell that its own flows map poorly. `scripts/synth test` proves each.

// The RTL picks single bits out of constants of 1024 or 2048, which are a few long runs. Yosys would build a whole barrel
// shifter for each before it dropped nearly all of it. This halves the constant until a part is all the same.
(* techmap_celltype = "$shiftx" *)
module mask_lookup (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter [A_WIDTH-1:0] _TECHMAP_CONSTMSK_A_ = 0, _TECHMAP_CONSTVAL_A_ = 0;
  localparam INDEX = $clog2(A_WIDTH), HALF = A_WIDTH / 2;
  localparam FAILS = Y_WIDTH != 1 || !(&_TECHMAP_CONSTMSK_A_) || A_WIDTH != 2 ** INDEX || B_WIDTH < INDEX + B_SIGNED;

  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  wire _TECHMAP_FAIL_ = FAILS;

  if (FAILS || &_TECHMAP_CONSTVAL_A_ || !_TECHMAP_CONSTVAL_A_) begin
    assign Y = A[0];
  end else begin
    wire low, high;

    \$shiftx #(.A_SIGNED(0), .B_SIGNED(0), .A_WIDTH(HALF), .B_WIDTH(INDEX), .Y_WIDTH(1))
        u_low (.A(_TECHMAP_CONSTVAL_A_[0+:HALF]), .B(B[INDEX-1:0]), .Y(low)),
        u_high (.A(_TECHMAP_CONSTVAL_A_[HALF+:HALF]), .B(B[INDEX-1:0]), .Y(high));
    assign Y = B[INDEX-1] ? high : low;
  end
endmodule

// A product with a constant is a few shifts, added and subtracted. Yosys would spend a DSP block on it, and the way to
// that block and back is slower than the adders.
(* techmap_celltype = "$mul" *)
module constant_product (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter [A_WIDTH-1:0] _TECHMAP_CONSTMSK_A_ = 0, _TECHMAP_CONSTVAL_A_ = 0;
  parameter [B_WIDTH-1:0] _TECHMAP_CONSTMSK_B_ = 0, _TECHMAP_CONSTVAL_B_ = 0;
  localparam BY_A = &_TECHMAP_CONSTMSK_A_, SIGNED = A_SIGNED && B_SIGNED;

  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  wire _TECHMAP_FAIL_ = !BY_A && !(&_TECHMAP_CONSTMSK_B_);

  // K is PLUS - MINUS, with the fewest ones between them (the non-adjacent form).
  localparam [Y_WIDTH:0] K = BY_A ? {{Y_WIDTH{SIGNED && _TECHMAP_CONSTVAL_A_[A_WIDTH-1]}}, _TECHMAP_CONSTVAL_A_}
                                  : {{Y_WIDTH{SIGNED && _TECHMAP_CONSTVAL_B_[B_WIDTH-1]}}, _TECHMAP_CONSTVAL_B_};
  localparam [Y_WIDTH:0] TRIPLE = 3 * K, PLUS = (TRIPLE & ~K) >> 1, MINUS = (K & ~TRIPLE) >> 1;

  wire [Y_WIDTH-1:0] x = BY_A ? {{Y_WIDTH{SIGNED && B[B_WIDTH-1]}}, B} : {{Y_WIDTH{SIGNED && A[A_WIDTH-1]}}, A};

  // From the top digit down. g[i].sum has the digits from i up, in units of 2^i.
  genvar i;
  for (i = Y_WIDTH - 1; i >= 0; i = i - 1) begin : g
    wire [Y_WIDTH-1-i:0] above, sum;

    if (i == Y_WIDTH - 1) assign above = 0;
    else assign above = {g[i+1].sum, 1'b0};

    if (PLUS[i] && (PLUS | MINUS) >> i == 1) assign sum = x;
    else if (PLUS[i]) assign sum = above + x;
    else if (MINUS[i]) assign sum = above - x;
    else assign sum = above;
  end

  assign Y = g[0].sum;
endmodule

// A comparison is the borrow of a subtraction, or plain gates if one side is constant. Yosys would give each a carry
// chain, and most a test for equality as well.
(* techmap_celltype = "$lt $le $gt $ge" *)
module comparison (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter _TECHMAP_CELLTYPE_ = "";
  parameter [A_WIDTH-1:0] _TECHMAP_CONSTMSK_A_ = 0;
  parameter [B_WIDTH-1:0] _TECHMAP_CONSTMSK_B_ = 0;
  localparam WIDTH = A_WIDTH > B_WIDTH ? A_WIDTH : B_WIDTH, SIGNED = A_SIGNED && B_SIGNED;
  localparam SWAP = _TECHMAP_CELLTYPE_ == "$gt" || _TECHMAP_CELLTYPE_ == "$le";
  localparam INVERT = _TECHMAP_CELLTYPE_ == "$ge" || _TECHMAP_CELLTYPE_ == "$le";

  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  wire [WIDTH:0] a = {{WIDTH{SIGNED && A[A_WIDTH-1]}}, A}, b = {{WIDTH{SIGNED && B[B_WIDTH-1]}}, B};
  wire [WIDTH:0] left = SWAP ? b : a, right = SWAP ? a : b;
  wire less;

  if (&_TECHMAP_CONSTMSK_A_ || &_TECHMAP_CONSTMSK_B_) begin
    wire [WIDTH-1:0] passes = left ~^ right, makes = ~left & right, borrows;

    \$lcu #(.WIDTH(WIDTH)) u_borrows (.P(passes), .G(makes), .CI(1'b0), .CO(borrows));
    assign less = left[WIDTH] ^ right[WIDTH] ^ borrows[WIDTH-1];
  end else begin
    wire [WIDTH:0] difference = left - right;

    assign less = difference[WIDTH];
  end

  assign Y = less != INVERT;
endmodule
