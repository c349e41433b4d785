//! The design's side of `[ports]`: its top modules, their ports, and the signals that a dotted name reaches.

use std::collections::BTreeMap;
use std::fmt::Write;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::text::{self, same_name};
use tvcosim_inputs::dut::link::Slice;
use tvcosim_sim::ports::{Bundle, Direction, Module, Port};
use tvcosim_sim::{INSTANCE, Source};

/// Port `N` is `port_N` in the wrapper, and bundle `N` is `bundle_N`.
pub(super) struct Tops<'a> {
    source: &'a Source,
    modules: &'a [Module],
    /// Those of each module in turn, and then one for each of `taps`. With several modules a name has its module's.
    pub ports: Vec<Port>,
    bundles: Vec<BundlePort<'a>>,
    taps: Vec<Tap>,
}

struct BundlePort<'a> {
    module: &'a str,
    bundle: &'a Bundle,
    /// The bundle whose variable it is connected to. That is itself, unless it is joined to another.
    variable: usize,
}

/// A member of a bundle or a signal inside the design, which serves as a port. Only Verilator knows its width.
struct Tap {
    /// The bundle and the path below it, or else the path from the wrapper.
    bundle: Option<usize>,
    path: String,
    bits: Option<(i64, i64)>,
    width: Width,
}

/// What the other end of a line asks of a signal.
#[derive(Clone, Copy)]
pub(super) enum Width {
    Exactly(i64),
    AtLeast(i64),
    AtMost(i64),
}

impl<'a> Tops<'a> {
    pub(super) fn new(source: &'a Source, modules: &'a [Module]) -> Self {
        let mut tops = Self { source, modules, ports: Vec::new(), bundles: Vec::new(), taps: Vec::new() };
        for Module { name: module, ports, bundles } in modules {
            for port in ports {
                tops.ports.push(Port { name: tops.shown(module, &port.name), ..port.clone() });
            }
            for bundle in bundles {
                let is_like = |other: &BundlePort| {
                    (&other.bundle.name, &other.bundle.type_name) == (&bundle.name, &bundle.type_name)
                };
                let variable = tops.bundles.iter().position(is_like).unwrap_or(tops.bundles.len());
                tops.bundles.push(BundlePort { module, bundle, variable });
            }
        }
        tops
    }

    fn shown(&self, module: &str, name: &str) -> String {
        if self.modules.len() > 1 { format!("{module}.{name}") } else { name.to_owned() }
    }

