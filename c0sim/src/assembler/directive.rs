//! Directives: the statements whose names start with a dot.

use c0core::Diagnostic;
use c0core::diagnostic::closest;

use super::data::Element;
use super::macros::Macro;
use super::token::{Token, TokenKind, span_of};
use super::{Assembler, Failed, Segment, fail, suggest};
use crate::codes;
use crate::layout::{DATA_START, STATIC_START};

const MAX_ALIGNMENT_BITS: u32 = 16;

#[derive(Clone, Copy)]
pub enum Directive {
    Text,
    Data,
    Values(Element),
    Space,
    Align,
    Extern,
    Equivalent,
    Macro,
    EndMacro,
    /// It means nothing in a program of one file.
    Harmless,
    /// MARS has it and we do not, for this reason.
    Refused(&'static str),
}

const NO_KERNEL: Directive = Directive::Refused("exception handlers are not simulated");

const DIRECTIVES: [(&str, Directive); 21] = [
    (".text", Directive::Text),
    (".data", Directive::Data),
    (".word", Directive::Values(Element::Integer { size: 4 })),
    (".half", Directive::Values(Element::Integer { size: 2 })),
    (".byte", Directive::Values(Element::Integer { size: 1 })),
    (".float", Directive::Values(Element::Float)),
    (".double", Directive::Values(Element::Double)),
    (".ascii", Directive::Values(Element::String { terminated: false })),
    (".asciiz", Directive::Values(Element::String { terminated: true })),
    (".space", Directive::Space),
    (".align", Directive::Align),
    (".extern", Directive::Extern),
    (".eqv", Directive::Equivalent),
    (".macro", Directive::Macro),
    (".end_macro", Directive::EndMacro),
    (".globl", Directive::Harmless),
    (".global", Directive::Harmless),
    (".set", Directive::Harmless),
    (".include", Directive::Refused("a program cannot read other files")),
    (".ktext", NO_KERNEL),
    (".kdata", NO_KERNEL),
];

impl Directive {
    pub fn named(name: &str) -> Option<Directive> {
        let mut known = DIRECTIVES.iter().take_while(|_| name.starts_with('.'));
        known.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, directive)| directive)
    }
}

impl<'a> Assembler<'a> {
    pub(super) fn directive(&mut self, name: &Token<'a>, rest: &[Token<'a>]) -> Result<(), Failed> {
        let Some(directive) = Directive::named(name.text) else {
            let message = format!("the unknown directive `{}` is ignored", name.text);
            let warning = Diagnostic::warning(codes::IGNORED, name.span, message);
            return Err(suggest(warning, closest(name.text, DIRECTIVES.map(|row| row.0))).into());
        };
        let bad = |message: String| Err(fail(codes::BAD_DIRECTIVE, name.span, message));
        match (directive, rest) {
            (Directive::Values(_) | Directive::Space | Directive::Align, _)
                if self.segment == Segment::Text =>
            {
                let message = format!("`{}` cannot stand among instructions", name.text);
                let error = Diagnostic::error(codes::WRONG_SEGMENT, name.span, message);
                return Err(error.help("put `.data` before it").into());
            }
            (Directive::Text, _) => {
                (self.segment, self.ignoring_instructions) = (Segment::Text, false);
                if !rest.is_empty() {
                    self.text.skip_to(natural(name, rest)?, span_of(rest))?;
                }
            }
            (Directive::Data, _) => {
                (self.segment, self.data.aligns_itself) = (Segment::Data, true);
                if !rest.is_empty() {
                    self.data.move_to(natural(name, rest)?, span_of(rest))?;
                }
            }
            (Directive::Values(element), _) => {
                self.last_element = Some(element);
                self.data.values(element, rest, &mut self.symbols)?;
            }
            (Directive::Space, _) => {
                _ = self.data.reserve(natural(name, rest)?.into(), name.span)?
            }
            (Directive::Align, _) => match natural(name, rest)? {
                0 => self.data.aligns_itself = false,
                bits @ ..=MAX_ALIGNMENT_BITS => self.data.align(1 << bits, &mut self.symbols),
                _ => return bad(format!("`.align` takes a power from 0 to {MAX_ALIGNMENT_BITS}")),
            },
            (Directive::Extern, [label, size @ ..]) if label.kind == TokenKind::Name => {
                let (address, size) = (DATA_START + self.extern_bytes, natural(name, size)?);
                if size > STATIC_START - address {
                    return bad("`.extern` has only 64 KiB to give".to_owned());
                }
                self.extern_bytes += size;
                self.symbols.define(label, address)?;
            }
            (Directive::Equivalent, [word, tokens @ ..])
                if word.kind == TokenKind::Name && !tokens.is_empty() =>
            {
                self.macros.define_equivalent(word, tokens)?;
            }
            (Directive::Macro, [word, parameters @ ..]) if word.kind == TokenKind::Name => {
                self.open_macro = Some(Macro::new(*word, parameters));
            }
            (Directive::Extern, _) => return bad("`.extern` takes a name and a size".to_owned()),
            (Directive::Equivalent, _) => {
                return bad("`.eqv` takes a name and what it stands for".to_owned());
            }
            (Directive::Macro, _) => return bad("`.macro` takes a name".to_owned()),
            (Directive::EndMacro, _) => {
                return Err(fail(codes::BAD_MACRO, name.span, "there is no macro to end"));
            }
            (Directive::Harmless, _) => {}
            (Directive::Refused(why), _) => {
                return bad(format!("`{}` is not supported: {why}", name.text));
            }
        }
        Ok(())
    }
}

/// The only operand of a directive, which must not be negative.
fn natural(name: &Token, rest: &[Token]) -> Result<u32, Failed> {
    if let [Token { kind: TokenKind::Integer(number @ 0..), .. }] = rest {
        return Ok(number.cast_unsigned());
    }
    let span = if rest.is_empty() { name.span } else { span_of(rest) };
    let message = format!("`{}` takes one integer that is not negative", name.text);
    Err(fail(codes::BAD_DIRECTIVE, span, message))
}
