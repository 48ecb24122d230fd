//! Any text as one word that cmd leaves alone, since it has no command that prints a text as it is.
//!
//! A troublesome character is `~` and its code in two hexadecimal digits.

const ESCAPE: char = '~';

#[cfg(any(test, windows))]
pub fn spell(text: &str) -> String {
    let spelt = |character: char| match character.is_ascii_control()
        || [ESCAPE, '"', '%', '!', '\\'].contains(&character)
    {
        true => format!("{ESCAPE}{:02x}", u32::from(character)),
        false => character.to_string(),
    };
    text.chars().map(spelt).collect()
}

pub fn read(spelt: &str) -> Result<String, String> {
    let mut pieces = spelt.split(ESCAPE);
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let digits = piece.get(..2).filter(|it| it.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let code = digits
            .and_then(|digits| u8::from_str_radix(digits, 16).ok())
            .ok_or(format!("`{ESCAPE}` needs two hexadecimal digits after it"))?;
        text.push(code.into());
        text += &piece[2..];
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_back_what_it_spells() {
        let text = "printf(\"%d和\\n\", ~a != b);\r\n";
        assert_eq!(spell(text), "printf(~22~25d和~5cn~22, ~7ea ~21= b);~0d~0a");
        assert_eq!(read(&spell(text)).as_deref(), Ok(text));
        assert!(["~", "~0", "~+1", "~和"].iter().all(|spelt| read(spelt).is_err()));
    }
}
