//! The `bin` form: a magic number, the version, then bincode. No other module names bincode.
//!
//! It is written and read as a stream, so in a pipe one stage decodes while the other encodes.

use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Take, Write};

use bincode::config::{self, Config};
use bincode::error::{DecodeError, EncodeError};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Artifact, Kind, Payload, ReadError, check_kind, check_version, mentions, version_for};
use crate::limits::MAX_ARTIFACT_BYTES;
use crate::{Dialect, Extension, Lang, Source};

/// The first byte is not valid UTF-8, so no text artifact starts like this.
pub const MAGIC: &[u8] = b"\x89C0A";

const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();

const BUFFER_BYTES: usize = 64 << 10;

/// How much stray output a message quotes.
const SHOWN_BYTES: usize = 40;

/// The envelope of version 1: the kind, the version again, and the dialect. Later versions have
/// the kind, and the dialect as text.
type FirstHeader = (Option<Kind>, Option<u32>, Option<Lang>, Vec<Extension>);

/// Without a limit, bincode allocates whatever length a file claims.
fn settings() -> impl Config {
    config::standard().with_fixed_int_encoding().with_limit::<MAX_ARTIFACT_BYTES>()
}

pub fn is_binary(bytes: &[u8]) -> Result<bool, ReadError> {
    const SEARCHED_BYTES: usize = 4096;
    if !bytes.is_empty() && MAGIC.starts_with(bytes) {
        return Err(cut_short(bytes.len()));
    }
    match bytes[..bytes.len().min(SEARCHED_BYTES)]
        .windows(MAGIC.len())
        .position(|window| window == MAGIC)
    {
        None if is_reencoded(bytes) => Err(taken_for_text()),
        None => Ok(false),
        Some(0) => Ok(true),
        Some(start) if bytes[..start] == *UTF8_MARK => Err(taken_for_text()),
        Some(start) => Err(stray_bytes("before the artifact", &bytes[..start])),
    }
}

/// Whether an artifact has been decoded as text and encoded again, in ASCII, UTF-8 or UTF-16.
/// That spoils the first byte, and under a Chinese code page the second, but not `0A` or the version.
pub fn is_reencoded(bytes: &[u8]) -> bool {
    const SEARCHED_BYTES: usize = 24;
    let start = &bytes[..bytes.len().min(SEARCHED_BYTES)];
    (1..start.len()).any(|at| {
        matches!(
            start[at..],
            [b'0', b'A', 1..=8, 0, 0, 0, ..] | [b'0', 0, b'A', 0, 1..=8, 0, 0, 0, 0, 0, ..]
        )
    })
}

pub fn write<T: Payload>(
    payload: &T,
    dialect: Option<Dialect>,
    source: &Source,
    out: &mut dyn Write,
) -> io::Result<()> {
    mentions::start_artifact();
    let mut outflow = Outflow { out: BufWriter::with_capacity(BUFFER_BYTES, out), failure: None };
    outflow.out.write_all(MAGIC)?;
    let encoded = match (version_for(dialect), dialect) {
        (version @ 2.., Some(dialect)) => outflow.encode((version, T::KIND, dialect.to_string())),
        (version, _) => {
            let with = dialect.map(Dialect::extensions).unwrap_or_default();
            let header: FirstHeader =
                (Some(T::KIND), Some(version), dialect.map(Dialect::lang), with);
            outflow.encode((version, header))
        }
    };
    let encoded = encoded.and_then(|()| outflow.encode((source, payload)));
    outflow.failure.map_or(Ok(()), Err)?;
    encoded.expect("artifacts use only what bincode can write");
    outflow.out.flush()
}

struct Outflow<'a> {
    out: BufWriter<&'a mut dyn Write>,
    failure: Option<io::Error>,
}

impl bincode::enc::write::Writer for Outflow<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        self.out.write_all(bytes).map_err(|error| self.fail(error))
    }
}

impl Outflow<'_> {
    fn encode(&mut self, value: impl Serialize) -> Result<(), EncodeError> {
        bincode::serde::encode_into_writer(value, self, settings())
    }

    #[cold]
    fn fail(&mut self, error: io::Error) -> EncodeError {
        self.failure = Some(error);
        EncodeError::UnexpectedEnd
    }
}

