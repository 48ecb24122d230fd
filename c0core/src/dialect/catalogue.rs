//! The catalogue of features: every point on which two languages may differ.
//!
//! The build script of `c0lex` compiles this file too, so it uses nothing but `std`.

macro_rules! catalogue {
    ($($feature:ident $name:literal $topic:ident $summary:literal,)*) => {
        /// One point on which languages differ. A language has it or does not.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Feature {
            $(#[doc = $summary] $feature,)*
        }

        impl Feature {
            pub const ALL: &[Feature] = &[$(Feature::$feature,)*];
        }

        const ENTRIES: &[(&str, Topic, &str)] = &[$(($name, Topic::$topic, $summary),)*];
    };
}

catalogue! {
    Else "else" Statements "`if` may have an `else`",
    Do "do" Statements "`do` loops",
    For "for" Statements "`for` loops",
    Switch "switch" Statements "`switch`",
    Comments "comments" Tokens "`//` and `/* */` comments",
    Caseless "caseless" Tokens "names and keywords ignore case",
    LeadingZeros "leading-zeros" Tokens "a decimal literal may start with 0",
    EmptyString "empty-string" Tokens "a string may be empty",
    Char "char" Data "the type `char`, with its literals",
    Double "double" Data "the type `double`, with its literals",
    BlockScopes "block-scopes" Data "any block may have declarations",
    Matrices "matrices" Data "arrays of two dimensions",
    Initializers "initializers" Data "a variable may get a value where it is declared",
    BareCondition "bare-condition" Expressions "a condition needs no comparison",
    ScanfList "scanf-list" Transfer "one statement may read several variables",
    RequiredDefault "required-default" Statements "a `switch` must have a `default`",
    PrintfNewline "newline" Transfer "`printf` ends the line",
    Strict "strict" Statements "what would be a warning about sloppy code is an error",

    BlockComments "block-comments" Tokens "`/* */` comments alone",
    Underscores "underscores" Tokens "a name may have underscores",
    Digits "digits" Tokens "a name may have digits after its first character",
    ReservedWords "reserved-words" Tokens "some keywords of C are reserved though nothing uses them",
    Hex "hex" Tokens "hexadecimal literals, as in `0x1F`",
    Octal "octal" Tokens "a literal that starts with 0 is octal",
    Exponents "exponents" Tokens "a floating literal may have an exponent, as in `1e-3`",
    HexFloats "hex-floats" Tokens "hexadecimal floating literals, as in `0x1.8p1`",
    Strings "strings" Tokens "string literals",
    AnyCharacter "any-character" Tokens "a character literal may hold any printable character",
    Escapes "escapes" Tokens r#"the escapes `\\ \' \" \n \r \t \xHH`"#,
    CEscapes "c-escapes" Tokens r#"the escapes `\\ \' \" \n \t \a \b \f \v \0`"#,
    ShortEscapes "short-escapes" Tokens r"the escapes `\\ \' \n \r \t \0`",
    NewlineEscape "newline-escape" Tokens r"the escape `\n` alone",
    NarrowStrings "narrow-strings" Tokens "a string cannot hold `# $ & '`, nor a `%` that stands for no value",
    LogicSymbols "logic-symbols" Tokens "`∧ ∨ ¬` are other spellings of `&& || !`",

    Float "float" Data "the type `float`, with its literals",
    Bool "bool" Data "the type `bool`, with `true` and `false`",
    Const "const" Data "constants",
    ConstArrays "const-arrays" Data "arrays may be `const`",
    Static "static" Data "`static` variables, which keep their values between calls",
    Arrays "arrays" Data "arrays",
    ManyDimensions "many-dimensions" Data "arrays of any number of dimensions",
    CommaSubscripts "comma-subscripts" Data "`a[i, j]` in place of `a[i][j]`",
    ClearedArrays "cleared-arrays" Data "a local array starts at 0",
    NameLists "name-lists" Data "one declaration may have several names",
    LiteralValues "literal-values" Data "an initial value is a literal of the declared type",
    ConstantExpressions "constant-expressions" Data
        "sizes, constants and the initial values of globals are constant expressions",
    ShortInitializers "short-initializers" Data
        "an array's initialiser may leave out elements and inner braces",
    StringInitializers "string-initializers" Data "a string may initialise an array of `char`",
    CutStrings "cut-strings" Data "a string that is too long for its array is cut",
    VoidVariables "void-variables" Data "a `void` variable is a semantic error, not a syntax error",
    ConstantsFirst "constants-first" Data "constants stand before variables",
    LateGlobals "late-globals" Data "variables may be declared after functions",
    LateDeclarations "late-declarations" Data "declarations may stand among statements",

    Prototypes "prototypes" Functions "a function may be declared before it is defined",
    BareFunctions "bare-functions" Functions
        "a function without parameters needs no `()`, where it is defined or called",
    VoidParameters "void-parameters" Functions "`(void)` stands for no parameters",
    RequiredVoid "required-void" Functions "a function without parameters must say `(void)`",
    ConstParameters "const-parameters" Functions "a parameter may be `const`",
    ArrayParameters "array-parameters" Functions "arrays are passed by reference",
    Rows "rows" Functions "a parameter may have several dimensions, and a row may be passed",
    BracketArguments "bracket-arguments" Functions "an array is passed as `a[]`",
    NestedFunctions "nested-functions" Functions "functions inside functions",
    FunctionParameters "function-parameters" Functions "a function may be passed, as `f()`",
    TerminatedLists "terminated-lists" Functions "`;` ends each parameter, and `,` each argument",
    MainKeyword "main-keyword" Functions "`main` is a keyword, and ends the grammar",
    MainLast "main-last" Functions "`main` is the last declaration, and has no parameters",
    VoidMain "void-main" Functions "`main` is `void`, and has no parameters",
    IntMain "int-main" Functions "`main` is `int`, and has no parameters",
    ExitStatus "exit-status" Functions "the result of `main` is the exit status",
    TopLevelStatements "top-level-statements" Functions
        "the program is the statements after the declarations, with no `main`",

    While "while" Statements "`while` loops",
    Repeat "repeat" Statements "`repeat S until (C);`",
    Break "break" Statements "`break` and `continue` in loops",
    BareDo "bare-do" Statements "no `;` follows a `do` loop",
    CountedFor "counted-for" Statements "a `for` has the one form `for (i = e; c; i = i + 1)`",
    ForLists "for-lists" Statements "the first and last parts of a `for` may be lists",
    ForCalls "for-calls" Statements "the last part of a `for` may be a call",
    FallThrough "fall-through" Statements "a case runs on into the next until a `break`",
    CaseLists "case-lists" Statements "a case has any number of statements",
    SignedLabels "signed-labels" Statements "the label of a case may have a sign",
    Separators "separators" Statements "`;` stands between statements, and after a function",
    ExpressionStatements "expression-statements" Statements "any expression is a statement",
    ParenthesizedReturn "parenthesized-return" Statements "`return (e)` has its parentheses",
    RequiredResult "required-result" Statements "there is no `return` without a value",
    LooseReturns "loose-returns" Statements
        "a function with a result that has `return;`, or no `return`, is sloppy code",
    FinalReturn "final-return" Statements "a function with a result must end with a `return`",

    Remainder "remainder" Expressions "the operator `%`",
    Bitwise "bitwise" Expressions "the operators `& | ^ ~ << >>`",
    Increment "increment" Expressions "`++`, `--`, `+=` and the other compound assignments",
    Logic "logic" Expressions "the operators `&& || !`",
    AndOr "and-or" Expressions "`&&` and `||` alone, ranking with `<`",
    LooseNot "loose-not" Expressions "`!` covers a whole comparison",
    FlatConditions "flat-conditions" Expressions "a condition cannot stand in parentheses",
    ComparisonValues "comparison-values" Expressions "a condition is a value, 0 or 1",
    ChainedComparisons "chained-comparisons" Expressions "comparisons chain, as in `a < b == c`",
    AssignmentValues "assignment-values" Expressions "an assignment is an expression",
    Signs "signs" Expressions "an operand may have a sign",
    RepeatedSigns "repeated-signs" Expressions "an operand may have several signs",
    LeadingSign "leading-sign" Expressions "only a sum or an integer may start with a sign",
    Casts "casts" Expressions "casts, as in `(int)x`",
    Mixing "mixing" Expressions "mixing `int` and `char` is sloppy code, and `(c)` is an `int`",
    ExactTypes "exact-types" Expressions "nothing converts without a cast",
    CheckedSubscripts "checked-subscripts" Expressions "a negative subscript stops the program",
    StrictSubscripts "strict-subscripts" Expressions
        "a literal subscript out of range is sloppy code",

    Printf "printf" Transfer r#"`printf("text", e)` writes a string, a value or both"#,
    Print "print" Transfer "`print(a, b)` writes any number of items",
    BarePrint "bare-print" Transfer "`print e` writes one item",
    FormatPrintf "format-printf" Transfer r#"`printf("%d", e)` writes by a format"#,
    Putf "putf" Transfer "the predeclared `putf` writes by a format",
    StringFormat "string-format" Transfer "a format may have `%s`",
    Scanf "scanf" Transfer "`scanf(a)` reads a variable",
    Scan "scan" Transfer "`scan(a)` reads a variable",
    BareInput "bare-input" Transfer "`input a` reads a variable or an element",
    GetintStatement "getint-statement" Transfer "`a = getint();` is a statement of its own",
    GetintFunction "getint-function" Transfer "the predeclared `getint`",
    WordInput "word-input" Transfer "`getint` reads one of several numbers on a line, on MARS too",
    IoFunctions "io-functions" Transfer "the predeclared `input` and `output`, for each type",
    GetPut "get-put" Transfer "the predeclared `get_int`, `put_int` and their kin",
    SysyLibrary "sysy-library" Transfer "the predeclared `getint`, `putint`, `getarray` and their kin",
}

