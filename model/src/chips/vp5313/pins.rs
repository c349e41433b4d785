//! The pins (datasheet, "Pin descriptions").

use crate::description::{Pin, Role};

pub(super) const PD: Pin = Pin::new("pd", 0, 8, Role::Plain, "BT.656 pixel data");
pub(super) const VSYNC: Pin = Pin::new("vsync_n", 8, 1, Role::Plain, "vertical sync in H/V slave mode; port bit 0");
pub(super) const HSYNC: Pin = Pin::new("hsync_n", 9, 1, Role::Plain, "horizontal sync in H/V slave mode; port bit 1");
pub(super) const FC: Pin = Pin::new("fc", 10, 3, Role::Plain, "port bits 4 to 2");
pub(super) const REFSQ: Pin = Pin::new("refsq", 13, 1, Role::Plain, "genlock reference square wave; port bit 5");
pub(super) const SCSYNC: Pin = Pin::new("scsync", 14, 1, Role::Plain, "marks phase 0 of a 4 x reference; port bit 6");
pub(super) const PALID: Pin = Pin::new("palid", 15, 1, Role::Plain, "high for a -135 degree burst; port bit 7");
pub(super) const TTXDATA: Pin = Pin::new("ttxdata", 16, 1, Role::Plain, "serial teletext data");
pub(super) const PXCK: Pin = Pin::new("pxck", 17, 1, Role::Clock, "27 MHz clock");
pub(super) const RESET: Pin = Pin::new("reset_n", 18, 1, Role::Reset, "master reset");
pub(super) const SCL: Pin = Pin::new("scl", 19, 1, Role::Scl, "I2C clock");
pub(super) const SDA: Pin = Pin::new("sda", 20, 1, Role::Sda, "I2C data");
pub(super) const SA: Pin = Pin::new("sa", 21, 1, Role::AddressSelect, "low bit of the I2C address");

pub(super) static INPUTS: &[Pin] = &[PXCK, RESET, SCL, SDA, SA, PD, TTXDATA, VSYNC, HSYNC, FC, REFSQ, SCSYNC, PALID];

pub(super) const CVBS1: Pin = Pin::new("cvbs1", 0, 9, Role::Dac, "composite");
pub(super) const RED_C: Pin = Pin::new("red_c", 9, 9, Role::Dac, "red, or chroma");
pub(super) const GREEN_Y: Pin = Pin::new("green_y", 18, 9, Role::Dac, "green, or luma");
pub(super) const BLUE_CVBS2: Pin = Pin::new("blue_cvbs2", 27, 9, Role::Dac, "blue, or a second composite");
pub(super) const SDA_PULL: Pin = Pin::new("sda_pull", 36, 1, Role::SdaPull, "pulls I2C data low");
pub(super) const COMPSYNC: Pin = Pin::new("compsync_n", 37, 1, Role::Plain, "composite sync");
pub(super) const CLAMP: Pin = Pin::new("clamp", 38, 1, Role::Plain, "high during the burst");
pub(super) const TTXREQ: Pin = Pin::new("ttxreq", 39, 1, Role::Plain, "asks for a line of teletext");
pub(super) const VSYNC_OUT: Pin = Pin::new("vsync_n", 40, 1, Role::Plain, "vertical sync in master mode; port bit 0");
pub(super) const HSYNC_OUT: Pin = Pin::new("hsync_n", 41, 1, Role::Plain, "horizontal sync in master mode; port bit 1");
pub(super) const FC_OUT: Pin =
    Pin::new("fc", 42, 3, Role::Plain, "field number less 1 in master mode; port bits 4 to 2");

pub(super) static OUTPUTS: &[Pin] = &[
    CVBS1,
    RED_C,
    GREEN_Y,
    BLUE_CVBS2,
    SDA_PULL,
    COMPSYNC,
    CLAMP,
    TTXREQ,
    VSYNC_OUT,
    HSYNC_OUT,
    FC_OUT,
    Pin::new("refsq", 45, 1, Role::Plain, "port bit 5"),
    Pin::new("scsync", 46, 1, Role::Plain, "port bit 6"),
    Pin::new("palid", 47, 1, Role::Plain, "port bit 7"),
    Pin::new("vsync_n_oe", 48, 1, Role::Plain, "the chip drives VSYNC"),
    Pin::new("hsync_n_oe", 49, 1, Role::Plain, "the chip drives HSYNC"),
    Pin::new("fc_oe", 50, 3, Role::Plain, "the chip drives these FC pins"),
    Pin::new("refsq_oe", 53, 1, Role::Plain, "the chip drives REFSQ"),
    Pin::new("scsync_oe", 54, 1, Role::Plain, "the chip drives SCSYNC"),
    Pin::new("palid_oe", 55, 1, Role::Plain, "the chip drives PALID"),
];

/// The extension port as a byte: its inputs, its outputs and their enables.
pub(super) const PORT: Pin = Pin::new("port", VSYNC.lsb, 8, Role::Plain, "");
pub(super) const PORT_OUT: Pin = Pin::new("port", VSYNC_OUT.lsb, 8, Role::Plain, "");
pub(super) const PORT_OE: Pin = Pin::new("port_oe", 48, 8, Role::Plain, "");
