//! The receiving end of a toggle that crosses from the other clock domain.

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arrival([bool; 3]);

impl Arrival {
    /// One edge, and whether a change of the toggle arrives on it.
    pub(super) fn step(&mut self, toggle: bool) -> bool {
        let [first, second, third] = self.0;
        self.0 = [toggle, first, second];
        second != third
    }

    /// Whether an edge would change nothing.
    pub(super) fn rests(self, toggle: bool) -> bool {
        self.0 == [toggle; 3]
    }
}

/// The XCLK domain's registers that the TV domain reads.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FromInput {
    /// The slot of the line being stored.
    pub count: u8,
    /// Toggles with each frame.
    pub framed: bool,
    /// The slot of that frame's first line.
    pub origin: u8,
}

/// The TV domain's registers that the XCLK domain reads.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FromTv {
    /// Toggles with each register write.
    pub posted: bool,
    /// That write's address and data.
    pub post: (u8, u8),
    /// Toggles with each TV line.
    pub shown: bool,
    /// The slot after the last that this line may read.
    pub seen: u8,
}
