//! `tvcosim mode` and `regs` on the VT1621 and VT1622.
