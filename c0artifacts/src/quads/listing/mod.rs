//! Quadruples as people and other programs see them, with names in place of numbers.
//!
//! A [`Listing`] is what the `json` and `text` forms hold. [`Listing::of`] gives every variable a
//! name that is unique where it is visible, and `resolve` looks the names up again.

mod naming;
mod operand;
mod parse;
mod print;
mod resolve;
mod scopes;

use c0core::artifact::{Kind, Payload, ReadError, json, text};
use c0core::{Artifact, Name, Source, Span};
pub use operand::ListedOperand;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

use crate::quads::{Invalid, Op, Program, check};
use crate::tree::Type;

/// Its functions and quadruples stand in the same order as the program's.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct Listing {
    /// The level at which `c0opt` has optimised it, or 0.
    #[serde(default)]
    pub level: u8,
    #[serde(default)]
    pub globals: Vec<ListedVariable>,
    /// The program starts at the one named `main`.
    pub functions: Vec<ListedFunction>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Function")]
pub struct ListedFunction {
    pub name: Name,
    /// The type of its result.
    #[serde(rename = "type")]
    pub ty: Type,
    /// The earlier function in which it is nested.
    pub parent: Option<Name>,
    #[serde(default)]
    pub span: Span,
    #[serde(default)]
    pub parameters: Vec<ListedVariable>,
    /// A name that is assigned but not declared is an `int` temporary.
    #[serde(default)]
    pub locals: Vec<ListedVariable>,
    pub quads: Vec<ListedQuad>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Variable")]
pub struct ListedVariable {
    #[serde(default)]
    pub kind: VariableKind,
    pub name: Name,
    /// The type of a scalar, of an array's elements, or of a function's result. A `char` scalar is an `int`.
    #[serde(rename = "type")]
    pub ty: Type,
    /// The number of an array's elements. An array parameter has none.
    pub length: Option<u32>,
    /// Constants for a global's first elements.
    pub values: Option<Vec<ListedOperand>>,
    /// True if the compiler made it up.
    pub temporary: Option<bool>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum VariableKind {
    #[default]
    Scalar,
    Array,
    /// A parameter that holds a function.
    Function,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Quad")]
pub struct ListedQuad {
    pub op: Op,
    pub a: Option<ListedOperand>,
    pub b: Option<ListedOperand>,
    pub result: Option<ListedOperand>,
    #[serde(default)]
    pub span: Span,
}

impl ListedVariable {
    pub fn is_temporary(&self) -> bool {
        self.temporary == Some(true)
    }
}

impl Listing {
    /// Names the function and shows the quadruple that break a rule.
    fn explain(&self, Invalid { function, quad, why }: Invalid) -> String {
        match (function.map(|id| &self.functions[id.index()]), quad) {
            (Some(function), Some(quad)) => format!(
                "function `{}`, quadruple {}, `{}`: {why}",
                function.name,
                quad + 1,
                function.quads[quad]
            ),
            (Some(function), None) => format!("function `{}`: {why}", function.name),
            (None, _) => why,
        }
    }
}

impl Payload for Program {
    const KIND: Kind = Kind::Quads;

    fn validate(&self) -> Result<(), String> {
        // A broken program cannot be given names, so the quadruple is shown as it is stored.
        check(self).map_err(|Invalid { function, quad, why }| {
            match (function.map(|id| &self[id]), quad) {
                (Some(function), Some(position)) => {
                    let quad = &function.quads[position];
                    format!(
                        "function `{}`, quadruple {}, `{}` on {:?}: {why}",
                        function.name,
                        position + 1,
                        quad.op.name(),
                        quad.operands()
                    )
                }
                (Some(function), None) => format!("function `{}`: {why}", function.name),
                (None, _) => why,
            }
        })
    }

    fn write_text(&self, out: &mut text::Writer) {
        print::write(&Listing::of(self), out);
    }

    fn read_text(text: &text::Reader) -> Result<Self, ReadError> {
        let parsed = parse::read(text)?;
        resolve::resolve(&parsed.listing).map_err(|invalid| match parsed.line_of(&invalid) {
            Some(line) => line.error(invalid.why),
            None => ReadError::Malformed(invalid.why),
        })
    }

    fn write_json(&self, out: &mut json::Writer) {
        out.fields(&Listing::of(self));
    }

    fn read_json(object: &json::Node) -> Result<Self, String> {
        let listing: Listing = object.read()?;
        resolve::resolve(&listing).map_err(|invalid| listing.explain(invalid))
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        Listing::json_schema(generator)
    }
}

/// Reads and checks quadruples in the text form.
pub fn from_text(text: &str) -> Result<Program, String> {
    Artifact::read(text.as_bytes())
        .map(|artifact| artifact.payload)
        .map_err(|error| error.to_string())
}

/// The text form, without its envelope and its quotes of the source.
pub fn to_text(program: &Program) -> String {
    let source = Source::default();
    let mut out = text::Writer::new(&source, None);
    program.write_text(&mut out);
    let text = out.finish();
    text.trim_start()
        .split_inclusive('\n')
        .filter(|line| !line.starts_with('#'))
        .collect::<String>()
        .trim_start()
        .to_owned()
}