/// Reads and validates what follows the magic number, to the end of `input`.
pub fn read<T: Payload>(input: &mut dyn Read) -> Result<Artifact<T>, ReadError> {
    mentions::start_artifact();
    let mut inflow = Inflow(BufReader::with_capacity(BUFFER_BYTES, input.take(u64::MAX)));
    let version = inflow.decode("version")?;
    check_version(version)?;
    let (kind, dialect) = if version == 1 {
        let (kind, _, lang, with): FirstHeader = inflow.decode("envelope")?;
        (kind, lang.map(|lang| Dialect::new(lang).with(&with)))
    } else {
        let (kind, dialect): (Kind, String) = inflow.decode("envelope")?;
        (Some(kind), Some(dialect.parse()))
    };
    check_kind(T::KIND, kind)?;
    let dialect = dialect.transpose().map_err(ReadError::Malformed)?;
    let source: Source = inflow.decode("source")?;
    // A source has LF line ends, unless all the bytes have been given CRLF on their way.
    let explain = |error| if source.text().contains('\r') { taken_for_text() } else { error };
    let payload: T = inflow.decode("content").map_err(explain)?;
    // The end of the input comes only when the writer has exited, so it is awaited last.
    let verdict = payload.validate_in(dialect);
    inflow.expect_end().map_err(explain)?;
    verdict.map_err(ReadError::Malformed)?;
    Ok(Artifact { dialect, source, payload })
}

/// `Take` is there to count the bytes.
struct Inflow<'a>(BufReader<Take<&'a mut dyn Read>>);

impl bincode::de::read::Reader for Inflow<'_> {
    #[inline]
    fn read(&mut self, bytes: &mut [u8]) -> Result<(), DecodeError> {
        match self.0.buffer().get(..bytes.len()) {
            Some(buffered) => {
                bytes.copy_from_slice(buffered);
                io::BufRead::consume(&mut self.0, bytes.len());
                Ok(())
            }
            None => self.wait_for(bytes),
        }
    }
}

impl Inflow<'_> {
    #[cold]
    fn wait_for(&mut self, bytes: &mut [u8]) -> Result<(), DecodeError> {
        let additional = bytes.len();
        self.0.read_exact(bytes).map_err(|inner| DecodeError::Io { inner, additional })
    }

    /// The offset in the artifact of the next byte.
    fn position(&self) -> usize {
        MAGIC.len() + (u64::MAX - self.0.get_ref().limit()) as usize - self.0.buffer().len()
    }

    fn decode<T: DeserializeOwned>(&mut self, part: &str) -> Result<T, ReadError> {
        let start = self.position();
        let damaged = |why: &str| {
            ReadError::Malformed(format!("its {part}, from byte {start}, is damaged: {why}"))
        };
        let decoded = bincode::serde::decode_from_reader(&mut *self, settings());
        decoded.map_err(|error| match error {
            DecodeError::Io { inner, .. } => self.unreadable(inner),
            DecodeError::LimitExceeded => damaged("it claims a length beyond the limit"),
            DecodeError::OtherString(why) => damaged(&why),
            DecodeError::Utf8 { .. } => damaged("a text is not UTF-8"),
            _ => damaged("a value is out of range"),
        })
    }

    fn expect_end(&mut self) -> Result<(), ReadError> {
        let (end, mut rest) = (self.position(), Vec::new());
        match self.0.by_ref().take(SHOWN_BYTES as u64).read_to_end(&mut rest) {
            Ok(0) => Ok(()),
            Ok(_) if rest == b"\r\n" => Err(taken_for_text()),
            Ok(_) => Err(stray_bytes(&format!("after the artifact's end at byte {end}"), &rest)),
            Err(error) => Err(self.unreadable(error)),
        }
    }

    fn unreadable(&self, error: io::Error) -> ReadError {
        let position = self.position();
        match error.kind() {
            ErrorKind::UnexpectedEof => cut_short(position),
            _ => ReadError::Malformed(format!("it cannot be read past byte {position}: {error}")),
        }
    }
}

fn cut_short(length: usize) -> ReadError {
    ReadError::Malformed(format!("it is cut short, after {length} bytes"))
}

/// Windows PowerShell also turns what is not ASCII into `?`, which spoils JSON too.
fn taken_for_text() -> ReadError {
    ReadError::Malformed(
        "it is binary, but has been rewritten as text, as by `|` and `>` in PowerShell before 7.4: \
         use cmd or PowerShell 7.4 or later, or, if the program is all ASCII, give each stage \
         `--emit json`"
            .to_owned(),
    )
}

fn stray_bytes(place: &str, bytes: &[u8]) -> ReadError {
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(SHOWN_BYTES)]);
    ReadError::Malformed(format!("stray output {place}: {shown:?}; debug prints belong on stderr"))
}
