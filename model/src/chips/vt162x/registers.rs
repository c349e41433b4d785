//! The register file, and the fields that both chips have in the same place (datasheets, "Register descriptions").

use crate::description::{Access, Field, Model, fields};

fields! {
    IDF [] (0x00, 0, 4) ReadWrite 0 "input format";
    FSP [] (0x01, 6, 1) ReadWrite 0 "interlaced input: swaps which field is the first";
    DSEN [] (0x01, 5, 1) ReadWrite 0 "the DE or DS pin marks the first pixel of a line";
    DES [] (0x01, 4, 1) ReadWrite 0 "timing comes from BT.656 codes in YCbCr data";
    VSYO [] (0x01, 3, 1) ReadWrite 0 "the chip drives VSYNC";
    HSYO [] (0x01, 2, 1) ReadWrite 0 "the chip drives HSYNC";
    VSP [] (0x01, 1, 1) ReadWrite 0 "VSYNC is active high";
    HSP [] (0x01, 0, 1) ReadWrite 0 "HSYNC is active high";
    FY [] (0x03, 0, 2) ReadWrite 0 "luma flicker filter, 0: none; 1: 1:1:1; 2: 1:2:1";
    LINE_SEL [] (0x04, 1, 1) ReadWrite 0 "0: 625 lines; 1: 525 lines";
    VOS [] (0x04, 0, 1) ReadWrite 0 "0: PAL; 1: NTSC";
    M_S [] (0x05, 6, 1) ReadWrite 0 "the PLL's reference, 0: the crystal; 1: XCLK";
    FSCI_ADJ_EN ["FCSI_ADJ_EN"] (0x05, 4, 1) ReadWrite 0 "FSCI is stated against 14.31818 MHz, and the chip converts it";
    FSCI_FINE_TUNE [] (0x05, 3, 1) ReadWrite 0 "that conversion goes by the line's length, not the PLL's dividers";
    PCLKP [] (0x05, 2, 1) ReadWrite 0 "PCLK is inverted";
    PCM [] (0x05, 0, 2) ReadWrite 0 "PCLK is 1, 2 or 3 times the pixel rate";
    CB_ENABLE [] (0x06, 7, 1) ReadWrite 0 "75% colour bars replace the picture";
    XCM [] (0x06, 5, 2) ReadWrite 0 "XCLK is 1, 2 or 3 times the pixel rate";
    MCP [] (0x06, 4, 1) ReadWrite 0 "pixels are latched on XCLK's falling edge";
    DPA [] (0x06, 0, 4) ReadWrite 0 "delays XCLK, in gates";
    SAV [] (0x07, 0, 8) (0x1C, 3, 1) ReadWrite 0 "pixels from the start of HSYNC to the picture";
    HP [] (0x08, 0, 8) (0x1C, 2, 1) ReadWrite 0 "moves the picture right, in TV pixels of two clocks";
    VP [] (0x09, 0, 8) (0x1C, 1, 1) ReadWrite 0 "moves the picture up, in TV lines";
    CR_GAIN [] (0x0A, 0, 8) ReadWrite 0 "Cr amplitude; on the VT1621 in PAL, that of Cb too";
    BLACK [] (0x0B, 0, 8) ReadWrite 0 "black level, above blanking";
    Y_GAIN [] (0x0C, 0, 8) ReadWrite 0 "luma amplitude";
    CB_GAIN [] (0x0D, 0, 8) ReadWrite 0 "Cb amplitude; on the VT1621, only in NTSC";
    MACRV [] (0x0F, 7, 1) ReadOnly 0 "Macrovision is on; always 0";
    DOT_CRAWL [] (0x11, 3, 1) ReadWrite 0 "the subcarrier restarts with each frame, which stills dot crawl";
    FSCI [] (0x16, 0, 8) (0x17, 0, 8) (0x18, 0, 8) (0x19, 0, 8) ReadWrite 0 "2^32 x subcarrier / TV clock";
    RESET_N [] (0x1D, 7, 1) ReadWrite 0 "a write of 0 halts the encoder until a write of 1";
    SCALER_TEST [] (0x1D, 4, 3) ReadWrite 0 "with TESTMODE, 1: a ramp; 2: luma on PD; 4: no vertical interpolation";
    ENC_TEST [] (0x1D, 2, 2) ReadWrite 0 "with TESTMODE, every DAC carries 1: chroma; 2: luma; 3: composite";
    PAR_READ [] (0x1D, 1, 1) ReadWrite 0 "VT1621 with TESTMODE: PD shows the register at the I2C pointer";
    PAR_WRITE [] (0x1D, 0, 1) ReadWrite 0 "VT1621 with TESTMODE: the pixel pins write a register on each line";
    SYNC_STEP [] (0x20, 0, 8) (0x24, 0, 1) ReadWrite 0 "steepness of sync and blanking edges; 0 is the steepest";
    BURST_STEP [] (0x21, 0, 8) (0x24, 1, 1) ReadWrite 0 "steepness of the burst's edges; 0 is the steepest";
    SC_PHASE [] (0x22, 0, 8) (0x24, 2, 3) ReadWrite 0 "subcarrier phase, in 2048ths of a cycle";
    BLANK [] (0x23, 0, 8) (0x24, 5, 1) ReadWrite 0 "blanking level, above the tip of sync";
    IN_APR_TH [] (0x4A, 0, 8) ReadWrite 0 "the contrast above which luma detail is sharpened";
    IN_APR_DLT [] (0x4B, 0, 8) ReadWrite 0 "how much it is sharpened, in eighths of a step";
}

