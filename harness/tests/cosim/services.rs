//! Captions and teletext, read back by libzvbi.
