//! The operators, and how tightly each binds.

use c0core::Feature;
use c0core::dialect::Features;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::tokens::TokenKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub enum UnaryOp {
    #[serde(rename = "+")]
    Plus,
    #[serde(rename = "-")]
    Minus,
    #[serde(rename = "!")]
    Not,
    #[serde(rename = "~")]
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub enum BinaryOp {
    #[serde(rename = "+")]
    Add,
    #[serde(rename = "-")]
    Subtract,
    #[serde(rename = "*")]
    Multiply,
    #[serde(rename = "/")]
    Divide,
    #[serde(rename = "<")]
    Less,
    #[serde(rename = "<=")]
    LessEqual,
    #[serde(rename = ">")]
    Greater,
    #[serde(rename = ">=")]
    GreaterEqual,
    #[serde(rename = "==")]
    Equal,
    #[serde(rename = "!=")]
    NotEqual,
    #[serde(rename = "&&")]
    And,
    #[serde(rename = "||")]
    Or,
    #[serde(rename = "%")]
    Remainder,
    #[serde(rename = "&")]
    BitAnd,
    #[serde(rename = "|")]
    BitOr,
    #[serde(rename = "^")]
    BitXor,
    #[serde(rename = "<<")]
    ShiftLeft,
    #[serde(rename = ">>")]
    ShiftRight,
}

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "!", "~"][self as usize]
    }
}

/// The levels of the expression grammar, loosest first. A language has some of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Assignment,
    Or,
    And,
    Not,
    /// C's place for the bitwise operators, whose operands may then be comparisons.
    LowBitOr,
    LowBitXor,
    LowBitAnd,
    Equality,
    Comparison,
    /// The loosest that is a value in every language.
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Term,
    Factor,
    Primary,
}

impl Rank {
    const ALL: [Rank; 17] = {
        use Rank::*;
        [
            Assignment, Or, And, Not, LowBitOr, LowBitXor, LowBitAnd, Equality, Comparison, BitOr,
            BitXor, BitAnd, Shift, Sum, Term, Factor, Primary,
        ]
    };

    /// The rank of a right operand, since operators group to the left.
    pub fn tighter(self) -> Rank {
        Rank::ALL[self as usize + 1]
    }

    pub fn looser(self) -> Rank {
        Rank::ALL[self as usize - 1]
    }

    /// Whether two operators of this rank may follow each other.
    pub fn chains(self, features: Features) -> bool {
        self != Rank::Comparison || features.has(Feature::ChainedComparisons)
    }
}

impl BinaryOp {
    /// Each operator, in order, with its token.
    const TOKENS: [(BinaryOp, TokenKind); 18] = [
        (Self::Add, TokenKind::Plus),
        (Self::Subtract, TokenKind::Minus),
        (Self::Multiply, TokenKind::Star),
        (Self::Divide, TokenKind::Slash),
        (Self::Less, TokenKind::Less),
        (Self::LessEqual, TokenKind::LessEqual),
        (Self::Greater, TokenKind::Greater),
        (Self::GreaterEqual, TokenKind::GreaterEqual),
        (Self::Equal, TokenKind::Equal),
        (Self::NotEqual, TokenKind::NotEqual),
        (Self::And, TokenKind::And),
        (Self::Or, TokenKind::Or),
        (Self::Remainder, TokenKind::Percent),
        (Self::BitAnd, TokenKind::Ampersand),
        (Self::BitOr, TokenKind::Bar),
        (Self::BitXor, TokenKind::Caret),
        (Self::ShiftLeft, TokenKind::ShiftLeft),
        (Self::ShiftRight, TokenKind::ShiftRight),
    ];

    #[doc(hidden)]
    pub fn all() -> impl Iterator<Item = BinaryOp> {
        Self::TOKENS.into_iter().map(|(op, _)| op)
    }

    #[doc(hidden)]
    pub fn token(self) -> TokenKind {
        Self::TOKENS[self as usize].1
    }

    /// The token of its compound assignment, such as `+=`.
    #[doc(hidden)]
    pub fn update_token(self) -> Option<TokenKind> {
        Some(match self {
            Self::Add => TokenKind::PlusAssign,
            Self::Subtract => TokenKind::MinusAssign,
            Self::Multiply => TokenKind::StarAssign,
            Self::Divide => TokenKind::SlashAssign,
            Self::Remainder => TokenKind::PercentAssign,
            Self::BitAnd => TokenKind::AmpersandAssign,
            Self::BitOr => TokenKind::BarAssign,
            Self::BitXor => TokenKind::CaretAssign,
            Self::ShiftLeft => TokenKind::ShiftLeftAssign,
            Self::ShiftRight => TokenKind::ShiftRightAssign,
            _ => return None,
        })
    }

    pub fn symbol(self) -> &'static str {
        self.token().name()
    }

    /// Whether its result has the type of its operands.
    pub fn is_arithmetic(self) -> bool {
        !self.is_comparison() && !self.is_logical()
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }

    pub fn is_comparison(self) -> bool {
        self.token().is_comparison()
    }

    /// Whether it takes no floating operand.
    pub fn needs_integers(self) -> bool {
        self as u8 >= Self::Remainder as u8
    }

    /// `None` if a language with these features lacks it.
    #[doc(hidden)]
    pub fn rank(self, features: Features) -> Option<Rank> {
        use Feature::*;
        let has = |feature| features.has(feature);
        let bitwise = |low, high| if has(ComparisonValues) && !has(AndOr) { low } else { high };
        Some(match self {
            Self::Multiply | Self::Divide => Rank::Term,
            Self::Remainder if has(Remainder) => Rank::Term,
            Self::Add | Self::Subtract => Rank::Sum,
            Self::ShiftLeft | Self::ShiftRight if has(Bitwise) => Rank::Shift,
            Self::BitAnd if has(Bitwise) => bitwise(Rank::LowBitAnd, Rank::BitAnd),
            Self::BitXor if has(Bitwise) => bitwise(Rank::LowBitXor, Rank::BitXor),
            Self::BitOr if has(Bitwise) => bitwise(Rank::LowBitOr, Rank::BitOr),
            Self::Equal | Self::NotEqual if has(ChainedComparisons) => Rank::Equality,
            Self::And | Self::Or if has(AndOr) => Rank::Comparison,
            Self::And if has(Logic) => Rank::And,
            Self::Or if has(Logic) => Rank::Or,
            _ => return self.is_comparison().then_some(Rank::Comparison),
        })
    }
}
