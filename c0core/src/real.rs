//! Floating-point values inside artifacts and in programs' output.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A floating-point constant that compares and hashes by its bits. Every `float` is exactly a
/// `double`, so one type serves both.
///
/// Kept as two words so that the nodes which hold one need no 8-byte alignment.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Real([u32; 2]);

impl Real {
    pub fn get(self) -> f64 {
        f64::from_bits(u64::from(self.0[0]) << 32 | u64::from(self.0[1]))
    }
}

impl From<f64> for Real {
    fn from(value: f64) -> Self {
        // No program can tell one NaN from another, and text could not keep them apart.
        let bits = if value.is_nan() { f64::NAN } else { value }.to_bits();
        Real([(bits >> 32) as u32, bits as u32])
    }
}

impl From<f32> for Real {
    fn from(value: f32) -> Self {
        f64::from(value).into()
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// Formats `value` as C's `%f` does.
pub fn format_like_c(value: f64) -> String {
    if value.is_nan() { "nan".to_owned() } else { format!("{value:.6}") }
}

impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.get() {
            value if serializer.is_human_readable() && !value.is_finite() => {
                serializer.serialize_str(&format_like_c(value))
            }
            value => serializer.serialize_f64(value),
        }
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_f64(RealVisitor)
    }
}

struct RealVisitor;

impl Visitor<'_> for RealVisitor {
    type Value = Real;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number")
    }

    fn visit_f64<E>(self, value: f64) -> Result<Real, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Real, E> {
        Ok((value as f64).into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Real, E> {
        Ok((value as f64).into())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Real, E> {
        text.parse::<f64>()
            .map(Real::from)
            .map_err(|_| E::custom(format!("expected a number, found {text:?}")))
    }
}

impl JsonSchema for Real {
    fn schema_name() -> Cow<'static, str> {
        "Real".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [{ "type": "number" }, { "enum": ["inf", "-inf", "nan"] }] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_as_c_does() {
        let cases = [
            (0.5, "0.500000"),
            (-0.0, "-0.000000"),
            (1e15, "1000000000000000.000000"),
            (0.0078125, "0.007812"),
        ];
        for (value, text) in cases {
            assert_eq!(format_like_c(value), text);
        }
        assert_eq!(
            [f64::INFINITY, f64::NEG_INFINITY, -f64::NAN].map(format_like_c),
            ["inf", "-inf", "nan"]
        );
    }
}
