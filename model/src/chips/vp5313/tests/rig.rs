//! A small bench: the chip, its board, an I²C controller and some content.

use crate::board::interface::{Board, Feed, Fitting, PictureFormat};
use crate::chips::vp5313::CHIP;
use crate::chips::vp5313::pins::{PXCK, RESET, SA, SCL, SDA, SDA_PULL};
use crate::description::{Model, Pin};
use crate::simd::Isa;

/// The Y, Cb and Cr of a picture, by picture number, row and column.
pub type Paint = fn(u64, usize, usize) -> [u8; 3];

/// BT.601 codes of 100/0/75/0 colour bars.
pub fn bars(_: u64, _: usize, column: usize) -> [u8; 3] {
    #[rustfmt::skip]
    const BARS: [[u8; 3]; 8] = [
        [235, 128, 128], [162, 44, 142], [131, 156, 44], [112, 72, 58],
        [84, 184, 198], [65, 100, 212], [35, 212, 114], [16, 128, 128],
    ];
    BARS[column / 90]
}

pub fn white(_: u64, _: usize, _: usize) -> [u8; 3] {
    [235, 128, 128]
}

pub struct Content {
    paint: Paint,
    painted: Option<(u64, PictureFormat)>,
    bytes: Vec<u8>,
}

pub fn caption(field: usize, index: u64) -> [u8; 2] {
    [0x20 + index as u8, 0x55 + 3 * index as u8 + field as u8]
}

