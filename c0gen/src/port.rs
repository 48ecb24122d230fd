//! Carries a program over into another language, as far as that is a matter of form: its names, its
//! input and output, its `main` and the order of its declarations. The printer does the rest.
//!
//! A construct that the other language lacks stays as it is, so the caller must check the outcome.

use c0artifacts::ast::*;
use c0core::{Dialect, Feature, Name, Source};
use c0pipe::{FrontEnd, Stage};

use crate::walk::{self, Part};
use crate::{build, print, transfer};

const TYPES: [Type; 4] = [Type::Int, Type::Char, Type::Float, Type::Double];

/// `text` is in `from`, which has its usual spellings, and reads and writes as c1 does. The outcome
/// shows off the spelling that `feature` allows. `None` if `text` does not parse.
pub fn port(text: &str, from: Dialect, to: Dialect, feature: Option<Feature>) -> Option<String> {
    let source = Source::new("", text);
    let mut program = parse(&source, from)?;
    rename(&mut program, from, to);
    walk::program(&mut program, &mut |part| match part {
        Part::Statements(list) => {
            let ported = |it: Statement| ported_transfer(&it, to).unwrap_or_else(|| vec![it]);
            *list = std::mem::take(list).into_iter().flat_map(ported).collect();
        }
        Part::Statement(statement) => {
            for body in walk::bodies_of(statement) {
                if let Some(ported) = ported_transfer(body, to) {
                    *body = build::sequence(ported);
                }
            }
        }
        Part::Expr(Expr { kind: ExprKind::Call { name, arguments }, .. })
            if arguments.is_empty() =>
        {
            // Where it is no statement of its own, only a language with such a function can follow.
            if let Some(ExprKind::Call { name: own, .. }) =
                typed(*name, "input").and_then(|ty| Some(transfer::reader(to, ty)?.kind))
            {
                *name = own;
            }
        }
        _ => {}
    });
    if to.has(Feature::BracketArguments) && !from.has(Feature::BracketArguments) {
        bracket_arrays(&mut program);
    }
    arrange(&mut program, to);
    Some(match feature {
        Some(feature) => print::showing(feature, &program, to, &source),
        None => print::plain(&program, to, &source),
    })
}

/// The tree, without the parentheses around tests: the printer knows where a language needs them.
pub(crate) fn parse(source: &Source, dialect: Dialect) -> Option<Program> {
    let front = FrontEnd::run(source, dialect);
    let mut program =
        front.rejected_by().is_none_or(|stage| stage > Stage::Parse).then_some(front.ast)?;
    walk::program(&mut program, &mut |part| {
        if let Part::Expr(expr) = part
            && let ExprKind::Paren { value } = &expr.kind
            && matches!(value.kind, ExprKind::Binary { op, .. } if !op.is_arithmetic())
        {
            *expr = (**value).clone();
        }
    });
    Some(program)
}

/// A name like this one, that the language allows and has no use for itself.
pub(crate) fn legal_name(dialect: Dialect, name: &str) -> Name {
    let legal = |character: char| match character.to_digit(10) {
        Some(digit) if !dialect.has(Feature::Digits) => char::from(b'a' + digit as u8),
        None if character == '_' && !dialect.has(Feature::Underscores) => 'u',
        _ => character,
    };
    let mut name: String = name.chars().map(legal).collect();
    while dialect.word_spelt(&name).is_some() {
        name.push('x');
    }
    Name::new(&name)
}

fn rename(program: &mut Program, from: Dialect, to: Dialect) {
    walk::names(program, |name| {
        *name = match typed(*name, "input").or(typed(*name, "output")) {
            Some(_) => *name,
            None if from.known_names().any(|known| known == name.as_str()) => {
                to.spelling(name).into()
            }
            None => legal_name(to, name),
        };
    });
}

/// The type that one of c1's predeclared functions is for.
fn typed(name: Name, verb: &str) -> Option<Type> {
    TYPES.into_iter().find(|&ty| name.strip_prefix(verb) == Some(transfer::suffix(ty)))
}

/// What stands for `output(e);` or `v = input();`.
fn ported_transfer(statement: &Statement, to: Dialect) -> Option<Vec<Statement>> {
    let StatementKind::Expression { value } = &statement.kind else { return None };
    match &value.kind {
        ExprKind::Call { name, arguments } if let [value] = &arguments[..] => {
            Some(transfer::write(to, None, vec![(value.clone(), typed(*name, "output")?)]))
        }
        ExprKind::Assign { target, value } if let ExprKind::Call { name, .. } = value.kind => {
            Some(vec![transfer::read(to, vec![(**target).clone()], typed(name, "input")?)])
        }
        _ => None,
    }
}

/// Writes `a[]` for each array that is passed. It goes by spelling, and ignores scopes.
fn bracket_arrays(program: &mut Program) {
    let mut takes_array = Vec::new();
    for function in &program.declarations {
        if let DeclarationKind::Function { parameters, .. } = &function.kind {
            let arrays =
                parameters.iter().enumerate().filter(|(_, it)| it.kind == ParameterKind::Array);
            takes_array.extend(arrays.map(|(position, _)| (function.name, position)));
        }
    }
    walk::program(program, &mut |part| {
        let Part::Expr(Expr { kind: ExprKind::Call { name: function, arguments }, .. }) = part
        else {
            return;
        };
        for (position, argument) in arguments.iter_mut().enumerate() {
            match argument.kind {
                ExprKind::Name { name } if takes_array.contains(&(*function, position)) => {
                    *argument = build::element(name, Vec::new());
                }
                _ => {}
            }
        }
    });
}

/// Gives `main` the form that the language asks for, and puts the declarations in its order.
pub(crate) fn arrange(program: &mut Program, dialect: Dialect) {
    let declarations = &mut program.declarations;
    if let Some(place) = declarations.iter().position(|it| *it.name == *dialect.spelling("main"))
        && let Declaration { kind: DeclarationKind::Function { body, .. }, ty, .. } =
            &mut declarations[place]
    {
        let has_none = dialect.has(Feature::TopLevelStatements);
        if *ty != Type::Void && (has_none || dialect.has(Feature::VoidMain)) {
            body.statements.pop_if(|last| matches!(last.kind, StatementKind::Return { .. }));
            *ty = Type::Void;
        } else if *ty == Type::Void && dialect.has(Feature::IntMain) {
            body.statements.push(build::give_back(Some(build::int(0))));
            *ty = Type::Int;
        }
        if has_none {
            let body = std::mem::take(body);
            declarations.splice(place..=place, body.declarations);
            program.statements = body.statements;
        }
    }
    let rank = |declaration: &Declaration| match declaration.storage() {
        _ if declaration.is_function() => 2,
        Storage::Const if dialect.has(Feature::ConstantsFirst) => 0,
        _ => 1,
    };
    if !dialect.has(Feature::LateGlobals) {
        walk::program(program, &mut |part| {
            if let Part::Declarations(list) = part {
                list.sort_by_key(rank);
            }
        });
    }
}
