//! The pins (datasheet, "Package Interconnections"), with the ADCs, the PLL and the DACs outside the core.

use crate::description::{Pin, Role};

pub(super) const R: Pin = Pin::new("r", 0, 8, Role::Plain, "red ADC code");
pub(super) const G: Pin = Pin::new("g", 8, 8, Role::Plain, "green ADC code");
pub(super) const B: Pin = Pin::new("b", 16, 8, Role::Plain, "blue ADC code");
pub(super) const VGAHS: Pin = Pin::new("vgahs", 24, 1, Role::Plain, "VGA horizontal sync, of either polarity");
pub(super) const VGAVS: Pin = Pin::new("vgavs", 25, 1, Role::Plain, "VGA vertical sync, of either polarity");
pub(super) const TVSTD0: Pin = Pin::new("tvstd0", 26, 1, Role::Plain, "1 for NTSC-M, 0 for NTSC-J");
pub(super) const FIL: Pin = Pin::new("fil", 27, 1, Role::Plain, "a rise steps 3-line, 2-line, no filter, bars");
pub(super) const VSCOM: Pin = Pin::new("vscom", 28, 1, Role::Plain, "1 takes commands from VGAVS's width, not FIL");
pub(super) const PWRDN: Pin = Pin::new("pwrdn_n", 29, 1, Role::Plain, "power down");
pub(super) const PHASE: Pin = Pin::new("phase", 30, 1, Role::Plain, "1 samples on PXCK's falling edge");
pub(super) const BLANK: Pin = Pin::new("blank", 31, 1, Role::Plain, "shows a blue screen");
pub(super) const CVIDEN: Pin = Pin::new("cviden", 32, 1, Role::Plain, "powers the composite DAC");
pub(super) const SVIDEN: Pin = Pin::new("sviden", 33, 1, Role::Plain, "powers the luma and chroma DACs");
pub(super) const POSR: Pin = Pin::new("posr", 34, 1, Role::Plain, "moves the picture 4 pixels right each frame");
pub(super) const POSD: Pin = Pin::new("posd", 35, 1, Role::Plain, "moves the picture 4 lines down each frame");
pub(super) const I2C_EN: Pin = Pin::new("i2c_en_n", 36, 1, Role::Plain, "enables I2C; one pad with pwrdn_n");
pub(super) const SCL: Pin = Pin::new("scl", 37, 1, Role::Scl, "I2C clock");
pub(super) const SDA: Pin = Pin::new("sda", 38, 1, Role::Sda, "I2C data");
pub(super) const I2C_ADR: Pin = Pin::new("i2c_adr", 39, 1, Role::AddressSelect, "low bit of the I2C address");
pub(super) const RESET: Pin = Pin::new("reset_n", 40, 1, Role::Reset, "reset");
pub(super) const PXCK: Pin = Pin::new("pxck", 41, 1, Role::Clock, "the PLL's clock, pll_f + 2 to a VGA line");
pub(super) const XTAL: Pin = Pin::new("xtal", 42, 1, Role::Clock, "the subcarrier's reference clock");

pub(super) static INPUTS: &[Pin] = &[
    PXCK, XTAL, RESET, SCL, SDA, I2C_ADR, I2C_EN, R, G, B, VGAHS, VGAVS, TVSTD0, FIL, VSCOM, PWRDN, PHASE, BLANK,
    CVIDEN, SVIDEN, POSR, POSD,
];

pub(super) const COMPOSITE: Pin = Pin::new("composite", 0, 10, Role::Dac, "composite");
pub(super) const LUMA: Pin = Pin::new("luma", 10, 10, Role::Dac, "S-video luma");
pub(super) const CHROMA: Pin = Pin::new("chroma", 20, 10, Role::Dac, "S-video chroma");
pub(super) const SDA_PULL: Pin = Pin::new("sda_pull", 30, 1, Role::SdaPull, "pulls I2C data low");
pub(super) const CSYNC: Pin = Pin::new("csync_n", 31, 1, Role::Plain, "composite sync");
pub(super) const HSOUT: Pin = Pin::new("hsout_n", 32, 1, Role::Plain, "VGAHS, made active low");
pub(super) const VSOUT: Pin = Pin::new("vsout_n", 33, 1, Role::Plain, "VGAVS, made active low");
pub(super) const CVID_ON: Pin = Pin::new("cvid_on", 34, 1, Role::Plain, "the composite DAC has power");
pub(super) const SVID_ON: Pin = Pin::new("svid_on", 35, 1, Role::Plain, "the luma and chroma DACs have power");
pub(super) const ADC_ON: Pin = Pin::new("adc_on", 36, 1, Role::Plain, "the ADCs have power");
pub(super) const ADC_PHASE: Pin = Pin::new("adc_phase", 37, 1, Role::Plain, "the ADCs sample on the falling edge");
pub(super) const PLL_F: Pin = Pin::new("pll_f", 38, 10, Role::Plain, "the PLL's divider, less 2");
pub(super) const PLL_SETUP: Pin = Pin::new("pll_setup", 48, 6, Role::Plain, "the PLL's analog settings");

pub(super) static OUTPUTS: &[Pin] =
    &[COMPOSITE, LUMA, CHROMA, SDA_PULL, CSYNC, HSOUT, VSOUT, CVID_ON, SVID_ON, ADC_ON, ADC_PHASE, PLL_F, PLL_SETUP];
