//! Joins a design's ports to our pins, and writes the wrapper that does so.

use std::fmt::Write;

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::text::{self, same_name};
use tvcosim_inputs::dut::Dut;
use tvcosim_inputs::dut::link::{End, Link, Slice};
use tvcosim_inputs::rules::Gate;
use tvcosim_inputs::target::{self, Pin, TargetKind};
use tvcosim_model::internal::{self, Chip, Role};
use tvcosim_sim::ports::{Direction, Port};
use tvcosim_sim::wrapper;

use super::encoder::{EncoderWrapper, PixelsFrom};
use super::net::Net;
use super::tops::{Tops, Width};

pub(super) struct Wired {
    pub wrapper: String,
    /// The output bits that are not the design's to get right.
    pub uncompared: u64,
    pub gates: Vec<Gate>,
}

struct Wiring<'a> {
    dut: &'a Dut,
    tops: Tops<'a>,
    nets: Vec<Net<'a>>,
    /// For each port, which of its bits have met something.
    linked: Vec<Vec<bool>>,
    /// For each net, the bits that the design drives.
    driven: Vec<u64>,
    gates: Vec<Gate>,
    assignments: String,
}

pub(super) fn wire(dut: &Dut, tops: Tops, pixels: PixelsFrom) -> Result<Wired> {
    let (nets, encoder) = match &dut.target.kind {
        TargetKind::Encoder(encoder) => {
            let wrapper = EncoderWrapper::new(&dut.target, encoder, pixels);
            (wrapper.nets(), Some(wrapper))
        }
        TargetKind::Chip(chip) => (chip_nets(chip, &dut.target.outputs), None),
        TargetKind::Block(_) => unreachable!("a DUT file describes no block"),
    };
    let linked = tops.ports.iter().map(|port| vec![false; port.width() as usize]).collect();
    let driven = vec![0; nets.len()];
    let mut wiring = Wiring { dut, tops, nets, linked, driven, gates: Vec::new(), assignments: String::new() };
    dut.links.iter().try_for_each(|link| wiring.link(link))?;
    wiring.link_by_name()?;
    wiring.check()?;
    Ok(wiring.finish(encoder.as_ref()))
}

/// `outputs` are the chip's, and then any that the DUT file adds, which the design must have.
fn chip_nets<'a>(chip: &Chip, outputs: &'a [Pin]) -> Vec<Net<'a>> {
    let input = |pin: &internal::Pin| {
        Some(Net { name: pin.name, width: pin.width, driver: Some(wrapper::driver(chip, pin)?), required: false })
    };
    let output = |(index, pin): (usize, &'a Pin)| Net {
        name: &pin.name,
        width: pin.width,
        driver: None,
        required: index >= chip.outputs.len(),
    };
    chip.inputs.iter().filter_map(input).chain(outputs.iter().enumerate().map(output)).collect()
}

/// `width` bits of a wrapper's wire, from `low` up.
fn part(wire: impl std::fmt::Display, (low, width): (i64, i64)) -> String {
    format!("{wire}[{}:{low}]", low + width - 1)
}

fn find_pin<'a>(pins: &'a [Pin], name: &str) -> Option<&'a Pin> {
    pins.iter().find(|pin| same_name(&pin.name, name))
}

