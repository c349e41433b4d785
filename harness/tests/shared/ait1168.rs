//! The AIT1168 against its datasheet's tables.
