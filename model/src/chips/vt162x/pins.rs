//! The pins that both chips have (datasheets, "Pin descriptions"), at the same places in their words.

use crate::description::{Pin, Role};

/// The pixel port at a rising edge is bits 0 to 18, and at the falling edge before it, the same 32 bits higher.
pub(crate) const FALLING: u8 = 32;

pub(crate) const HSYNC: Pin = Pin::new("hsync", 16, 1, Role::Plain, "the source's horizontal sync");
pub(crate) const VSYNC: Pin = Pin::new("vsync", 17, 1, Role::Plain, "the source's vertical sync");
pub(crate) const DE: Pin = Pin::new("de", 18, 1, Role::Plain, "rises with the first pixel of a line");
pub(crate) const TVCLK: Pin = Pin::new("tvclk", 19, 1, Role::Clock, "the TV clock, from the PLL");
pub(crate) const XCLK: Pin = Pin::new("xclk", 20, 1, Role::Clock, "the source's clock: 1, 2 or 3 times the pixel rate");
pub(crate) const RESET: Pin = Pin::new("reset_n", 21, 1, Role::Reset, "power-on reset");
pub(crate) const SBC: Pin = Pin::new("sbc", 22, 1, Role::Scl, "I2C clock");
pub(crate) const SBD: Pin = Pin::new("sbd", 23, 1, Role::Sda, "I2C data");
pub(crate) const ADDR: Pin = Pin::new("addr", 24, 1, Role::AddressSelect, "low bit of the I2C address");
pub(crate) const TESTMODE: Pin = Pin::new("testmode", 25, 1, Role::Plain, "lets the test registers act");
pub(crate) const LOAD: Pin =
    Pin::new("load", 26, 4, Role::Plain, "load comparators, first DAC in the top bit: 1 is a terminated output");
pub(crate) const HSYNC_FALL: Pin = falling("hsync_fall", HSYNC);
pub(crate) const VSYNC_FALL: Pin = falling("vsync_fall", VSYNC);

pub(crate) const SBD_PULL: Pin = Pin::new("sbd_pull", 44, 1, Role::SdaPull, "pulls I2C data low");
pub(crate) const HSYNC_OUT: Pin = Pin::new("hsync", 45, 1, Role::Plain, "horizontal sync for the source");
pub(crate) const VSYNC_OUT: Pin = Pin::new("vsync", 46, 1, Role::Plain, "vertical sync for the source");
pub(crate) const HSYNC_OE: Pin = Pin::new("hsync_oe", 47, 1, Role::Plain, "the chip drives HSYNC");
pub(crate) const VSYNC_OE: Pin = Pin::new("vsync_oe", 48, 1, Role::Plain, "the chip drives VSYNC");
pub(crate) const CONFIG_ADDRESS: Pin =
    Pin::new("config_address", 49, 5, Role::Plain, "for the PLL, DACs and pads: steps through 00 to 1F, once a line");
pub(crate) const CONFIG_DATA: Pin = Pin::new("config_data", 54, 8, Role::Plain, "the register at that address");

/// A pin of the pixel port as the falling edge of XCLK samples it.
pub(crate) const fn falling(name: &'static str, pin: Pin) -> Pin {
    Pin::new(name, pin.lsb + FALLING, pin.width, Role::FallingEdgeOf(pin.name), "the same at the falling edge of XCLK")
}
