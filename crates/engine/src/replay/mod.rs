//! Runs one scenario on many mutants of a chip. Its stimulus and its expected words are made once.

mod player;
mod recording;
mod search;

pub use self::player::{Failure, Replay, ResetTrial};
pub use self::recording::{Recording, Summary, summarise};
pub use self::search::Searched;
