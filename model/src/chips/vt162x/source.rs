//! A graphics controller's raster, and its words on the pixel pins in each input format.

use pulp::bytemuck::{cast_slice, cast_slice_mut};

use super::pins::{DE, FALLING, HSYNC, VSYNC};
use super::ring::WORDS;
use super::settings::{InputSettings, YCBCR_16};
use crate::blocks::bt656::TimingCode;
use crate::blocks::words::{pack, split_rgb};
use crate::description::{Modeline, PictureFormat, Pixels};
use crate::simd::Isa;

/// Where the picture lies. Pixels count from the start of HSYNC, and rows from the first after VSYNC starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Source {
    pub chip: InputSettings,
    pub width: usize,
    pub height: usize,
    pub htotal: usize,
    pub vtotal: usize,
    pub left: usize,
    /// Of the first field, if it is interlaced.
    pub top: usize,
    hsync: usize,
    vsync: usize,
}

/// The rows from VSYNC to the picture, where no mode line says. Chosen: a quarter of the blanking comes before VSYNC,
/// and an interlaced picture is centred among BT.656's lines. 480 of 525 lines are VGA's.
pub(super) fn usual_top(height: u32, vtotal: u32, interlaced: bool) -> u32 {
    let blanking = vtotal - height;
    match (interlaced, vtotal) {
        (true, 525) if height <= 480 => 19 + (480 - height) / 4,
        (true, 625) if height <= 576 => 22 + (576 - height) / 4,
        (false, 525) if height == 480 => 35,
        _ => (blanking - blanking / 4) >> u32::from(interlaced),
    }
}

/// The pixels from HSYNC to the picture, where no mode line says. That is SAV, unless the source marks its own first
/// pixel: the chip then ignores SAV, and drivers leave any value in it. Chosen: such a source keeps its picture and its
/// two timing codes inside the line.
fn usual_left(chip: &InputSettings, htotal: u32) -> u32 {
    let (sav, blanking) = (chip.sav as u32, htotal.saturating_sub(chip.pixels as u32));
    if chip.dsen || chip.embedded() { sav.min(blanking.saturating_sub(2)).max(2) } else { sav }
}

impl Source {
    /// The raster of a mode line, or else the one that the chip expects for a picture of `height`.
    pub(super) fn new(chip: InputSettings, height: u32, modeline: Option<Modeline>) -> Self {
        let [width, htotal, left, hsync, height, vtotal, top, vsync] = match modeline {
            Some(Modeline { horizontal: [hd, hss, hse, ht], vertical: [vd, vss, vse, vt], .. }) => {
                let fields = 1 + u32::from(chip.interlaced);
                [hd, ht, ht - hss, hse - hss, vd, vt, (vt - vss) / fields, (vse - vss) / fields]
            }
            None => {
                // Chosen: no raster is smaller than this, and syncs are as long as VGA's.
                let (htotal, vtotal) = (chip.htotal.max(64) as u32, chip.vtotal.max(16) as u32);
                let height = height.clamp(2, vtotal - 2);
                let top = usual_top(height, vtotal, chip.interlaced);
                [chip.pixels as u32, htotal, usual_left(&chip, htotal), (htotal / 8).min(96), height, vtotal, top, 2]
            }
        }
        .map(|count| count as usize);
        Self { chip, width, height, htotal, vtotal, left, top, hsync: hsync.max(1), vsync: vsync.max(1) }
    }

    pub(super) fn line_clocks(&self) -> usize {
        self.htotal * self.chip.m as usize
    }

    pub(super) fn format(&self) -> PictureFormat {
        let (pixels, width) = if self.chip.is_ycbcr() {
            (Pixels::Cbycry, self.width.next_multiple_of(2))
        } else {
            (Pixels::Rgb, self.width)
        };
        PictureFormat { width: width as u32, height: self.height as u32, pixels }
    }

