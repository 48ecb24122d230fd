//! Reads the comments in which a compiler says where its assembly came from: a line
//! `# function NAME` before each function, and a line `# LINE: source text` before each stretch.

use c0core::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceLine<'a> {
    pub number: u32,
    pub text: &'a str,
}

/// What the comments say of the assembly from line `from` on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin<'a> {
    from: u32,
    pub function: Option<&'a str>,
    pub line: Option<SourceLine<'a>>,
}

pub struct Origins<'a>(Vec<Origin<'a>>);

impl<'a> Origins<'a> {
    pub fn read(assembly: &'a Source) -> Self {
        let mut origins = vec![Origin::default()];
        let mut function = None;
        for (from, line) in (1..).zip(assembly.text().lines()) {
            let Some(comment) = line.trim().strip_prefix("# ") else { continue };
            if let Some(name) = comment.strip_prefix("function ").filter(|name| !name.contains(' '))
            {
                function = Some(name);
                origins.push(Origin { from, function, line: None });
            } else if let Some((number, text)) = comment.split_once(':')
                && let Ok(number) = number.parse()
            {
                let line = Some(SourceLine { number, text: text.trim() });
                origins.push(Origin { from, function, line });
            }
        }
        Origins(origins)
    }

    pub fn of(&self, assembly_line: u32) -> Origin<'a> {
        self.0[self.0.partition_point(|origin| origin.from <= assembly_line) - 1]
    }

    pub fn name_functions(&self) -> bool {
        self.0.iter().any(|origin| origin.function.is_some())
    }

    pub fn name_lines(&self) -> bool {
        self.0.iter().any(|origin| origin.line.is_some())
    }
}
