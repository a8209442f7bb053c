//! Opens a file or standard input, and unpacks gzip and xz.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use crate::SizeLimits;
use crate::error::{Error, ErrorKind, Result, invalid};

/// The strongest preset, `xz -9`, needs 65 MiB to unpack. A header may ask for 4 GiB.
const XZ_MEMORY_KIB: u32 = 300 << 10;

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call this input.
pub(crate) fn display_name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    Ok(if is_standard_stream(path) { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) })
}

/// A stream whose first bytes can be looked at before it is read.
pub(crate) struct Source<'a> {
    pub(crate) start: Vec<u8>,
    pub(crate) bytes: Box<dyn Read + 'a>,
}

impl<'a> Source<'a> {
    /// The content of `stream`, unpacked if need be.
    pub(crate) fn new(stream: impl Read + 'a, limits: SizeLimits) -> Result<Self> {
        let packed = Self::peek(stream)?;
        let (kind, decoder): (_, Box<dyn Read>) = match packed.start[..] {
            [0x1f, 0x8b, ..] => ("gzip", Box::new(flate2::read::MultiGzDecoder::new(packed.bytes))),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                let packed = BufReader::new(packed.bytes);
                ("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, XZ_MEMORY_KIB)))
            }
            _ => return packed.refuse_foreign(),
        };
        Self::peek(Unpacked { kind, decoder, total: 0, limits })?.refuse_foreign()
    }

    fn peek(mut stream: impl Read + 'a) -> Result<Self> {
        let mut start = Vec::new();
        stream.by_ref().take(256).read_to_end(&mut start)?;
        Ok(Self { bytes: Box::new(Cursor::new(start.clone()).chain(stream)), start })
    }

    fn refuse_foreign(self) -> Result<Self> {
        let (kind, remedy) = match self.start[..] {
            [b'P', b'K', 3, 4, ..] => ("a zip archive or a workbook", "unpack it, or save the sheet as CSV"),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => ("an Excel workbook", "save the sheet as CSV"),
            [b'P', b'A', b'R', b'1', 0x15, ..] => ("a Parquet file", "export it as CSV"),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => ("packed with zstd", "pipe it in through `zstd -dc`"),
            [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => {
                ("packed with bzip2", "pipe it in through `bzip2 -dc`")
            }
            _ => return Ok(self),
        };
        Err(invalid!("this is {kind}; {remedy}"))
    }
}

struct Unpacked<'a> {
    kind: &'static str,
    decoder: Box<dyn Read + 'a>,
    total: u64,
    limits: SizeLimits,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            io::ErrorKind::OutOfMemory => io::Error::other(Error::new(
                ErrorKind::Limit,
                "unpacking it would take too much memory; pipe it in through `xz -dc`".into(),
            )),
            _ => io::Error::other(invalid!(
                "the {} data is truncated or corrupt ({error}); fetch or pack the file again",
                self.kind
            )),
        })?;
        self.total += count as u64;
        self.limits.check_unpacked(self.total).map_err(io::Error::other)?;
        Ok(count)
    }
}
