//! What surrounds a chip on its board: the video source and the feeders of data services.

pub mod interface;
