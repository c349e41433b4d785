//! A television and a test bench in software. It sees samples and a rate, and imports nothing from the model.

pub(crate) mod data;
pub(crate) mod decode;
pub(crate) mod dsp;
#[cfg(test)]
pub(crate) mod encoder;
pub(crate) mod front;
pub(crate) mod measure;
pub(crate) mod output;
pub(crate) mod standard;
pub(crate) mod survey;

pub(crate) use decode::last_picture;
