//! `tvcosim decode`: what a television would show.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde_json::json;

use super::Answer;
use super::capture_args::CaptureArgs;
use crate::capture::Layout;
use crate::error::{Place, Result};
use crate::output::OutputFile;
use crate::receiver::data::{Captions, Data, Packet};
use crate::receiver::decode::{Decoder, Y4mWriter};
use crate::receiver::front::Options;
use crate::receiver::output::Output;
use crate::receiver::standard::{Format, Standard};
use crate::text;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    capture: CaptureArgs,
    /// Where to write the last whole frame (.png) or every frame (.y4m)
    #[arg(short = 'o', long = "out", visible_alias = "output", value_name = "FILE", display_order = 0)]
    out: Option<PathBuf>,
    /// Which of the file's outputs to watch [default: the first of these that it has]
    #[arg(long, ignore_case = true)]
    from: Option<Connection>,
    /// The standard, in place of the one that is found
    #[arg(long, ignore_case = true)]
    standard: Option<Standard>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Connection {
    #[value(alias = "composite")]
    Cvbs,
    #[value(alias = "s-video", alias = "y/c")]
    Yc,
    #[value(alias = "component")]
    Ypbpr,
    Rgb,
}

enum Sink {
    Nowhere,
    Png(OutputFile),
    Y4m(Y4mWriter),
}

pub(super) fn execute(args: Args) -> Result<Answer> {
    let mut samples = args.capture.open()?;
    let output = args.from.map(|from| from.find(samples.layout())).transpose()?;
    let mut sink = args.out.as_deref().map_or(Ok(Sink::Nowhere), Sink::create)?;
    let options = Options { standard: args.standard, output, place: Place::file(&args.capture.file) };
    let mut decoder = Decoder::open(samples.as_mut(), &options)?;
    while decoder.next_frame()? {
        if let Sink::Y4m(writer) = &mut sink {
            writer.write(&decoder.picture())?;
        }
    }
    let (picture, frames) = (decoder.picture(), decoder.frames());
    match sink {
        Sink::Nowhere => {}
        Sink::Png(file) => file.finish_with(picture.png()?)?,
        Sink::Y4m(mut writer) => {
            if frames == 0 {
                writer.write(&picture)?;
            }
            writer.finish()?;
        }
    }

    let (reception, data, (width, height)) = (decoder.reception(), decoder.data(), picture.size());
    let (Format { standard, scan, .. }, from) = (reception.format, reception.output.name());
    let colour = reception.subcarrier_hz.is_some() || reception.output.channels().len() == 3;
    let mut text =
        format!("signal    {standard}, {scan}, from {from}{}\n", if colour { "" } else { ", without colour" });
    let _ = match frames {
        0 => writeln!(text, "frames    none is whole, so the picture is made of the lines that there are"),
        _ => writeln!(text, "frames    {frames} of {width}x{height}"),
    };
    if let Some(out) = &args.out {
        let _ = writeln!(text, "picture   {}", text::printable(&out.to_string_lossy()));
    }
    text += &describe(data);
    let json = json!({
        "standard": standard,
        "scan": scan,
        "from": from,
        "colour": colour,
        "width": width,
        "height": height,
        "frames": frames,
        "picture": args.out.as_deref().map(Path::to_string_lossy),
        "captions": data.captions.iter().map(captions_json).collect::<Vec<_>>(),
        "teletext_count": data.teletext_count,
        "teletext": data.teletext.iter().map(packet_json).collect::<Vec<_>>(),
    });
    Ok(Answer { passed: true, text, json })
}

impl Connection {
    fn find(self, layout: &Layout) -> Result<Output> {
        let (all, name) = (Output::all(layout), format!("{self:?}").to_lowercase());
        all.iter().copied().find(|output| output.name() == name).ok_or_else(|| {
            let names: Vec<_> = all.iter().map(|output| output.name()).collect();
            let has = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            Place::Option("--from")
                .error(format!("the file has no {name} output, but {has}; --signals says what its channels carry"))
        })
    }
}

impl Sink {
    fn create(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "png" => Ok(Self::Png(OutputFile::create(path)?)),
            "y4m" => Ok(Self::Y4m(Y4mWriter::new(OutputFile::create(path)?))),
            _ => Err(Place::file(path).error("the picture's name must end in .png or .y4m")),
        }
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// As an SCC file has them.
fn words(pairs: &[[u8; 2]]) -> String {
    pairs.iter().map(|pair| hex(pair)).collect::<Vec<_>>().join(" ")
}

fn describe(data: &Data) -> String {
    let listed = |count: u64, kept: usize| {
        if count > kept as u64 { format!("; the first {kept} follow") } else { String::new() }
    };
    let mut lines = Vec::new();
    for captions in &data.captions {
        let Captions { line, pairs, count, nulls, parity_errors } = captions;
        let rest = listed(*count, pairs.len());
        lines.push(format!("captions  line {line}: {count} pairs, {nulls} nulls, {parity_errors} parity errors{rest}"));
        lines.extend(captions.text().lines().map(|row| format!("  text    {row}")));
        lines.extend(pairs.chunks(16).map(|pairs| format!("  bytes   {}", words(pairs))));
    }
    if data.teletext_count > 0 {
        lines.push(format!(
            "teletext  {} packets{}",
            data.teletext_count,
            listed(data.teletext_count, data.teletext.len())
        ));
    }
    for packet in &data.teletext {
        let address = match (packet.page(), packet.address()) {
            (Some(page), _) => format!("P{page}"),
            (None, Some((magazine, row))) => format!("{magazine}/{row:02}"),
            (None, None) => "?/??".to_owned(),
        };
        let content = packet.text().unwrap_or_else(|| hex(&packet.bytes));
        lines.push(format!("  frame {} line {:3}  {address}  {content}", packet.frame, packet.line));
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

fn captions_json(captions: &Captions) -> serde_json::Value {
    let Captions { line, pairs, count, nulls, parity_errors } = captions;
    json!({
        "line": line,
        "text": captions.text(),
        "bytes": words(pairs),
        "pairs": count,
        "nulls": nulls,
        "parity_errors": parity_errors,
    })
}

fn packet_json(packet: &Packet) -> serde_json::Value {
    let (magazine, row) = packet.address().unzip();
    json!({
        "frame": packet.frame,
        "line": packet.line,
        "magazine": magazine,
        "row": row,
        "page": packet.page(),
        "text": packet.text(),
        "bytes": hex(&packet.bytes),
    })
}
