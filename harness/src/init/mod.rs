//! Drafts a DUT file from the names and widths of a module's ports.

mod names;
mod ports;
pub(crate) mod project;
mod timing;

use tvcosim_base::error::{Place, Result};
use tvcosim_inputs::target::MAX_CLOCK_PINS;
use tvcosim_sim::ports::Direction::{Inout, Input, Output};
use tvcosim_sim::ports::Module;

use self::names::Name;
use self::ports::Shape::{Any, Bit, Bus};
use self::ports::{Ports, quoted};
use self::timing::Timing;
pub(crate) use self::timing::{ClockRate, STANDARDS};

const HEADING: &str = "\
# A DUT file for tvcosim; docs/your-encoder.md explains every key.
# `tvcosim init` saw only the names and widths of the ports, so check each line that is marked `guess`.
format = 1
";
const RED_GREEN_BLUE: [&str; 3] = ["r red", "g green grn", "b blue blu"];
/// The widest DAC that a DUT file takes.
const MAX_DAC_BITS: i64 = 15;

/// What the user has said.
pub(crate) struct Given<'a> {
    pub sources: Vec<String>,
    pub includes: Vec<String>,
    pub defines: &'a [String],
    pub standard: Option<&'a str>,
    pub clock: Option<&'a ClockRate>,
}

#[derive(Default)]
pub(crate) struct Draft {
    pub text: String,
    pub guesses: usize,
    pub takes_pixels: bool,
}

impl Draft {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    fn guess(&mut self, line: impl AsRef<str>, reason: &str) {
        self.guesses += 1;
        self.line(format!("{:30}  # guess: {reason}", line.as_ref()));
    }
}

pub(crate) fn draft(module: &Module, given: &Given) -> Result<Draft> {
    let (mut draft, mut ports) = (Draft { text: HEADING.to_owned(), ..Draft::default() }, Ports::of(module));
    draft.line(format!("top = {}", quoted(&module.name)));
    for (key, list) in [("sources", &given.sources[..]), ("includes", &given.includes), ("defines", given.defines)] {
        if !list.is_empty() {
            draft.line(format!("{key} = {}", toml::Value::from(list.to_vec())));
        }
    }
    draft.line("profile = \"tv\"  # what a television accepts; \"broadcast\" holds the signal to its standard");
    if !ports.flag(Input, "rst reset areset arst srst sreset res clr", ["reset", "reset_n"]) {
        draft.guess("power_up = \"zeros\"", "it has no reset, so it relies on an FPGA's initial values");
    }

    draft.line("\n[encoder]");
    let name = Name::new(&module.name);
    let guessed = if name.has("pal") && !name.has("ntsc") && !name.has("palette") { "pal" } else { "ntsc-m" };
    let standard = given.standard.unwrap_or(guessed).to_lowercase();
    match given.standard {
        Some(_) => draft.line(format!("standard = \"{standard}\"")),
        None => draft.guess(format!("standard = \"{standard}\""), &format!("one of {}", STANDARDS[1..].join(", "))),
    }
    for (words, standard_part) in [("pal palen palmode ispal", "pal"), ("ntsc ntscen ntscmode isntsc", "ntsc")] {
        if let Some(index) = ports.find(Input, Bit, words) {
            ports.tie(index, u8::from(standard.starts_with(standard_part) != ports.0[index].name.is_active_low));
        }
    }
    let timing = Timing::of(&standard);
    let (clock, other_clocks) = clocks(&mut draft, &mut ports, &timing, given.clock, &name);
    let depth = source(&mut draft, &mut ports, &timing, &clock);
    if !other_clocks.is_empty() {
        draft.line("\n[clocks]");
        other_clocks.iter().for_each(|line| draft.guess(line, "in MHz, or a ratio such as \"clock*4/9\""));
    }
    let has_bus = i2c(&mut ports);
    if !dacs(&mut draft, &mut ports) {
        return Err(Place::Option("--top").error(format!("{} has no output that could drive a DAC", module.name)));
    }
    if has_bus {
        draft.line("\n[bus]\nkind = \"i2c\"");
        draft.guess("address = 0x20", "the design's 7-bit address");
    }
    if let Some(depth) = depth.filter(|depth| depth.iter().any(|bits| *bits < 8)) {
        draft.line("\n[picture]");
        draft.guess(format!("depth = {:?}", depth.map(|bits| bits.min(8))), "the bits of each colour");
    }
    draft.line("\n[ports]");
    ports.lines().iter().for_each(|(line, reason)| draft.guess(line, reason));
    Ok(draft)
}