/// A list of registers, from their addresses and names.
macro_rules! registers {
    ($($address:literal $name:ident,)+) => {
        &[$($crate::description::Register { address: $address, name: stringify!($name) }),+]
    };
}
pub(crate) use registers;

/// The register with the DACs' load status.
pub(super) const STATUS: u8 = 0x0F;

/// The shared fields and a chip's own, by address and then from the highest bit.
pub(crate) const fn with_shared<const N: usize>(own: &[Field]) -> [Field; N] {
    const fn rank(field: &Field) -> u32 {
        field.parts[0].address as u32 * 8 + 7 - field.parts[0].lsb as u32
    }
    let mut all = [FIELDS[0]; N];
    let mut count = 0;
    while count < N {
        let field = if count < own.len() { own[count] } else { FIELDS[count - own.len()] };
        let mut at = count;
        while at > 0 && rank(&all[at - 1]) > rank(&field) {
            all[at] = all[at - 1];
            at -= 1;
        }
        all[at] = field;
        count += 1;
    }
    all
}

#[derive(Clone, Debug)]
pub(crate) struct RegisterFile {
    bytes: [u8; 256],
    writable: [u8; 256],
}

impl RegisterFile {
    /// The reset state.
    pub(crate) fn new(fields: &[Field]) -> Self {
        let mut file = Self { bytes: [0; 256], writable: [0; 256] };
        for field in fields {
            file.set(field, field.reset);
            for part in field.parts.iter().filter(|_| field.access != Access::ReadOnly) {
                file.writable[usize::from(part.address)] |= part.mask();
            }
        }
        file
    }

    /// A copy of what has been written to `chip`.
    pub(crate) fn of(fields: &[Field], chip: &dyn Model) -> Self {
        let mut file = Self::new(fields);
        (0..=0x7F).for_each(|address| file.write(address, chip.register(address)));
        file
    }

    pub(crate) fn read(&self, address: u8) -> u8 {
        self.bytes[usize::from(address)]
    }

    /// A write from outside, which leaves read-only bits alone.
    pub(crate) fn write(&mut self, address: u8, value: u8) {
        let writable = self.writable[usize::from(address)];
        self.force(address, self.read(address) & !writable | value & writable);
    }

    pub(super) fn is_writable(&self, address: u8) -> bool {
        self.writable[usize::from(address)] != 0
    }

    pub(super) fn force(&mut self, address: u8, value: u8) {
        self.bytes[usize::from(address)] = value;
    }

    /// A field's bits. One of 32 bits may come out negative.
    pub(crate) fn get(&self, field: &Field) -> i32 {
        field.get(|address| self.read(address)) as i32
    }

    /// A field as two's complement.
    pub(crate) fn signed(&self, field: &Field) -> i32 {
        self.get(field) << (32 - field.width()) >> (32 - field.width())
    }

    pub(crate) fn is_set(&self, field: &Field) -> bool {
        self.get(field) != 0
    }

    pub(crate) fn set(&mut self, field: &Field, value: u32) {
        for (part, bits) in field.split(value) {
            self.force(part.address, self.read(part.address) & !part.mask() | bits);
        }
    }
}
