//! A program in every stage, as `c0 explore` shows it.

use c0core::artifact::Form;
use c0core::dialect::Definition;
use c0core::{Dialect, Lang, Source};
use c0explore::{Effort, Request};
use c0pipe::Stage;
use c0pipe::swap::SwapArgs;
use serde::Deserialize;
use serde_json::json;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Question {
    source: String,
    /// The text of a `c0.toml`.
    definition: String,
    level: u8,
    input: String,
    steps: Option<u64>,
    skips_trees: bool,
    /// The name of the stage whose artifact has been pasted.
    stage: String,
    pasted: String,
}

/// The built-in languages, each with a `c0.toml` to start from.
pub fn languages() -> String {
    let describe = |&lang: &Lang| {
        let definition = Dialect::new(lang).to_toml();
        json!({ "name": lang.to_string(), "summary": lang.summary(), "definition": definition })
    };
    json!(Vec::from_iter(Lang::BUILT_IN.iter().map(describe))).to_string()
}

impl Question {
    pub fn answer(self) -> Result<String, String> {
        let dialect = self.dialect().map_err(|why| format!("c0.toml: {why}"))?;
        let source = Source::new("program", self.source);
        let stage = Stage::ALL.into_iter().find(|stage| stage.name() == self.stage);
        let pasted = stage.zip(Some(&*self.pasted).filter(|text| !text.trim().is_empty()));
        let swap = &SwapArgs { swaps: Vec::new(), feed: Form::Json };
        let (level, input) = (self.level.min(2), self.input.as_bytes());
        let request = Request { source: &source, dialect, level, input, swap };
        Ok(c0explore::page_data(
            &request,
            Effort { steps: self.steps, skips_trees: self.skips_trees, pasted },
        ))
    }

    fn dialect(&self) -> Result<Dialect, String> {
        let definition: Definition =
            toml::from_str(&self.definition).map_err(|why| why.to_string())?;
        definition
            .dialect()?
            .ok_or_else(|| r#"name the language, as in lang = "c0-ext""#.to_owned())
    }
}
