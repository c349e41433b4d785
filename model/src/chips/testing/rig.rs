//! A small bench for a chip: the chip, its board, an I²C controller and some content.

use crate::board::i2c::{Controller, Timing};
use crate::description::{Board, BoardConfig, Chip, Feed, Model, Part, Pin, Position, Role};
use crate::simd::Isa;

pub struct Rig {
    pub chip: Box<dyn Model>,
    pub board: Box<dyn Board>,
    content: Box<dyn Feed>,
    description: &'static Chip,
    /// The pins that the bench holds.
    pins: u64,
    /// Clocks in half a period of SCL.
    pub half_period: u32,
    /// Clocks from SCL falling to SDA changing; negative if SDA changes first.
    pub data_delay: i32,
    pub address: u8,
    /// With two clocks: how long after the first's next edge the second's comes, in a unit that divides both periods.
    lead: i128,
    pub inputs: Vec<u64>,
    pub outputs: Vec<u64>,
}

impl Rig {
    /// A chip just out of reset, on a board with these options.
    pub fn of(
        description: &'static Chip,
        content: Box<dyn Feed>,
        options: &[(&str, i64)],
        mut config: BoardConfig,
    ) -> Self {
        assert!(options.iter().all(|(name, _)| description.board_options.iter().any(|option| option.name == *name)));
        let given = |name| options.iter().find(|option| option.0 == name).map(|option| option.1);
        config.options =
            description.board_options.iter().map(|option| given(option.name).unwrap_or(option.default)).collect();
        let mut rig = Self {
            chip: (description.model)(Isa::best()),
            board: (description.board)(Isa::best(), &config),
            content,
            description,
            pins: [Role::Clock, Role::Scl, Role::Sda].map(|role| description.input_mask(role)).iter().sum(),
            half_period: 34,
            data_delay: 4,
            address: description.bus.addresses[0],
            lead: 0,
            inputs: Vec::new(),
            outputs: Vec::new(),
        };
        rig.board.follow(&*rig.chip);
        rig.drive(Role::Reset, false, 16);
        rig.drive(Role::Reset, true, 16);
        rig
    }

    pub fn mode(mut self, name: &str) -> Self {
        for transfer in (self.description.modes)().into_iter().find(|mode| mode.name == name).unwrap().writes {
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
        for (part, bits) in self.description.fields.iter().find(|field| field.name == name).unwrap().split(value) {
            self.transfer(&[part.address, self.chip.register(part.address) & !part.mask() | bits], 0).unwrap();
        }
    }

    pub fn get(&mut self, name: &str) -> u32 {
        let field = self.description.fields.iter().find(|field| field.name == name).unwrap();
        let read = |(part, at): (Part, u32)| {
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
            let leads = self.part_clocks(start);
            self.board.fill(&mut *self.content, &mut self.inputs[start..]);
            let done = start + self.chip.run(&self.inputs[start..], &mut self.outputs[start..], self.board.watch());
            self.lead = leads.get(done - start).copied().unwrap_or_default();
            self.inputs.truncate(done);
            self.outputs.truncate(done);
            self.board.advance(&self.inputs[start..], &self.outputs[start..]);
        }
    }

    /// Leaves each step from `start` only the clocks that rise on it. Gives `lead` before each step, and after the last.
    fn part_clocks(&mut self, start: usize) -> Vec<i128> {
        let clocks: Vec<_> = self.description.inputs.iter().filter(|pin| pin.role == Role::Clock).collect();
        let [first, second] = clocks[..] else { return Vec::new() };
        let [a, b] = [0, 1].map(|index| self.board.clock(index));
        let periods =
            [(a.denominator, b.numerator), (b.denominator, a.numerator)].map(|(x, y)| i128::from(x) * i128::from(y));
        let mut leads = vec![self.lead.clamp(-periods[0], periods[1])];
        for word in &mut self.inputs[start..] {
            let lead = leads[leads.len() - 1];
            *word &= !(first.put((lead < 0).into()) | second.put((lead > 0).into()));
            leads.push(lead - periods[0] * i128::from(lead >= 0) + periods[1] * i128::from(lead <= 0));
        }
        leads
    }

    /// Runs to the start of the next line, and serves the board's software.
    pub fn run_line(&mut self) {
        if let Some(request) = self.board.request(&mut *self.content, self.chip.position()) {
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
        let at_start = |at: Position| (at.frame, at.line, at.clock) == (0, 1, 0);
        while !(self.board.settled() && at_start(self.chip.position())) {
            self.run_line();
            assert!(self.outputs.len() < 8_000_000, "no lock");
        }
        self.board.begin_capture();
        let locking = self.outputs.len();
        self.forget();
        let steps = lines * self.chip.output().line_clocks as usize;
        while self.outputs.len() < steps {
            self.run_line();
        }
        self.outputs.truncate(steps);
        locking
    }

    /// Drops the steps so far.
    pub fn forget(&mut self) {
        self.inputs.clear();
        self.outputs.clear();
    }

    pub fn hold(&mut self, pin: Pin, high: bool, steps: usize) {
        self.pins = self.pins & !pin.mask() | pin.put(high.into());
        self.run(steps);
    }

    fn drive(&mut self, role: Role, high: bool, steps: usize) {
        self.hold(*self.description.inputs.iter().find(|pin| pin.role == role).unwrap(), high, steps);
    }

    pub fn select(&mut self, address_pin: bool) {
        self.drive(Role::AddressSelect, address_pin, 4);
    }

    /// A controller that goes on from the wires' present levels.
    fn controller(&self) -> Controller {
        let (half, hold) = (self.half_period, self.data_delay);
        let timing = Timing { low: half, high: half, hold, setup: 0, rest: half };
        let mut controller = Controller::new(self.description, self.address, timing);
        controller.low = self.wires() & !self.pins;
        controller
    }

    fn wires(&self) -> u64 {
        self.description.input_mask(Role::Scl) | self.description.input_mask(Role::Sda)
    }

    /// Says whether every byte was acknowledged.
    fn play(&mut self, controller: &mut Controller) -> bool {
        controller.play(&mut |level| {
            self.pins = (self.pins | self.wires()) & !level.low;
            self.run(level.steps as usize);
            self.outputs.last().copied().unwrap_or_default()
        })
    }

    /// A clock pulse. Gives the level on the wire.
    pub fn bit(&mut self, high: bool) -> bool {
        self.play(self.controller().bit(high));
        high && self.outputs.last().unwrap() & self.description.output_mask(Role::SdaPull) == 0
    }

    /// A STOP, or a START once the chip lets go of SDA.
    pub fn condition(&mut self, stop: bool) {
        while !stop && !self.bit(true) {}
        let mut controller = self.controller();
        self.play(if stop { controller.condition(true) } else { controller.start() });
    }

    /// Sends a byte, and says whether it was acknowledged.
    pub fn send(&mut self, byte: u8) -> Option<()> {
        self.play(self.controller().send(&[byte])).then_some(())
    }

    /// Writes, then reads. `None` if a byte was not acknowledged.
    pub fn transfer(&mut self, write: &[u8], read: usize) -> Option<Vec<u8>> {
        self.condition(false);
        let mut controller = self.controller();
        controller.exchange(write, read, &mut |controller| self.play(controller));
        let acknowledged = self.play(&mut controller);
        if write.len() > 1 {
            self.board.follow(&*self.chip);
        }
        acknowledged.then_some(controller.reply.read)
    }
}