impl Wiring<'_> {
    /// Bad input, with the lists that it takes to mend it.
    fn error(&self, place: &Place, cause: impl std::fmt::Display) -> Error {
        let mut message = format!("{cause}\n  the ports of {}:", self.dut.tops.join(" and "));
        for direction in [Direction::Input, Direction::Output, Direction::Inout] {
            let list = self.tops.listed(direction);
            if !list.is_empty() {
                let _ = write!(message, "\n    {:7}{}", direction.to_string(), list.join(", "));
            }
        }
        message += "\n  the pins that they can meet:";
        for (direction, is_input) in [(Direction::Input, true), (Direction::Output, false)] {
            let shown = |net: &Net| Port { name: net.name.into(), direction, msb: i64::from(net.width) - 1, lsb: 0 };
            let nets = self.nets.iter().filter(|net| net.driver.is_some() == is_input);
            let list: Vec<_> = nets.map(|net| shown(net).to_string()).collect();
            let _ = write!(message, "\n    {:7}{}", direction.to_string(), list.join(", "));
        }
        place.error(message)
    }

    fn unknown(&self, place: &Place, what: &str, name: &str, valid: Vec<String>) -> Error {
        let hint = text::nearest(name, &valid).map_or(String::new(), |nearest| format!("; did you mean `{nearest}`?"));
        self.error(place, format!("there is no {what} `{}`{hint}", text::excerpt(name)))
    }

    fn net(&self, name: &str, is_input: bool) -> Option<usize> {
        self.nets.iter().position(|net| net.driver.is_some() == is_input && same_name(net.name, name))
    }

    fn link(&mut self, Link { port: slice, end, place }: &Link) -> Result<()> {
        if let End::Pin { pin, inverted: false, .. } = end
            && self.tops.join(&slice.name, &pin.name, place)?
        {
            return Ok(());
        }
        let named = self.tops.ports_named(&slice.name);
        if !named.is_empty() {
            return named.into_iter().try_for_each(|index| self.link_port(index, slice, end, place));
        }
        if !self.tops.reaches(&slice.name) {
            let names = self.tops.ports.iter().map(|port| port.name.clone()).collect();
            return Err(self.unknown(place, "port", &slice.name, names));
        }
        let (direction, width) = match end {
            End::Open => return Ok(()),
            End::Tie(level) => (Direction::Input, Width::AtLeast(i64::from(level.max(&1).ilog2()) + 1)),
            End::Pin { pin, .. } => self.facing(slice, pin, place)?,
        };
        let index = self.tap(slice, direction, width, place)?;
        self.link_port(index, &Slice::whole(&slice.name), end, place)
    }

    /// The direction and the width of a `signal` that is no port, by the `pin` that it meets.
    fn facing(&self, signal: &Slice, pin: &Slice, place: &Place) -> Result<(Direction, Width)> {
        let stated = pin.bits.map(|(high, low)| high - low + 1);
        if self.tops.reaches(&pin.name) {
            let of_port = self.tops.ports_named(&pin.name).first().map(|index| self.tops.ports[*index].width());
            let width = stated.or(of_port).or(signal.bits.map(|(high, low)| high - low + 1));
            let unknown = || place.error("neither end is a port; give the bits of one, as in NAME[7:0]");
            return Ok((Direction::Input, Width::Exactly(width.ok_or_else(unknown)?)));
        }
        let Some(net) = self.net(&pin.name, true).or(self.net(&pin.name, false)).map(|net| &self.nets[net]) else {
            return Err(self.unknown(place, "pin", &pin.name, self.nets.iter().map(|net| net.name.into()).collect()));
        };
        let width = if net.may_be_wider() { Width::AtMost } else { Width::Exactly };
        let direction = if net.driver.is_some() { Direction::Input } else { Direction::Output };
        Ok((direction, width(stated.unwrap_or(net.width.into()))))
    }

    fn tap(&mut self, signal: &Slice, direction: Direction, width: Width, place: &Place) -> Result<usize> {
        let index = self.tops.tap(signal, direction, width, place)?;
        self.linked.push(vec![false; self.tops.ports[index].width() as usize]);
        Ok(index)
    }

    /// The wrapper's expression for `width` bits of a port or a signal of the design.
    fn read(&mut self, signal: &Slice, width: i64, place: &Place) -> Result<String> {
        let (index, slice) = match self.tops.ports_named(&signal.name).first() {
            Some(index) => (*index, signal.clone()),
            None => (self.tap(signal, Direction::Output, Width::Exactly(width), place)?, Slice::whole(&signal.name)),
        };
        let port = &self.tops.ports[index];
        let bits @ (_, found) = slice.within(port.msb, port.lsb).map_err(|cause| self.error(place, cause))?;
        if found != width {
            let cause = format!("{width} bits cannot meet {found} of `{}`; slice the wider one", port.name);
            return Err(self.error(place, cause));
        }
        Ok(part(format!("port_{index}"), bits))
    }

    fn link_port(&mut self, index: usize, slice: &Slice, end: &End, place: &Place) -> Result<()> {
        let port = &self.tops.ports[index].clone();
        let bits @ (low, width) = slice.within(port.msb, port.lsb).map_err(|cause| self.error(place, cause))?;
        let linked = &mut self.linked[index][low as usize..][..width as usize];
        if linked.contains(&true) {
            return Err(place.error(format!("some of these bits of `{}` are on an earlier line too", port.name)));
        }
        linked.fill(true);
        let wire = part(format!("port_{index}"), bits);
        match (end, port.direction) {
            (End::Open, Direction::Input) => Err(place.error(format!("`{}` is an input; tie it to 0 or 1", port.name))),
            (End::Open, _) => Ok(()),
            (End::Tie(_), Direction::Output) => {
                Err(place.error(format!("`{}` is an output, and cannot be tied", port.name)))
            }
            (End::Tie(level), _) if width < 64 && level >> width != 0 => {
                Err(self.error(place, format!("{level} does not fit {width} bits of `{}`", port.name)))
            }
            (End::Tie(level), _) => {
                self.assign(&wire, &format!("{width}'d{level}"));
                Ok(())
            }
            (End::Pin { pin, inverted: false, enable }, Direction::Inout) => {
                self.two_way(index, bits, pin, enable.as_deref(), place)
            }
            (End::Pin { .. }, Direction::Inout) => Err(place.error("an inout port cannot be inverted")),
            (End::Pin { enable: Some(_), .. }, _) => Err(place.error("`if` is for inout ports")),
            (End::Pin { pin, inverted, .. }, direction) => {
                let sign = if *inverted { "~" } else { "" };
                if let Some((net, bits)) = self.scaled_dac(pin, width).filter(|_| direction == Direction::Output) {
                    let top_bits = format!("{bits}'({{{sign}{wire}, {bits}'d0}} >> {width})");
                    return self.drive(net, (0, bits), &top_bits, place);
                }
                if direction == Direction::Input && self.tops.reaches(&pin.name) {
                    let value = self.read(pin, width, place)?;
                    self.assign(&wire, &format!("{sign}{value}"));
                    return Ok(());
                }
                let (net, net_bits) = self.meet(port, width, pin, direction == Direction::Input, place)?;
                if direction == Direction::Output {
                    return self.drive(net, net_bits, &format!("{sign}{wire}"), place);
                }
                self.assign(&wire, &part(format!("{sign}to_{}", self.nets[net].name), net_bits));
                Ok(())
            }
        }
    }

    /// With a tolerance, a whole DAC may meet a port of another `width`. Gives its net and its own width.
    fn scaled_dac(&self, pin: &Slice, width: i64) -> Option<(usize, i64)> {
        let bits = i64::from(self.dut.target.dacs().find(|dac| same_name(&dac.name, &pin.name))?.width);
        let is_scaled = self.dut.rules.tolerance.is_some() && pin.bits.is_none() && bits != width;
        Some((self.net(&pin.name, false)?, bits)).filter(|_| is_scaled)
    }

    /// The net that `pin` names, and its bits, which must be as many as the port's `width`.
    fn meet(&self, port: &Port, width: i64, pin: &Slice, is_input: bool, place: &Place) -> Result<(usize, (i64, i64))> {
        let Some(index) = self.net(&pin.name, is_input) else {
            let nets = self.nets.iter().filter(|net| net.driver.is_some() == is_input);
            let what = if is_input { "input pin" } else { "output pin" };
            return Err(self.unknown(place, what, &pin.name, nets.map(|net| net.name.to_owned()).collect()));
        };
        let net = &self.nets[index];
        let (low, net_width) = pin.within(i64::from(net.width) - 1, 0).map_err(|cause| self.error(place, cause))?;
        if width == net_width || width < net_width && net.may_be_wider() {
            return Ok((index, (low, width)));
        }
        let (port, pin) = (&port.name, net.name);
        let cause =
            format!("{width} bits of port `{port}` cannot meet {net_width} of pin `{pin}`; slice the wider one");
        Err(self.error(place, cause))
    }

    fn assign(&mut self, target: &str, value: &str) {
        let _ = writeln!(self.assignments, "  assign {target} = {value};");
    }

    fn drive(&mut self, net: usize, bits @ (low, width): (i64, i64), value: &str, place: &Place) -> Result<()> {
        let (name, mask) = (self.nets[net].name, ((1 << width) - 1) << low);
        if self.driven[net] & mask != 0 {
            return Err(self.error(place, format!("two ports drive pin `{name}`")));
        }
        self.driven[net] |= mask;
        self.assign(&part(format!("from_{name}"), bits), value);
        Ok(())
    }

    /// An inout port has a pull-up, and the bench only ever pulls it low. Verilator ORs the drivers of a net, so the
    /// design's level wins whenever it drives one.
    fn two_way(
        &mut self,
        index: usize,
        bits: (i64, i64),
        pin: &Slice,
        enable: Option<&str>,
        place: &Place,
    ) -> Result<()> {
        let (target, port, (low, width)) = (&self.dut.target, &self.tops.ports[index].clone(), bits);
        let wire = part(format!("port_{index}"), bits);
        if self.net(&pin.name, true).is_none() && self.net(&pin.name, false).is_some() {
            let (net, net_bits) = self.meet(port, width, pin, false, place)?;
            return self.drive(net, net_bits, &wire, place);
        }
        let (net, (pin_low, _)) = self.meet(port, width, pin, true, place)?;
        let name = self.nets[net].name;
        let sda = find_pin(&target.inputs, name).filter(|pin| pin.role == Role::Sda);
        for bit in 0..width {
            let level = sda.map_or(format!("to_{name}[{}]", pin_low + bit), |sda| wrapper::bits("inputs", sda));
            self.assign(&format!("port_{index}[{}]", low + bit), &format!("{level} ? 1'bz : 1'b0"));
        }
        let answers = |pin: &&Pin| if sda.is_some() { pin.role == Role::SdaPull } else { pin.name == name };
        let Some(output) = target.outputs.iter().find(answers) else { return Ok(()) };
        let net = self.net(&output.name, false).expect("every output pin is a net");
        if let Some(sda) = sda {
            self.gates.push(Gate { bit: output.mask(), input: sda.mask(), output: 0 });
            return self.drive(net, (0, 1), &format!("~{wire}"), place);
        }
        let Some(enable) = find_pin(&target.outputs, enable.unwrap_or(&format!("{name}_oe"))) else {
            return Err(self.error(place, format!("name the output pin that enables it, as in \"{name} if PIN\"")));
        };
        for bit in pin_low..pin_low + width {
            let when = enable.put(1 << bit.min(i64::from(enable.width) - 1));
            self.gates.push(Gate { bit: output.put(1 << bit), input: 0, output: when });
        }
        self.drive(net, (pin_low, width), &wire, place)
    }

    /// A port that `[ports]` leaves out meets the pin of its own name, unless another port drives that pin. But an
    /// input first meets another top module's output of its name.
    fn link_by_name(&mut self) -> Result<()> {
        let (ports, place) = (self.tops.own_ports(), Place::file(&self.dut.path));
        for (index, (_, port)) in ports.clone().enumerate() {
            let feeds = |(_, other): &(&str, &Port)| {
                (port.direction, other.direction) == (Direction::Input, Direction::Output) && other.name == port.name
            };
            let output = ports.clone().find(feeds).map(|(module, _)| format!("{module}.{}", port.name));
            let name = port.name.to_lowercase();
            let endings = ["_i", "_o", "_io"].map(|ending| name.strip_suffix(ending));
            let starts = ["i_", "o_", "io_"].map(|start| name.strip_prefix(start));
            let mut names = [Some(name.as_str())].into_iter().chain(endings).chain(starts).flatten();
            let net = names.find_map(|name| self.net(name, port.direction != Direction::Output));
            let pin = net.filter(|net| self.driven[*net] == 0).map(|net| self.nets[net].name);
            if let Some(name) = output.as_deref().or(pin).filter(|_| !self.linked[index].contains(&true)) {
                let end = End::Pin { pin: Slice::whole(name), inverted: false, enable: None };
                self.link_port(index, &Slice::whole(&port.name), &end, &place)?;
            }
        }
        Ok(())
    }

    fn check(&self) -> Result<()> {
        let place = Place::file(&self.dut.path);
        let floats =
            |(port, linked): &(&Port, &Vec<bool>)| port.direction == Direction::Input && linked.contains(&false);
        let ports = self.tops.ports.iter().zip(&self.linked).filter(floats).map(|(port, _)| port.to_string());
        let floating: Vec<_> = ports.chain(self.tops.floating_members()).collect();
        if !floating.is_empty() {
            let cause =
                format!("[ports] must give every bit of these inputs a pin or a level: {}", floating.join(", "));
            return Err(self.error(&place, cause));
        }
        if let Some((net, _)) = self.nets.iter().zip(&self.driven).find(|(net, driven)| net.required && **driven == 0) {
            return Err(self.error(&place, format!("no port drives pin `{}`", net.name)));
        }
        if self.used() & self.dut.target.output_mask(Role::Dac) == 0 {
            return Err(self.error(&place, "no port drives a DAC"));
        }
        Ok(())
    }

    /// The bits of the output word that the design drives.
    fn used(&self) -> u64 {
        let bits = |pin: &Pin| self.net(&pin.name, false).map_or(0, |net| pin.put(self.driven[net]) & pin.mask());
        self.dut.target.outputs.iter().fold(0, |used, pin| used | bits(pin))
    }

    fn finish(self, encoder: Option<&EncoderWrapper>) -> Wired {
        let Dut { target, parameters, .. } = self.dut;
        let mut body = encoder.map(EncoderWrapper::declarations).unwrap_or_default();
        let mut line = |text: String| body += &format!("  {text}\n");
        for (Net { name, width, driver, .. }, driven) in self.nets.iter().zip(&self.driven) {
            let Some(driver) = driver else {
                line(format!("wire [{}:0] from_{name};", width - 1));
                (0..*width)
                    .filter(|bit| driven >> bit & 1 == 0)
                    .for_each(|bit| line(format!("assign from_{name}[{bit}] = 1'b0;")));
                continue;
            };
            line(format!("wire [{}:0] to_{name} = {driver};", width - 1));
        }
        for pin in target.outputs.iter().filter(|_| encoder.is_none()) {
            line(format!("assign {} = from_{};", wrapper::bits("pins", pin), pin.name));
        }
        body += &self.tops.verilog(parameters);
        body += &self.assignments;
        body.extend(encoder.map(EncoderWrapper::outputs));

        // An encoder's wrapper drives the whole word, and may put its inputs there.
        let (used, modules) = encoder.map_or((self.used(), ""), |encoder| (u64::MAX, encoder.modules()));
        let has_net = |pin: &&Pin| self.net(&pin.name, false).is_some();
        let uncompared = !self.used() & target::mask(target.outputs.iter().filter(has_net));
        let wrapper = wrapper::module(used, &body) + modules + &self.tops.configuration();
        Wired { wrapper, uncompared, gates: self.gates }
    }
}
