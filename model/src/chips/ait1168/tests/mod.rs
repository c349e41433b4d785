//! The chip through its pins, against the datasheet.
