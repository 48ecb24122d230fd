//! Every way to write an instruction: the real forms, and then the rules of `pseudo.txt`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::operand::{Operand, Operands, Part};
use crate::forms::{Form, Kind};
use crate::listing::spell;
use crate::register;

pub struct Rule {
    pub kinds: Vec<Kind>,
    pub meaning: Meaning,
}

pub enum Meaning {
    Real(Form),
    /// `steps` are separated by `;`, and `star` is what `*` stands for in them.
    Pseudo {
        steps: &'static str,
        star: &'static str,
    },
}

static RULES: LazyLock<FxHashMap<&str, Vec<Rule>>> = LazyLock::new(|| {
    let mut rules = FxHashMap::<_, Vec<Rule>>::default();
    for form in Form::all() {
        let kinds = form.family().fields.iter().map(|&(kind, _)| kind).collect();
        rules.entry(form.name()).or_default().push(Rule { kinds, meaning: Meaning::Real(form) });
    }
    let lines = include_str!("pseudo.txt").lines();
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let mut columns = line.split('|');
        let [names, kinds, steps] = [(); 3].map(|()| columns.next().expect("three columns"));
        let kinds: Vec<Kind> = kinds.split_ascii_whitespace().map(parse_kind).collect();
        for name in names.split_ascii_whitespace() {
            let (name, star) = name.split_once('=').unwrap_or((name, name));
            let meaning = Meaning::Pseudo { steps, star };
            rules.entry(name).or_default().push(Rule { kinds: kinds.clone(), meaning });
        }
    }
    rules
});

fn parse_kind(letter: &str) -> Kind {
    match letter {
        "r" => Kind::General,
        "f" => Kind::Single,
        "d" => Kind::Double,
        "(r)" => Kind::Base,
        "5" => Kind::Shift,
        "s" => Kind::Signed16,
        "u" => Kind::Unsigned16,
        "w" => Kind::Word,
        "l" => Kind::Label,
        "a" => Kind::Address,
        _ => unreachable!("pseudo.txt has the operand kind {letter}"),
    }
}

/// The rules for a name, in any case, in the order in which to try them.
pub fn named(name: &str) -> Option<&'static [Rule]> {
    RULES.get(name).or_else(|| RULES.get(name.to_ascii_lowercase().as_str())).map(Vec::as_slice)
}

/// The names that a program may use, in no order.
pub fn names() -> impl Iterator<Item = &'static str> {
    RULES.keys().copied().filter(|name| !name.starts_with('@'))
}

impl Rule {
    /// How many of the operands, from the first, are of the right kind.
    pub fn agreement(&self, operands: &[Operand]) -> usize {
        operands.iter().zip(&self.kinds).take_while(|&(operand, &kind)| operand.is(kind)).count()
    }

    pub fn accepts(&self, operands: &[Operand]) -> bool {
        self.kinds.len() == operands.len() && self.agreement(operands) == operands.len()
    }

    /// An instruction that this rule accepts.
    pub fn example(&self, name: &str) -> String {
        let example = |(position, &kind): (usize, &Kind)| {
            let text = match kind {
                Kind::General | Kind::Base => format!("$t{position}"),
                Kind::Single | Kind::Double => format!("$f{}", 2 * position),
                Kind::Flag | Kind::Shift => "1".to_owned(),
                Kind::Signed16 => "-100".to_owned(),
                Kind::Unsigned16 => "100".to_owned(),
                Kind::Word => "100000".to_owned(),
                Kind::Label | Kind::Address => "label".to_owned(),
            };
            (kind, text)
        };
        spell(name, self.kinds.iter().enumerate().map(example))
    }
}

/// The name and the operands of one step of an expansion. `None` if it needs a register after the
/// last one.
pub fn instantiate(
    step: &'static str,
    star: &'static str,
    given: &[Operand],
) -> Option<(&'static str, Operands)> {
    let mut words = step.split_ascii_whitespace();
    let name = words.next().map(|name| if name == "*" { star } else { name })?;
    Some((name, words.map(|word| evaluate(word, given)).collect::<Option<_>>()?))
}

fn evaluate(word: &str, given: &[Operand]) -> Option<Operand> {
    Some(match word.as_bytes() {
        [b'$', ..] => Operand::Register(register::parse(word)?),
        [b'>', ..] => Operand::Ahead(word[1..].parse().ok()?),
        [b'(', ..] => match evaluate(&word[1..word.len() - 1], given)? {
            Operand::Register(register) => Operand::Base(register),
            _ => return None,
        },
        [b'%', position] => plus(given[usize::from(position - b'1')], 0)?,
        [b'%', position, b'+', more] => plus(given[usize::from(position - b'1')], more - b'0')?,
        _ => match word.split_once(':') {
            Some((part, whole)) => part_of(evaluate(whole, given)?, part)?,
            None => Operand::Number(word.parse().ok()?),
        },
    })
}

fn plus(operand: Operand, more: u8) -> Option<Operand> {
    Some(match operand {
        Operand::Register(first) | Operand::Base(first) => {
            let stays_in_bank = register::is_general(first) == register::is_general(first + more);
            Operand::Register(stays_in_bank.then_some(first + more)?)
        }
        Operand::Number(number) => Operand::Number(number.wrapping_add(more.into())),
        Operand::Address(mut reference) => {
            reference.offset = reference.offset.wrapping_add(more.into());
            Operand::Address(reference)
        }
        other => other,
    })
}

fn part_of(whole: Operand, part: &str) -> Option<Operand> {
    let part = match part {
        "hi" => Part::High,
        "lo" => Part::Low,
        "page" => Part::Page,
        "offset" => Part::Offset,
        "rest" => Part::Rest,
        _ => return None,
    };
    match whole {
        Operand::Number(number) => Some(Operand::Number(part.of(number.cast_unsigned()))),
        Operand::Address(reference) => Some(Operand::PartOf(reference, part)),
        _ => None,
    }
}
