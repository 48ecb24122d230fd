//! The values of `--emit`.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::artifact::Form;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emit {
    Artifact(Form),
    /// One of the stage's own listings, by its name.
    Listing(&'static str),
}

impl Emit {
    pub const DOT: (&str, &str) = ("dot", "A graph for Graphviz");

    /// Takes the forms of an artifact, and these listings, each a name with its help.
    pub fn parser(listings: &'static [(&str, &str)]) -> impl TypedValueParser<Value = Emit> {
        let forms = Form::value_variants().iter().filter_map(Form::to_possible_value);
        let own = listings.iter().map(|&(name, help)| PossibleValue::new(name).help(help));
        PossibleValuesParser::new(forms.chain(own)).try_map(|name| {
            let listing = listings.iter().find(|listing| listing.0 == name);
            let form = || Form::from_str(&name, false).map(Emit::Artifact);
            listing.map_or_else(form, |listing| Ok(Emit::Listing(listing.0)))
        })
    }
}
