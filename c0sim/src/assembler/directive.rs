//! Directives: the statements whose names start with a dot.

use c0core::diagnostic::closest;
use c0core::{Diagnostic, Span};

use super::data::Element;
use super::macros::Macro;
use super::token::{Token, TokenKind, span_of};
use super::{Assembler, Failed, Segment, fail, mars_syntax, mars_token, own_limit, suggest};
use crate::codes;
use crate::layout::{DATA_END, DATA_START, STATIC_START};
use crate::program::Mode;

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
    Global,
    /// It means nothing here.
    Harmless,
    /// MARS has it and we do not, for this reason.
    Refused(&'static str),
}

const NO_KERNEL: Directive = Directive::Refused("exception handlers are not simulated");

const DIRECTIVES: [(&str, Directive); 21] = [
    (".text", Directive::Text),
    (".data", Directive::Data),
    (".word", Directive::Values(Element::WORD)),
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
    (".globl", Directive::Global),
    (".global", Directive::Global),
    (".set", Directive::Harmless),
    (".include", Directive::Refused("only the command `c0sim` reads other files, named in quotes")),
    (".ktext", NO_KERNEL),
    (".kdata", NO_KERNEL),
];

impl Directive {
    pub fn named(name: &str) -> Option<Directive> {
        let mut known = DIRECTIVES.iter().take_while(|_| name.starts_with('.'));
        known.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, directive)| directive)
    }
}

/// The file that the line `text` includes, and the span of its name. The assembler reads no files,
/// so whoever does must replace the line first.
pub fn included_name(text: &str, place: Span) -> Option<(&str, Span)> {
    let mut tokens = Vec::new();
    text.contains('"').then(|| mars_token::tokenize(text, place, &mut tokens))?.ok()?;
    let name = tokens.windows(2).find(|pair| pair[0].text.eq_ignore_ascii_case(".include"))?[1];
    Some((name.text.strip_prefix('"')?.strip_suffix('"')?, name.span))
}

impl<'a> Assembler<'a> {
    pub(super) fn directive(&mut self, name: &Token<'a>, rest: &[Token<'a>]) -> Result<(), Failed> {
        let is_mars = self.mode == Mode::Mars;
        let is_known = !(is_mars && name.text.eq_ignore_ascii_case(".global"));
        let Some(directive) = Directive::named(name.text).filter(|_| is_known) else {
            let message = format!("the unknown directive `{}` is ignored", name.text);
            let warning = Diagnostic::warning(codes::IGNORED, name.span, message);
            let others = DIRECTIVES.iter().map(|row| row.0).filter(|&known| known != name.text);
            return Err(suggest(warning, closest(name.text, others)).into());
        };
        if is_mars {
            mars_syntax::directive(directive, name, rest)?;
        }
        let bad = |message: String| Err(fail(codes::BAD_DIRECTIVE, name.span, message));
        match (directive, rest) {
            (Directive::Values(_) | Directive::Space | Directive::Align, _)
                if self.segment == Segment::Text =>
            {
                let message = format!("`{}` cannot stand among instructions", name.text);
                let error = Diagnostic::error(codes::WRONG_SEGMENT, name.span, message);
                return Err(error.help("put `.data` before it").into());
            }
            (Directive::Text, _) => self.enter(Segment::Text, name, rest)?,
            (Directive::Data, _) => self.enter(Segment::Data, name, rest)?,
            (Directive::Values(element), _) => {
                self.last_element = element;
                self.data.values(element, rest, &mut self.symbols)?;
            }
            (Directive::Space, _) => {
                _ = self.data.reserve(natural(name, rest)?.into(), name.span)?
            }
            (Directive::Align, _) => match natural(name, rest)? {
                0 => self.data.aligns_itself = false,
                bits @ ..=MAX_ALIGNMENT_BITS => self.data.align(1 << bits, &mut self.symbols),
                _ => {
                    let message = format!("`.align` takes a power from 0 to {MAX_ALIGNMENT_BITS}");
                    return Err(own_limit(codes::BAD_DIRECTIVE, name.span, message));
                }
            },
            (Directive::Extern, [label, size @ ..]) if label.kind == TokenKind::Name => {
                self.external(label, natural(name, size)?)?;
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
            (Directive::Equivalent, [] | [_]) if is_mars => {}
            (Directive::Equivalent, _) => {
                return bad("`.eqv` takes a name and what it stands for".to_owned());
            }
            (Directive::Macro, _) => return bad("`.macro` takes a name".to_owned()),
            (Directive::EndMacro, _) => {
                return Err(fail(codes::BAD_MACRO, name.span, "there is no macro to end"));
            }
            (Directive::Global, _) => self.symbols.exports.extend(rest),
            (Directive::Harmless, _) => {}
            (Directive::Refused(why), _) => {
                let message = format!("`{}` is not supported: {why}", name.text);
                return Err(own_limit(codes::BAD_DIRECTIVE, name.span, message));
            }
        }
        Ok(())
    }

    /// `segment = (".text" | ".data") [address | ":"]`. MARS skips anything else.
    fn enter(
        &mut self,
        segment: Segment,
        name: &Token<'a>,
        rest: &[Token<'a>],
    ) -> Result<(), Failed> {
        self.segment = segment;
        match segment {
            Segment::Text => self.ignoring_instructions = false,
            Segment::Data => self.data.aligns_itself = true,
        }
        let (address, skipped) = match (self.mode, rest.first().map(|first| first.kind)) {
            (_, None | Some(TokenKind::Colon)) => (&[][..], rest.get(1..).unwrap_or_default()),
            (Mode::Lenient, _) => (rest, &[][..]),
            (Mode::Mars, Some(TokenKind::Integer(_))) => rest.split_at(1),
            (Mode::Mars, _) => rest.split_at(0),
        };
        match segment {
            _ if address.is_empty() => {}
            Segment::Text => self.text.skip_to(natural(name, address)?, span_of(address))?,
            Segment::Data => self.data.move_to(natural(name, address)?, span_of(address))?,
        }
        if skipped.is_empty() {
            return Ok(());
        }
        let message = format!("what follows `{}` on its line is ignored", name.text);
        Err(Diagnostic::warning(codes::IGNORED, span_of(skipped), message).into())
    }

    /// Every file that names the label shares the room, which the first of them takes.
    fn external(&mut self, label: &Token<'a>, size: u32) -> Result<(), Failed> {
        if self.symbols.global(label.text).is_some() {
            return Ok(());
        }
        // MARS lets it run on into the static data.
        let end = if self.mode == Mode::Mars { DATA_END } else { STATIC_START };
        let address = DATA_START + self.extern_bytes;
        if size > end - address {
            let message = "`.extern` has only 64 KiB to give";
            return Err(own_limit(codes::BAD_DIRECTIVE, label.span, message));
        }
        self.extern_bytes += size;
        self.symbols.define_global(label, address);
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
