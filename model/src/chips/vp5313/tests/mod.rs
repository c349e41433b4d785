//! Tests through the pins. Expected values come from the datasheet and the television standards.

mod bus;
mod controls;
mod cutting;
mod every_bit;
mod genlock;
mod locking;
mod probe;
mod rig;
mod services;
mod signal;
