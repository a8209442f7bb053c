//! What went wrong, and where.

use std::{fmt, io};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A file that cannot be read or written. It prints as `file, line N: cause; remedy`.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<u64>,
    message: String,
    is_another_kind: bool,
    limit: Option<SizeLimit>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system refused.
    Io(io::ErrorKind),
    /// The data or the options are wrong or ambiguous.
    Invalid,
    /// The input is past one of the [`SizeLimits`](crate::SizeLimits), or too large for the memory.
    Limit,
}

/// One of the [`SizeLimits`](crate::SizeLimits).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its field")]
pub enum SizeLimit {
    Vertices,
    Edges,
    Pairs,
    LineBytes,
    Nesting,
    UnpackedBytes,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, as it was named.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The limit that the input is past, if it is. The message names it as an option of the command.
    pub fn limit(&self) -> Option<SizeLimit> {
        self.0.limit
    }

    /// Whether the reader of our output went away, which a command should take quietly.
    pub fn is_broken_pipe(&self) -> bool {
        self.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe)
    }

    /// Whether an [`Envelope`](crate::Envelope) was given some other kind of file, and not a damaged one of its own.
    pub fn is_another_kind_of_file(&self) -> bool {
        self.0.is_another_kind
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details { kind, file: None, line: None, message, is_another_kind: false, limit: None }))
    }

    /// The file does not even start like a binary file of this `kind`.
    pub(crate) fn another_kind(kind: &str) -> Self {
        let message = format!("this is not a partcover {kind}; check the name of the file");
        let mut error = Self::new(ErrorKind::Invalid, message);
        error.0.is_another_kind = true;
        error
    }

    pub(crate) fn past_limit(limit: SizeLimit, most: u64) -> Self {
        let (what, flag) = match limit {
            SizeLimit::Vertices => ("vertices", "--max-vertices"),
            SizeLimit::Edges => ("edges", "--max-edges"),
            SizeLimit::Pairs => ("pairs of a site and an item", "--max-pairs"),
            SizeLimit::LineBytes => ("bytes in one line or value", "--max-line-bytes"),
            SizeLimit::Nesting => ("levels of nesting", "--max-nesting"),
            SizeLimit::UnpackedBytes => ("bytes when unpacked", "--max-unpacked-bytes"),
        };
        let mut error =
            Self::new(ErrorKind::Limit, format!("more than {most} {what}; if that is right, raise {flag}"));
        error.0.limit = Some(limit);
        error
    }

    pub(crate) fn out_of_memory() -> Self {
        Self::new(ErrorKind::Limit, "the input does not fit in the memory that is available".into())
    }

    /// Adds the line, unless the error has one.
    pub(crate) fn at(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Adds the file, unless the error has one.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    pub(crate) fn reword(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.0.message = reword(&self.0.message);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// An error of ours that travelled through a reader comes out as it went in.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => Self::out_of_memory(),
            kind => Self::new(ErrorKind::Io(kind), error.to_string()),
        })
    }
}

impl From<partcover_graph::Error> for Error {
    fn from(error: partcover_graph::Error) -> Self {
        Self::new(ErrorKind::Invalid, error.to_string())
    }
}

/// An [`ErrorKind::Invalid`] with a formatted message.
macro_rules! invalid {
    ($($message:tt)*) => {
        $crate::Error::new($crate::ErrorKind::Invalid, format!($($message)*))
    };
}
pub(crate) use invalid;
