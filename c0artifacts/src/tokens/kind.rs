//! The kinds of token, and the names that each has in the listings.
//!
//! The build script of `c0lex` compiles this file too, so it uses nothing but `std`.

/// What one kind is called.
struct Names {
    /// In our own artifacts: the spelling of a keyword or punctuator, or the name of a class.
    own: &'static str,
    /// In the lecture on lexical analysis.
    lecture: &'static str,
    /// In the format of Beihang's judge.
    buaa: &'static str,
}

macro_rules! token_kinds {
    (
        $($kind:ident $own:literal $lecture:literal $buaa:literal,)*
        ---
        $($later:ident $later_own:literal $later_lecture:literal $later_buaa:literal,)*
    ) => {
        /// The kinds of all dialects: the classes, keywords and punctuators of format version 1,
        /// then the later ones.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum TokenKind {
            $($kind,)*
            /// Stands where the lexer has reported an error. It never appears in an artifact.
            Invalid,
            /// What a parser sees past the last token. It never appears in an artifact.
            End,
            $($later,)*
        }

        impl TokenKind {
            /// Every kind that an artifact may hold.
            pub const ALL: &[TokenKind] = &[$(TokenKind::$kind,)* $(TokenKind::$later,)*];
        }

        const NAMES: &[Names] = &[
            $(Names { own: $own, lecture: $lecture, buaa: $buaa },)*
            Names { own: "invalid", lecture: "ERR", buaa: "ERROR" },
            Names { own: "end", lecture: "EOF", buaa: "EOF" },
            $(Names { own: $later_own, lecture: $later_lecture, buaa: $later_buaa },)*
        ];
    };
}

token_kinds! {
    Ident "ident" "ID" "IDENFR",
    Integer "integer" "NUM" "INTCON",
    Floating "floating" "FLO" "FLOATCON",
    Character "character" "CHR" "CHARCON",
    String "string" "STR" "STRCON",

    Break "break" "BREAK" "BREAKTK",
    Case "case" "CASE" "CASETK",
    Char "char" "CHAR" "CHARTK",
    Const "const" "CONST" "CONSTTK",
    Continue "continue" "CONTINUE" "CONTINUETK",
    Default "default" "DEFAULT" "DEFAULTTK",
    Do "do" "DO" "DOTK",
    Double "double" "DOUBLE" "DOUBLETK",
    Else "else" "ELSE" "ELSETK",
    Float "float" "FLOAT" "FLOATTK",
    For "for" "FOR" "FORTK",
    If "if" "IF" "IFTK",
    Input "input" "INPUT" "INPUTTK",
    Int "int" "INT" "INTTK",
    Main "main" "MAIN" "MAINTK",
    Print "print" "PRINT" "PRINTTK",
    Printf "printf" "PRINTF" "PRINTFTK",
    Return "return" "RETURN" "RETURNTK",
    Scan "scan" "SCAN" "SCANTK",
    Scanf "scanf" "SCANF" "SCANFTK",
    Struct "struct" "STRUCT" "STRUCTTK",
    Switch "switch" "SWITCH" "SWITCHTK",
    Void "void" "VOID" "VOIDTK",
    While "while" "WHILE" "WHILETK",

    Plus "+" "ADD" "PLUS",
    Minus "-" "SUB" "MINU",
    Star "*" "MUL" "MULT",
    Slash "/" "DIV" "DIV",
    Less "<" "LT" "LSS",
    LessEqual "<=" "LE" "LEQ",
    Greater ">" "GT" "GRE",
    GreaterEqual ">=" "GE" "GEQ",
    Equal "==" "EQ" "EQL",
    NotEqual "!=" "NE" "NEQ",
    And "&&" "AND" "AND",
    Or "||" "OR" "OR",
    Not "!" "NOT" "NOT",
    Assign "=" "ASG" "ASSIGN",
    Semicolon ";" "SCO" "SEMICN",
    Comma "," "CMA" "COMMA",
    Colon ":" "COL" "COLON",
    LeftParen "(" "LPA" "LPARENT",
    RightParen ")" "RPA" "RPARENT",
    LeftBracket "[" "LBK" "LBRACK",
    RightBracket "]" "RBK" "RBRACK",
    LeftBrace "{" "LBR" "LBRACE",
    RightBrace "}" "RBR" "RBRACE",
    ---
    Bool "bool" "BOOL" "BOOLTK",
    False "false" "FALSE" "FALSETK",
    Getchar "getchar" "GETCHAR" "GETCHARTK",
    Getint "getint" "GETINT" "GETINTTK",
    Repeat "repeat" "REPEAT" "REPEATTK",
    Static "static" "STATIC" "STATICTK",
    True "true" "TRUE" "TRUETK",
    Until "until" "UNTIL" "UNTILTK",

    Percent "%" "MOD" "MOD",
    Ampersand "&" "BAND" "BITAND",
    Bar "|" "BOR" "BITOR",
    Caret "^" "XOR" "BITXOR",
    Tilde "~" "BNOT" "BITNOT",
    ShiftLeft "<<" "SHL" "SHL",
    ShiftRight ">>" "SHR" "SHR",
    PlusPlus "++" "INC" "INC",
    MinusMinus "--" "DEC" "DEC",
    PlusAssign "+=" "ADDASG" "PLUSASSIGN",
    MinusAssign "-=" "SUBASG" "MINUASSIGN",
    StarAssign "*=" "MULASG" "MULTASSIGN",
    SlashAssign "/=" "DIVASG" "DIVASSIGN",
    PercentAssign "%=" "MODASG" "MODASSIGN",
    AmpersandAssign "&=" "BANDASG" "BITANDASSIGN",
    BarAssign "|=" "BORASG" "BITORASSIGN",
    CaretAssign "^=" "XORASG" "BITXORASSIGN",
    ShiftLeftAssign "<<=" "SHLASG" "SHLASSIGN",
    ShiftRightAssign ">>=" "SHRASG" "SHRASSIGN",
}

