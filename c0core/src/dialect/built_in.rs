//! The definitions of the built-in languages.
//!
//! One may list a feature without what that needs. The feature then says how a construct would
//! look, should a course switch it on.
//!
//! The build script of `c0lex` compiles this file too, so it uses nothing but `std`.

use super::catalogue::Feature::*;
use super::catalogue::Features;

/// In the order of `Lang`.
pub const DEFINITIONS: [Features; 14] = [
    C0_EXT, C0_BASE, C1, QL, C0_2019, C0_2020, C_MINUS, BUAA_2021, BUAA_2022, BUAA_2023, BUAA_2024,
    BUAA_2025, BUAA_2026, SYSY,
];

/// `for` and `switch` as C has them.
const AS_IN_C: Features =
    Features::NONE.with(&[ForLists, ForCalls, FallThrough, CaseLists, SignedLabels, EmptyString]);

const C0_EXT: Features = Features::NONE
    .with(&[Underscores, Digits, Strings, EmptyString])
    .with(&[Char, Const, Arrays, NameLists, LiteralValues, ConstantsFirst, MainKeyword, VoidMain])
    .with(&[While, BareDo, CountedFor, Switch, SignedLabels, ParenthesizedReturn, LooseReturns])
    .with(&[BareCondition, LeadingSign, Mixing, StrictSubscripts])
    .with(&[Printf, PrintfNewline, Scanf, ScanfList]);

const C0_2019: Features =
    C0_EXT.with(&[Else, Do, For, Strict]).without(&[Switch, StrictSubscripts]);

const C0_2020: Features = C0_2019
    .with(&[Caseless, LeadingZeros, Matrices, Initializers, Switch, RequiredDefault])
    .without(&[Do, EmptyString, BareCondition, ScanfList]);

const C0_BASE: Features = Features::NONE
    .with(&[Comments, Digits, ReservedWords, Hex, Exponents, EmptyString, AnyCharacter, Escapes])
    .with(&[Const, ConstParameters, NameLists, Initializers, VoidVariables])
    .with(&[Else, While, ForLists, ForCalls, FallThrough, BareCondition, Signs, Print, Scan]);

const C_MINUS: Features = AS_IN_C
    .with(&[BlockComments, LeadingZeros, AnyCharacter])
    .with(&[Arrays, BlockScopes, VoidVariables, LateGlobals])
    .with(&[VoidParameters, RequiredVoid, ArrayParameters, MainLast, VoidMain])
    .with(&[Else, While, ExpressionStatements])
    .with(&[BareCondition, ComparisonValues, AssignmentValues, CheckedSubscripts, IoFunctions]);

const C1: Features = C_MINUS
    .with(&[Comments, Underscores, Digits, Char, Float, Double, AndOr])
    .without(&[BlockComments, RequiredVoid, VoidMain]);

const QL: Features = AS_IN_C
    .without(&[CaseLists])
    .with(&[Comments, Underscores, Digits, LeadingZeros, AnyCharacter, LogicSymbols])
    .with(&[Float, Arrays, Matrices, ManyDimensions, CommaSubscripts, ClearedArrays])
    .with(&[VoidVariables, LateGlobals, ArrayParameters, BracketArguments])
    .with(&[NestedFunctions, FunctionParameters, TerminatedLists, TopLevelStatements])
    .with(&[Else, While, Separators, RequiredResult])
    .with(&[BareCondition, Logic, LooseNot, Signs, BarePrint, BareInput]);

/// What all editions of SysY share.
const ANY_SYSY: Features = AS_IN_C
    .with(&[Comments, Underscores, Digits, Strings, AnyCharacter])
    .with(&[Const, ConstArrays, Arrays, NameLists, Initializers, ShortInitializers])
    .with(&[ConstantExpressions, BlockScopes, LateDeclarations, ArrayParameters, IntMain])
    .with(&[Else, While, Break, ExpressionStatements])
    .with(&[Remainder, BareCondition, Logic, ChainedComparisons, Signs, RepeatedSigns]);

const BUAA_2021: Features = ANY_SYSY
    .with(&[NewlineEscape, NarrowStrings, Matrices, Rows, MainKeyword, FinalReturn])
    .with(&[FlatConditions, FormatPrintf, GetintStatement])
    .without(&[ForLists, ForCalls, SignedLabels]);

/// Some of that year's official inputs have several numbers on a line.
const BUAA_2022: Features = BUAA_2021.with(&[WordInput]);

const BUAA_2023: Features = BUAA_2021.with(&[For]).without(&[While]);

const BUAA_2024: Features = BUAA_2023.with(&[Char, CEscapes, StringInitializers]).without(&[
    NewlineEscape,
    NarrowStrings,
    Matrices,
]);

const BUAA_2025: Features = BUAA_2023.with(&[Static, ForLists, GetintFunction]).without(&[
    NarrowStrings,
    Matrices,
    GetintStatement,
]);

const BUAA_2026: Features = BUAA_2025
    .with(&[Char, ShortEscapes, StringInitializers, CutStrings, While, Switch])
    .with(&[Casts, ExactTypes, StringFormat, GetPut])
    .without(&[NewlineEscape, For, GetintFunction]);

const SYSY: Features = ANY_SYSY
    .with(&[Hex, Octal, Exponents, HexFloats, CEscapes, Float, Matrices, ManyDimensions, Rows])
    .with(&[LateGlobals, ExitStatus, ComparisonValues, Putf, SysyLibrary]);
