//! The timing codes of ITU-R BT.656: FF 00 00 XY.

use super::trace::Trace;

/// The flags in a timing code's XY byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimingCode {
    pub second_field: bool,
    pub vertical_blanking: bool,
    /// EAV rather than SAV.
    pub end: bool,
}

impl TimingCode {
    /// The four bytes, with the protection bits.
    pub fn bytes(self) -> [u8; 4] {
        let [f, v, h] = [self.second_field, self.vertical_blanking, self.end].map(u8::from);
        [0xFF, 0, 0, 0x80 | f << 6 | v << 5 | h << 4 | (v ^ h) << 3 | (f ^ h) << 2 | (f ^ v) << 1 | (f ^ v ^ h)]
    }
}

/// Whether edge `i` sees the XY byte of an EAV in the register `bytes`. The protection bits are ignored.
#[inline(always)]
pub fn is_eav(bytes: &Trace, i: usize) -> bool {
    (bytes.ago(3)[i] ^ 0xFF) | bytes.ago(2)[i] | bytes.ago(1)[i] | (!bytes.ago(0)[i] & 0x10) == 0
}

/// The EAV that edge `i` sees, if it sees one.
#[inline(always)]
pub fn eav(bytes: &Trace, i: usize) -> Option<TimingCode> {
    let xy = bytes.ago(0)[i];
    is_eav(bytes, i).then_some(TimingCode {
        second_field: xy & 0x40 != 0,
        vertical_blanking: xy & 0x20 != 0,
        end: true,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn protection_bits_are_those_of_bt656() {
        let xy =
            |n: u8| TimingCode { second_field: n & 4 != 0, vertical_blanking: n & 2 != 0, end: n & 1 != 0 }.bytes()[3];
        assert_eq!([0, 1, 2, 3, 4, 5, 6, 7].map(xy), [0x80, 0x9D, 0xAB, 0xB6, 0xC7, 0xDA, 0xEC, 0xF1]);
    }
}
