//! Tells what an action does without running it.
//!
//! A `return` names the token, and a `BEGIN` that is certain to run switches the start condition.
//! Whatever else would change the course of the scan gets a warning, and is not followed.

use std::ops::Range;

use super::c_tokens::{
    CToken, arguments, bracketed_length, c_tokens, depth_change, inside_brackets,
};
use super::helpers::{Helpers, STEERING, SWITCHING, is_capitals, is_use};
use super::{Condition, FIRST_BYTE_KIND, INITIAL, Outcome, Switch};
use crate::{Fault, Problem};

const ENDING: [&str; 2] = ["return", "yyterminate"];

/// An action as it is written.
#[derive(Clone, Debug)]
pub(super) enum ActionText {
    /// `NAME`, `-` or `!message`, and the range of any `BEGIN(...)` after it.
    Plain(Outcome, Range<usize>),
    Code(Range<usize>),
    /// `|`: the same as the next rule's.
    SameAsNext,
}

#[derive(Clone)]
pub(super) struct Action {
    pub outcome: Outcome,
    pub switch: Switch,
}

pub(super) struct ActionReader<'a> {
    pub text: &'a str,
    pub conditions: &'a [Condition],
    pub helpers: Helpers<'a>,
    pub warnings: Vec<Problem>,
}

/// Follows which tokens of an action are certain to run.
#[derive(Default)]
struct Certainty {
    depth: isize,
    /// The bracket depth of the `if`, loop or `?` whose statement has not yet ended.
    guard: Option<isize>,
    may_have_returned: bool,
}

impl Certainty {
    fn pass(&mut self, token: CToken) {
        self.depth += depth_change(token);
        match token.text {
            "if" | "else" | "while" | "for" | "switch" | "?" => {
                self.guard = self.guard.or(Some(self.depth))
            }
            ";" | "}" => self.guard = self.guard.filter(|&depth| self.depth > depth),
            _ => {}
        }
    }
}

impl<'a> ActionReader<'a> {
    /// What an action does, or `None` if it is the next rule's.
    pub fn understand(&mut self, written: ActionText, is_at_end: bool) -> Option<Action> {
        let warned = self.warnings.len();
        let action = match written {
            ActionText::SameAsNext => return None,
            ActionText::Plain(Outcome::Token(name), rest) if self.helpers.is_macro(&name) => {
                self.read(rest.start - name.len()..rest.end)
            }
            ActionText::Plain(outcome, rest) => Action { outcome, ..self.read(rest) },
            ActionText::Code(code) => self.read(code),
        };
        if is_at_end {
            // To end the scan is what an `<<EOF>>` action is for.
            let later = self.warnings.split_off(warned).into_iter();
            self.warnings.extend(
                later.filter(|warning| !ENDING.contains(&&self.text[warning.range.clone()])),
            );
        }
        Some(action)
    }

    /// What the C code in `range` does.
    fn read(&mut self, range: Range<usize>) -> Action {
        let written: Vec<_> =
            c_tokens(self.text, range).filter(|token| token.text != "\n").collect();
        let tokens = self.helpers.expand(&written);
        let mut certainty = Certainty::default();
        let (mut switch, mut returns, mut index) = (Switch::Stay, Vec::new(), 0);
        while let Some(&token) = tokens.get(index) {
            certainty.pass(token);
            let rest = &tokens[index + 1..];
            if token.text == "return" {
                let value = rest.split(|token| token.text == ";").next().unwrap_or_default();
                self.check_calls_in_value(value);
                returns.push((token, returned_kind(value)));
                if certainty.guard.is_none() {
                    break;
                }
                certainty.may_have_returned = true;
                index += value.len();
            } else if SWITCHING.contains(&token.text) {
                let is_certain = certainty.guard.is_none() && !certainty.may_have_returned;
                switch = self.switch(token, rest, is_certain).unwrap_or(switch);
            } else if is_use(&tokens, index) {
                self.check_call(token);
            }
            index += 1;
        }
        Action { outcome: self.outcome(returns), switch }
    }

    fn switch(&mut self, call: CToken, rest: &[CToken], is_certain: bool) -> Option<Switch> {
        if !is_certain {
            self.warn(
                call,
                format!("this conditional `{}` steers the scan, and is not followed", call.text),
            );
            return None;
        }
        if call.text == "yy_pop_state" {
            return Some(Switch::Pop);
        }
        let target = rest.iter().find(|token| token.text != "(").map_or("", |token| token.text);
        let known = self.conditions.iter().position(|condition| condition.name == target);
        let condition = known.or((target == "0").then_some(INITIAL));
        if condition.is_none() {
            self.warn(
                call,
                format!(
                    "`{target}` is not a declared start condition, so this `{}` is not followed",
                    call.text
                ),
            );
        }
        condition.map(if call.text == "BEGIN" { Switch::Begin } else { Switch::Push })
    }

