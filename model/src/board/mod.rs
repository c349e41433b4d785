//! What surrounds a chip on its board: the video source and the feeders of data services.

pub mod bt656;
pub mod captions;
pub mod interface;
pub mod raster;
pub mod reference;
pub mod teletext;
pub mod vga;
