//! The VT1621 and VT1622, through the receiver.
