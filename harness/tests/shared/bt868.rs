//! The Bt868 against real drivers' scripts and its datasheet's tables.
