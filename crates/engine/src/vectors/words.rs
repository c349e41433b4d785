//! Files of hex words, as `$readmemh` takes them and `$writememh` and `$fdisplay` make them.

use std::collections::VecDeque;
use std::io::Write;
use std::path::Path;

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::lines::Lines;
use tvcosim_base::output::OutputFile;
use tvcosim_base::text;
use tvcosim_inputs::dump::Level;
use twox_hash::XxHash3_128;

/// Writes a word to a line, and perhaps the same as raw binary. A word of more than 64 bits is given in pieces of 64,
/// the lowest first.
pub(super) struct WordWriter {
    digits: usize,
    hex: OutputFile,
    binary: Option<OutputFile>,
    hasher: XxHash3_128,
}

impl WordWriter {
    /// `path` ends in `.hex`.
    pub(super) fn create(path: &Path, bits: u32, binary: bool) -> Result<Self> {
        let binary = binary.then(|| OutputFile::create(&path.with_extension("bin"), FileKind::OURS)).transpose()?;
        Ok(Self {
            digits: bits.div_ceil(4) as usize,
            hex: OutputFile::create(path, FileKind::OURS)?,
            binary,
            hasher: XxHash3_128::new(),
        })
    }

    pub(super) fn write(&mut self, words: &[u64]) -> Result<()> {
        let pieces = self.digits.div_ceil(16);
        let mut text = vec![b'\n'; words.len() / pieces * (self.digits + 1)];
        for (line, word) in text.chunks_exact_mut(self.digits + 1).zip(words.chunks(pieces)) {
            for (place, digit) in line[..self.digits].iter_mut().rev().enumerate() {
                *digit = b"0123456789abcdef"[(word[place / 16] >> (4 * (place % 16)) & 15) as usize];
            }
        }
        let bytes: Vec<_> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        self.hasher.write(&bytes);
        let mut files = [(&mut self.hex, &text)].into_iter().chain(self.binary.iter_mut().map(|file| (file, &bytes)));
        files.try_for_each(|(file, content)| file.write_all(content).map_err(Error::writing(file.path())))
    }

    /// Returns the words' digest, and adds the files, still unfinished, to `files`.
    pub(super) fn close(self, files: &mut Vec<OutputFile>) -> String {
        files.extend([self.hex].into_iter().chain(self.binary));
        hex_digest(&self.hasher)
    }
}

pub(super) fn hex_digest(hasher: &XxHash3_128) -> String {
    format!("{:032x}", hasher.finish_128())
}

pub(super) struct WordReader {
    lines: Lines,
    /// Those of the present line that have not been taken.
    words: VecDeque<Level>,
    count: u64,
    /// The digits of the word before.
    digits: usize,
    /// Whether a word has more than 64 bits, and so is taken in two pieces, the lower first.
    is_wide: bool,
}

impl WordReader {
    pub(super) fn open(path: &Path) -> Result<Self> {
        Ok(Self { lines: Lines::open(path)?, words: VecDeque::new(), count: 0, digits: 0, is_wide: false })
    }

    /// For words of so many `bits`.
    pub(super) fn with_bits(self, bits: u32) -> Self {
        Self { is_wide: bits > 64, ..self }
    }

    pub(super) fn place(&self) -> Place {
        self.lines.place()
    }

    pub(super) fn next_word(&mut self) -> Result<Option<Level>> {
        if self.words.is_empty() {
            self.read_line()?;
        }
        Ok(self.words.pop_front())
    }

    /// The words of the next line that has any, which must be `count`. None at the end.
    pub(super) fn next_row(&mut self, count: usize) -> Result<impl Iterator<Item = Level>> {
        self.read_line()?;
        if ![0, count].contains(&self.words.len()) {
            return Err(self.lines.error(format!("expected {count} hex words on the line, not {}", self.words.len())));
        }
        Ok(self.words.drain(..))
    }

    fn read_line(&mut self) -> Result<()> {
        while self.words.is_empty() && self.lines.advance()? {
            let line = self.lines.line();
            let end = (0..line.len()).find(|&at| line[at] == b'#' || line[at..].starts_with(b"//"));
            let is_gap = |byte: &u8| byte.is_ascii_whitespace() || b",;".contains(byte);
            for word in line[..end.unwrap_or(line.len())].split(is_gap).filter(|word| !word.is_empty()) {
                let error = |cause: &str| {
                    self.lines.error(format!("`{}` {cause}", text::excerpt(&String::from_utf8_lossy(word))))
                };
                let number = word.strip_prefix(b"@").unwrap_or(word);
                let (upper, lower) = number.split_at(if self.is_wide { number.len().saturating_sub(16) } else { 0 });
                let malformed = || error(&format!("is not a hex word of up to {} bits", 64 << u8::from(self.is_wide)));
                let level = parse(lower).ok_or_else(malformed)?;
                let upper = if upper.is_empty() { Level::default() } else { parse(upper).ok_or_else(malformed)? };
                if word[0] == b'@' {
                    if level.known() != Some(self.count) {
                        return Err(error("skips words; they must follow one another"));
                    }
                    continue;
                }
                if word.len() < self.digits && line.ends_with(word) && line.len() == word.len() {
                    return Err(error("is shorter than the word before"));
                }
                self.words.extend([level].into_iter().chain(self.is_wide.then_some(upper)));
                (self.count, self.digits) = (self.count + 1, word.len());
            }
        }
        Ok(())
    }
}

fn parse(word: &[u8]) -> Option<Level> {
    // `0x1` could be three digits with an X among them, but no simulator's word would start so.
    let digits = match word {
        [b'0', b'x', rest @ ..] if !rest.is_empty() && rest.iter().all(u8::is_ascii_hexdigit) => rest,
        _ => word,
    };
    let mut level = Level::default();
    for &digit in digits.iter().filter(|digit| **digit != b'_') {
        let (high, unknown) = match char::from(digit).to_digit(16) {
            Some(value) => (value.into(), 0),
            None if b"xXzZuU".contains(&digit) => (0, 15),
            None => return None,
        };
        level = Level { high: level.high.checked_mul(16)? | high, unknown: level.unknown << 4 | unknown };
    }
    (!digits.is_empty()).then_some(level)
}
