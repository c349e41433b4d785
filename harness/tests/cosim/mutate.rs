//! `tvcosim mutate`.