/// QL writes its logical operators as in logic, too.
pub const LOGIC_SYMBOLS: [(&str, TokenKind); 3] =
    [("∧", TokenKind::And), ("∨", TokenKind::Or), ("¬", TokenKind::Not)];

impl TokenKind {
    /// The length of a table that is indexed by kind.
    #[doc(hidden)]
    pub const COUNT: usize = NAMES.len();

    /// Its name in the text and JSON forms.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].own
    }

    /// Its name in the lecture, such as `LPA`, and so in lexer specifications.
    pub fn lecture_name(self) -> &'static str {
        NAMES[self as usize].lecture
    }

    /// Its code for Beihang's judge, such as `LPARENT`.
    pub fn buaa_code(self) -> &'static str {
        NAMES[self as usize].buaa
    }

    /// The usual text of a keyword or a punctuator. The tokens of a class each have their own.
    pub fn spelling(self) -> Option<&'static str> {
        ((Self::Break..=Self::RightBrace).contains(&self) || self > Self::End).then(|| self.name())
    }

    /// The keyword, in any case, or the punctuator that is written as `text`.
    pub fn spelt(text: &str) -> Option<TokenKind> {
        Self::ALL.iter().copied().find(|kind| kind.is_spelt(text))
    }

    /// Whether `text` is a way to write this keyword or punctuator.
    pub fn is_spelt(self, text: &str) -> bool {
        self.spelling().is_some_and(|spelling| spelling.eq_ignore_ascii_case(text))
            || LOGIC_SYMBOLS.contains(&(text, self))
    }

    pub fn is_keyword(self) -> bool {
        (Self::Break..=Self::While).contains(&self) || (Self::Bool..=Self::Until).contains(&self)
    }

    pub fn is_literal(self) -> bool {
        (Self::Integer..=Self::String).contains(&self)
    }

    pub fn is_type(self) -> bool {
        matches!(
            self,
            Self::Void | Self::Char | Self::Int | Self::Float | Self::Double | Self::Bool
        )
    }

    pub fn is_arithmetic(self) -> bool {
        (Self::Plus..=Self::Slash).contains(&self) || self == Self::Percent
    }

    pub fn is_comparison(self) -> bool {
        (Self::Less..=Self::NotEqual).contains(&self)
    }
}
