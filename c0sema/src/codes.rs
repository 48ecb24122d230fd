//! The codes of semantic errors and warnings, which docs/errors/semantic.md explains.

use c0core::Code;

pub const DECLARED_TWICE: Code = Code("E0301");
pub const UNDECLARED: Code = Code("E0302");
pub const VOID_VARIABLE: Code = Code("E0303");
pub const EMPTY_ARRAY: Code = Code("E0304");
pub const TOO_MUCH_DATA: Code = Code("E0305");
pub const CONST_WITHOUT_VALUE: Code = Code("E0306");
pub const INITIALIZER_SHAPE: Code = Code("E0307");
pub const INITIALIZER_TYPE: Code = Code("E0308");
pub const BAD_MAIN: Code = Code("E0309");
pub const NOT_A_VALUE: Code = Code("E0310");
pub const VOID_VALUE: Code = Code("E0311");
pub const NOT_AN_ARRAY: Code = Code("E0312");
pub const SUBSCRIPT_COUNT: Code = Code("E0313");
pub const SUBSCRIPT_RANGE: Code = Code("E0314");
pub const NOT_ASSIGNABLE: Code = Code("E0315");
pub const NOT_A_FUNCTION: Code = Code("E0316");
pub const ARGUMENT_COUNT: Code = Code("E0317");
pub const ARGUMENT_KIND: Code = Code("E0318");
pub const MIXED_TYPES: Code = Code("E0319");
pub const UNWANTED_RESULT: Code = Code("E0320");
pub const MISSING_RESULT: Code = Code("E0321");
pub const MISSING_RETURN: Code = Code("E0322");
pub const DUPLICATE_CASE: Code = Code("E0323");
pub const FLOATING_SWITCH: Code = Code("E0324");
pub const STRAY_JUMP: Code = Code("E0325");
/// Only another parser's AST can earn this one.
pub const IMPOSSIBLE_TREE: Code = Code("E0326");
pub const FLOATING_OPERAND: Code = Code("E0327");
pub const BAD_PROTOTYPE: Code = Code("E0328");
pub const NOT_CONSTANT: Code = Code("E0329");
pub const BAD_FORMAT: Code = Code("E0330");
pub const NO_FORMATS: Code = Code("E0331");
