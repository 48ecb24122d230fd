//! Writes Rust values as JSON, by the `kind` rule.
//!
//! Each member of a list stands on a line of its own, so that a file can be read and compared by
//! line. A field that is `None` is left out.

use serde::ser::{self, Error as _, Impossible, Serialize};
use serde_json::{Error, Result};

/// Indenting a deep tree in full would make its size quadratic.
const MAX_INDENT: usize = 24;

/// One JSON object in the making.
pub struct Writer {
    bytes: Vec<u8>,
    /// How many lists are open.
    depth: usize,
    /// The next struct or variant adds its fields to the open object, with no braces of its own.
    inline: bool,
}

impl Writer {
    pub(super) fn new() -> Self {
        Writer { bytes: b"{".to_vec(), depth: 0, inline: false }
    }

    /// Adds the fields of a struct to the object.
    pub fn fields(&mut self, value: &(impl Serialize + ?Sized)) {
        self.inline = true;
        value.serialize(self).expect("artifacts use only structs, lists, enums and scalars");
    }

    /// Adds a field whose value is written as serde would, on one line.
    pub(super) fn plain_field(&mut self, key: &str, value: &impl Serialize) {
        self.key(key);
        self.scalar(value).expect("its keys are strings");
    }

    pub(super) fn finish(mut self) -> String {
        self.bytes.extend(b"}\n");
        String::from_utf8(self.bytes).expect("JSON is written as UTF-8")
    }

    fn scalar(&mut self, value: impl Serialize) -> Result<()> {
        self.inline = false;
        serde_json::to_writer(&mut self.bytes, &value)
    }

    fn key(&mut self, key: &str) {
        if !self.bytes.ends_with(b"{") {
            self.bytes.extend(b", ");
        }
        self.bytes.push(b'"');
        self.bytes.extend(key.as_bytes());
        self.bytes.extend(b"\": ");
    }

    fn new_line(&mut self) {
        self.bytes.push(b'\n');
        self.bytes.extend(std::iter::repeat_n(b' ', 2 * self.depth.min(MAX_INDENT)));
    }

    fn open(&mut self) -> Object<'_> {
        let braces = !std::mem::take(&mut self.inline);
        self.bytes.extend(braces.then_some(b'{'));
        Object { out: self, braces }
    }

    /// Names a variant that has fields, which follow in the same object.
    fn open_variant(&mut self, variant: &str) -> Result<Object<'_>> {
        let beside_kind = self.inline;
        let object = self.open();
        if !beside_kind {
            object.out.key("kind");
        }
        object.out.scalar(variant)?;
        Ok(object)
    }
}

pub struct Object<'a> {
    out: &'a mut Writer,
    braces: bool,
}

impl Object<'_> {
    fn field(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> Result<()> {
        let before = self.out.bytes.len();
        self.out.key(key);
        self.out.inline = key == "kind";
        value.serialize(&mut *self.out)?;
        if self.out.bytes.ends_with(b"null") {
            self.out.bytes.truncate(before);
        }
        Ok(())
    }

    fn close(self) -> Result<()> {
        self.out.bytes.extend(self.braces.then_some(b'}'));
        Ok(())
    }
}

macro_rules! scalars {
    ($($method:ident: $type:ty),*) => {$(
        fn $method(self, value: $type) -> Result<()> {
            self.scalar(value)
        }
    )*};
}

macro_rules! unnamed {
    ($($method:ident($($type:ty),*)),*) => {$(
        fn $method(self, $(_: $type),*) -> Result<Impossible<(), Error>> {
            Err(Error::custom("the fields of an artifact need fixed names"))
        }
    )*};
}

impl<'a> ser::Serializer for &'a mut Writer {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeStruct = Object<'a>;
    type SerializeStructVariant = Object<'a>;
    type SerializeTuple = Impossible<(), Error>;
    type SerializeTupleStruct = Impossible<(), Error>;
    type SerializeTupleVariant = Impossible<(), Error>;
    type SerializeMap = Impossible<(), Error>;

    scalars! {
        serialize_bool: bool, serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_f32: f32,
        serialize_f64: f64, serialize_char: char, serialize_str: &str, serialize_bytes: &[u8]
    }

    fn serialize_none(self) -> Result<()> {
        self.scalar(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<()> {
        self.scalar(())
    }

    fn serialize_unit_struct(self, _: &str) -> Result<()> {
        self.scalar(())
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<()> {
        self.scalar(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result<()> {
        let object = self.open_variant(variant)?;
        object.out.inline = true;
        value.serialize(&mut *object.out)?;
        object.close()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self> {
        self.bytes.push(b'[');
        self.depth += 1;
        Ok(self)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Object<'a>> {
        Ok(self.open())
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &str,
        _: usize,
    ) -> Result<Object<'a>> {
        self.open_variant(variant)
    }

    unnamed! {
        serialize_tuple(usize), serialize_tuple_struct(&str, usize),
        serialize_tuple_variant(&str, u32, &str, usize), serialize_map(Option<usize>)
    }
}

impl ser::SerializeSeq for &mut Writer {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        if !self.bytes.ends_with(b"[") {
            self.bytes.push(b',');
        }
        self.new_line();
        item.serialize(&mut **self)
    }

    fn end(self) -> Result<()> {
        self.depth -= 1;
        if !self.bytes.ends_with(b"[") {
            self.new_line();
        }
        self.bytes.push(b']');
        Ok(())
    }
}

impl ser::SerializeStruct for Object<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<()> {
        self.field(key, value)
    }

    fn end(self) -> Result<()> {
        self.close()
    }
}

impl ser::SerializeStructVariant for Object<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<()> {
        self.field(key, value)
    }

    fn end(self) -> Result<()> {
        self.close()
    }
}
