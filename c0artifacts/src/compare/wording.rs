//! Puts a mismatch between two outlines into a student's words.

use c0core::dialect::Features;
use c0core::{Feature, Source, Span};

use super::outline::{Head, Meaning, Mismatch, Node, Usage, first_mismatch};
use super::{Difference, QUOTED_CHARACTERS, shorten, source_text};
use crate::ast::{BinaryOp, Rank};

/// How far above a mismatch an expression that was only grouped differently is looked for.
const GROUPING_DEPTH: usize = 8;

pub fn difference(source: &Source, expected: &Node, found: &Node) -> Option<Difference> {
    let subject = |node: &Node| match source_text(source, node.span).filter(|_| is_expression(node))
    {
        Some(text) => format!("`{text}`"),
        None => describe(node),
    };
    Some(match first_mismatch(expected, found)? {
        Mismatch::Missing { parent, role, node } => Difference {
            span: if node.span == Span::UNKNOWN { parent.span } else { node.span },
            message: format!(
                "{} lacks its {role}: you left out {}",
                subject(parent),
                subject(node)
            ),
        },
        Mismatch::Extra { parent, role, node } => Difference {
            span: parent.span,
            message: format!(
                "{} has no such {role}, but you gave it one: {}",
                subject(parent),
                describe(node)
            ),
        },
        Mismatch::Nodes { path } => {
            let regrouped = path
                .iter()
                .rev()
                .take(GROUPING_DEPTH)
                .find_map(|&(wanted, given)| Some((wanted, grouping(wanted, given)?)));
            let &(wanted, given) = path.last()?;
            let (node, complaint) = regrouped.unwrap_or_else(|| (wanted, contrast(wanted, given)));
            let mut spans =
                std::iter::once(node.span).chain(path.iter().rev().map(|(node, _)| node.span));
            let message = if is_expression(node) {
                format!("{}: {complaint}", subject(node))
            } else {
                complaint
            };
            Difference { span: spans.find(|span| span.line > 0).unwrap_or_default(), message }
        }
    })
}

/// Explains two expressions that have the same operands and operators, in the same order.
fn grouping(wanted: &Node, given: &Node) -> Option<String> {
    let (right, wrong) = (spell(wanted, true), spell(given, true));
    if !is_operation(wanted)
        || !is_operation(given)
        || right == wrong
        || spell(wanted, false) != spell(given, false)
    {
        return None;
    }
    let left_length = |node: &Node| node.children().next().map(|left| spell(left, false).len());
    let mistake = match (&wanted.head, &given.head) {
        _ if wanted.head == given.head && left_length(wanted) == left_length(given) => {
            "you grouped it wrongly".to_owned()
        }
        (Head::Binary(outer), Head::Binary(yours)) if level(*outer) != level(*yours) => {
            format!("you applied `{}` before `{}`", outer.symbol(), yours.symbol())
        }
        (Head::Binary(_), Head::Binary(_)) | (Head::Assign, Head::Assign) => {
            format!(
                "you grouped to the {}",
                if left_length(given) < left_length(wanted) { "right" } else { "left" }
            )
        }
        (Head::Prefix(operator), _) => format!("you gave too little to `{operator}`"),
        (_, Head::Prefix(operator)) => format!("you gave too much to `{operator}`"),
        _ => "you grouped it wrongly".to_owned(),
    };
    Some(format!("{mistake}: it means {}, not {}", shorten(&right), shorten(&wrong)))
}

/// Explains two nodes that differ in themselves.
fn contrast(wanted: &Node, given: &Node) -> String {
    let type_of = |node: &Node| node.ty.map_or("?", |ty| ty.keyword());
    match (&wanted.head, &given.head) {
        (left, right) if left == right => {
            format!("its type is `{}`, but you gave it `{}`", type_of(wanted), type_of(given))
        }
        (Head::Binary(right), Head::Binary(wrong)) => {
            format!(
                "its operator is `{}`, but you have `{}`, as in {}",
                right.symbol(),
                wrong.symbol(),
                shorten(&spell(given, true))
            )
        }
        (Head::Conversion, _) => {
            let from = wanted.children().next().map_or("?", type_of);
            format!(
                "it must be converted from `{from}` to `{}` here, but you have no conversion",
                type_of(wanted)
            )
        }
        (_, Head::Conversion) => {
            format!("you convert it to `{}`, but it needs no conversion here", type_of(given))
        }
        (
            Head::Named { name, meaning: Some(right), .. },
            Head::Named { name: yours, meaning: Some(wrong), .. },
        ) if name == yours && right != wrong => {
            format!(
                "here `{name}` is {}, but you resolved it to {}",
                declared(*right),
                declared(*wrong)
            )
        }
        _ => format!(
            "{}should be {}, but you have {}",
            if is_expression(wanted) { "it " } else { "here there " },
            describe(wanted),
            describe(given)
        ),
    }
}

