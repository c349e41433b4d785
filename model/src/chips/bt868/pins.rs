//! The pins (datasheet, table 1-1), and the wires to the PLL and the load comparators, which lie outside the core.

use crate::description::{Pin, Role};

pub(super) const P: Pin = Pin::new("p", 0, 24, Role::Plain, "pixel data");
pub(super) const P_FALL: Pin = Pin::new("p_fall", 24, 12, Role::FallingEdgeOf("p"), "P[11:0] at the falling edge");
pub(super) const HSYNC: Pin = Pin::new("hsync_n", 36, 1, Role::Plain, "horizontal sync in slave mode");
pub(super) const VSYNC: Pin = Pin::new("vsync_n", 37, 1, Role::Plain, "vertical sync in slave mode");
pub(super) const BLANK: Pin = Pin::new("blank_n", 38, 1, Role::Plain, "rises with the first pixel, or each character");
pub(super) const SLAVE: Pin = Pin::new("slave", 39, 1, Role::Plain, "selects slave timing");
pub(super) const PAL: Pin = Pin::new("pal", 40, 1, Role::Plain, "selects PAL, and mode 1 after a reset");
pub(super) const SLEEP: Pin = Pin::new("sleep", 41, 1, Role::Plain, "powers the chip down");
pub(super) const PLL_LOCK: Pin = Pin::new("pll_lock", 42, 1, Role::Plain, "from the PLL: it is locked");
pub(super) const BT869: Pin = Pin::new("bt869", 43, 1, Role::Plain, "makes the ID that of a Bt869");
pub(super) const SENSE: Pin = Pin::new("sense", 44, 3, Role::Plain, "from the comparators: DAC C, B, A has a load");
pub(super) const CLK: Pin = Pin::new("clk", 47, 1, Role::Clock, "the encoder clock");
pub(super) const RESET: Pin = Pin::new("reset_n", 48, 1, Role::Reset, "master reset");
pub(super) const SCL: Pin = Pin::new("scl", 49, 1, Role::Scl, "I2C clock (SIC)");
pub(super) const SDA: Pin = Pin::new("sda", 50, 1, Role::Sda, "I2C data (SID)");
pub(super) const ALTADDR: Pin = Pin::new("altaddr", 51, 1, Role::AddressSelect, "low bit of the I2C address");

pub(super) static INPUTS: &[Pin] =
    &[CLK, RESET, SCL, SDA, ALTADDR, P, P_FALL, HSYNC, VSYNC, BLANK, SLAVE, PAL, SLEEP, PLL_LOCK, BT869, SENSE];

pub(super) const DAC_A: Pin = Pin::new("dac_a", 0, 10, Role::Dac, "DAC A");
pub(super) const DAC_B: Pin = Pin::new("dac_b", 10, 10, Role::Dac, "DAC B");
pub(super) const DAC_C: Pin = Pin::new("dac_c", 20, 10, Role::Dac, "DAC C");
pub(super) const SDA_PULL: Pin = Pin::new("sda_pull", 30, 1, Role::SdaPull, "pulls I2C data low");
pub(super) const HSYNC_OUT: Pin = Pin::new("hsync_n", 31, 1, Role::Plain, "horizontal sync in master mode");
pub(super) const VSYNC_OUT: Pin = Pin::new("vsync_n", 32, 1, Role::Plain, "vertical sync in master mode");
pub(super) const BLANK_OUT: Pin = Pin::new("blank_n", 33, 1, Role::Plain, "high while the chip takes pixels");
pub(super) const FIELD_OUT: Pin = Pin::new("field", 34, 1, Role::Plain, "high in even fields");
pub(super) const SYNC_OE: Pin = Pin::new("sync_oe", 35, 1, Role::Plain, "the chip drives HSYNC*, VSYNC* and FIELD");
pub(super) const BLANK_OE: Pin = Pin::new("blank_n_oe", 36, 1, Role::Plain, "the chip drives BLANK*");
pub(super) const CLKO_OE: Pin = Pin::new("clko_oe", 37, 1, Role::Plain, "the chip drives CLKO");
pub(super) const PLL: Pin = Pin::new("pll", 38, 22, Role::Plain, "to the PLL: PLL_INT and PLL_FRACT");
pub(super) const BY_PLL: Pin = Pin::new("by_pll", 60, 1, Role::Plain, "to the clock switch: take the crystal");
pub(super) const EN_XCLK: Pin = Pin::new("en_xclk", 61, 1, Role::Plain, "to the clock switch: take CLKI");
pub(super) const MODE2X: Pin = Pin::new("mode2x", 62, 1, Role::Plain, "to the clock switch: divide by two");
pub(super) const EN_ASYNC: Pin = Pin::new("en_async", 63, 1, Role::Plain, "to the clock switch: input side on CLKI");

pub(super) static OUTPUTS: &[Pin] = &[
    DAC_A, DAC_B, DAC_C, SDA_PULL, HSYNC_OUT, VSYNC_OUT, BLANK_OUT, FIELD_OUT, SYNC_OE, BLANK_OE, CLKO_OE, PLL, BY_PLL,
    EN_XCLK, MODE2X, EN_ASYNC,
];

/// All the output enables.
pub(super) const ENABLES: u64 = SYNC_OE.mask() | BLANK_OE.mask() | CLKO_OE.mask();
