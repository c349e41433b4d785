//! The pins (datasheet, table 2).

use crate::chips::vt162x::pins::{
    ADDR, CONFIG_ADDRESS, CONFIG_DATA, DE, HSYNC, HSYNC_FALL, HSYNC_OE, HSYNC_OUT, LOAD, RESET, SBC, SBD, SBD_PULL,
    TESTMODE, TVCLK, VSYNC, VSYNC_FALL, VSYNC_OE, VSYNC_OUT, XCLK, falling,
};
use crate::description::{Pin, Role};

const PD: Pin = Pin::new("pd", 0, 16, Role::Plain, "pixel data");

pub(super) static INPUTS: &[Pin] = &[
    TVCLK,
    XCLK,
    RESET,
    SBC,
    SBD,
    ADDR,
    TESTMODE,
    LOAD,
    PD,
    HSYNC,
    VSYNC,
    DE,
    falling("pd_fall", PD),
    HSYNC_FALL,
    VSYNC_FALL,
    falling("de_fall", DE),
];

pub(super) const CSO: Pin = Pin::new("cso", 40, 1, Role::Plain, "the TV's composite or horizontal sync");
pub(super) const CSO_OE: Pin = Pin::new("cso_oe", 41, 1, Role::Plain, "the chip drives CSO");
pub(super) const VSO: Pin = Pin::new("vso", 42, 1, Role::Plain, "the TV's vertical sync");

pub(super) static OUTPUTS: &[Pin] = &[
    Pin::new("daca", 0, 10, Role::Dac, "composite or luma"),
    Pin::new("dacb", 10, 10, Role::Dac, "chroma, red or Pr"),
    Pin::new("dacc", 20, 10, Role::Dac, "luma or green"),
    Pin::new("dacd", 30, 10, Role::Dac, "composite, chroma, blue or Pb"),
    CSO,
    CSO_OE,
    VSO,
    SBD_PULL,
    HSYNC_OUT,
    VSYNC_OUT,
    HSYNC_OE,
    VSYNC_OE,
    CONFIG_ADDRESS,
    CONFIG_DATA,
];
