//! Unpacks gzip, xz, bzip2 and zstd as they are read, within the limit.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::SizeLimits;
use crate::error::{Error, ErrorKind, invalid};

/// The strongest preset, `xz -9`, needs 65 MiB to unpack. A header may ask for 4 GiB.
const XZ_MEMORY_KIB: u32 = 300 << 10;

#[derive(Clone, Copy)]
pub(super) enum Packing {
    Gzip,
    Xz,
    Bzip2,
    Zstd,
}

impl Packing {
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, b'r', ..] => {
                Some(Self::Bzip2)
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    pub(super) fn unpack<'a>(self, packed: Box<dyn Read + 'a>, limits: SizeLimits) -> impl Read + 'a {
        let (kind, decoder): (_, Box<dyn Read>) = match self {
            Self::Gzip => ("gzip", Box::new(flate2::read::MultiGzDecoder::new(packed))),
            Self::Xz => (
                "xz",
                Box::new(lzma_rust2::XzReader::new_mem_limit(BufReader::new(packed), true, XZ_MEMORY_KIB)),
            ),
            Self::Bzip2 => ("bzip2", Box::new(bzip2::read::MultiBzDecoder::new(packed))),
            Self::Zstd => ("zstd", Box::new(ZstdFrames { packed: BufReader::new(packed), frame: None })),
        };
        Unpacked { kind, decoder, total: 0, limits }
    }
}

/// A decoder whose faults are worded, and whose output is counted against the limit.
pub(super) struct Unpacked<Decoder> {
    pub(super) kind: &'static str,
    pub(super) decoder: Decoder,
    pub(super) total: u64,
    pub(super) limits: SizeLimits,
}

impl<Decoder: Read> Read for Unpacked<Decoder> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let kind = self.kind;
        let count = self.decoder.read(buffer).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some()
                || error.get_ref().is_some_and(|inner| inner.is::<Error>()) =>
            {
                error
            }
            io::ErrorKind::OutOfMemory => io::Error::other(Error::new(
                ErrorKind::Limit,
                format!("unpacking it would take too much memory; pipe it in through `{kind} -dc`"),
            )),
            _ => io::Error::other(corrupt(kind, error)),
        })?;
        self.total += count as u64;
        self.limits.check_unpacked(self.total).map_err(io::Error::other)?;
        Ok(count)
    }
}

pub(super) fn corrupt(kind: &str, cause: impl ToString) -> Error {
    let cause: String = cause.to_string().replace(char::is_control, " ").chars().take(200).collect();
    invalid!("the {kind} data is truncated or corrupt ({cause}); fetch or pack the file again")
}

/// ruzstd decodes one frame and leaves its checksum to the caller. A file may have many.
struct ZstdFrames<Packed> {
    packed: Packed,
    frame: Option<FrameDecoder>,
}

impl<Packed: BufRead> ZstdFrames<Packed> {
    /// `None` for a frame that holds no data.
    fn start_frame(&mut self) -> io::Result<Option<FrameDecoder>> {
        let mut frame = FrameDecoder::new();
        match frame.init(&mut self.packed) {
            Ok(()) => Ok(Some(frame)),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                let skipped = io::copy(&mut self.packed.by_ref().take(length.into()), &mut io::sink())?;
                if skipped == u64::from(length) { Ok(None) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => Err(io::ErrorKind::OutOfMemory.into()),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

impl<Packed: BufRead> Read for ZstdFrames<Packed> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let Some(frame) = &mut self.frame else {
                if self.packed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.frame = self.start_frame()?;
                continue;
            };
            if frame.can_collect() > 0 {
                return frame.read(buffer);
            } else if !frame.is_finished() {
                frame
                    .decode_blocks(&mut self.packed, BlockDecodingStrategy::UptoBlocks(1))
                    .map_err(io::Error::other)?;
            } else if frame
                .get_checksum_from_data()
                .is_some_and(|sum| Some(sum) != frame.get_calculated_checksum())
            {
                return Err(io::Error::other("wrong checksum"));
            } else {
                self.frame = None;
            }
        }
    }
}