fn declared(meaning: Meaning) -> String {
    match meaning.line {
        0 => "another declaration of that name".to_owned(),
        line => format!("the one declared on line {line}"),
    }
}

fn describe(node: &Node) -> String {
    match &node.head {
        Head::Binary(operator) => {
            format!("the `{}` in {}", operator.symbol(), shorten(&spell(node, true)))
        }
        Head::Prefix(operator) => {
            format!("the unary `{operator}` in {}", shorten(&spell(node, true)))
        }
        Head::Assign => format!("the assignment {}", shorten(&spell(node, true))),
        Head::Update(_) => format!("the update {}", shorten(&spell(node, true))),
        Head::Conversion => format!("a conversion of {}", shorten(&spell(node, true))),
        Head::Literal { text, noun } => format!("{noun} {}", shorten(text)),
        Head::Named { usage, name, .. } => match usage {
            Usage::Value => format!("the name `{}`", shorten(name)),
            Usage::Index { checked: false } => format!("an element of `{}`", shorten(name)),
            Usage::Index { checked: true } => format!("a checked element of `{}`", shorten(name)),
            Usage::Call => format!("a call of `{}`", shorten(name)),
        },
        Head::Other(words) => shorten_words(words),
    }
}

/// A declaration's words may be a sentence long, but a student's tree can put a novel in them.
fn shorten_words(words: &str) -> String {
    words.split(' ').take(QUOTED_CHARACTERS).map(shorten).collect::<Vec<_>>().join(" ")
}

/// An expression as source text, with or without parentheses around every inner operation.
fn spell(node: &Node, grouped: bool) -> String {
    let mut text = String::new();
    write_expression(node, grouped, &mut text);
    text
}

fn write_expression(node: &Node, grouped: bool, out: &mut String) {
    let (open, separator, close) = match &node.head {
        Head::Binary(operator) => ("", operator.symbol(), ""),
        Head::Assign => ("", "=", ""),
        Head::Update(sign) if sign.ends_with('=') => ("", sign.as_str(), ""),
        Head::Update(sign) => ("", "", sign.as_str()),
        Head::Prefix(text) | Head::Literal { text, .. } => (text.as_str(), "", ""),
        Head::Conversion => ("", "", ""),
        Head::Named { usage, name, .. } => {
            out.push_str(name);
            match usage {
                Usage::Value => ("", "", ""),
                Usage::Index { .. } => ("[", ",", "]"),
                Usage::Call => ("(", ",", ")"),
            }
        }
        Head::Other(_) => ("{", ",", "}"),
    };
    out.push_str(open);
    for (index, child) in node.children().enumerate() {
        let enclosed = grouped && is_operation(node) && is_operation(unconverted(child));
        out.push_str(if index > 0 { separator } else { "" });
        out.push_str(if enclosed { "(" } else { "" });
        write_expression(child, grouped, out);
        out.push_str(if enclosed { ")" } else { "" });
    }
    out.push_str(close);
}

fn unconverted(node: &Node) -> &Node {
    node.children().next().filter(|_| node.head == Head::Conversion).map_or(node, unconverted)
}

fn is_expression(node: &Node) -> bool {
    !matches!(node.head, Head::Other(_))
}

fn is_operation(node: &Node) -> bool {
    matches!(node.head, Head::Binary(_) | Head::Prefix(_) | Head::Assign | Head::Update(_))
}

/// Operators of one level group by their order alone.
fn level(operator: BinaryOp) -> Option<Rank> {
    operator.rank(Features::NONE.with(&[Feature::Remainder, Feature::Bitwise, Feature::Logic]))
}
