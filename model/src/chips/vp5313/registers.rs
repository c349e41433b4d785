//! The register map (datasheet, table 1 and "Register details").
//!
//! The printed table is one row out below 0x40: it gives the sub-address pointer an address of its own.

use crate::description::Access::{self, ReadOnly, WriteOnly};
use crate::description::{Field, Register, fields};

fields! {
    ID ["PART_ID"] (0x02, 0, 8) (0x01, 0, 8) (0x00, 0, 8) ReadOnly 0x00_5313 "part number";
    REV ["REV_ID"] (0x03, 0, 8) ReadOnly 1 "silicon revision";
    DACCFG [] (0x04, 4, 1) ReadWrite 0 "0: RGB and composite; 1: Y, C and two composites";
    VFS [] (0x04, 2, 2) ReadWrite 0 "0: PAL; 1: NTSC";
    SYNCM [] (0x04, 0, 2) ReadWrite 0 "0: slave to BT.656 codes; 1: slave to HSYNC and VSYNC; 2: master";
    FSC4SEL [] (0x05, 7, 1) ReadWrite 0 "REFSQ runs at four times the subcarrier";
    GENDITH [] (0x05, 6, 1) ReadWrite 0 "dither in the genlock loop";
    GENLKEN [] (0x05, 5, 1) ReadWrite 0 "the subcarrier follows REFSQ";
    NOLOCK [] (0x05, 4, 1) ReadOnly 0 "genlock has been out of lock since the last read";
    PALIDEN [] (0x05, 3, 1) ReadWrite 0 "the PAL switch follows PALID";
    YCDELAY [] (0x05, 2, 1) ReadWrite 0 "luma is one clock later";
    CLMPDIS ["CLAMPDIS"] (0x05, 1, 1) ReadWrite 0 "CLAMP stays low";
    CVBSCLMP ["CVBSCLAMP"] (0x05, 0, 1) ReadWrite 0 "composite saturates instead of wrapping";
    DITHEN ["DITHEREN"] (0x06, 7, 1) ReadWrite 0 "luma is dithered";
    CHRMCLIP [] (0x06, 6, 1) ReadWrite 0 "luma outside 16-235 is clipped, and loses its chroma";
    CHRBW [] (0x06, 5, 1) ReadWrite 1 "chroma bandwidth, 0: 650 kHz; 1: 1.3 MHz";
    SYNCDIS [] (0x06, 4, 1) ReadWrite 0 "no sync on the DACs";
    BURDIS [] (0x06, 3, 1) ReadWrite 0 "no burst";
    LUMDIS [] (0x06, 2, 1) ReadWrite 0 "luma input is black";
    CHRDIS [] (0x06, 1, 1) ReadWrite 0 "chroma input is zero";
    PEDEN [] (0x06, 0, 1) ReadWrite 0 "7.5 IRE pedestal on NTSC";
    TSURST [] (0x07, 0, 1) ReadWrite 0 "holds the video path in reset";
    SC ["SC_ADJ"] (0x08, 0, 8) ReadWrite 0x9C "half the phase that each PAL line adds to the subcarrier";
    FR ["FREQ"] (0x0B, 0, 8) (0x0A, 0, 8) (0x09, 0, 8) ReadWrite 0xA8_262B "2^26 x subcarrier / 27 MHz";
    SCH ["SCHPH"] (0x0D, 0, 8) (0x0C, 0, 1) ReadWrite 0 "subcarrier phase, in 512ths of a cycle";
    HSOFF [] (0x0E, 0, 8) (0x0F, 0, 2) ReadWrite 0x7E "master mode: delays HSYNC, in pixels";
    NCORSTD [] (0x10, 7, 1) ReadWrite 0 "the NTSC subcarrier is not reset on each line";
    VBITDIS ["VBTDIS"] (0x10, 6, 1) ReadWrite 0 "the BT.656 V bit does not blank a line";
    VSMODE [] (0x10, 5, 1) ReadWrite 0 "VSYNC input, 0: a pulse; 1: low in the first field";
    F_SWAP [] (0x10, 4, 1) ReadWrite 0 "swaps the fields that VSYNC marks";
    SL_HS [] (0x10, 2, 2) ReadWrite 0 "delays the HSYNC input, in clocks";
    HCNT [] (0x11, 0, 8) (0x10, 0, 2) ReadWrite 0 "the pixel, from 0H, that falling HSYNC marks";
    TTXPAT ["TTX_PAT"] (0x12, 1, 1) ReadWrite 0 "alternating bits replace the teletext data";
    RAMPEN [] (0x12, 0, 1) ReadWrite 0 "a modulated ramp replaces the picture";
    TTXLO [] (0x40, 0, 1) (0x41, 0, 8) (0x42, 0, 8) ReadWrite 0 "teletext lines: bit 0 is L6 and bit 16 is L22";
    TTXLE [] (0x43, 0, 2) (0x44, 0, 8) (0x45, 0, 8) ReadWrite 0 "teletext lines: bit 0 is L318 and bit 17 is L335";
    TTXDD [] (0x46, 0, 8) ReadWrite 1 "clocks by which TTXREQ is advanced";
    TTXEN [] (0x47, 0, 1) ReadWrite 0 "teletext on PAL";
    F1W1D [] (0x50, 0, 7) ReadWrite 0 "first caption character of line 21";
    F1W2D [] (0x51, 0, 7) ReadWrite 0 "second caption character of line 21";
    F2W1D [] (0x52, 0, 7) ReadWrite 0 "first caption character of line 284";
    F2W2D [] (0x53, 0, 7) ReadWrite 0 "second caption character of line 284";
    F2ST [] (0x54, 3, 1) ReadOnly 0 "line 284's characters have been sent";
    F1ST [] (0x54, 2, 1) ReadOnly 0 "line 21's characters have been sent";
    F2EN [] (0x54, 1, 1) ReadWrite 0 "captions on line 284";
    F1EN [] (0x54, 0, 1) ReadWrite 0 "captions on line 21";
    CTL ["IICEXCTL"] (0x60, 0, 8) WriteOnly 0xFF "extension port directions: 1 is an input";
    WR ["RD", "W/RD"] (0x61, 0, 8) ReadWrite 0 "extension port: a write sets the outputs, a read gives the pins";
}

