//! The pins (datasheet, table 2).

use crate::chips::vt162x::pins::{
    CONFIG_ADDRESS, CONFIG_DATA, DE, HSYNC, HSYNC_FALL, HSYNC_OE, HSYNC_OUT, LOAD, RESET, SBC, SBD, SBD_PULL, TESTMODE,
    TVCLK, VSYNC, VSYNC_FALL, VSYNC_OE, VSYNC_OUT, XCLK, falling,
};
use crate::description::{Pin, Role};

const PD: Pin = Pin::new("pd", 0, 12, Role::Plain, "pixel data");
const DS: Pin = Pin { name: "ds", ..DE };

pub(super) static INPUTS: &[Pin] = &[
    TVCLK,
    XCLK,
    RESET,
    SBC,
    SBD,
    TESTMODE,
    Pin { width: 3, ..LOAD },
    PD,
    HSYNC,
    VSYNC,
    DS,
    falling("pd_fall", PD),
    HSYNC_FALL,
    VSYNC_FALL,
    falling("ds_fall", DS),
];

pub(super) const PD_OUT: Pin = Pin::new("pd", 27, 12, Role::Plain, "test data");
pub(super) const PD_OE: Pin = Pin::new("pd_oe", 39, 3, Role::Plain, "the chip drives these nibbles of PD");
pub(super) const CSYNC: Pin = Pin::new("csync", 42, 1, Role::Plain, "the TV's composite sync, active low");
pub(super) const CSYNC_OE: Pin = Pin::new("csync_oe", 43, 1, Role::Plain, "the chip drives CSYNC");
pub(super) const BCO_OE: Pin = Pin::new("bco_oe", 62, 1, Role::Plain, "the crystal's clock drives DS_BCO");

pub(super) static OUTPUTS: &[Pin] = &[
    Pin::new("y", 0, 9, Role::Dac, "luma or red"),
    Pin::new("c", 9, 9, Role::Dac, "chroma or green"),
    Pin::new("cvbs", 18, 9, Role::Dac, "composite or blue"),
    PD_OUT,
    PD_OE,
    CSYNC,
    CSYNC_OE,
    BCO_OE,
    SBD_PULL,
    HSYNC_OUT,
    VSYNC_OUT,
    HSYNC_OE,
    VSYNC_OE,
    CONFIG_ADDRESS,
    CONFIG_DATA,
];
