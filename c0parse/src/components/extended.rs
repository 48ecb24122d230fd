//! The grammar of the judges of 2019 and 2020.

use c0artifacts::tokens::Token;
use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Feature, Name};

use super::Lister;

/// Whether the grammar still has every component when a feature is switched so.
pub fn may_change(feature: Feature, is_on: bool) -> bool {
    use Feature::*;
    matches!(feature, Else | Do | For | Switch | Matrices | Initializers | RequiredDefault)
        || matches!(feature, Strict | Remainder | BareCondition | ScanfList | PrintfNewline)
        || !is_on && matches!(feature, Const | Char | Arrays)
}

impl Lister<'_> {
    pub(super) fn program(&mut self) {
        let after_void = self.tokens.windows(2).filter(|pair| pair[0].kind == Void);
        self.void_functions = after_void.map(|pair| self.key(&pair[1])).collect();
        self.declarations();
        while let &[ty, name, ..] = self.kinds {
            self.copy(2).end_if(ty != Void, "声明头部");
            self.copy_up_to(RightParen).end_if(name != Main, "参数表");
            self.copy(2).items().end("复合语句").copy(1).end(match (ty, name) {
                (_, Main) => "主函数",
                (Void, _) => "无返回值函数定义",
                _ => "有返回值函数定义",
            });
        }
        self.end("程序");
    }

    fn declarations(&mut self) {
        while let &[Const, ty, ..] = self.kinds {
            self.copy(2).chain(&[Comma], |this| {
                if ty == Char { this.copy(3) } else { this.copy(2).integer() }
            });
            self.end("常量定义").copy(1);
            self.end_if(!self.kinds.starts_with(&[Const]), "常量说明");
        }
        let at_variables = |kinds: &[TokenKind]| matches!(kinds, [ty, _, next, ..] if ty.is_type() && *next != LeftParen);
        while at_variables(self.kinds) {
            self.copy(1).chain(&[Comma], |this| this.copy(1).brackets(Self::unsigned));
            if self.eat(&[Assign]) {
                self.nest().end("变量定义及初始化");
            } else {
                self.end_if(self.dialect.has(Feature::Initializers), "变量定义无初始化");
            }
            self.end("变量定义").copy(1);
            self.end_if(!at_variables(self.kinds), "变量说明");
        }
    }

    fn nest(&mut self) -> &mut Self {
        if self.eat(&[LeftBrace]) {
            self.chain(&[Comma], Self::nest).copy(1)
        } else {
            self.constant()
        }
    }

    fn items(&mut self) -> &mut Self {
        self.declarations();
        while self.kinds[0] != RightBrace {
            self.statement();
        }
        self.end("语句列")
    }

    fn statement(&mut self) -> &mut Self {
        match self.kinds {
            [Ident, LeftParen, ..] => self.call().copy(1),
            [Ident, ..] => self.place().copy(1).expression().end("赋值语句").copy(1),
            [If, ..] => {
                self.copy(2).condition().copy(1).statement();
                self.after(&[Else], Self::statement).end("条件语句")
            }
            [While, ..] => self.copy(2).condition().copy(1).statement().end("循环语句"),
            [Do, ..] => self.copy(1).statement().copy(2).condition().copy(1).end("循环语句"),
            [For, ..] => {
                self.copy_up_to(Assign).copy(1).expression().copy(1).condition();
                self.copy_up_to(Integer).unsigned().end("步长").copy(1).statement().end("循环语句")
            }
            [Switch, ..] => {
                self.copy(2).expression().copy(2);
                while self.eat(&[Case]) {
                    self.constant().copy(1).statement().end("情况子语句");
                }
                self.end("情况表").after(&[Default], |this| this.copy(1).statement().end("缺省"));
                self.copy(1).end("情况语句")
            }
            [Scanf, ..] => self.copy_up_to(Semicolon).end("读语句").copy(1),
            [Printf, _, String, ..] => {
                self.copy(3).end("字符串").after(&[Comma], Self::expression);
                self.copy(1).end("写语句").copy(1)
            }
            [Printf, ..] => self.copy(2).expression().copy(1).end("写语句").copy(1),
            [Return, ..] => self.copy(1).result().end("返回语句").copy(1),
            [LeftBrace, ..] => self.copy(1).items().copy(1),
            _ => self.copy(1),
        }
        .end("语句")
    }

    /// Parentheses around the whole value belong to the `return`, and make no factor.
    fn result(&mut self) -> &mut Self {
        let mut depth = 0;
        let last = self.kinds.iter().position(|&kind| {
            depth += i32::from(kind == LeftParen) - i32::from(kind == RightParen);
            depth == 0
        });
        match (self.kinds[0], last) {
            (Semicolon, _) => self,
            (LeftParen, Some(last)) if self.kinds[last + 1] == Semicolon => {
                self.copy(1).expression().copy(1)
            }
            _ => self.expression(),
        }
    }

    fn condition(&mut self) -> &mut Self {
        let comparisons = [Less, LessEqual, Greater, GreaterEqual, Equal, NotEqual];
        self.expression().after(&comparisons, Self::expression).end("条件")
    }

    fn expression(&mut self) -> &mut Self {
        self.eat(&[Plus, Minus]);
        self.chain(&[Plus, Minus], |this| {
            this.chain(&[Star, Slash, Percent], Self::factor).end("项")
        })
        .end("表达式")
    }

    fn factor(&mut self) -> &mut Self {
        match self.kinds {
            [Ident, LeftParen, ..] => self.call(),
            [Ident, ..] => self.place(),
            [LeftParen, ..] => self.copy(1).expression().copy(1),
            [Character, ..] => self.copy(1),
            _ => self.integer(),
        }
        .end("因子")
    }

    fn call(&mut self) -> &mut Self {
        let is_void = self.void_functions.contains(&self.key(&self.tokens[0]));
        if self.copy(2).kinds[0] != RightParen {
            self.chain(&[Comma], Self::expression);
        }
        self.end("值参数表").copy(1).end(if is_void {
            "无返回值函数调用语句"
        } else {
            "有返回值函数调用语句"
        })
    }

    fn place(&mut self) -> &mut Self {
        self.copy(1).brackets(Self::expression)
    }

    fn constant(&mut self) -> &mut Self {
        if self.eat(&[Character]) { self } else { self.integer() }.end("常量")
    }

    fn integer(&mut self) -> &mut Self {
        self.copy_up_to(Integer).unsigned().end("整数")
    }

    fn unsigned(&mut self) -> &mut Self {
        self.copy(1).end("无符号整数")
    }

    fn key(&self, name: &Token) -> Name {
        let caseless = self.dialect.has(Feature::Caseless);
        if caseless { Name::new(&name.text.to_ascii_lowercase()) } else { name.text }
    }
}
