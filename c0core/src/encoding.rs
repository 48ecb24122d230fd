//! Turns the bytes of a file, as people really save it, into clean text.
//!
//! The order of guesses is fixed: a byte-order mark, UTF-16 by its zero bytes, UTF-8, then
//! GB18030 (a superset of GBK). Statistical detectors misread short files, and ours are short.

use std::borrow::Cow;

use encoding_rs::{Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE};

/// DOS editors end a file with Ctrl-Z.
pub(crate) const END_OF_FILE_MARK: char = '\x1a';

/// Decodes `bytes` to text with LF line ends, without a byte-order mark or a trailing Ctrl-Z.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match detect_marked(bytes) {
        Some((encoding, mark)) if encoding != UTF_8 => {
            encoding.decode_without_bom_handling(&bytes[mark..]).0
        }
        Some((_, mark)) => String::from_utf8_lossy(&bytes[mark..]),
        None => decode_unmarked(bytes),
    };
    let kept = text.trim_end_matches(['\n', '\r']).strip_suffix(END_OF_FILE_MARK);
    if kept.is_none() && !text.contains('\r') {
        return text;
    }
    let kept = kept.map_or(&*text, |kept| kept.trim_end_matches(END_OF_FILE_MARK));
    Cow::Owned(kept.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The encoding that the start of a file gives away, and the length of its byte-order mark.
pub(crate) fn detect_marked(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| Some((utf16_byte_order(bytes)?, 0)))
}

fn decode_unmarked(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => GB18030
            .decode_without_bom_handling_and_without_replacement(bytes)
            .unwrap_or_else(|| String::from_utf8_lossy(bytes)),
    }
}

/// Text in other encodings has no zero bytes, while UTF-16 has one in every ASCII character.
fn utf16_byte_order(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE_BYTES: usize = 8192;
    const UNITS_PER_ASCII_CHARACTER: usize = 16;
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let is_ascii_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let little = units.iter().filter(|&&[low, high]| high == 0 && is_ascii_text(low)).count();
    let big = units.iter().filter(|&&[high, low]| high == 0 && is_ascii_text(low)).count();
    // A stray NUL in an ASCII file must not make it UTF-16, so ask for a fair share of them.
    let enough = little.max(big) * UNITS_PER_ASCII_CHARACTER >= units.len().max(1);
    let plain = units.iter().filter(|unit| unit.iter().all(|&byte| is_ascii_text(byte))).count();
    let mostly_plain = plain > 3 * little.max(big) && bytes[..units.len() * 2].is_ascii();
    (enough && !mostly_plain).then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "// 求两个数的最大公约数，并且输出结果\nint a;\n";

    fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    }

    #[test]
    fn every_saved_form_gives_the_clean_text() {
        let marked = format!("\u{feff}{CLEAN}");
        let forms = [
            CLEAN.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            GB18030.encode(CLEAN).0.into_owned(),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
            CLEAN.replace('\n', "\r").into_bytes(),
            format!("{CLEAN}\x1a").into_bytes(),
            format!("{CLEAN}\x1a\r\n").into_bytes(),
        ];
        for form in forms {
            assert_eq!(decode(&form), CLEAN, "{form:?}");
        }
    }

    #[test]
    fn a_stray_nul_is_not_utf16() {
        assert_eq!(decode(b"int a;\0 int b;"), "int a;\0 int b;");
    }

    #[test]
    fn unknown_bytes_spoil_only_themselves() {
        assert_eq!(decode(b"/* caf\xe9 */ a"), "/* caf\u{fffd} */ a");
    }
}
