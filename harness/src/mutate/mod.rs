//! Faults planted in the RTL.
