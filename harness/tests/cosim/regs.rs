//! `tvcosim regs`.
