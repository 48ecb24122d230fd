//! What the fuzz targets do with their bytes. Whatever a reader accepts goes on through all the
//! later stages, since nothing that has been validated may crash one. A panic is a finding.

use c0core::artifact::{Form, Payload};
use c0core::cli::LanguageArgs;
use c0core::diagnostic::{self, Color, Diagnostic};
use c0core::{Artifact, Dialect, Source};
use c0gen::difftest::{self, LEVELS};
use c0gen::reference;
use c0artifacts::{quads, ast, tree};
use c0artifacts::tokens::Tokens;

const INPUT: &[u8] = b"7\n7\n7\n7\n-1\nx\n";
const MAX_STEPS: u64 = 20_000;

/// Runs a target on a stack as deep as the tools have.
pub fn deeply(target: fn(&[u8]), bytes: &[u8]) {
    c0core::limits::with_deep_stack(|| target(bytes));
}

/// Source text. Its first line may name the dialect, as in `c0-ext+else`.
pub fn source(bytes: &[u8]) {
    let first_line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let named = str::from_utf8(first_line).ok().and_then(|line| line.parse::<Dialect>().ok());
    let source = Source::decode("", &bytes[named.map_or(0, |_| first_line.len())..]);
    let guess = || c0lex::choose_dialect(&LanguageArgs::default(), None, &source).ok();
    let Some(dialect) = named.or_else(guess) else { return };
    // Unlike the pipe, `check` goes on with what each stage has recovered.
    if !show(&c0pipe::check(&source, dialect).diagnostics, &source) {
        return;
    }
    let compiled = reference::compile(source.text(), dialect).expect("check has accepted it");
    if reference::run(&compiled.quads, INPUT, MAX_STEPS).0.ending.is_ok() {
        assert_eq!(difftest::compare(source.text(), dialect, INPUT, &LEVELS), None);
    } else {
        from_quads(compiled.quads, &source);
    }
}

pub fn tokens(bytes: &[u8]) {
    let Some(Artifact::<Tokens> { dialect, source, payload }) = read(bytes) else { return };
    let dialect = dialect.unwrap_or(c0core::Lang::C02020.into());
    let (program, diagnostics) = c0parse::parse(&payload, dialect);
    if show(&diagnostics, &source) {
        from_ast(valid(program), dialect, &source);
    }
}

pub fn ast(bytes: &[u8]) {
    if let Some(Artifact::<ast::Program> { dialect: Some(dialect), source, payload }) = read(bytes)
    {
        from_ast(payload, dialect, &source);
    }
}

pub fn annotated(bytes: &[u8]) {
    if let Some(Artifact::<tree::Program> { source, payload, .. }) = read(bytes) {
        from_quads(valid(c0ir::lower(&payload)), &source);
    }
}

pub fn quads(bytes: &[u8]) {
    if let Some(Artifact::<quads::Program> { source, payload, .. }) = read(bytes) {
        from_quads(payload, &source);
    }
}

pub fn assembly(bytes: &[u8]) {
    let source = Source::decode("", bytes);
    let program = match c0sim::assemble(&source) {
        Ok(program) => program,
        Err(diagnostics) => return assert!(!show(&diagnostics, &source)),
    };
    let limits = c0sim::Limits { steps: MAX_STEPS, output_bytes: 1 << 16, stack_bytes: 1 << 20 };
    let outcome = c0sim::run(&program, &mut { INPUT }, &mut Vec::new(), limits);
    c0sim::listing(&program, &source);
    c0sim::profile(&program, &source, &outcome);
    if let c0sim::Ending::Fault(fault) = outcome.ending {
        show(&[fault.diagnostic(&source)], &source);
    }
}

/// A lexer specification, which then scans its own text.
pub fn lex(bytes: &[u8]) {
    let source = Source::decode("", bytes);
    let (spec, diagnostics) = c0dfa::cli::load(&source);
    show(&diagnostics, &source);
    if let Some(Ok(tables)) = spec.as_ref().map(c0dfa::Tables::build) {
        let matches = c0dfa::Scanner::new(&tables, bytes);
        assert_eq!(matches.map(|found| found.end - found.start).sum::<usize>(), bytes.len());
    }
}

/// Reads an artifact. One that is accepted can be written in every form, and read again.
fn read<T: Payload>(bytes: &[u8]) -> Option<Artifact<T>> {
    let artifact = Artifact::<T>::read(bytes).map_err(|error| error.explain("fuzz")).ok()?;
    artifact.to_bytes(Form::Text);
    for form in [Form::Bin, Form::Json] {
        Artifact::<T>::read(&artifact.to_bytes(form)).expect("what was written can be read");
    }
    Some(artifact)
}

fn valid<T: Payload>(payload: T) -> T {
    payload.validate().expect("a stage writes a valid artifact");
    payload
}

/// Renders diagnostics in every form, and tells whether they let the program pass.
fn show(diagnostics: &[Diagnostic], source: &Source) -> bool {
    diagnostic::render(diagnostics, source, Color::Ansi);
    diagnostic::render_json(diagnostics, source);
    diagnostic::render_buaa(diagnostics);
    !diagnostic::has_errors(diagnostics)
}

fn from_ast(program: ast::Program, dialect: Dialect, source: &Source) {
    let (tree, diagnostics) = c0sema::analyze(&program, dialect);
    if show(&diagnostics, source) {
        from_quads(valid(c0ir::lower(&valid(tree))), source);
    }
}

fn from_quads(program: quads::Program, source: &Source) {
    reference::run(&program, INPUT, MAX_STEPS);
    for program in [valid(c0opt::optimize(program.clone(), 2)), program] {
        let assembly = Source::new("", c0mips::generate(&program, source));
        let assembled = c0sim::assemble(&assembly).expect("c0mips writes assembly that c0sim takes");
        assert_eq!(assembled.warnings(), []);
    }
}
