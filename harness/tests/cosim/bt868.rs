//! The Bt868, through the receiver.
