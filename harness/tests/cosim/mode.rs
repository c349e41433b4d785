//! `tvcosim mode`.
