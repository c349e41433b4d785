//! Dumps of pixel and sync pins as stimulus.
