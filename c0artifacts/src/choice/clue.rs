//! What gives a language away, and how much each sign counts.
//!
//! A clue counts once, however often it is seen, and input and output count most. So a mistake
//! borrowed from another language does not outweigh the rest of a program.

use c0core::Family;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue {
    /// `printf(`, or a lexer's word that `main` is a keyword
    Printf,
    /// `scanf(`
    Scanf,
    /// `getint(`, `putint(` and the like, or `printf(` with a format in a program with `int main`
    Getint,
    /// `get_int(`, `put_int(` and the like
    GetPut,
    /// `scan(`
    Scan,
    /// `print(`
    Print,
    /// `print x` or `input x`
    BarePrint,
    /// `output(`, `inputChar(` and the like
    Output,
    /// `(void)`
    VoidParameters,
    /// `f(int a;`
    SemicolonAfterFormal,
    /// `f(a,)`
    CommaAfterArgument,
    /// `};` at the top level
    SemicolonAfterFunction,
    /// `x = 1 }`
    UnterminatedStatement,
    TopLevelStatement,
    /// The program ends with `}`.
    FinalBrace,
    /// `∧`, `∨` or `¬`
    LogicSymbol,
    /// `&&` or `||`
    Logic,
    /// `x = a < b` or `x = y = 1`
    ExpressionAsInC,
    /// A declaration at the start of an inner block.
    BlockDeclaration,
    /// `-` or `+` with no left operand
    Sign,
    Const,
    /// `int a, b`
    NameList,
    /// `int a = 1`
    Initializer,
    Array,
    /// `a[]`
    OpenArray,
    /// `a[1][2]`
    Matrix,
    Float,
    Double,
    /// `1.5`
    Fraction,
    /// The type or a literal.
    Char,
    String,
    EmptyString,
    Hexadecimal,
    LeadingZero,
    Underscore,
    Comment,
    /// `int main`, `main(int a)`, or a lexer's word that `main` is a name
    MainAsInC,
    /// `f(const int a)`
    ConstParameter,
    /// `return e;` without parentheses
    BareReturn,
    /// `if (e)` without a comparison
    BareCondition,
    /// `scanf(a, b)`
    ScanfList,
    /// `PRINTF(` or `INT a`
    CapitalKeyword,
    Else,
    Do,
    For,
    Switch,
}

/// The weight of input and output, which only one language writes in each way.
const DECISIVE: u32 = 12;
/// The weight of what a user of another language would hardly write.
pub const STRONG: u32 = 4;
const FAIR: u32 = 2;
/// The weight of what other languages get by an extension, or by a common slip.
const WEAK: u32 = 1;

impl Clue {
    pub const NOT_IN_C0_EXT: [Clue; 5] = {
        use Clue::*;
        [Else, Do, For, Matrix, Initializer]
    };
    pub const NOT_IN_2019: [Clue; 5] = {
        use Clue::*;
        [Switch, Matrix, Initializer, LeadingZero, CapitalKeyword]
    };
    pub const NOT_IN_2020: [Clue; 4] = {
        use Clue::*;
        [Do, BareCondition, ScanfList, EmptyString]
    };

    /// How much it counts, and the families that it does not count against.
    fn evidence(self) -> (u32, &'static [Family]) {
        use Clue::*;
        use Family::*;
        match self {
            Printf => (DECISIVE, &[Extended, SysY]),
            Scanf => (DECISIVE, &[Extended]),
            Getint | GetPut => (DECISIVE, &[SysY]),
            Scan => (DECISIVE, &[Basic]),
            Print => (DECISIVE, &[Basic, Ql]),
            BarePrint => (DECISIVE, &[Ql]),
            Output => (DECISIVE, &[C1]),
            VoidParameters => (STRONG, &[C1]),
            SemicolonAfterFormal | LogicSymbol => (STRONG, &[Ql]),
            Hexadecimal | ConstParameter => (STRONG, &[Basic]),
            Array => (STRONG, &[Extended, C1, Ql]),
            OpenArray | Float | Logic => (FAIR, &[C1, Ql]),
            CommaAfterArgument | SemicolonAfterFunction | TopLevelStatement => (FAIR, &[Ql]),
            Const | NameList | String | Switch => (FAIR, &[Extended, Basic]),
            FinalBrace => (FAIR, &[Extended, Basic, C1]),
            MainAsInC | Double => (FAIR, &[Basic, C1, Ql]),
            UnterminatedStatement => (WEAK, &[Ql]),
            ExpressionAsInC | BlockDeclaration => (WEAK, &[C1]),
            Initializer => (WEAK, &[Basic]),
            Sign => (WEAK, &[Extended, Basic, Ql]),
            Char => (WEAK, &[Extended, C1]),
            Underscore => (WEAK, &[Extended, C1, Ql]),
            Comment | Else | Fraction | BareReturn => (WEAK, &[Basic, C1, Ql]),
            Matrix | EmptyString | LeadingZero | BareCondition | ScanfList | CapitalKeyword
            | Do | For => (0, &[]),
        }
    }
}

/// The clues that a program holds.
#[derive(Debug, Default)]
pub struct Clues {
    list: Vec<Clue>,
    /// The same, one bit each.
    set: u64,
}

impl Clues {
    pub fn add(&mut self, clue: Clue) {
        if !self.has(clue) {
            self.set |= 1 << clue as u32;
            self.list.push(clue);
        }
    }

    pub fn has(&self, clue: Clue) -> bool {
        self.set & 1 << clue as u32 != 0
    }

    /// Whether there is nothing that prose would not have.
    pub fn is_empty(&self) -> bool {
        self.list.iter().all(|clue| clue.evidence().0 <= WEAK)
    }

    pub fn weight_against(&self, family: Family) -> u32 {
        // SysY has nearly all that the others have, so only its own signs may speak for it.
        let lacks_own_sign =
            family == Family::SysY && !self.has(Clue::Getint) && !self.has(Clue::GetPut);
        match family {
            _ if lacks_own_sign => u32::MAX / 2,
            Family::SysY => self.against(family).filter(|&weight| weight == DECISIVE).sum(),
            _ => self.against(family).sum(),
        }
    }

    /// Whether the program does its input or output as another family does.
    pub fn contradict(&self, family: Family) -> bool {
        self.against(family).any(|weight| weight == DECISIVE)
    }

    fn against(&self, family: Family) -> impl Iterator<Item = u32> {
        let evidence = self.list.iter().map(|clue| clue.evidence());
        evidence.filter(move |(_, spared)| !spared.contains(&family)).map(|(weight, _)| weight)
    }
}
