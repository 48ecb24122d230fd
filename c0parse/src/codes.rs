//! The codes of the syntax errors, which docs/errors/syntax.md explains.

use c0core::Code;

pub const UNEXPECTED: Code = Code("E0201");
pub const MISSING_SEMICOLON: Code = Code("E0202");
pub const UNBALANCED: Code = Code("E0203");
pub const FOREIGN: Code = Code("E0204");
pub const MISPLACED: Code = Code("E0205");
pub const MISSPELT: Code = Code("E0206");
pub const BAD_MAIN: Code = Code("E0207");
pub const NOT_A_LITERAL: Code = Code("E0208");
pub const BAD_ASSIGNMENT: Code = Code("E0209");
pub const BAD_OPERATOR: Code = Code("E0210");
pub const BAD_SWITCH: Code = Code("E0211");
pub const SLOPPY: Code = Code("E0212");
pub const BAD_INITIALIZER: Code = Code("E0213");
pub const TOO_DEEP: Code = Code("E0214");

/// The letters of Beihang's judge.
pub mod letter {
    pub const VOID_RETURN: char = 'g';
    pub const VALUED_RETURN: char = 'h';
    pub const SEMICOLON: char = 'k';
    pub const PARENTHESIS: char = 'l';
    pub const BRACKET: char = 'm';
    /// In 2019.
    pub const MISSING_WHILE: char = 'n';
    /// In 2020.
    pub const INITIALIZER_SHAPE: char = 'n';
    pub const CONSTANT: char = 'o';
    pub const MISSING_DEFAULT: char = 'p';
}
