//! Sets of bytes: the labels of an automaton's edges.

use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub const EMPTY: ByteSet = ByteSet([0; 4]);
    pub const ALL: ByteSet = ByteSet([u64::MAX; 4]);

    pub fn of(byte: u8) -> Self {
        ByteSet::from_iter([byte])
    }

    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 64)] |= 1 << (byte % 64);
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_empty(self) -> bool {
        self == ByteSet::EMPTY
    }

    pub fn union(self, other: ByteSet) -> Self {
        ByteSet(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }

    pub fn minus(self, other: ByteSet) -> Self {
        ByteSet(std::array::from_fn(|index| self.0[index] & !other.0[index]))
    }

    pub fn complement(self) -> Self {
        ByteSet::ALL.minus(self)
    }

    /// This set with each letter in both cases.
    pub fn either_case(self) -> Self {
        let partners = (b'A'..=b'Z').map(|upper| [upper, upper.to_ascii_lowercase()]);
        self.union(
            partners
                .filter(|pair| pair.iter().any(|&byte| self.contains(byte)))
                .flatten()
                .collect(),
        )
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    /// The first and last byte of each unbroken run.
    pub fn runs(self) -> Vec<[u8; 2]> {
        let bytes: Vec<u8> = self.bytes().collect();
        bytes
            .chunk_by(|before, after| after - before == 1)
            .map(|run| [run[0], run[run.len() - 1]])
            .collect()
    }

    /// Writes the inside of a bracketed class, with runs as ranges.
    fn write_members(self, f: &mut fmt::Formatter) -> fmt::Result {
        const SPECIAL: &[u8] = b"\\[]^-";
        for [first, last] in self.runs() {
            write_byte(f, first, SPECIAL)?;
            if last - first > 1 {
                f.write_str("-")?;
            }
            if last > first {
                write_byte(f, last, SPECIAL)?;
            }
        }
        Ok(())
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = ByteSet::EMPTY;
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

/// A lone byte as itself, and any other set as a class of Lex. There is never a blank in it.
impl fmt::Display for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.count() {
            1 => return self.bytes().try_for_each(|byte| write_byte(f, byte, b"\\")),
            129..=255 => {
                f.write_str("[^")?;
                self.complement().write_members(f)?;
            }
            _ => {
                f.write_str("[")?;
                self.write_members(f)?;
            }
        }
        f.write_str("]")
    }
}

fn write_byte(f: &mut fmt::Formatter, byte: u8, special: &[u8]) -> fmt::Result {
    match byte {
        b'\n' => f.write_str("\\n"),
        b'\r' => f.write_str("\\r"),
        b'\t' => f.write_str("\\t"),
        _ if special.contains(&byte) => write!(f, "\\{}", char::from(byte)),
        _ if byte.is_ascii_graphic() => write!(f, "{}", char::from(byte)),
        _ => write!(f, "\\x{byte:02x}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_print_as_lex_classes() {
        let shown = |bytes: &[u8]| ByteSet::from_iter(bytes.iter().copied()).to_string();
        assert_eq!(shown(b"+"), "+");
        assert_eq!(shown(b" "), "\\x20");
        assert_eq!(shown(b"0123abx-"), "[\\-0-3abx]");
        assert_eq!(ByteSet::of(b'\n').complement().to_string(), "[^\\n]");
        assert_eq!(ByteSet::ALL.to_string(), "[\\x00-\\xff]");
        assert_eq!(ByteSet::from_iter(*b"aZ1").either_case().to_string(), "[1AZaz]");
    }
}
