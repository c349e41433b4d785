//! Tests through the pins. Expected values come from the datasheet and the television standards.

mod bus;
mod cutting;
mod outputs;
mod picture;
mod probe;
mod signal;
mod timing;