    /// The rows that each field's picture starts on, and how many there are.
    pub(super) fn fields(&self) -> ([usize; 2], usize) {
        match self.chip.interlaced {
            true => ([self.top, self.top + self.vtotal.div_ceil(2)], self.height / 2),
            false => ([self.top; 2], self.height),
        }
    }

    /// The row of the picture that a row of the raster carries. A picture may run on into VSYNC.
    pub(super) fn picture_row(&self, row: usize) -> Option<usize> {
        let (starts, rows) = self.fields();
        let within =
            |field: usize| Some((row + 2 * self.vtotal - starts[field]) % self.vtotal).filter(|&count| count < rows);
        if self.chip.interlaced { (0..2).find_map(|field| Some(2 * within(field)? + field)) } else { within(0) }
    }

    /// The half rows on which each field's VSYNC starts. With FSP, the first field's is the one in mid line.
    pub(super) fn vsync_starts(&self) -> [usize; 2] {
        let early = usize::from(self.chip.interlaced && self.chip.fsp);
        [2 * self.vtotal, if self.chip.interlaced { self.vtotal } else { 0 }]
            .map(|half| (half - early) % (2 * self.vtotal))
    }

    /// The three words of each pixel that `bytes` holds (datasheets, table 4).
    #[inline(always)]
    fn encode(&self, isa: Isa, bytes: &[u8], words: &mut [[u16; WORDS]; 3]) {
        let [first, second, third] = words;
        if self.chip.is_ycbcr() {
            for ((a, b), &[c, y]) in first.iter_mut().zip(second).zip(bytes.as_chunks().0) {
                let y = if self.chip.y_shift { y.saturating_sub(16) } else { y };
                (*a, *b) = self.ycbcr_words(c ^ if self.chip.c_shift { 128 } else { 0 }, y);
            }
            return;
        }
        split_rgb(isa, bytes, [cast_slice_mut(first), cast_slice_mut(second), cast_slice_mut(third)]);
        macro_rules! arrange {
            (|$r:ident, $g:ident, $b:ident| $words:expr) => {
                for i in 0..(bytes.len() / 3).min(WORDS) {
                    let ($r, $g, $b) = (first[i], second[i], third[i]);
                    [first[i], second[i], third[i]] = $words;
                }
            };
        }
        let rgb565 = |r: u16, g: u16, b: u16| r >> 3 << 11 | g >> 2 << 5 | b >> 3;
        let rgb555 = |r: u16, g: u16, b: u16| r >> 3 << 10 | g >> 3 << 5 | b >> 3;
        match self.chip.format {
            0 => arrange!(|r, g, b| [rgb565(r, g, b); 3]),
            2 => arrange!(|r, g, b| [g << 8 | b, r, 0]),
            3 => arrange!(|r, g, b| [rgb555(r, g, b); 3]),
            5 => arrange!(|r, g, b| {
                let low = (g >> 2 & 7) << 9 | b >> 3 << 4 | (g & 1) << 3 | b & 7;
                [low, r >> 3 << 7 | g >> 5 << 4 | (r & 7) << 1 | g >> 1 & 1, 0]
            }),
            6 => arrange!(|r, g, b| [b, g, r]),
            7 => arrange!(|r, g, b| [rgb565(r, g, b) & 0xFF, rgb565(r, g, b) >> 8, 0]),
            8 => arrange!(|r, g, b| [rgb555(r, g, b) & 0xFF, rgb555(r, g, b) >> 8, 0]),
            _ => arrange!(|r, g, b| [(g & 15) << 8 | b, r << 4 | g >> 4, 0]),
        }
    }

    #[inline(always)]
    fn ycbcr_words(&self, c: u8, y: u8) -> (u16, u16) {
        let word = u16::from_le_bytes([c, y]);
        if self.chip.format == YCBCR_16 { (word, word) } else { (c.into(), y.into()) }
    }

