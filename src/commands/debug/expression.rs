//! What a debugger's command can name: `$t0`, `n`, `a[i]`, `8($sp)`, `*$a0` and `0x10010000`.

use c0core::history::{History, Place, Variable, shown};

/// Of an array, so many elements are printed.
const SHOWN_ELEMENTS: u32 = 16;

/// Names as they are at one time.
pub struct Scope<'a> {
    pub history: &'a History,
    pub time: usize,
}

impl Scope<'_> {
    fn variable(&self, name: &str) -> Result<Variable, String> {
        let all: Vec<_> =
            self.history.locals_at(self.time).chain(self.history.globals.iter().cloned()).collect();
        // The compiler may have added to the name, as in `n.1` and `g_n`.
        let is_near = |it: &&Variable| {
            it.name.split('.').next() == Some(name) || it.name.strip_prefix("g_") == Some(name)
        };
        let found = all.iter().find(|it| it.name == name).or_else(|| all.iter().find(is_near));
        found.cloned().ok_or(format!("there is no `{name}` here"))
    }

    pub fn place(&self, text: &str) -> Result<Place, String> {
        let text = text.trim();
        if let Some((name, index)) = text.strip_suffix(']').and_then(|it| it.split_once('[')) {
            let array = self.variable(name.trim())?;
            let (size, _) = array.elements.ok_or(format!("`{name}` is no array"))?;
            return Ok(Place::memory(
                self.address(name)?.wrapping_add(self.integer(index)?.wrapping_mul(size)),
            ));
        } else if text.ends_with(')')
            || text.starts_with(|it: char| it == '*' || it.is_ascii_digit())
        {
            return self.address(text.trim_start_matches('*')).map(Place::memory);
        }
        let variable = self.variable(text)?;
        Ok(if variable.elements.is_some() {
            Place::memory(self.address(text)?)
        } else {
            variable.place
        })
    }

    /// Where an array starts, or the number that something holds, or `8($sp)`.
    pub fn address(&self, text: &str) -> Result<u32, String> {
        let text = text.trim();
        if let Some((offset, base)) = text.strip_suffix(')').and_then(|it| it.split_once('(')) {
            return Ok(self.integer(base)?.wrapping_add(if offset.is_empty() {
                0
            } else {
                self.address(offset)?
            }));
        }
        match self.variable(text) {
            Ok(array) if array.elements.is_some() => {
                self.history.start_of(&array, self.time).ok_or(format!("`{text}` has no value yet"))
            }
            _ => self.integer(text),
        }
    }

    fn integer(&self, text: &str) -> Result<u32, String> {
        let text = text.trim();
        if text.starts_with(|it: char| it == '-' || it.is_ascii_digit()) && !text.ends_with(')') {
            let number = text
                .strip_prefix("0x")
                .map_or_else(|| text.parse(), |digits| i64::from_str_radix(digits, 16));
            return number.map(|it| it as u32).map_err(|_| format!("`{text}` is no number"));
        }
        self.history
            .value(self.place(text)?, self.time)
            .map(|it| it as i64 as u32)
            .ok_or(format!("`{text}` has no value yet"))
    }

    pub fn value_text(&self, place: Place) -> String {
        self.history.value(place, self.time).map_or("not set".to_owned(), shown)
    }

    pub fn print(&self, text: &str) -> Result<String, String> {
        let value = match self.variable(text) {
            Ok(Variable { elements: Some((size, length @ (0 | 2..))), .. }) => {
                let start = self.address(text)?;
                let count =
                    if length == 0 { SHOWN_ELEMENTS / 2 } else { length.min(SHOWN_ELEMENTS) };
                let elements: Vec<_> = (0..count)
                    .map(|it| self.value_text(Place::memory(start.wrapping_add(it * size))))
                    .collect();
                format!("{{{}{}}}", elements.join(", "), if count == length { "" } else { ", ..." })
            }
            // The record has a floating-point register's bits.
            Ok(register) if text.starts_with("$f") && text != "$fp" => {
                let bits =
                    |place| self.history.value(place, self.time).unwrap_or_default() as i64 as u32;
                let (low, high) = (bits(register.place), bits(Place(register.place.0 + 1)));
                format!(
                    "{:?} as a float, {:?} as a double",
                    f32::from_bits(low),
                    f64::from_bits(u64::from(high) << 32 | u64::from(low))
                )
            }
            _ => self.value_text(self.place(text)?),
        };
        Ok(format!("{text} = {value}\n"))
    }
}
