//! Reset synchroniser: asserts at once, and releases after two edges.

#[derive(Clone, Copy, Debug, Default)]
pub struct ResetSynchroniser {
    edges: u8,
}

impl ResetSynchroniser {
    /// Whether the clock domain's registers move on an edge with this level on the active-low pin. Once it has said so,
    /// it need not be asked again until the pin goes low.
    pub fn step(&mut self, reset_n: bool) -> bool {
        let running = reset_n && self.edges == 2;
        self.edges = if reset_n { (self.edges + 1).min(2) } else { 0 };
        running
    }
}