/// Writes the main clock's rate. Returns that, and the lines of `[clocks]`.
fn clocks(
    draft: &mut Draft,
    ports: &mut Ports,
    timing: &Timing,
    given: Option<&ClockRate>,
    top: &Name,
) -> (ClockRate, Vec<String>) {
    let is_clock = |index: &usize| ports.0[*index].is_free(Input, Bit) && ports.0[*index].name.is_clock();
    let found: Vec<_> = (0..ports.0.len()).filter(is_clock).collect();
    let named =
        found.first().and_then(|index| timing.rate_in(&ports.0[*index].name, true)).or(timing.rate_in(top, false));
    let reason = if named.is_some() {
        "from a name; a wrong rate gives no picture"
    } else {
        "no name tells the rate; a wrong one gives no picture"
    };
    let main = given.cloned().or(named).unwrap_or_else(|| ClockRate::parse("27").expect("27 MHz is in range"));
    match given {
        Some(_) => draft.line(format!("clock_mhz = {}", quoted(&main.text))),
        None => draft.guess(format!("clock_mhz = {}", quoted(&main.text)), reason),
    }
    let mut lines = Vec::new();
    for (count, index) in found.into_iter().enumerate() {
        // The clock of an interface is most likely the module's own.
        if count == 0 || ports.0[index].port.name.contains('.') || lines.len() + 1 == MAX_CLOCK_PINS {
            ports.connect(index, "clock");
            continue;
        }
        let (pin, rate) = (format!("clock{}", lines.len() + 2), timing.rate_in(&ports.0[index].name, true));
        lines.push(format!("{pin} = {}", quoted(rate.as_ref().map_or("clock", |rate| &rate.text))));
        ports.connect(index, &pin);
    }
    (main, lines)
}

/// Places the pixel inputs, and returns the bits of each colour.
fn colours(draft: &mut Draft, ports: &mut Ports) -> Option<[i64; 3]> {
    let (indices, pins) = if let Some(indices) = ports.find_all(Input, Any, RED_GREEN_BLUE) {
        (indices, ["red", "green", "blue"])
    } else if let Some(indices) = ports.find_all(Input, Bus, ["y luma", "cb u", "cr v"]) {
        draft.guess("pixels = \"ycbcr\"", "by the ports' names; Cb and Cr have 128 for no colour");
        (indices, ["luma", "cb", "cr"])
    } else {
        let wide = ports.find(Input, Bus, "din data tdata d").filter(|index| ports.width(*index) >= 12);
        let index = ports.find(Input, Bus, "rgb rgb888 rgb565 rgb332 pixel pix color colour realcolor").or(wide)?;
        let depth = match ports.width(index) {
            8 => [3, 3, 2],
            16 => [5, 6, 5],
            bits if bits % 3 == 0 => [bits / 3; 3],
            _ => return None,
        };
        match depth {
            [8, 8, 8] => ports.connect(index, "rgb"),
            [red, green, blue] => ports.fill(index, &[("red", 8, red), ("green", 8, green), ("blue", 8, blue)]),
        }
        return Some(depth);
    };
    indices.into_iter().zip(pins).for_each(|(index, pin)| ports.fill(index, &[(pin, 8, ports.width(index))]));
    Some(indices.map(|index| ports.width(index)))
}

/// Writes the handshake and its keys. Returns the bits of each colour, if the design takes pixels.
fn source(draft: &mut Draft, ports: &mut Ports, timing: &Timing, clock: &ClockRate) -> Option<[i64; 3]> {
    let Some(depth) = colours(draft, ports) else {
        let bytes = ports
            .find(Input, Bus, "bt656 bt656data itu656 ccir656 pd ycbcr yuv")
            .filter(|index| ports.width(*index) >= 8);
        let Some(index) = bytes else {
            draft.guess("handshake = \"none\"", "no port takes pixels, so it draws its own picture");
            draft.line("# scan = \"non-interlaced\"      # if its fields are all alike");
            return None;
        };
        draft.takes_pixels = true;
        draft.guess("handshake = \"bt656\"", "one port takes the bytes of Y, Cb and Cr");
        ports.fill(index, &[("data", 8, ports.width(index))]);
        return None;
    };
    draft.takes_pixels = true;
    let address =
        ports.find_all(Output, Bus, ["x column col hpos xpos hcount hcnt", "y row line vpos ypos vcount vcnt"]);
    let has_syncs = ports.find(Input, Bit, "hs hsync cs csync sync").is_some();
    let (column_bits, row_bits) = if let Some([column, row]) = address {
        draft.guess("handshake = \"address\"", "it names the pixel that it wants");
        draft.guess("delay = 1", "the clocks until that pixel must be there");
        ports.connect(column, "column");
        ports.connect(row, "row");
        (ports.width(column), ports.width(row))
    } else if !has_syncs && ports.flag(Output, "ready tready take req request rd rden read next", ["ready", "!ready"]) {
        draft.guess("handshake = \"stream\"", "it takes pixel after pixel");
        ports.flag(Input, "valid tvalid", ["valid", "!valid"]);
        ports.flag(Input, "first sof tuser", ["first", "!first"]);
        ports.flag(Input, "last eol tlast", ["last", "!last"]);
        ports.flag(Output, "restart framestart newframe", ["restart", "!restart"]);
        (16, 16)
    } else {
        draft.guess("handshake = \"raster\"", "the bench sends it pixels with syncs");
        let interlaced = ports.flag(Input, "field odd oddfield f1", ["field", "!field"]);
        draft.guess(format!("modeline = \"{}\"", timing.modeline(clock, interlaced)), "give your video core's");
        ports.flag(Input, "hs hsync", ["hsync", "hsync_n"]);
        ports.flag(Input, "vs vsync", ["vsync", "vsync_n"]);
        ports.flag(Input, "csync sync", ["csync", "csync_n"]);
        // Without other pins of a bus beside it, `cs` is no chip select.
        if ports.find(Input, Bit, "rd oe rw we wr").is_none() {
            ports.flag(Input, "cs", ["csync", "csync_n"]);
        }
        ports.flag(Input, "de active visible valid dataenable", ["de", "blank"]);
        ports.flag(Input, "blank blanking hblank", ["blank", "de"]);
        ports.flag(Input, "cepix cepixel pixce pixelce pixen pixelen pixelenable", ["pixel_enable", "!pixel_enable"]);
        return Some(depth);
    };
    draft.guess(format!("width = {}", timing.width(clock, column_bits)), "the pixels that fill a line");
    let height = if row_bits > 8 { timing.height().min(1 << row_bits.min(10)) } else { 256.min(timing.height() / 2) };
    draft.guess(format!("height = {height}"), "the rows of a frame");
    Some(depth)
}