const fn register(address: u8, name: &'static str) -> Register {
    Register { address, name }
}

#[rustfmt::skip]
pub(super) static REGISTERS: &[Register] = &[
    register(0x00, "PART_ID2"), register(0x01, "PART_ID1"), register(0x02, "PART_ID0"), register(0x03, "REV_ID"),
    register(0x04, "MODE"),     register(0x05, "GCR"),      register(0x06, "VOCR"),     register(0x07, "RSTCTL"),
    register(0x08, "SC_ADJ"),   register(0x09, "FREQ2"),    register(0x0A, "FREQ1"),    register(0x0B, "FREQ0"),
    register(0x0C, "SCHPHM"),   register(0x0D, "SCHPHL"),   register(0x0E, "HSOFFL"),   register(0x0F, "HSOFFM"),
    register(0x10, "SLAVE1"),   register(0x11, "SLAVE2"),   register(0x12, "TSTPAT"),
    register(0x40, "TTXLO2"),   register(0x41, "TTXLO1"),   register(0x42, "TTXLO0"),   register(0x43, "TTXLE2"),
    register(0x44, "TTXLE1"),   register(0x45, "TTXLE0"),   register(0x46, "TTXDD"),    register(0x47, "TTXCTL"),
    register(0x50, "CCREG1"),   register(0x51, "CCREG2"),   register(0x52, "CCREG3"),   register(0x53, "CCREG4"),
    register(0x54, "CC_CTL"),   register(0x60, "IICEXCTL"), register(0x61, "IICEXW/R"),
];

/// The register that holds a field's lowest bits.
pub(super) const fn address_of(field: &Field) -> u8 {
    field.parts[0].address
}

/// The stored bits of every register. Status bits live in the stages that set them.
#[derive(Clone, Debug)]
pub(super) struct RegisterFile([u8; 256]);

impl Default for RegisterFile {
    fn default() -> Self {
        let mut bytes = [0; 256];
        for (part, bits) in FIELDS.iter().flat_map(|field| field.split(field.reset)) {
            bytes[usize::from(part.address)] |= bits;
        }
        Self(bytes)
    }
}

impl RegisterFile {
    pub(super) fn get(&self, address: u8) -> u8 {
        self.0[usize::from(address)]
    }

    /// What the bus reads of the stored bits.
    pub(super) fn read(&self, address: u8) -> u8 {
        self.get(address) & bits_without(WriteOnly, address)
    }

    pub(super) fn write(&mut self, address: u8, value: u8) {
        let writable = writable_bits(address);
        self.0[usize::from(address)] = self.get(address) & !writable | value & writable;
    }
}

pub(super) fn writable_bits(address: u8) -> u8 {
    bits_without(ReadOnly, address)
}

/// The bits at `address` that belong to fields whose access is not `access`.
fn bits_without(access: Access, address: u8) -> u8 {
    let parts = FIELDS.iter().filter(|field| field.access != access).flat_map(|field| field.parts);
    parts.filter(|part| part.address == address).fold(0, |bits, part| bits | part.mask())
}
