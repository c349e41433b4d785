//! The signal faults that encoders are known for, on every chip.
