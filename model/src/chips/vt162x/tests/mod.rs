//! Both chips through their pins.

mod bus;
mod cutting;
mod effects;
mod input;
mod picture;
mod probe;
mod signal;