    /// A word in capitals after `return` is a token's name, even if it is `BEGIN` or `REJECT`.
    fn check_calls_in_value(&mut self, value: &[CToken]) {
        let calls = (0..value.len())
            .filter(|&index| is_use(value, index) && !is_capitals(value[index].text));
        calls.for_each(|index| self.check_call(value[index]));
    }

    fn check_call(&mut self, call: CToken) {
        let shown = |name: &str| {
            if is_capitals(name) { format!("`{name}`") } else { format!("`{name}()`") }
        };
        if STEERING.contains(&call.text) {
            self.warn(call, format!("{} steers the scan, and is not followed", shown(call.text)));
        } else if let Some(inner) = self.helpers.steers_by(call.text) {
            self.warn(
                call,
                format!(
                    "{} steers the scan through {}, and is not followed",
                    shown(call.text),
                    shown(inner)
                ),
            );
        }
    }

    /// Of several `return`s the last is taken, since the usual case tends to come last.
    fn outcome(&mut self, mut returns: Vec<(CToken, Option<String>)>) -> Outcome {
        let Some((token, last)) = returns.pop() else { return Outcome::Skip };
        let Some(kind) = last else {
            self.warn(token, "this `return` ends the scan, and is not followed".into());
            return Outcome::Skip;
        };
        if returns.iter().any(|(_, other)| other.as_ref() != Some(&kind)) {
            self.warn(
                token,
                format!("C code chooses this token's kind, which is taken to be `{kind}`"),
            );
        }
        Outcome::Token(kind)
    }

    fn warn(&mut self, token: CToken, message: String) {
        let help = "c0dfa never runs C code, so the scanner that flex makes may behave differently";
        self.warnings
            .push(Problem::new(Fault::SteeringAction, token.range(), message).with_help(help));
    }
}

/// The token's name in what follows `return`, or `None` if the value means the end of the input.
fn returned_kind(expression: &[CToken]) -> Option<String> {
    const MAX_BRACKETS: usize = 8;
    let expression = (0..MAX_BRACKETS).fold(expression, |inner, _| without_brackets(inner));
    let whole: String = expression.iter().map(|token| token.text).collect();
    match whole.as_str() {
        "" | "0" | "-1" | "EOF" | "YY_NULL" | "YYEOF" => return None,
        "yytext[0]" | "*yytext" => return Some(FIRST_BYTE_KIND.into()),
        _ => {}
    }
    let name = match expression.iter().position(|token| token.text == "(") {
        Some(open) => name_in_call(&expression[..open], &expression[open..]),
        None => plain_name(expression),
    };
    Some(name.unwrap_or(&whole).replace(' ', "\\x20"))
}

/// The name in `make_PLUS(place)` or in `token(PLUS)`, or else that of the function.
fn name_in_call<'a>(function: &[CToken<'a>], bracketed: &[CToken<'a>]) -> Option<&'a str> {
    let function = plain_name(function)?;
    let is_kind = |name: &&str| {
        name.starts_with('\'') || name.starts_with(char::is_uppercase) && is_capitals(name)
    };
    let arguments = arguments(bracketed).into_iter().filter_map(plain_name);
    function.strip_prefix("make_").into_iter().chain(arguments).find(is_kind).or(Some(function))
}

/// Takes off the parentheses around an expression, or the cast before it.
fn without_brackets<'t, 'a>(expression: &'t [CToken<'a>]) -> &'t [CToken<'a>] {
    if expression.first().is_none_or(|first| first.text != "(") {
        return expression;
    }
    match &expression[bracketed_length(expression)..] {
        [] => inside_brackets(expression),
        operand if operand[0].is_word() || operand[0].text.starts_with(['*', '(', '\'']) => operand,
        _ => expression,
    }
}

/// A lone token, or the last part of a C++ name such as `token::PLUS`.
fn plain_name<'a>(tokens: &[CToken<'a>]) -> Option<&'a str> {
    let (last, path) = tokens.split_last()?;
    path.iter().all(|token| token.is_word() || token.text == ":").then_some(last.text)
}