/// The part of a language that a feature is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    Tokens,
    Data,
    Functions,
    Statements,
    Expressions,
    Transfer,
}

impl Topic {
    pub const ALL: &[Topic] = {
        use Topic::*;
        &[Tokens, Data, Functions, Statements, Expressions, Transfer]
    };

    pub fn title(self) -> &'static str {
        ["Tokens", "Types and data", "Functions", "Statements", "Expressions", "Input and output"]
            [self as usize]
    }

    pub fn features(self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(move |&feature| ENTRIES[feature as usize].1 == self)
    }
}

impl Feature {
    /// As `with` and `without` name it.
    pub fn name(self) -> &'static str {
        ENTRIES[self as usize].0
    }

    pub fn summary(self) -> &'static str {
        ENTRIES[self as usize].2
    }

    pub fn named(name: &str) -> Option<Feature> {
        Feature::ALL.iter().copied().find(|feature| feature.name().eq_ignore_ascii_case(name))
    }
}

/// A set of features, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Features(u128);

impl Features {
    pub const NONE: Features = Features(0);

    pub const fn with(mut self, mut features: &[Feature]) -> Features {
        while let [first, rest @ ..] = features {
            (self.0, features) = (self.0 | 1 << *first as u32, rest);
        }
        self
    }

    pub const fn without(self, features: &[Feature]) -> Features {
        Features(self.0 & !Features::NONE.with(features).0)
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 != 0
    }

    pub fn has_any(self, features: &[Feature]) -> bool {
        features.iter().any(|&feature| self.has(feature))
    }

    pub fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(move |&feature| self.has(feature))
    }
}