/// Returns whether the design has such a bus.
fn i2c(ports: &mut Ports) -> bool {
    let line = |word| ports.find(Input, Bit, word).or(ports.find(Inout, Bit, word));
    let Some((clock, data)) = line("scl").zip(line("sda")) else { return false };
    ports.connect(clock, "scl");
    ports.connect(data, "sda");
    if ports.0[data].port.direction == Input
        && !ports.flag(Output, "sdaoe sdapull sdaen sdalow", ["sda_pull", "!sda_pull"])
    {
        ports.flag(Output, "sda sdat", ["!sda_pull", "sda_pull"]);
    }
    true
}

/// Returns whether any output can be taken for a DAC.
fn dacs(draft: &mut Draft, ports: &mut Ports) -> bool {
    let named = |shape| {
        let composite = |words| ports.find(Output, shape, words).map(|index| vec![(index, "cvbs")]);
        let separate = || ports.find_all(Output, shape, ["luma y svideoy", "chroma chromao c svideoc"]);
        composite("cvbs composite comp videov")
            .or_else(|| separate().map(|[luma, chroma]| vec![(luma, "y"), (chroma, "c")]))
            .or_else(|| composite("video dac tv vid ntsc pal signal luma pwm"))
    };
    let rgb =
        || ports.find_all(Output, Bus, RED_GREEN_BLUE).map(|found| found.into_iter().zip(["r", "g", "b"]).collect());
    let outputs = (0..ports.0.len()).filter(|index| ports.0[*index].is_free(Output, Any));
    let widest = outputs.rev().max_by_key(|index| ports.width(*index)).map(|index| vec![(index, "cvbs")]);
    let Some(dacs) = named(Bus).or_else(|| named(Bit)).or_else(rgb).or(widest) else { return false };
    let has_sync = ports.flag(Output, "csync sync", ["!sync_n", "sync_n"]);
    for (count, (index, signal)) in dacs.into_iter().enumerate() {
        let width = ports.width(index);
        let bits = if width > MAX_DAC_BITS { 8 } else { width };
        // Chosen: full scale leaves room for the peaks of 100 % bars.
        let volts = if signal == "cvbs" { 1.3 } else { 1.0 } - if has_sync && signal != "c" { 0.3 } else { 0.0 };
        draft.line("\n[[dac]]");
        draft.guess(format!("signal = \"{signal}\""), &format!("what `{}` carries", ports.0[index].port.name));
        let reason = format!("full scale is {volts:.1} V; or list your `resistors`");
        if bits == 1 {
            draft.guess(format!("weights = [{volts:.1}]"), &reason);
        } else {
            draft.line(format!("bits = {bits}"));
            draft.guess(format!("volts_per_code = {:.6}", volts / f64::from((1 << bits) - 1)), &reason);
        }
        if has_sync && count == usize::from(signal == "g") && signal != "r" {
            draft.guess("sync_volts = 0.3", "the board adds the sync pin; if the codes have the sync, remove both");
        }
        ports.fill(index, &[(signal, bits, width)]);
    }
    true
}
