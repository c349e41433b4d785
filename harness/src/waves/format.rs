//! The two waveform formats, behind one writer.

use std::io::{self, Write};

use fst_writer::{
    FstBodyWriter, FstFileType, FstHeaderWriter, FstInfo, FstScopeType, FstSignalId, FstSignalType, FstVarDirection,
    FstVarType,
};
use vcd::{IdCode, TimescaleUnit, VarType};

use crate::output::OutputFile;

const WRITER: &str = concat!("tvcosim ", env!("CARGO_PKG_VERSION"));
/// FST compresses in sections, of which one is held in memory.
const FST_SECTION_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Vcd,
    Fst,
}

/// A line of the hierarchy.
pub(super) enum Item {
    Scope(String),
    EndScope,
    /// Signals are numbered in the order of their first appearance; a second appearance is an alias.
    Signal {
        name: String,
        width: u32,
        number: usize,
    },
}

/// Times are in picoseconds, and a value is a digit for each bit.
pub(super) enum Writer {
    Vcd(OutputFile, Vec<IdCode>),
    Fst(Box<FstBodyWriter<OutputFile>>, Vec<FstSignalId>),
}

impl Writer {
    pub(super) fn new(format: Format, file: OutputFile, items: &[Item], start: u64) -> io::Result<Self> {
        match format {
            Format::Vcd => Self::vcd(file, items),
            Format::Fst => Self::fst(file, items, start).map_err(io::Error::other),
        }
    }

    fn vcd(mut file: OutputFile, items: &[Item]) -> io::Result<Self> {
        let (mut writer, mut codes) = (vcd::Writer::new(&mut file), Vec::new());
        writer.version(WRITER)?;
        writer.timescale(1, TimescaleUnit::PS)?;
        for item in items {
            match item {
                Item::Scope(name) => writer.add_module(name)?,
                Item::EndScope => writer.upscope()?,
                Item::Signal { name, width, number } => match codes.get(*number) {
                    Some(code) => writer.var_def(VarType::Wire, *width, *code, name, None)?,
                    None => codes.push(writer.add_wire(*width, name)?),
                },
            }
        }
        writer.enddefinitions()?;
        Ok(Self::Vcd(file, codes))
    }

    fn fst(file: OutputFile, items: &[Item], start_time: u64) -> Result<Self, fst_writer::FstWriteError> {
        let (version, file_type) = (WRITER.to_owned(), FstFileType::Verilog);
        let info = FstInfo { start_time, timescale_exponent: -12, version, date: String::new(), file_type };
        let (mut header, mut ids) = (FstHeaderWriter::new(file, &info)?, Vec::new());
        for item in items {
            match item {
                Item::Scope(name) => header.scope(name, "", FstScopeType::Module)?,
                Item::EndScope => header.up_scope()?,
                Item::Signal { name, width, number } => {
                    let (kind, alias) = (FstSignalType::bit_vec(*width), ids.get(*number).copied());
                    let id = header.var(name, kind, FstVarType::Wire, FstVarDirection::Implicit, alias)?;
                    ids.extend(alias.is_none().then_some(id));
                }
            }
        }
        Ok(Self::Fst(Box::new(header.finish()?), ids))
    }

    pub(super) fn time(&mut self, time: u64) -> io::Result<()> {
        match self {
            Self::Vcd(file, _) => vcd::Writer::new(file).timestamp(time),
            Self::Fst(writer, _) => {
                if writer.size() > FST_SECTION_BYTES {
                    writer.flush().map_err(io::Error::other)?;
                }
                writer.time_change(time).map_err(io::Error::other)
            }
        }
    }

    pub(super) fn change(&mut self, number: usize, digits: &[u8]) -> io::Result<()> {
        match (self, digits) {
            (Self::Vcd(file, codes), [digit]) => vcd::Writer::new(file).change_scalar(codes[number], *digit == b'1'),
            (Self::Vcd(file, codes), _) => {
                // `change_vector` formats each bit on its own, which would take most of a dump's time.
                file.write_all(b"b")?;
                file.write_all(digits)?;
                writeln!(file, " {}", codes[number])
            }
            (Self::Fst(writer, ids), _) => writer.signal_change(ids[number], digits).map_err(io::Error::other),
        }
    }

    pub(super) fn finish(self) -> io::Result<OutputFile> {
        match self {
            Self::Vcd(file, _) => Ok(file),
            Self::Fst(writer, _) => writer.finish().map_err(io::Error::other),
        }
    }
}
