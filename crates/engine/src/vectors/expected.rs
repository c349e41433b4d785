//! Reads generated vectors back, as a dump that was sampled on some of the design's clocks would show them.

use std::path::Path;

use tvcosim_base::error::Result;
use tvcosim_inputs::target::Target;
use tvcosim_model::internal::Role;

use super::manifest::DATA;
use super::words::WordReader;

/// The steps from one sampled edge up to the next, and the outputs that they leave.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cycle {
    /// The last of those steps.
    pub step: u64,
    /// The input word of the first.
    pub input: u64,
    pub model: u64,
    /// The output bits that count.
    pub care: u64,
    /// The input word of the next sampled edge, unless the vectors end here.
    pub next: Option<u64>,
}

pub(super) struct Expected {
    files: [WordReader; 3],
    input_words: usize,
    clocks: u64,
    reset: u64,
    steps: u64,
    /// The next step and its input word.
    step: u64,
    input: Option<u64>,
    care: u64,
    cared: u64,
    next_mask: [u64; 2],
}

impl Expected {
    /// `clocks` are the input bits of those that are sampled.
    pub(super) fn open(folder: &Path, target: &Target, steps: u64, clocks: u64) -> Result<Self> {
        let open = |index: usize| WordReader::open(&folder.join(DATA[index]).with_extension("hex"));
        let (input_words, reset) = (target.input_words(), target.input_mask(Role::Reset));
        let files = [open(0)?.with_bits(64 * input_words as u32), open(1)?, open(2)?];
        let mut this = Self {
            files,
            input_words,
            clocks,
            reset,
            steps,
            step: 0,
            input: None,
            care: 0,
            cared: 0,
            next_mask: [0; 2],
        };
        this.input = Some(this.input()?);
        Ok(this)
    }

    /// The output bits that have counted at any step so far.
    pub(super) fn cared(&self) -> u64 {
        self.cared
    }

    fn word(&mut self, file: usize) -> Result<u64> {
        let file = &mut self.files[file];
        file.next_word()?.map(|word| word.high).ok_or_else(|| file.place().error("the file is cut off"))
    }

    /// A step's first input word, which has its clocks and its reset.
    fn input(&mut self) -> Result<u64> {
        let first = self.word(0)?;
        (1..self.input_words).try_for_each(|_| self.word(0).map(drop)).map(|()| first)
    }

    pub(super) fn next_cycle(&mut self) -> Result<Option<Cycle>> {
        let Some(mut input) = self.input else { return Ok(None) };
        loop {
            while self.next_mask[0] == self.step {
                (self.care, self.next_mask) = (self.next_mask[1], [self.word(2)?, self.word(2)?]);
                self.cared |= self.care;
            }
            let (step, model) = (self.step, self.word(1)?);
            self.step += 1;
            self.input = if self.step < self.steps { Some(self.input()?) } else { None };
            match self.input {
                Some(next) if next & self.clocks == 0 => input &= next | !self.reset,
                next => return Ok(Some(Cycle { step, input, model, care: self.care, next })),
            }
        }
    }
}
