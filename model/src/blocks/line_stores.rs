//! The last few lines of a picture, as a chain of line delays holds them.
//!
//! The RTL shifts each column through the lines. Here a new pixel replaces the oldest, and the lines change their roles.

use super::trace::{Lanes, SPAN};

pub const COLUMNS: usize = 1024;

#[derive(Clone, Debug)]
pub struct LineStores<const LINES: usize> {
    /// Each has room for a span after its end.
    lines: [[i16; COLUMNS + SPAN]; LINES],
    /// The next column to be shifted.
    column: usize,
    /// The line that is newest from `column` on. Before that column it is second newest.
    newest: usize,
    /// The columns from this one on have never been written, so all of their lines are alike.
    written: usize,
}

impl<const LINES: usize> Default for LineStores<LINES> {
    fn default() -> Self {
        Self { lines: [[0; _]; _], column: 0, newest: 0, written: 0 }
    }
}

impl<const LINES: usize> LineStores<LINES> {
    /// Makes `column` the next, without shifting any.
    #[inline(always)]
    pub fn seek(&mut self, column: usize) {
        if column < self.column {
            self.pass(COLUMNS);
            (self.column, self.newest) = (0, (self.newest + LINES - 1) % LINES);
        }
        self.pass(column);
    }

    /// Moves on to column `end`. Each line takes over the next one's role, and so its pixels.
    #[inline(always)]
    fn pass(&mut self, end: usize) {
        let columns = std::mem::replace(&mut self.column, end)..end.min(self.written);
        if !columns.is_empty() {
            for later in 1..LINES {
                let (before, after) = self.lines.split_at_mut(later);
                before[later - 1][columns.clone()].swap_with_slice(&mut after[0][columns.clone()]);
            }
        }
    }

    /// The lines from the next column on, newest first.
    #[inline(always)]
    pub fn lines(&self) -> [&Lanes; LINES] {
        self.lines_from(self.newest, self.column)
    }

    #[inline(always)]
    fn lines_from(&self, newest: usize, column: usize) -> [&Lanes; LINES] {
        let mut lines = [&[0; SPAN]; LINES];
        for (age, line) in lines.iter_mut().enumerate() {
            *line = self.lines[(newest + age) % LINES][column..].first_chunk().expect("there is room");
        }
        lines
    }

    /// The column that lies `ahead` of the next, newest first.
    #[inline(always)]
    pub fn column(&self, ahead: usize) -> [i16; LINES] {
        let mut pixels = [0; LINES];
        for (age, pixel) in pixels.iter_mut().enumerate() {
            *pixel = self.lines[(self.newest + age) % LINES][self.column + ahead];
        }
        pixels
    }

    /// Sets the next column, newest first.
    #[inline(always)]
    pub fn set_column(&mut self, pixels: [i16; LINES]) {
        self.written = self.written.max(self.column + 1);
        for (age, pixel) in pixels.into_iter().enumerate() {
            self.lines[(self.newest + age) % LINES][self.column] = pixel;
        }
    }

    /// Returns the lines at the columns that have taken `pixels`, newest first.
    #[inline(always)]
    pub fn shift_in(&mut self, pixels: &[i16]) -> [&Lanes; LINES] {
        let (oldest, first) = ((self.newest + LINES - 1) % LINES, self.column);
        self.lines[oldest][first..][..pixels.len()].copy_from_slice(pixels);
        self.column += pixels.len();
        self.written = self.written.max(self.column);
        self.lines_from(oldest, first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_in_any_order_leave_what_shifting_each_column_leaves() {
        let (mut stores, mut columns) = (LineStores::<4>::default(), [[0; 4]; COLUMNS]);
        for run in 0..500 {
            let first = if run % 3 == 0 { stores.column % COLUMNS } else { run * 389 % COLUMNS };
            let pixels = Vec::from_iter((first..COLUMNS).take(1 + run * 57 % 700).map(|column| (column + run) as i16));
            stores.seek(first);
            for (offset, (column, &pixel)) in columns[first..].iter_mut().zip(&pixels).enumerate() {
                assert_eq!([stores.lines().map(|line| line[offset]), stores.column(offset)], [*column; 2]);
                *column = [pixel, column[0], column[1], column[2]];
            }
            assert_eq!(stores.shift_in(&pixels).map(|line| line[0]), columns[first]);
        }
    }
}
