//! The `json` form: the envelope's fields and the payload's, side by side in one object.
//!
//! People write a tree node as `{"kind": "binary", "op": "+", ...}`. Serde's own attributes for
//! that shape do not survive bincode, and lose the place of an error. So the types carry no such
//! attributes, and the reader and writer here apply one rule instead: **an enum in a field named
//! `kind` is written as its variant's name, with the variant's fields beside it.**

mod node;
mod reader;
mod writer;

pub use node::Node;
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::{Deserialize, Serialize};
pub use writer::Writer;

use super::{Artifact, Kind, Payload, ReadError, check_kind, check_version, version_for};
use crate::dialect::Definition;
use crate::{Dialect, Lang, Source};

/// The field that gives each kind away when the envelope is missing. A bare list is taken to be it.
const TELLTALE_FIELDS: [(&str, Kind); 4] = [
    ("tokens", Kind::Tokens),
    ("symbols", Kind::Annotated),
    ("declarations", Kind::Ast),
    ("functions", Kind::Quads),
];

/// The envelope, apart from the source and the spellings. Every part of it is optional on input.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
struct Header {
    /// Which artifact this is.
    artifact: Option<Kind>,
    /// The version of the format.
    version: Option<u32>,
    lang: Option<Lang>,
    with: Vec<String>,
    without: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct SourceField<S> {
    /// The program, so that later stages can quote it.
    source: Option<S>,
}

pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}

pub(super) fn write<T: Payload>(payload: &T, dialect: Option<Dialect>, source: &Source) -> String {
    let mut out = Writer::new();
    let Definition { lang, with, without, spell } = dialect.map(Definition::of).unwrap_or_default();
    let (version, without) = (version_for(dialect), Some(without).filter(|it| !it.is_empty()));
    out.fields(&Header { artifact: Some(T::KIND), version: Some(version), lang, with, without });
    if !spell.is_empty() {
        out.plain_field("spell", &spell);
    }
    payload.write_json(&mut out);
    out.fields(&SourceField { source: Some(source) });
    out.finish()
}

pub(super) fn read<T: Payload>(text: &str) -> Result<Artifact<T>, ReadError> {
    let object = match Node::parse(text).map_err(ReadError::Malformed)? {
        list @ Node::Array(_) => {
            let fields = TELLTALE_FIELDS.iter().filter(|(_, kind)| *kind == T::KIND);
            Node::Object(fields.map(|(field, _)| (*field).into()).zip([list]).collect())
        }
        object => object,
    };
    if let Some(version) = object.get("version") {
        check_version(
            version.read().map_err(|why| ReadError::Malformed(format!("at version: {why}")))?,
        )?;
    }
    let header: Header = object.read().map_err(ReadError::Malformed)?;
    let telltale = TELLTALE_FIELDS.iter().find(|(field, _)| object.get(field).is_some());
    check_kind(T::KIND, header.artifact.or(telltale.map(|&(_, kind)| kind)))?;
    let SourceField { source } = object.read().map_err(ReadError::Malformed)?;
    let payload = T::read_json(&object).map_err(ReadError::Malformed)?;
    let dialect = dialect(header, &object).map_err(ReadError::Malformed)?;
    Ok(Artifact { dialect, source: source.unwrap_or_default(), payload })
}

fn dialect(header: Header, object: &Node) -> Result<Option<Dialect>, String> {
    let Header { lang, with, without, .. } = header;
    let spelling = |(usual, new): &(_, Node)| {
        Ok((ToString::to_string(usual), new.read().map_err(|why| format!("at spell: {why}"))?))
    };
    let spell = match object.get("spell") {
        Some(Node::Object(pairs)) => pairs.iter().map(spelling).collect::<Result<_, String>>()?,
        Some(_) => return Err("at spell: expected an object".to_owned()),
        None => Default::default(),
    };
    Definition { lang, with, without: without.unwrap_or_default(), spell }.dialect()
}

/// The JSON Schema of an artifact, envelope included.
pub fn schema<T: Payload>() -> String {
    let mut generator = SchemaSettings::draft2020_12().into_generator();
    let mut schema = T::schema(&mut generator).to_value();
    let parts = [Header::json_schema, Definition::json_schema, SourceField::<Source>::json_schema];
    for part in parts.map(|schema| schema(&mut generator)) {
        for (name, field) in
            part.get("properties").and_then(|fields| fields.as_object()).into_iter().flatten()
        {
            schema["properties"][name] = field.clone();
        }
    }
    schema["$schema"] = generator.settings().meta_schema.as_deref().into();
    schema["title"] = format!("c0 artifact: {}", T::KIND.name()).into();
    schema["$defs"] = generator.take_definitions(true).into();
    format!("{schema:#}\n")
}
