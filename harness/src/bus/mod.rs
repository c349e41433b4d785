//! Captures of an I²C bus, as other tools save them.
