//! The register map (datasheet, "I2C Register Definition"). Until a register is written, pins and the mode stand in for it.

use crate::description::{Field, Register, fields};

fields! {
    T ["FSC"] (0x05, 0, 8) (0x04, 0, 8) (0x03, 0, 8) WriteOnly 0x21_F07B "2^24 x subcarrier / crystal";
    HPOS [] (0x06, 0, 8) WriteOnly 0x84 "each step above the mode's default moves the picture 2 pixels left";
    VPOS [] (0x07, 0, 8) WriteOnly 0x74 "each step above the mode's default moves the picture 1 line up";
    ENC_BARS [] (0x08, 7, 1) WriteOnly 0 "colour bars replace the picture";
    BLANK [] (0x08, 6, 1) WriteOnly 0 "blue replaces the picture";
    NTSC_EIA [] (0x08, 4, 1) WriteOnly 0 "0: NTSC-M; 1: NTSC-J";
    ENC_UV_SEL [] (0x08, 3, 1) WriteOnly 1 "0 swaps U and V";
    SC_OUT [] (0x08, 2, 1) WriteOnly 0 "the chroma DAC carries the bare subcarrier";
    MODE [] (0x09, 5, 3) WriteOnly 0 "the operating mode; any write to its register ends detection";
    FILTER [] (0x09, 3, 2) WriteOnly 0 "flicker filter, 0: 3 lines; 1: 2 lines; 2 and 3: none";
    PWRDN [] (0x09, 2, 1) WriteOnly 0 "power down";
    BARS [] (0x09, 1, 1) WriteOnly 0 "colour bars replace the picture";
    PLL_SETUP [] (0x0B, 2, 6) WriteOnly 0 "the PLL's sub-phase, FEB2_D2, FEB1_D2, OUT_D2 and PRE_DE";
    PLL_F [] (0x0C, 0, 8) (0x0B, 0, 2) WriteOnly 798 "clocks in a VGA line, less 2";
    POS4 [] (0x0D, 5, 1) WriteOnly 0 "four position controls; the package has pins for only two";
    PHASE [] (0x0D, 3, 1) WriteOnly 0 "the ADCs sample on PXCK's falling edge";
    UV_SEL [] (0x0D, 2, 1) WriteOnly 1 "0 swaps U and V";
    TVSTD0 [] (0x0D, 1, 1) WriteOnly 1 "0: NTSC-J; 1: NTSC-M";
}

const fn register(address: u8, name: &'static str) -> Register {
    Register { address, name }
}

pub(super) const ENCODER: u8 = 0x08;
pub(super) const INPUT: u8 = 0x09;
pub(super) const SETUP: u8 = 0x0D;

#[rustfmt::skip]
pub(super) static REGISTERS: &[Register] = &[
    register(0x03, "FSC2"), register(0x04, "FSC1"), register(0x05, "FSC0"), register(0x06, "HPOS"),
    register(0x07, "VPOS"), register(ENCODER, "ENC"), register(INPUT, "INPUT"), register(0x0B, "PLL1"),
    register(0x0C, "PLL0"), register(SETUP, "SETUP"),
];

/// The reserved bits of a register whose default is 1.
pub(super) fn reserved_ones(address: u8) -> u8 {
    match address {
        ENCODER => 0x20,
        SETUP => 0x10,
        _ => 0,
    }
}

/// What has been written since reset.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RegisterFile {
    bytes: [Option<u8>; SETUP as usize + 1],
    /// The later of the two registers that choose NTSC-J, and that swap U and V.
    pub(super) eia: Option<bool>,
    pub(super) swap: bool,
}

impl RegisterFile {
    #[inline(always)]
    pub(super) fn byte(&self, address: u8) -> Option<u8> {
        self.bytes.get(usize::from(address)).copied().flatten()
    }

    /// A field, with the bits of `otherwise` for each part whose register has not been written.
    #[inline(always)]
    pub(super) fn get_or(&self, field: &Field, otherwise: u32) -> u32 {
        let (mut value, mut at) = (0, 0);
        for part in field.parts {
            let bits = self.byte(part.address).map_or(otherwise >> at, |byte| u32::from(byte >> part.lsb));
            value |= (bits & ((1 << part.width) - 1)) << at;
            at += part.width;
        }
        value
    }

    /// A field that lies in one register, once that has been written.
    #[inline(always)]
    pub(super) fn get(&self, field: &Field) -> Option<u8> {
        let part = field.parts[0];
        self.byte(part.address).map(|byte| (byte & part.mask()) >> part.lsb)
    }

    #[inline(always)]
    pub(super) fn flag_or(&self, field: &Field, otherwise: bool) -> bool {
        self.get(field).map_or(otherwise, |bit| bit != 0)
    }

    pub(super) fn write(&mut self, address: u8, value: u8) {
        if REGISTERS.iter().any(|register| register.address == address) {
            self.bytes[usize::from(address)] = Some(value);
        }
        let bit = |field: Field| value & field.parts[0].mask() != 0;
        match address {
            ENCODER => (self.eia, self.swap) = (Some(bit(NTSC_EIA)), !bit(ENC_UV_SEL)),
            SETUP => (self.eia, self.swap) = (Some(!bit(TVSTD0)), !bit(UV_SEL)),
            _ => {}
        }
    }
}
