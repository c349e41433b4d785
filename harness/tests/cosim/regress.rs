//! `tvcosim regress`.
