//! The grammar of the judges from 2021 on. Each function bears the name of its rule there.

use c0artifacts::tokens::TokenKind::{self, *};
use c0core::{Feature, Lang};

use super::Lister;

/// The left-recursive rules, loosest first, with their operators.
const LEVELS: [(&str, &[TokenKind]); 6] = [
    ("LOrExp", &[Or]),
    ("LAndExp", &[And]),
    ("EqExp", &[Equal, NotEqual]),
    ("RelExp", &[Less, LessEqual, Greater, GreaterEqual]),
    ("AddExp", &[Plus, Minus]),
    ("MulExp", &[Star, Slash, Percent]),
];
const ADD_EXP: usize = 4;

/// Whether the grammar still has every component when a feature is switched so: it is one that
/// some year or some exam has had.
pub fn may_change(feature: Feature, is_on: bool) -> bool {
    use Feature::*;
    matches!(
        feature,
        While | For | Do | Repeat | Switch | Else | Break | Remainder | Strict | FinalReturn
    ) || matches!(feature, Static | Char | Casts | ExactTypes | StringInitializers | CutStrings)
        || matches!(feature, Matrices | ManyDimensions | Rows | ForLists | StringFormat)
        || matches!(feature, GetintStatement | GetintFunction | GetPut)
        || !is_on && matches!(feature, Const | ConstArrays | Arrays | Logic)
}

impl Lister<'_> {
    pub(super) fn comp_unit(&mut self) {
        loop {
            match self.kinds {
                [_, Main, ..] => break,
                [_, Ident, LeftParen, ..] => self.func_def(),
                _ => self.decl(),
            };
        }
        self.copy(4).block().end("MainFuncDef").end("CompUnit");
    }

    fn decl(&mut self) -> &mut Self {
        let is_const = self.eat(&[Const]);
        self.eat(&[Static]);
        self.copy(1).chain(&[Comma], |this| {
            this.copy(1).brackets(Self::const_exp);
            if this.eat(&[Assign]) {
                this.init_val(is_const);
            }
            this.end(if is_const { "ConstDef" } else { "VarDef" })
        });
        self.copy(1).end(if is_const { "ConstDecl" } else { "VarDecl" })
    }

    /// In the years of one dimension, a list holds expressions and not initial values.
    fn init_val(&mut self, is_const: bool) -> &mut Self {
        let value = if is_const { Self::const_exp } else { Self::exp };
        if self.eat(&[LeftBrace]) {
            if self.kinds[0] != RightBrace {
                self.chain(&[Comma], |this| {
                    let is_plain = !matches!(this.kinds[0], LeftBrace | String);
                    if is_plain && !this.dialect.has(Feature::Matrices) {
                        value(this)
                    } else {
                        this.init_val(is_const)
                    }
                });
            }
            self.copy(1);
        } else if !self.eat(&[String]) {
            value(self);
        }
        self.end(if is_const { "ConstInitVal" } else { "InitVal" })
    }

    fn func_def(&mut self) -> &mut Self {
        if self.copy(1).end("FuncType").copy(2).kinds[0] != RightParen {
            self.chain(&[Comma], Self::func_f_param).end("FuncFParams");
        }
        self.copy(1).block().end("FuncDef")
    }

    fn func_f_param(&mut self) -> &mut Self {
        self.copy(2)
            .after(&[LeftBracket], |this| this.copy(1).brackets(Self::const_exp))
            .end("FuncFParam")
    }

    fn block(&mut self) -> &mut Self {
        self.copy(1);
        while !self.eat(&[RightBrace]) {
            let is_decl = matches!(self.kinds[0], Const | Static) || self.kinds[0].is_type();
            if is_decl {
                self.decl()
            } else {
                self.stmt()
            };
        }
        self.end("Block")
    }

    fn stmt(&mut self) -> &mut Self {
        match self.kinds[0] {
            LeftBrace => self.block(),
            If => self.copy(2).cond().copy(1).stmt().after(&[Else], Self::stmt),
            While => self.copy(2).cond().copy(1).stmt(),
            Do | Repeat => self.copy(1).stmt().copy(2).cond().copy(2),
            For => {
                self.copy(2).up_to(Semicolon, Self::for_stmt).up_to(Semicolon, Self::cond);
                self.up_to(RightParen, Self::for_stmt).stmt()
            }
            Switch => {
                self.copy(2).exp().copy(2);
                while !self.eat(&[RightBrace]) {
                    self.case_stmt();
                }
                self
            }
            Break | Continue | Return => self.copy(1).up_to(Semicolon, Self::exp),
            Printf => self.copy(3).after(&[Comma], |this| this.chain(&[Comma], Self::exp)).copy(2),
            _ if self.assigns() => match self.l_val().copy(1).kinds[0] {
                Getint | Getchar => self.copy(4),
                _ => self.exp().copy(1),
            },
            _ => self.up_to(Semicolon, Self::exp),
        }
        .end("Stmt")
    }

    /// [rule] closer
    fn up_to(&mut self, closer: TokenKind, rule: fn(&mut Self) -> &mut Self) -> &mut Self {
        if self.kinds[0] == closer { self } else { rule(self) }.copy(1)
    }

    fn assigns(&self) -> bool {
        self.kinds.iter().take_while(|&&kind| kind != Semicolon).any(|&kind| kind == Assign)
    }

    fn for_stmt(&mut self) -> &mut Self {
        self.chain(&[Comma], |this| this.l_val().copy(1).exp()).end("ForStmt")
    }

    fn case_stmt(&mut self) -> &mut Self {
        if self.eat(&[Case]) { self.copy(1).end("Number") } else { self.copy(1) }.copy(1);
        while !matches!(self.kinds[0], Case | Default | RightBrace) {
            self.stmt();
        }
        self.end("CaseStmt")
    }

    fn cond(&mut self) -> &mut Self {
        self.level(0).end("Cond")
    }

    fn exp(&mut self) -> &mut Self {
        self.level(ADD_EXP).end("Exp")
    }

    fn const_exp(&mut self) -> &mut Self {
        self.level(ADD_EXP).end("ConstExp")
    }

    /// A left-recursive rule ends after each of its operands.
    fn level(&mut self, level: usize) -> &mut Self {
        match LEVELS.get(level) {
            Some((name, operators)) => {
                self.chain(operators, |this| this.level(level + 1).end(name))
            }
            None => self.unary_exp(),
        }
    }

    fn unary_exp(&mut self) -> &mut Self {
        match self.kinds {
            [Plus | Minus | Not, ..] => self.copy(1).end("UnaryOp").unary_exp(),
            [LeftParen, ty, ..] if ty.is_type() => self.copy(3).unary_exp(),
            [Ident, LeftParen, ..] => self
                .copy(2)
                .up_to(RightParen, |this| this.chain(&[Comma], Self::exp).end("FuncRParams")),
            _ => self.primary_exp(),
        }
        .end("UnaryExp")
    }

    fn primary_exp(&mut self) -> &mut Self {
        match self.kinds[0] {
            LeftParen => self.copy(1).exp().copy(1),
            Ident => self.l_val(),
            Character if self.dialect.lang() != Lang::Buaa2026 => self.copy(1).end("Character"),
            _ => self.copy(1).end("Number"),
        }
        .end("PrimaryExp")
    }

    fn l_val(&mut self) -> &mut Self {
        self.copy(1).brackets(Self::exp).end("LVal")
    }
}
