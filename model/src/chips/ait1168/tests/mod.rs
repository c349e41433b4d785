//! The chip through its pins, against the datasheet.

mod bus;
mod controls;
mod cutting;
mod detection;
mod picture;
mod recipes;
mod rig;
