//! The public form of an error. The inner crates' own may change in any release, and `cargo-semver-checks` cannot check a
//! type that comes from another crate.

use std::path::PathBuf;
use std::{fmt, io};

use serde_json::{Value, json};
use tvcosim_base::error as inner;

/// Why a command could not do its work. A design that fails is an outcome, not an error.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Something that the user wrote or supplied is wrong.
    #[non_exhaustive]
    Input { place: Place, cause: String },
    /// A name is none of the valid ones.
    #[non_exhaustive]
    Unknown { place: Place, kind: Box<str>, name: Box<str>, nearest: Option<String>, valid: Box<[String]> },
    /// An input file cannot be read.
    #[non_exhaustive]
    Read { path: PathBuf, source: io::Error },
    /// An output file cannot be written.
    #[non_exhaustive]
    Write { path: PathBuf, source: io::Error },
    /// An outside program is missing, too old, or failed.
    #[non_exhaustive]
    Tool { tool: String, cause: String },
}

/// Where bad input was found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    #[default]
    Nowhere,
    /// A command-line option, such as `--set`.
    Option(&'static str),
    File(PathBuf),
    /// A file and a line in it, from 1.
    Line(PathBuf, usize),
}

impl Error {
    /// The command line's exit code: 2 for bad input, 3 for a missing tool or a failed build or write.
    pub fn exit_code(&self) -> u8 {
        self.inner().exit_code()
    }

    pub(crate) fn of(error: inner::Error) -> Self {
        let public = |place| match place {
            inner::Place::Option(option) => Place::Option(option),
            inner::Place::File(path) => Place::File(path),
            inner::Place::Line(path, line) => Place::Line(path, line),
            inner::Place::Nowhere => Place::Nowhere,
        };
        match error {
            inner::Error::Input { place, cause } => Self::Input { place: public(place), cause },
            inner::Error::Unknown { place, kind, name, nearest, valid } => {
                Self::Unknown { place: public(place), kind, name, nearest, valid }
            }
            inner::Error::Read { path, source } => Self::Read { path, source },
            inner::Error::Write { path, source } => Self::Write { path, source },
            inner::Error::Tool { tool, cause } => Self::Tool { tool, cause },
        }
    }

    /// It has the words and the exit code.
    fn inner(&self) -> inner::Error {
        match self {
            Self::Input { place, cause } => place.inner().error(cause),
            Self::Unknown { place, kind, name, nearest, valid } => {
                place.inner().unknown_with_hint(kind, name, nearest.clone(), valid.to_vec())
            }
            Self::Read { path, source } => inner::Error::reading(path)(io::Error::other(source.to_string())),
            Self::Write { path, source } => inner::Error::writing(path)(io::Error::other(source.to_string())),
            Self::Tool { tool, cause } => inner::Error::tool(tool, cause),
        }
    }
}

/// What `--json` prints of an error.
pub(crate) fn json(error: &inner::Error) -> Value {
    let (file, line) = match error {
        inner::Error::Input { place, .. } | inner::Error::Unknown { place, .. } => match place {
            inner::Place::File(path) => (Some(path), None),
            inner::Place::Line(path, line) => (Some(path), Some(line)),
            _ => (None, None),
        },
        inner::Error::Read { path, .. } | inner::Error::Write { path, .. } => (Some(path), None),
        inner::Error::Tool { .. } => (None, None),
    };
    let (exit_code, file) = (error.exit_code(), file.map(|path| path.to_string_lossy()));
    let details = json!({"exit_code": exit_code, "message": error.to_string(), "file": file, "line": line});
    json!({"verdict": "error", "error": details})
}

impl Place {
    fn inner(&self) -> inner::Place {
        match self {
            Self::Nowhere => inner::Place::Nowhere,
            Self::Option(option) => inner::Place::Option(option),
            Self::File(path) => inner::Place::file(path),
            Self::Line(path, line) => inner::Place::line(path, *line),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.inner().fmt(f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if let Self::Read { source, .. } | Self::Write { source, .. } = self { Some(source) } else { None }
    }
}

/// The prefix of a message: the place and a colon, or nothing.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.inner().fmt(f)
    }
}
