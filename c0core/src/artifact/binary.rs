//! The `bin` form: a magic number, the version, then bincode. No other module names bincode.

use bincode::config::{self, Config};
use bincode::error::DecodeError;
use serde::Serialize;
use serde::de::Deserialize;

use super::{Artifact, FORMAT_VERSION, Header, Payload, ReadError, check_kind, check_version};
use crate::limits::MAX_ARTIFACT_BYTES;
use crate::{Dialect, Source};

/// The first byte is not valid UTF-8, so no text artifact starts like this.
pub const MAGIC: &[u8] = b"\x89C0A";

/// Without a limit, bincode allocates whatever length a file claims.
fn settings() -> impl Config {
    config::standard().with_limit::<MAX_ARTIFACT_BYTES>()
}

pub fn is_binary(bytes: &[u8]) -> Result<bool, ReadError> {
    const SEARCHED_BYTES: usize = 4096;
    if !bytes.is_empty() && MAGIC.starts_with(bytes) {
        return Err(cut_short(bytes));
    }
    match bytes[..bytes.len().min(SEARCHED_BYTES)]
        .windows(MAGIC.len())
        .position(|window| window == MAGIC)
    {
        None => Ok(false),
        Some(0) => Ok(true),
        Some(start) => Err(stray_bytes("before the artifact", &bytes[..start])),
    }
}

pub fn write<T: Payload>(payload: &T, dialect: Option<Dialect>, source: &Source) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    append(&mut bytes, &(FORMAT_VERSION, Header::new(T::KIND, dialect), source, payload));
    bytes
}

fn append(bytes: &mut Vec<u8>, value: &impl Serialize) {
    bincode::serde::encode_into_std_write(value, bytes, settings())
        .expect("artifacts use only what bincode can write");
}

pub fn read<T: Payload>(bytes: &[u8]) -> Result<Artifact<T>, ReadError> {
    let mut cursor = Cursor { bytes, position: MAGIC.len() };
    check_version(cursor.take("version")?)?;
    let header: Header = cursor.take("envelope")?;
    check_kind(T::KIND, header.artifact)?;
    let artifact = Artifact {
        dialect: header.dialect()?,
        source: cursor.take("source")?,
        payload: cursor.take("content")?,
    };
    match &bytes[cursor.position..] {
        [] => Ok(artifact),
        rest => {
            Err(stray_bytes(&format!("after the artifact's end at byte {}", cursor.position), rest))
        }
    }
}

struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Cursor<'a> {
    fn take<T: Deserialize<'a>>(&mut self, part: &str) -> Result<T, ReadError> {
        let damaged = |why: &str| {
            ReadError::Malformed(format!(
                "its {part}, from byte {}, is damaged: {why}",
                self.position
            ))
        };
        match bincode::serde::borrow_decode_from_slice(&self.bytes[self.position..], settings()) {
            Ok((value, length)) => {
                self.position += length;
                Ok(value)
            }
            Err(DecodeError::UnexpectedEnd { .. }) => Err(cut_short(self.bytes)),
            Err(DecodeError::LimitExceeded) => Err(damaged("it claims a length beyond the limit")),
            Err(DecodeError::OtherString(why)) => Err(damaged(&why)),
            Err(DecodeError::Utf8 { .. }) => Err(damaged("a text is not UTF-8")),
            Err(_) => Err(damaged("a value is out of range")),
        }
    }
}

fn cut_short(bytes: &[u8]) -> ReadError {
    ReadError::Malformed(format!("it is cut short, after {} bytes", bytes.len()))
}

fn stray_bytes(place: &str, bytes: &[u8]) -> ReadError {
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(40)]);
    ReadError::Malformed(format!("stray output {place}: {shown:?}; debug prints belong on stderr"))
}