    /// Sets each clock of a row to the pixel port's bits and `others`, given that row's bytes of the picture.
    #[inline(always)]
    pub(super) fn draw(
        &self,
        isa: Isa,
        row: usize,
        bytes: Option<&[u8]>,
        others: u64,
        scratch: &mut Scratch,
        line: &mut Vec<u64>,
    ) {
        let (chip, clocks, m) = (&self.chip, self.line_clocks(), self.chip.m as usize);
        let black = match chip.is_ycbcr() {
            true => self.ycbcr_words(if chip.c_shift { 0 } else { 128 }, if chip.y_shift { 0 } else { 16 }),
            false => (0, 0),
        };
        // The words on the latching edge, and on the edge after it. The second has the last of the row before in front.
        let Scratch { leads, trails, words } = scratch;
        leads.clear();
        leads.resize(clocks, black.0);
        trails.clear();
        trails.resize(clocks + 1, black.1);
        if m > 1 && black.0 != black.1 {
            leads[1..].iter_mut().step_by(m).for_each(|word| *word = black.1);
        }
        let left = self.left.min(self.htotal);
        let width = self.width.min(self.htotal - left).min(WORDS);
        if let Some(bytes) = bytes {
            self.encode(isa, bytes, words);
            let leads = &mut leads[m * left..m * (left + width)];
            if m == 1 {
                leads.copy_from_slice(&words[0][..width]);
                trails[1 + left..][..width].copy_from_slice(&words[1][..width]);
            } else {
                for (offset, words) in words[..m].iter().enumerate() {
                    leads.iter_mut().skip(offset).step_by(m).zip(words).for_each(|(lead, word)| *lead = *word);
                }
            }
        }
        if chip.embedded() {
            for (end, pixel) in [(false, left + self.htotal - 2), (true, left + width)] {
                for (index, &[c, y]) in self.timing_code(row, end).bytes().as_chunks().0.iter().enumerate() {
                    let (clock, (a, b)) = (m * ((pixel + index) % self.htotal), self.ycbcr_words(c, y));
                    leads[clock] = a;
                    *(if m == 1 { &mut trails[clock + 1] } else { &mut leads[clock + 1] }) = b;
                }
            }
        }
        if m > 1 {
            trails[1..].copy_from_slice(leads);
        }

        let on_both = |bits: u64| bits | bits << FALLING;
        let idle = on_both(HSYNC.put((!chip.hsp).into()) | VSYNC.put((!chip.vsp).into()));
        let (rising, falling) = if chip.mcp { (&trails[1..], &leads[..]) } else { (&leads[..], &trails[..clocks]) };
        line.resize(clocks, 0);
        pack(isa, [(cast_slice(rising), 0), (cast_slice(falling), FALLING)], idle | others, line);
        let mut flip =
            |pin: u64, clocks: std::ops::Range<usize>| line[clocks].iter_mut().for_each(|word| *word ^= on_both(pin));
        if !chip.embedded() {
            flip(HSYNC.mask(), 0..(m * self.hsync).min(clocks));
            for (half, clocks) in [(2 * row, 0..clocks / 2), (2 * row + 1, clocks / 2..clocks)] {
                let since = |start: &usize| (half + 2 * self.vtotal - start) % (2 * self.vtotal);
                if self.vsync_starts().iter().any(|start| since(start) < 2 * self.vsync) {
                    flip(VSYNC.mask(), clocks);
                }
            }
        }
        if chip.dsen && bytes.is_some() {
            flip(DE.mask(), m * left..m * (left + width));
        }
    }

    fn timing_code(&self, row: usize, end: bool) -> TimingCode {
        let chip = &self.chip;
        TimingCode {
            second_field: chip.interlaced && (row >= self.vtotal / 2) != chip.fsp,
            // Without fields, V stands for VSYNC, and so rises with it.
            vertical_blanking: if chip.interlaced { self.picture_row(row).is_none() } else { row < self.top },
            end,
        }
    }
}

/// Working space for drawing a row.
pub(super) struct Scratch {
    leads: Vec<u16>,
    trails: Vec<u16>,
    words: [[u16; WORDS]; 3],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { leads: Vec::new(), trails: Vec::new(), words: [[0; _]; 3] }
    }
}
