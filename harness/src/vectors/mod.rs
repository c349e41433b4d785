//! Test vectors for other simulators.
