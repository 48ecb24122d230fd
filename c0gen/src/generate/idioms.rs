//! Loops and tests as people write them. The optimiser looks for these, and chance seldom makes them.

use std::sync::LazyLock;

use c0artifacts::ast::{DeclarationKind, Statement, Type};
use c0core::{Feature, Lang, Name, Source};

use super::Generator;
use super::scope::Array;
use super::value::{Slot, Value};
use crate::{build, port, walk};

/// Its first paragraph says how they are written. A checkout on Windows may have added CRs.
static IDIOMS: LazyLock<String> = LazyLock::new(|| include_str!("idioms.txt").replace('\r', ""));
/// About the steps that one takes.
const COST: u64 = 250;
/// The fewest and the most elements that one works on.
const LENGTHS: (i32, i32) = (4, 12);

/// What a letter of an idiom stands for.
type Roles = Vec<(&'static str, Name)>;

impl Generator {
    pub(super) fn any_idiom(&mut self, _lines: usize) -> Option<Vec<Statement>> {
        self.idiom(None)
    }

    /// An idiom, whose `b` is this array if one is given.
    pub(super) fn idiom(&mut self, b: Option<Name>) -> Option<Vec<Statement>> {
        let mut idioms: Vec<&str> = IDIOMS.split("\n\n").skip(1).collect();
        idioms.retain(|idiom| b.is_none() || idiom.contains("b["));
        let idiom = self.dice.pick(&idioms);
        let text = self.choose_alternatives(idiom);
        if self.frame.allowance() < COST
            || (text.contains("&&") && !self.has_logic())
            || (text.contains('[') && !self.has(Feature::Arrays))
            || (idiom.starts_with("// In c1") && !self.has(Feature::ComparisonValues))
        {
            return None;
        }
        let uses = |letter: &&str| words(&text).any(|word| word == *letter);
        let mut roles: Roles = vec![("r", self.writable(|slot| slot == Slot::INT)?.name)];
        let mut length = LENGTHS.1;
        for letter in ["a", "b"].into_iter().filter(uses) {
            let array = self.plain_array(b.filter(|_| letter == "b"))?;
            length = length.min(array.length());
            roles.push((letter, array.name));
        }
        if uses(&"c") {
            let name = self.fresh_name("a");
            let length = if uses(&"n") { length } else { LENGTHS.0 };
            let kind = DeclarationKind::Variable { dimensions: vec![length], value: None };
            self.frame.spares.push(build::declaration(name, Type::Int, kind));
            roles.push(("c", name));
        }
        let mut first_values = vec![("n", self.disguised(length))];
        for letter in ["x", "y"] {
            let value = self.quietly(|this| this.integer(1));
            first_values.push((letter, self.as_int(value)));
        }

        let (mut statements, mut held) = (Vec::new(), Vec::<Value>::new());
        for letter in ["n", "x", "y", "i", "j", "k", "t"].into_iter().filter(uses) {
            let variable = self.hold(Slot::INT);
            roles.push((letter, self.scope.scalars.last().expect("it is held").name));
            let first = first_values.iter().find(|(role, _)| *role == letter);
            statements
                .extend(first.map(|(_, it)| build::assign(variable.expr.clone(), it.expr.clone())));
            held.push(variable);
        }
        held.iter().for_each(|variable| self.release(variable));
        self.frame.charge(COST);
        statements.extend(parse(&text, &roles));
        Some(statements)
    }

    /// An array of any ints that may be assigned.
    fn plain_array(&mut self, name: Option<Name>) -> Option<Array> {
        let (level, is_pure) = (self.frame.level, self.frame.is_pure);
        self.array(move |array| {
            matches!(array.dimensions[..], [length] if length >= LENGTHS.0)
                && array.slot == Slot::INT
                && name.is_none_or(|name| name == array.name)
                && (!is_pure || array.level == level)
        })
    }

    /// The code of an idiom, with one choice from each `«a|b»`.
    fn choose_alternatives(&mut self, idiom: &str) -> String {
        let code: String = idiom.lines().filter(|line| !line.starts_with("//")).collect();
        let choose = |part: &str| self.dice.pick(&part.split('|').collect::<Vec<_>>()).to_owned();
        code.split(['«', '»']).map(choose).collect()
    }
}

/// The words of a text, and what stands between them.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_alphabetic() == b.is_ascii_alphabetic());
    runs.map(|run| str::from_utf8(run).expect("a run ends beside an ASCII letter"))
}

fn parse(code: &str, roles: &Roles) -> Vec<Statement> {
    let source = Source::new("", format!("void main() {{ {code} }}"));
    let mut program = port::parse(&source, Lang::C1.into()).expect(code);
    walk::names(&mut program, |name| {
        *name = roles.iter().find(|role| *role.0 == **name).map_or(*name, |role| role.1)
    });
    match program.declarations.remove(0).kind {
        DeclarationKind::Function { body, .. } => body.statements,
        _ => unreachable!("it is `main`"),
    }
}
