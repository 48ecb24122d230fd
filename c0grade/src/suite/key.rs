//! What a key gives. One folder may be used for several stages, so only a key's form can tell.

use c0artifacts::tokens::TokenKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyKind {
    /// The course's listing of tokens.
    Tokens,
    /// The lecture's listing of tokens.
    Pairs,
    /// The course's listing of tokens and grammar components.
    Components,
    /// The course's listing of errors.
    Errors,
    /// The course's listing of symbols.
    Symbols,
    /// What the program prints.
    Output,
}

impl KeyKind {
    /// A third of the lines are enough to tell, so that a listing with slips in it is still one.
    pub fn of(key: &str) -> KeyKind {
        let lines: Vec<&str> = key.trim().lines().map(str::trim).collect();
        let is_common = |fits: fn(&str) -> bool| {
            3 * lines.iter().filter(|line| fits(line)).count() >= lines.len().max(1)
        };
        if is_common(is_error) {
            KeyKind::Errors
        } else if is_common(is_symbol) {
            KeyKind::Symbols
        } else if is_common(is_pair) {
            KeyKind::Pairs
        } else if !is_common(|line| is_token(line) || is_component(line)) {
            KeyKind::Output
        } else if lines.iter().any(|line| is_component(line)) {
            KeyKind::Components
        } else {
            KeyKind::Tokens
        }
    }
}

/// `7 k`
fn is_error(line: &str) -> bool {
    line.split_once(' ').is_some_and(|(number, letter)| {
        number.parse::<u32>().is_ok() && matches!(letter.as_bytes(), [b'a'..=b'z'])
    })
}

/// `2 a ConstIntArray`
fn is_symbol(line: &str) -> bool {
    matches!(line.split(' ').collect::<Vec<_>>()[..], [scope, _, ty] if scope.parse::<u32>().is_ok()
        && ["Const", "Static", "Int", "Char", "Void"].iter().any(|word| ty.starts_with(word)))
}

/// `(ID,x)`
fn is_pair(line: &str) -> bool {
    line.strip_prefix('(').and_then(|pair| pair.split_once(',')).is_some_and(|(name, _)| {
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_uppercase())
    })
}

/// `IDENFR x`
fn is_token(line: &str) -> bool {
    line.split_once(' ').is_some_and(|(code, _)| {
        code == "CHRCON" || TokenKind::ALL.iter().any(|kind| kind.buaa_code() == code)
    })
}

/// `<程序>` or `<CompUnit>`
fn is_component(line: &str) -> bool {
    let name = line.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    name.is_some_and(|name| {
        name.starts_with(|first: char| first.is_ascii_uppercase() || !first.is_ascii())
    })
}

#[cfg(test)]
mod tests {
    use super::KeyKind::{self, *};

    #[test]
    fn the_form_tells_the_kind() {
        let keys = [
            ("3 c\n12 k\n", Errors),
            ("3 c\n12k\n", Errors),
            ("INTTK int\nIDENT x\n", Tokens),
            ("INTCON 1\n<无符号整数>\n", Components),
            ("CHRCON 'a'\n<Character>\n", Components),
            ("1 f VoidFunc\n2 a Int\n", Symbols),
            ("(ID,x)\n", Pairs),
            ("3 cats\n<none>\n(1,2)\n", Output),
            ("", Output),
        ];
        for (key, kind) in keys {
            assert_eq!(KeyKind::of(key), kind, "{key}");
        }
    }
}
