//! The predeclared functions, as far as they touch the streams and the program's arrays.

use c0artifacts::quads::evaluate::Number;
use c0artifacts::tokens::floating_value;
use c0artifacts::tree::evaluate::holds;
use c0artifacts::tree::{Expr, Library};

use super::{Exit, Run, Step};
use crate::fairness::memory::Binding;

impl Run<'_, '_> {
    pub(super) fn library(
        &mut self,
        function: Library,
        arguments: &[Expr],
        call: &Expr,
    ) -> Step<Number> {
        let (mut array, mut count) = (Err(Exit::Fault), i32::MAX);
        for (binding, argument) in
            self.arguments(&Vec::from_iter(arguments))?.into_iter().zip(arguments)
        {
            match binding {
                Binding::Alias(home) => array = Ok((home, argument)),
                Binding::Cells { touched, .. } => {
                    count = touched[&0].value.map_or(0, |it| it.to_double() as i32)
                }
                Binding::Function(_) => {}
            }
        }
        let writes = function.name().starts_with("put");
        self.order.write(if writes { &mut self.output_history } else { &mut self.input_history });
        match function {
            Library::Getch => return Ok(Number::Int(self.byte().map_or(-1, i32::from))),
            Library::Getint | Library::Getfloat => {
                return self.number(function == Library::Getfloat);
            }
            Library::Getarray | Library::Getfarray => {
                let (home, count) = (array?.0, self.number(false)?);
                for index in 0..count.to_double() as i32 {
                    let value = self.number(function == Library::Getfarray)?;
                    self.store((home, index), value)?;
                }
                return Ok(count);
            }
            Library::GetString => {
                let mut line: Vec<u8> =
                    std::iter::from_fn(|| self.byte().filter(|&it| it != b'\n')).collect();
                line.push(b'\n');
                line.truncate(usize::try_from(count - 1).unwrap_or(0));
                let home = array?.0;
                for (index, byte) in (0..count).zip(line.into_iter().chain([0])) {
                    self.store((home, index), Number::Int(byte.into()))?;
                }
            }
            Library::Putfloat => {}
            _ => {
                let (home, argument) = array?;
                for index in 0..count {
                    self.take_step()?;
                    let element =
                        self.load((home, index), &Expr { span: call.span, ..argument.clone() })?;
                    if function == Library::PutString && !holds(element) {
                        break;
                    }
                }
            }
        }
        Ok(Number::Int(0))
    }

    fn byte(&mut self) -> Option<u8> {
        self.unread.take().or_else(|| self.input.byte_of_line().ok()?)
    }

    /// A number after any white space. What follows it stays unread.
    fn number(&mut self, is_floating: bool) -> Step<Number> {
        let mut text = String::new();
        while let Some(byte) = self.byte() {
            let is_part = byte.is_ascii_digit()
                || matches!(byte, b'+' | b'-') && (text.is_empty() || is_floating)
                || is_floating && (byte.is_ascii_alphabetic() || byte == b'.');
            if is_part {
                text.push(byte.into());
            } else if !text.is_empty() || !byte.is_ascii_whitespace() {
                self.unread = Some(byte);
                break;
            }
        }
        let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
        let value =
            sign * floating_value(text.trim_start_matches(['+', '-'])).ok_or(Exit::Fault)?;
        Ok(if is_floating { Number::Float(value as f32) } else { Number::Int(value as i32) })
    }
}
