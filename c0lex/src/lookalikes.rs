//! The characters that are mistaken for ASCII. The build script compiles this file too.

/// A character that keyboards and slides put in the place of an ASCII one.
pub struct Lookalike {
    pub character: char,
    pub name: &'static str,
    /// `None` if it is invisible, and stands for nothing.
    pub twin: Option<char>,
}

/// All but the full-width forms of ASCII, which are a block of their own.
pub const LOOKALIKES: [Lookalike; 19] = {
    const fn like(character: char, name: &'static str, twin: Option<char>) -> Lookalike {
        Lookalike { character, name, twin }
    }
    [
        like('\u{a0}', "no-break space", Some(' ')),
        like('\u{2002}', "en space", Some(' ')),
        like('\u{2003}', "em space", Some(' ')),
        like('\u{202f}', "narrow no-break space", Some(' ')),
        like('\u{3000}', "full-width space", Some(' ')),
        like('\u{200b}', "zero-width space", None),
        like('\u{feff}', "byte-order mark", None),
        like('“', "curly left double quote", Some('"')),
        like('”', "curly right double quote", Some('"')),
        like('‘', "curly left single quote", Some('\'')),
        like('’', "curly right single quote", Some('\'')),
        like('【', "left lenticular bracket", Some('[')),
        like('】', "right lenticular bracket", Some(']')),
        like('、', "ideographic comma", Some(',')),
        like('。', "ideographic full stop", Some('.')),
        like('–', "en dash", Some('-')),
        like('−', "minus sign", Some('-')),
        like('×', "multiplication sign", Some('*')),
        like('\u{37e}', "Greek question mark", Some(';')),
    ]
};
