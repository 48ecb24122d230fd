//! The parser's output for Beihang's judge: each token, and each grammar component as it ends.

use c0artifacts::tokens::listing::push_buaa_line;
use c0artifacts::tokens::{Token, TokenKind, Tokens};
use c0core::{Diagnostic, Dialect, Feature};
use rustc_hash::FxHashSet;

use crate::parser::Parser;

/// The rules of extended C0 whose names the judge wants.
#[derive(Clone, Copy, Debug)]
pub enum Component {
    Program,
    Constants,
    ConstantDefinition,
    UnsignedInteger,
    Integer,
    Constant,
    FunctionHead,
    Variables,
    VariableDefinition,
    PlainVariables,
    InitializedVariable,
    ValuedFunction,
    VoidFunction,
    Main,
    Parameters,
    Body,
    Expression,
    Term,
    Factor,
    Statement,
    Statements,
    Assignment,
    If,
    Condition,
    Loop,
    Step,
    Switch,
    Cases,
    Case,
    Default,
    /// A call of the function that the token at this position names.
    Call(usize),
    Arguments,
    Read,
    Write,
    String,
    Return,
}

/// A component that ends just before the token at `position`.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub position: usize,
    pub component: Component,
}

/// The judge's listing of a program in extended C0. It is empty if there are errors.
pub fn buaa_listing(tokens: &Tokens, dialect: Dialect) -> (String, Vec<Diagnostic>) {
    let tokens = &tokens.tokens;
    let mut parser = Parser::new(tokens, dialect);
    parser.marks = Some(Vec::new());
    parser.program();
    let marks = parser.marks.take().unwrap_or_default();
    let diagnostics = parser.finish();
    let mut out = String::new();
    if c0core::diagnostic::has_errors(&diagnostics) {
        return (out, diagnostics);
    }
    let key = |token: &Token| match dialect.has(Feature::Caseless) {
        true => token.text.to_ascii_lowercase(),
        false => token.text.to_string(),
    };
    let after_void = tokens.windows(2).filter(|pair| pair[0].kind == TokenKind::Void);
    let void_functions: FxHashSet<_> = after_void.map(|pair| key(&pair[1])).collect();
    let mut printed = 0;
    for Mark { position, component } in marks {
        tokens[printed..position].iter().for_each(|token| push_buaa_line(&mut out, token));
        printed = position;
        let name = component.name(|callee| void_functions.contains(&key(&tokens[callee])));
        out.extend(["<", name, ">\n"]);
    }
    (out, diagnostics)
}

impl Component {
    fn name(self, is_void: impl Fn(usize) -> bool) -> &'static str {
        match self {
            Self::Program => "程序",
            Self::Constants => "常量说明",
            Self::ConstantDefinition => "常量定义",
            Self::UnsignedInteger => "无符号整数",
            Self::Integer => "整数",
            Self::Constant => "常量",
            Self::FunctionHead => "声明头部",
            Self::Variables => "变量说明",
            Self::VariableDefinition => "变量定义",
            Self::PlainVariables => "变量定义无初始化",
            Self::InitializedVariable => "变量定义及初始化",
            Self::ValuedFunction => "有返回值函数定义",
            Self::VoidFunction => "无返回值函数定义",
            Self::Main => "主函数",
            Self::Parameters => "参数表",
            Self::Body => "复合语句",
            Self::Expression => "表达式",
            Self::Term => "项",
            Self::Factor => "因子",
            Self::Statement => "语句",
            Self::Statements => "语句列",
            Self::Assignment => "赋值语句",
            Self::If => "条件语句",
            Self::Condition => "条件",
            Self::Loop => "循环语句",
            Self::Step => "步长",
            Self::Switch => "情况语句",
            Self::Cases => "情况表",
            Self::Case => "情况子语句",
            Self::Default => "缺省",
            Self::Call(callee) if is_void(callee) => "无返回值函数调用语句",
            Self::Call(_) => "有返回值函数调用语句",
            Self::Arguments => "值参数表",
            Self::Read => "读语句",
            Self::Write => "写语句",
            Self::String => "字符串",
            Self::Return => "返回语句",
        }
    }
}
