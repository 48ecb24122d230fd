//! The macros and functions in a Lex file's own C code. An action may hide its `return` in a
//! macro, or read input in a function such as the customary `comment()`.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use super::c_tokens::{CToken, arguments, bracketed_length, c_tokens, inside_brackets};

/// What C code can call to change the course of a scan, in ways that only running it would show.
pub(super) const STEERING: [&str; 15] = [
    "input",
    "yyinput",
    "unput",
    "yyunput",
    "yyless",
    "yymore",
    "REJECT",
    "yyterminate",
    "yy_set_bol",
    "yyrestart",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_scan_string",
    "yy_scan_bytes",
];

/// What changes the start condition.
pub(super) const SWITCHING: [&str; 3] = ["BEGIN", "yy_push_state", "yy_pop_state"];

/// Bounds what macros add to one action, since each use of a parameter copies its argument.
const MAX_EXPANDED_TOKENS: usize = 2000;

#[derive(Default)]
pub(super) struct Helpers<'a> {
    /// Only those that return or switch: any other may be the name of a token.
    macros: HashMap<&'a str, Macro<'a>>,
    /// For each helper that steers the scan, the function of Lex by which it does.
    steering: HashMap<&'a str, &'static str>,
}

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<CToken<'a>>,
}

/// For each name, the helpers that use it.
type Users<'a> = HashMap<&'a str, Vec<&'a str>>;

impl<'a> Helpers<'a> {
    /// Finds the helpers in the given stretches of C code.
    pub fn find(text: &'a str, code: &[Range<usize>]) -> Self {
        let (mut helpers, mut users) = (Helpers::default(), Users::new());
        let tokens: Vec<_> = code.iter().flat_map(|range| c_tokens(text, range.clone())).collect();
        let mut outside_directives = Vec::new();
        for line in tokens.split(|token| token.text == "\n") {
            match line {
                [hash, define, name, rest @ ..] if (hash.text, define.text) == ("#", "define") => {
                    note_uses(name.text, rest, &mut users);
                    helpers.add_macro(*name, rest);
                }
                [hash, ..] if hash.text == "#" => {}
                _ => outside_directives.extend(line),
            }
        }
        note_functions(&outside_directives, &mut users);

        let mut pending: VecDeque<_> =
            STEERING.iter().chain(&SWITCHING).map(|&call| (call, call)).collect();
        while let Some((name, call)) = pending.pop_front() {
            for user in users.remove(name).unwrap_or_default() {
                helpers.steering.entry(user).or_insert(call);
                pending.push_back((user, call));
            }
        }
        helpers
    }

    /// The function of Lex through which the helper `name` steers the scan, if it does.
    pub fn steers_by(&self, name: &str) -> Option<&'static str> {
        self.steering.get(name).copied()
    }

    pub fn is_macro(&self, name: &str) -> bool {
        self.macros.contains_key(name)
    }

    /// Replaces macros with their bodies, one level deep.
    pub fn expand(&self, mut tokens: &[CToken<'a>]) -> Vec<CToken<'a>> {
        let mut expanded = Vec::new();
        while let Some((&token, rest)) = tokens.split_first() {
            tokens = rest;
            let Some(found) = self.macros.get(token.text) else {
                expanded.push(token);
                continue;
            };
            let mut values = Vec::new();
            if found.parameters.is_some() && rest.first().is_some_and(|next| next.text == "(") {
                values = arguments(rest);
                tokens = &rest[bracketed_length(rest)..];
            }
            let replaced = found.body.iter().flat_map(|part| {
                let index = found.parameters.iter().flatten().position(|&name| name == part.text);
                index
                    .and_then(|index| values.get(index).copied())
                    .unwrap_or(std::slice::from_ref(part))
            });
            let room = MAX_EXPANDED_TOKENS.saturating_sub(expanded.len());
            expanded.extend(replaced.take(room));
        }
        expanded
    }

    fn add_macro(&mut self, name: CToken<'a>, rest: &[CToken<'a>]) {
        if !rest.iter().any(|token| token.text == "return" || SWITCHING.contains(&token.text)) {
            return;
        }
        let has_parameters = rest[0].text == "(" && rest[0].start == name.range().end;
        let names = || {
            inside_brackets(rest)
                .iter()
                .filter(|token| token.is_word())
                .map(|token| token.text)
                .collect()
        };
        let body = if has_parameters { &rest[bracketed_length(rest)..] } else { rest };
        self.macros.insert(
            name.text,
            Macro { parameters: has_parameters.then(names), body: body.to_vec() },
        );
    }
}

/// Notes what each `name(...) {...}` at the top level uses.
fn note_functions<'a>(mut tokens: &[CToken<'a>], users: &mut Users<'a>) {
    while let [name, rest @ ..] = tokens {
        tokens = rest;
        if name.is_word() && rest.first().is_some_and(|next| next.text == "(") {
            tokens = &rest[bracketed_length(rest)..];
            if tokens.first().is_some_and(|next| next.text == "{") {
                note_uses(name.text, inside_brackets(tokens), users);
                tokens = &tokens[bracketed_length(tokens)..];
            }
        }
    }
}

fn note_uses<'a>(user: &'a str, body: &[CToken<'a>], users: &mut Users<'a>) {
    for index in (0..body.len()).filter(|&index| is_use(body, index)) {
        users.entry(body[index].text).or_default().push(user);
    }
}

/// Whether a token is a call or may be a macro, as against a variable or a field such as `input`.
pub(super) fn is_use(tokens: &[CToken], index: usize) -> bool {
    let is_field = match &tokens[..index] {
        [.., dot] if dot.text == "." => true,
        [.., dash, angle] => (dash.text, angle.text) == ("-", ">"),
        _ => false,
    };
    let is_called = tokens.get(index + 1).is_some_and(|next| next.text == "(");
    tokens[index].is_word() && !is_field && (is_called || is_capitals(tokens[index].text))
}

pub(super) fn is_capitals(word: &str) -> bool {
    !word.bytes().any(|byte| byte.is_ascii_lowercase())
}
