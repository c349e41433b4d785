//! A register script, explained.