pub fn packet(index: u64) -> [u8; 42] {
    std::array::from_fn(|byte| ((index * 42 + byte as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8)
}

impl Feed for Content {
    fn picture(&mut self, index: u64, format: PictureFormat) -> &[u8] {
        if self.painted.replace((index, format)) != Some((index, format)) {
            self.bytes.clear();
            for (row, column) in (0..format.height as usize).flat_map(|row| (0..720).step_by(2).map(move |c| (row, c)))
            {
                let [y, cb, cr] = (self.paint)(index, row, column);
                self.bytes.extend([cb, y, cr, (self.paint)(index, row, column + 1)[0]]);
            }
        }
        &self.bytes
    }

    fn caption(&mut self, field: usize, index: u64) -> Option<[u8; 2]> {
        (index != 2).then(|| caption(field, index))
    }

    fn teletext(&mut self, index: u64) -> Option<[u8; 42]> {
        Some(packet(index))
    }
}

pub struct Rig {
    pub chip: Box<dyn Model>,
    pub board: Box<dyn Board>,
    content: Content,
    /// The pins that the bench holds.
    pins: u64,
    /// Clocks in half a period of SCL.
    pub half_period: usize,
    /// Clocks from SCL falling to SDA changing; negative if SDA changes first.
    pub data_delay: isize,
    pub address: u8,
    pub inputs: Vec<u64>,
    pub outputs: Vec<u64>,
}

impl Rig {
    /// A chip just out of reset, on a board with these options.
    pub fn fitted(paint: Paint, options: &[(&str, i64)], mut fitting: Fitting) -> Self {
        assert!(options.iter().all(|(name, _)| CHIP.board_options.iter().any(|option| option.name == *name)));
        let given = |name| options.iter().find(|option| option.0 == name).map(|option| option.1);
        fitting.options =
            CHIP.board_options.iter().map(|option| given(option.name).unwrap_or(option.default)).collect();
        let mut rig = Self {
            chip: (CHIP.model)(Isa::best()),
            board: (CHIP.board)(&fitting),
            content: Content { paint, painted: None, bytes: Vec::new() },
            pins: PXCK.mask() | SCL.mask() | SDA.mask(),
            half_period: 34,
            data_delay: 4,
            address: 0x0C,
            inputs: Vec::new(),
            outputs: Vec::new(),
        };
        rig.board.follow(&*rig.chip);
        rig.hold(RESET, false, 16);
        rig.hold(RESET, true, 16);
        rig
    }

    pub fn new(paint: Paint) -> Self {
        Self::fitted(paint, &[], Fitting::default())
    }

    pub fn mode(mut self, name: &str) -> Self {
        for transfer in (CHIP.modes)().into_iter().find(|mode| mode.name == name).unwrap().writes {
            self.transfer(&transfer, 0).unwrap();
        }
        self
    }

    pub fn with(mut self, fields: &[(&str, u32)]) -> Self {
        for &(name, value) in fields {
            self.set(name, value);
        }
        self
    }

    pub fn set(&mut self, name: &str, value: u32) {
        for (part, bits) in CHIP.fields.iter().find(|field| field.name == name).unwrap().split(value) {
            self.transfer(&[part.address, self.chip.register(part.address) & !part.mask() | bits], 0).unwrap();
        }
    }

    pub fn get(&mut self, name: &str) -> u32 {
        let field = CHIP.fields.iter().find(|field| field.name == name).unwrap();
        let read = |(part, at): (crate::description::Part, u32)| {
            u32::from((self.transfer(&[part.address], 1).unwrap()[0] & part.mask()) >> part.lsb) << at
        };
        field.placed_parts().map(read).sum()
    }

    pub fn run(&mut self, steps: usize) {
        let end = self.outputs.len() + steps;
        while self.outputs.len() < end {
            let start = self.outputs.len();
            self.inputs.resize(end.min(start + 1728), self.pins);
            self.outputs.resize(self.inputs.len(), 0);
            self.board.fill(&mut self.content, &mut self.inputs[start..]);
            let done = start + self.chip.run(&self.inputs[start..], &mut self.outputs[start..], self.board.watch());
            self.inputs.truncate(done);
            self.outputs.truncate(done);
            self.board.advance(&self.inputs[start..], &self.outputs[start..]);
        }
    }

    /// Runs to the start of the next line, and serves the board's software.
    pub fn run_line(&mut self) {
        if let Some(request) = self.board.request(&mut self.content, self.chip.position()) {
            let read = self.transfer(&request.write, request.read).unwrap();
            self.board.reply(&read);
        }
        self.run(self.chip.position().remaining as usize);
    }

    /// Locks, and then keeps this many lines from the start of a colour sequence. Gives the steps that locking took.
    pub fn capture(&mut self, lines: usize) -> usize {
        for (name, value) in self.board.enable_services(&*self.chip).unwrap() {
            self.set(name, value);
        }
        self.board.start();
        let at_start = |at: crate::description::Position| (at.frame, at.line, at.clock) == (0, 1, 0);
        while !(self.board.settled() && at_start(self.chip.position())) {
            self.run_line();
            assert!(self.outputs.len() < 8_000_000, "no lock");
        }
        self.board.begin_capture();
        let locking = self.outputs.len();
        self.inputs.clear();
        self.outputs.clear();
        let steps = lines * self.chip.output().line_clocks as usize;
        while self.outputs.len() < steps {
            self.run_line();
        }
        self.outputs.truncate(steps);
        locking
    }

    pub fn hold(&mut self, pin: Pin, high: bool, steps: usize) {
        self.pins = self.pins & !pin.mask() | pin.put(high.into());
        self.run(steps);
    }

    pub fn select(&mut self, address_pin: bool) {
        self.hold(SA, address_pin, 4);
    }

    /// Ends SCL's high period, changes SDA, and gives the level on the wire once SCL has been high again.
    pub fn bit(&mut self, high: bool) -> bool {
        let skew = self.data_delay.unsigned_abs();
        if self.data_delay < 0 {
            self.hold(SDA, high, skew);
            self.hold(SCL, false, self.half_period);
        } else {
            self.hold(SCL, false, skew);
            self.hold(SDA, high, self.half_period - skew);
        }
        self.hold(SCL, true, 1);
        let wire = high && SDA_PULL.get(*self.outputs.last().unwrap()) == 0;
        self.run(self.half_period - 1);
        wire
    }

    /// A START, or a STOP, once the chip lets go of SDA.
    pub fn condition(&mut self, stop: bool) {
        while !stop && !self.bit(true) {}
        if stop {
            self.bit(false);
        }
        self.hold(SDA, stop, self.half_period);
    }

    /// Sends a byte, and says whether it was acknowledged.
    pub fn send(&mut self, byte: u8) -> Option<()> {
        for bit in (0..8).rev() {
            self.bit(byte >> bit & 1 != 0);
        }
        (!self.bit(true)).then_some(())
    }

    /// Writes, then reads. `None` if a byte was not acknowledged.
    pub fn transfer(&mut self, write: &[u8], read: usize) -> Option<Vec<u8>> {
        let result = self.exchange(write, read);
        self.condition(true);
        if write.len() > 1 {
            self.board.follow(&*self.chip);
        }
        result
    }

    fn exchange(&mut self, write: &[u8], read: usize) -> Option<Vec<u8>> {
        if !write.is_empty() {
            self.condition(false);
            self.send(self.address << 1)?;
            write.iter().try_for_each(|&byte| self.send(byte))?;
        }
        if read > 0 {
            self.condition(false);
            self.send(self.address << 1 | 1)?;
        }
        let receive = |index| {
            let byte = (0..8).fold(0, |byte, _| byte << 1 | u8::from(self.bit(true)));
            self.bit(index + 1 == read);
            byte
        };
        Some((0..read).map(receive).collect())
    }
}

/// A rig that has captured `lines` of a mode, with `fields` changed.
pub fn captured(mode: &str, fields: &[(&str, u32)], paint: Paint, lines: usize) -> Rig {
    let mut rig = Rig::new(paint).mode(mode).with(fields);
    rig.capture(lines);
    rig
}
