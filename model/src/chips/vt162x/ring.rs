//! The line memories: a queue of 16 lines in 4:2:2 between the two clock domains.

pub(super) const SLOTS: u8 = 16;
/// The slots that a TV line may read, and also how far the writer may run ahead of them.
pub(super) const WINDOW: u8 = 8;
pub(super) const WORDS: usize = 1024;

/// A stored line as signed samples, black being 0. Beyond its length it holds zeros, which is what a read gives there.
#[derive(Clone)]
pub(super) struct Slot {
    pub luma: [i16; WORDS],
    /// Cb and Cr in turn.
    pub chroma: [i16; WORDS],
}

pub(super) static BLACK: Slot = Slot { luma: [0; WORDS], chroma: [0; WORDS] };

pub(super) struct Ring {
    pub slots: Vec<Slot>,
    pub lengths: [usize; SLOTS as usize],
}

impl Default for Ring {
    fn default() -> Self {
        Self { slots: vec![BLACK.clone(); SLOTS.into()], lengths: Default::default() }
    }
}

impl Ring {
    /// The sums of the luma bytes and of the chroma bytes that a slot holds. They wrap.
    pub(super) fn sums(&self, number: u8) -> [u16; 2] {
        let (slot, length) = (&self.slots[usize::from(number)], self.lengths[usize::from(number)]);
        let sum = |samples: &[i16], black: i16| {
            samples[..length].iter().fold(black.wrapping_mul(length as i16), |sum, &sample| sum.wrapping_add(sample))
                as u16
        };
        [sum(&slot.luma, 16), sum(&slot.chroma, 128)]
    }

    /// Slot `number` and its length, as a line that may read up to `seen` finds them.
    pub(super) fn read(&self, number: u8, seen: u8) -> (&Slot, usize) {
        let index = usize::from(number % SLOTS);
        let readable = seen.wrapping_sub(number).wrapping_sub(1) % SLOTS < WINDOW && self.lengths[index] > 0;
        if readable { (&self.slots[index], self.lengths[index]) } else { (&BLACK, 0) }
    }
}
