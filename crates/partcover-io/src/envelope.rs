//! The one place that knows bincode: a value between a magic number, a version and a checksum.

use std::io::{self, Read, Write};
use std::path::Path;

use bincode::config::{self, Configuration, Limit, LittleEndian, Varint};
use bincode::de::{Decode, Decoder};
use bincode::error::DecodeError;
use bincode::serde::Compat;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result, invalid};
use crate::source;

pub(crate) const HEADER_BYTES: usize = 20;
const CHECKSUM_BYTES: usize = 4;

/// bincode's limit is a constant. [`Bounded`] spends all of it but what the data can justify.
const LIMIT: usize = usize::MAX / 2;
const CONFIG: Configuration<LittleEndian, Varint, Limit<LIMIT>> = config::standard().with_limit();

/// One kind and version of binary file.
///
/// A file is the magic number (8 bytes), the version (4), the length of the payload (8), the payload in
/// bincode 2's standard encoding, and the CRC-32 of all that (4). The numbers are little-endian.
///
/// ```
/// use partcover_io::Envelope;
///
/// const PRIMES: Envelope = Envelope::new(*b"MYPRIMES", 1, "list of primes");
/// let mut bytes = Vec::new();
/// PRIMES.write(&mut bytes, &vec![2u32, 3, 5])?;
/// assert_eq!(PRIMES.decode::<Vec<u32>>(&bytes)?, [2, 3, 5]);
/// bytes[22] ^= 1;
/// assert!(PRIMES.decode::<Vec<u32>>(&bytes).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Envelope {
    magic: [u8; 8],
    version: u32,
    /// The earliest version that is read.
    oldest: u32,
    kind: &'static str,
}

impl Envelope {
    /// `kind` is what messages call such a file.
    pub const fn new(magic: [u8; 8], version: u32, kind: &'static str) -> Self {
        Self { magic, version, oldest: version, kind }
    }

    /// Also reads the versions from `oldest` on, whose payloads must decode as the same type.
    #[must_use]
    pub const fn reading_from(self, oldest: u32) -> Self {
        Self { oldest, ..self }
    }

    /// Writes a file that holds `value`.
    ///
    /// # Errors
    /// Those of `out`, or a value that bincode cannot hold, such as a sequence of unknown length.
    pub fn write<T: Serialize>(&self, out: &mut dyn Write, value: &T) -> io::Result<()> {
        let payload = bincode::serde::encode_to_vec(value, CONFIG).map_err(io::Error::other)?;
        let length = payload.len() as u64;
        let header = [&self.magic[..], &self.version.to_le_bytes(), &length.to_le_bytes()].concat();
        let mut checksum = crc32fast::Hasher::new();
        for part in [header, payload] {
            checksum.update(&part);
            out.write_all(&part)?;
        }
        out.write_all(&checksum.finalize().to_le_bytes())
    }

    /// The value in the file at `path`.
    ///
    /// # Errors
    /// The file cannot be read, or as for [`Envelope::decode`].
    pub fn read<T: DeserializeOwned>(&self, path: &Path) -> Result<T, Error> {
        let value = source::open(path).and_then(|stream| self.read_stream(stream));
        value.map_err(|error| error.in_file(&source::display_name(path)))
    }

    /// The value in these bytes. No length in them can make this allocate more than a fixed multiple of
    /// their size.
    ///
    /// # Errors
    /// Another kind or version of file, or a truncated or corrupt one.
    pub fn decode<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T, Error> {
        let kind = self.kind;
        let damaged = |cause: &str| invalid!("the {kind} is {cause}; write or copy it again");
        match (bytes.len() as u64).cmp(&self.file_length(bytes)?) {
            std::cmp::Ordering::Less => return Err(damaged("truncated")),
            std::cmp::Ordering::Greater => return Err(damaged("corrupt: other data follows it")),
            std::cmp::Ordering::Equal => {}
        }
        let (checked, checksum) = bytes.split_at(bytes.len() - CHECKSUM_BYTES);
        if crc32fast::hash(checked).to_le_bytes() != checksum {
            return Err(damaged("corrupt: its checksum is wrong"));
        }
        let payload = &checked[HEADER_BYTES..];
        match bincode::decode_from_slice_with_context(payload, CONFIG, payload.len()) {
            Ok((Bounded(value), used)) if used == payload.len() => Ok(value),
            Ok(_) => Err(damaged("corrupt: it holds more than its content")),
            Err(DecodeError::OtherString(cause)) => Err(damaged(&format!("corrupt: {cause}"))),
            Err(_) => Err(damaged("corrupt: its content cannot be decoded")),
        }
    }

    /// The version that the file which starts with these bytes claims.
    pub(crate) fn version_in(start: &[u8]) -> Option<u32> {
        start.get(8..)?.first_chunk().copied().map(u32::from_le_bytes)
    }

    pub(crate) fn is_start_of(&self, bytes: &[u8]) -> bool {
        bytes.starts_with(&self.magic)
    }

    /// Reads no further than the header allows, and allocates only for bytes that arrive.
    pub(crate) fn read_stream<T: DeserializeOwned>(&self, mut stream: impl Read) -> Result<T> {
        let mut bytes = Vec::new();
        stream.by_ref().take(HEADER_BYTES as u64).read_to_end(&mut bytes)?;
        stream.take(self.file_length(&bytes)?).read_to_end(&mut bytes)?;
        self.decode(&bytes)
    }

    /// Checks the header that `bytes` starts with, and gives the length of the file that it announces.
    fn file_length(&self, bytes: &[u8]) -> Result<u64> {
        let Self { kind, version, oldest, .. } = *self;
        let Some(rest) = bytes.strip_prefix(&self.magic) else {
            return Err(Error::another_kind(kind));
        };
        let fields = rest.split_first_chunk().and_then(|(found, rest)| Some((*found, *rest.first_chunk()?)));
        match fields.map(|(found, length)| (u32::from_le_bytes(found), u64::from_le_bytes(length))) {
            None => Err(invalid!("the {kind} is truncated; write or copy it again")),
            Some((found, _)) if !(oldest..=version).contains(&found) => Err(invalid!(
                "the {kind} has format version {found}, and this release reads version {version}; use the \
                 release that wrote it"
            )),
            Some((_, length)) => Ok(length.saturating_add((HEADER_BYTES + CHECKSUM_BYTES) as u64)),
        }
    }
}

/// A value decoded within a limit that follows the length of the payload, which is the context.
struct Bounded<T>(T);

impl<T: DeserializeOwned> Decode<usize> for Bounded<T> {
    fn decode<D: Decoder<Context = usize>>(decoder: &mut D) -> Result<Self, DecodeError> {
        // bincode counts decoded sizes, and one byte can stand for a 16-byte integer.
        let allowed = decoder.context().saturating_mul(16);
        decoder.claim_bytes_read(LIMIT.saturating_sub(allowed))?;
        Compat::decode(decoder).map(|Compat(value)| Self(value))
    }
}