    /// The real ports in the order of `ports`, each with its module.
    pub(super) fn own_ports(&self) -> impl Iterator<Item = (&'a str, &'a Port)> + Clone + use<'a> {
        self.modules.iter().flat_map(|module| module.ports.iter().map(|port| (module.name.as_str(), port)))
    }

    /// The ports and the bundles' members that have this direction, for a message.
    pub(super) fn listed(&self, direction: Direction) -> Vec<String> {
        let ports = self.ports.iter().take(self.own_ports().count()).filter(|port| port.direction == direction);
        let members = self.bundles.iter().flat_map(|BundlePort { module, bundle, .. }| {
            bundle.members(direction).iter().map(|member| self.shown(module, &format!("{}.{member}", bundle.name)))
        });
        ports.map(Port::to_string).chain(members).collect()
    }

    /// `MODULE.PORT` is one port, and `PORT` is that of every module which has one.
    pub(super) fn ports_named(&self, name: &str) -> Vec<usize> {
        let matching = |same: fn(&str, &str) -> bool| {
            let fits = |(module, port): (&str, &Port)| {
                same(&port.name, name) || same(&format!("{module}.{}", port.name), name)
            };
            Vec::from_iter(self.own_ports().enumerate().filter(|(_, port)| fits(*port)).map(|(index, _)| index))
        };
        Some(matching(|a, b| a == b)).filter(|exact| !exact.is_empty()).unwrap_or_else(|| matching(same_name))
    }

    /// The bundle that `name` begins with, and the path below it.
    fn bundle_of<'b>(&self, name: &'b str) -> Option<(usize, &'b str)> {
        self.bundles.iter().enumerate().find_map(|(index, BundlePort { module, bundle, .. })| {
            let below = |start: &str, name: &'b str| match name.strip_prefix(start)? {
                "" => Some(""),
                rest => rest.strip_prefix('.'),
            };
            Some((index, below(&bundle.name, below(module, name).unwrap_or(name))?))
        })
    }

    /// Connects two whole bundles to one variable, and returns whether the names are those of bundles.
    pub(super) fn join(&mut self, name: &str, other: &str, place: &Place) -> Result<bool> {
        let (Some((own, "")), Some((other, ""))) = (self.bundle_of(name), self.bundle_of(other)) else {
            return Ok(false);
        };
        let [own, other] = [own, other].map(|index| self.bundles[index].variable);
        let [kind, other_kind] = [own, other].map(|index| &self.bundles[index].bundle.type_name);
        if kind != other_kind {
            return Err(place.error(format!("a port of type {kind} cannot meet one of type {other_kind}")));
        }
        self.bundles.iter_mut().filter(|bundle| bundle.variable == own).for_each(|bundle| bundle.variable = other);
        Ok(true)
    }

    /// Whether `name` begins with a top module or a bundle, as the name of a tap does.
    pub(super) fn reaches(&self, name: &str) -> bool {
        let in_module = |(first, _)| self.modules.iter().any(|module| module.name == first);
        self.bundle_of(name).is_some() || name.split_once('.').is_some_and(in_module)
    }

    /// Makes a port of a signal that `reaches` has accepted, and returns its index.
    pub(super) fn tap(&mut self, slice: &Slice, direction: Direction, width: Width, place: &Place) -> Result<usize> {
        let (bundle, path) = self.bundle_of(&slice.name).unzip();
        let (first, below) = slice.name.split_once('.').unwrap_or_default();
        if path == Some("") {
            return Err(place.error(format!("name each member of `{0}`, as in \"{0}.MEMBER\"", slice.name)));
        }
        for part in path.unwrap_or(below).split('.') {
            let indexed = part.strip_suffix(']').and_then(|part| part.split_once('['));
            let word = indexed.filter(|(_, index)| index.parse::<u32>().is_ok()).map_or(part, |(word, _)| word);
            let names = self.source.names();
            if !names.iter().any(|name| name == word) {
                let hint =
                    text::nearest(word, &names).map_or(String::new(), |name| format!("; did you mean `{name}`?"));
                return Err(place.error(format!("the design has nothing called `{}`{hint}", text::excerpt(word))));
            }
        }
        let path = match path {
            Some(member) => member.to_owned(),
            None if self.modules.len() > 1 => format!("{INSTANCE}.{first}.{below}"),
            None => format!("{INSTANCE}.{below}"),
        };
        let (Width::Exactly(bits) | Width::AtLeast(bits) | Width::AtMost(bits)) = width;
        let bits = slice.bits.map_or(bits, |(high, low)| high - low + 1);
        if bits > 64 {
            return Err(place.error("one line may name at most 64 bits of such a signal"));
        }
        self.taps.push(Tap { bundle, path, bits: slice.bits, width });
        self.ports.push(Port { name: slice.name.clone(), direction, msb: bits - 1, lsb: 0 });
        Ok(self.ports.len() - 1)
    }

    /// Each tap with its port, and that port's index.
    fn tapped(&self) -> impl Iterator<Item = (&Tap, (usize, &Port))> {
        self.taps.iter().zip(self.ports.iter().enumerate().skip(self.ports.len() - self.taps.len()))
    }

    /// The input members that no line names and no other module drives.
    pub(super) fn floating_members(&self) -> Vec<String> {
        let mut floating = Vec::new();
        for BundlePort { module, bundle, variable } in &self.bundles {
            let shares = |index: usize| self.bundles[index].variable == *variable;
            let is_driven = |member: &&String| {
                let names = |tap: &Tap| tap.path.split(['.', '[']).next() == Some(member.as_str());
                self.taps.iter().any(|tap| tap.bundle.is_some_and(shares) && names(tap))
                    || (0..self.bundles.len()).any(|at| shares(at) && self.bundles[at].bundle.outputs.contains(member))
            };
            let members = bundle.inputs.iter().filter(|member| !is_driven(member));
            floating.extend(members.map(|member| self.shown(module, &format!("{}.{member}", bundle.name))));
        }
        floating
    }

    /// What has to follow the wrapper. Verilator would put a tied wire's constant in its place, before it came to a force.
    pub(super) fn configuration(&self) -> String {
        let forced =
            self.tapped().filter(|(tap, (_, port))| tap.bundle.is_none() && port.direction == Direction::Input);
        let names = forced.filter_map(|(tap, _)| tap.path.rsplit('.').next()?.split('[').next());
        let kept = |name| {
            format!(
                "`ifdef VERILATOR\n`verilator_config\npublic_flat_rd -module \"*\" -var \"{name}\"\n`verilog\n`endif\n"
            )
        };
        names.map(kept).collect()
    }

    /// The wires of the ports, the instances and the taps. The `parameters` are the first module's.
    pub(super) fn verilog(&self, parameters: &[(String, String)]) -> String {
        let mut lines = Vec::new();
        for (index, port) in self.ports.iter().enumerate() {
            let kind = if port.direction == Direction::Inout { "tri1" } else { "wire" };
            lines.push(format!("{kind} [{}:0] port_{index};", port.width() - 1));
        }
        let (mut connections, mut statements) = (vec![Vec::new(); self.bundles.len()], Vec::new());
        let mut members = BTreeMap::<_, Vec<_>>::new();
        for (tap, (index, port)) in self.tapped() {
            let variable = tap.bundle.map(|bundle| self.bundles[bundle].variable);
            let signal = variable.map_or(tap.path.clone(), |variable| format!("bundle_{variable}.{}", tap.path));
            let part = tap.bits.map_or(signal.clone(), |(high, low)| format!("{signal}[{high}:{low}]"));
            match (port.direction, variable) {
                (Direction::Input, Some(variable)) => {
                    let low = tap.bits.map_or(0, |(_, low)| low);
                    members.entry((variable, &tap.path)).or_default().push(format!("port_{index} << {low}"));
                }
                // Verilator 5.006 reads a forced value only as the statement runs. It would run a constant one before it
                // clears all forces, so each has a condition, which no input word fails.
                (Direction::Input, None) => {
                    statements.push(format!("always_comb if (~&inputs) force {part} = port_{index};"))
                }
                _ => statements.push(format!("assign port_{index} = {part};")),
            }
            let (wrong, words, bits) = match (tap.bits, tap.width) {
                (Some((high, low)), _) => ("<", "at least ", high - low + 1),
                (None, Width::Exactly(bits)) => ("!=", "", bits),
                (None, Width::AtLeast(bits)) => ("<", "at least ", bits),
                (None, Width::AtMost(bits)) => (">", "at most ", bits),
            };
            let message = format!("`{}` has %0d bits, but its line in [ports] needs {words}{bits}", port.name);
            statements
                .push(format!("initial if ($bits({signal}) {wrong} {bits}) $fatal(1, {message:?}, $bits({signal}));"));
        }
        // Verilator 5.006 cannot assign to a slice of a struct's member, so each member is given all its bits at once.
        for ((variable, path), parts) in members {
            let value = format!("64'd0 | {}", parts.join(" | "));
            match self.bundles[variable].bundle.interface_ports.iter().flatten().any(|port| port == path) {
                true => connections[variable].push(format!(".{path}({value})")),
                false => statements.push(format!("assign bundle_{variable}.{path} = {value};")),
            }
        }
        for (index, own) in self.bundles.iter().enumerate().filter(|(index, own)| own.variable == *index) {
            lines.push(own.bundle.declaration(&format!("bundle_{index}"), &connections[index].join(", ")));
        }
        let mut parameters: Vec<_> = parameters.iter().map(|(name, value)| format!(".{name}({value})")).collect();
        let is_several = self.modules.len() > 1;
        lines.extend(is_several.then(|| format!("if (1) begin : {INSTANCE}")));
        for Module { name, .. } in self.modules {
            let ports = self.own_ports().enumerate().filter(|(_, (module, _))| module == name);
            let ports = ports.map(|(index, (_, port))| format!(".{}(port_{index})", port.identifier()));
            let bundles = self.bundles.iter().filter(|own| own.module == name);
            let all = Vec::from_iter(
                ports.chain(bundles.map(|own| format!(".{}(bundle_{})", own.bundle.name, own.variable))),
            );
            let (instance, values) = (if is_several { name } else { INSTANCE }, std::mem::take(&mut parameters));
            lines.push(format!("{name} #({}) {instance} ({});", values.join(", "), all.join(", ")));
        }
        lines.extend(is_several.then(|| "end".to_owned()));
        // A tap may be an inner module's input, or an enum that is given its plain number.
        let waivers = ["ASSIGNIN", "ENUMVALUE"].map(|name| format!("// verilator lint_off {name}"));
        lines.extend(waivers.into_iter().filter(|_| !statements.is_empty()));
        lines.iter().chain(&statements).fold(String::new(), |mut text, line| {
            let _ = writeln!(text, "  {line}");
            text
        })
    }
}
