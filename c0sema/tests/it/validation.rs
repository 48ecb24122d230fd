//! A tree from a student's stage is refused, with the place, if `c0ir` could not rely on it.

use c0artifacts::tree::Program;
use c0core::Source;
use c0core::artifact::{Artifact, Form};
use serde_json::{Value, json};

use crate::annotate;

/// Checks that each change to a program's JSON, a pointer and a value, is refused with its words.
#[track_caller]
fn refuses(dialect: &str, text: &str, changes: &[(&str, Value, &str)]) {
    let payload = annotate(dialect, text);
    let bytes = Artifact { dialect: None, source: Source::default(), payload }.to_bytes(Form::Json);
    for (pointer, value, words) in changes {
        let mut tree: Value = serde_json::from_slice(&bytes).unwrap();
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match tree.pointer_mut(parent).unwrap_or_else(|| panic!("no {parent}")) {
            Value::Array(items) => items[key.parse::<usize>().unwrap()] = value.clone(),
            object => object[key] = value.clone(),
        }
        let message = match Artifact::<Program>::read(tree.to_string().as_bytes()) {
            Ok(_) => "accepted".to_owned(),
            Err(error) => error.to_string(),
        };
        assert!(message.contains(words), "{pointer}: {message}");
    }
}

fn int(value: i32) -> Value {
    json!({"kind": "int", "value": value, "type": "int"})
}

fn name(symbol: u32, ty: &str) -> Value {
    json!({"kind": "name", "symbol": symbol, "type": ty})
}

#[test]
fn symbols_are_declared_once_and_used_in_scope() {
    let used = "/statements/0/targets/0/symbol";
    let early = "/declarations/1/body/statements/0/targets/0/symbol";
    refuses(
        "ql",
        "int a;\nvoid f(int p;) { input a };\nint b;\ninput a",
        &[
            (used, json!(9), "line 4, at the top level: there is no symbol 9"),
            (used, json!(2), "symbol 2, `p`, is used outside its scope"),
            (early, json!(3), "line 2, in `f`: symbol 3, `b`, is used before its declaration"),
            ("/declarations/2/symbol", json!(0), "`a`, is declared twice"),
            ("/symbols/1/parameters", json!([]), "`p`, is never declared"),
            ("/symbols/1/parameters", json!([1]), "`f`, is declared twice"),
            ("/symbols/0/type", json!("void"), "`a`, is `void`"),
            ("/symbols/0/kind", json!("const"), "is a constant, and is stored into"),
            ("/symbols/0/kind", json!("array_parameter"), "another kind than its declaration"),
            ("/main", json!(0), "`main`: line 1"),
            ("/statements/0/targets/0", int(1), "neither a name nor an index"),
        ],
    );
}

#[test]
fn arrays_have_sizes_and_full_initialisers() {
    let negated = json!({"kind": "negate", "operand": int(1), "type": "int"});
    refuses(
        "c0-2020",
        "int v[2] = {1, 2}; void main() {}",
        &[
            ("/symbols/0/dimensions", json!([]), "needs dimensions"),
            ("/symbols/0/dimensions", json!([2, 0]), "all above 0"),
            ("/symbols/0/dimensions", json!([3]), "has 3 elements, but 2 initial values"),
            ("/symbols/0/dimensions", json!([65536, 65536, 65536, 65536]), "over 256 MiB"),
            ("/declarations/0/values/0", negated, "must be literals"),
            ("/declarations/0/values/0/type", json!("char"), "must have `int`"),
        ],
    );
}

#[test]
fn expressions_follow_the_type_rules() {
    let place = "/statements/0/items/0/value";
    let real = |value: f64, ty: &str| json!({"kind": "real", "value": value, "type": ty});
    let letter = json!({"kind": "int", "value": 97, "type": "char"});
    let binary = |op: &str, left: &Value, right: &Value, ty: &str| json!({"kind": "binary", "op": op, "left": left, "right": right, "type": ty});
    let unary = |kind: &str, operand: &Value, ty: &str| json!({"kind": kind, "operand": operand, "type": ty});
    let index =
        |indices: Value| json!({"kind": "index", "symbol": 1, "indices": indices, "type": "int"});
    let half = real(0.5, "float");
    let assign = json!({"kind": "assign", "target": name(0, "int"), "value": half, "type": "int"});
    refuses(
        "ql",
        "int a; int v[2]; print 1",
        &[
            (place, json!({"kind": "int", "value": 256, "type": "char"}), "up to 255"),
            (place, real(0.1, "float"), "exactly a `float`"),
            (place, real(1.0, "int"), "a real literal"),
            (place, name(0, "float"), "is `int`, but its use is `float`"),
            (place, name(1, "int"), "is no scalar"),
            (place, index(json!([])), "not an array of rank 0"),
            (place, index(json!([half])), "an index has the type `float`"),
            (place, binary("+", &letter, &letter, "char"), "an operand is a `char`"),
            (place, binary("+", &int(1), &half, "int"), "a right operand"),
            (place, binary("<", &half, &half, "float"), "an operator's result"),
            (place, unary("negate", &letter, "char"), "a `char` is negated"),
            (place, unary("not", &half, "float"), "the result of `!`"),
            (place, unary("convert", &half, "void"), "`void`"),
            (place, assign, "an assigned value"),
            ("/statements/0/items/1/text", json!("€"), "above U+00FF"),
        ],
    );
}

#[test]
fn calls_and_returns_match_their_functions() {
    let result = "/declarations/1/body/statements/0/value";
    refuses(
        "ql",
        "int v[2]; int f(int w[]; int g(); float x;) { return 1 }; f(v[], f(), 0.5,)",
        &[
            ("/statements/0/value/arguments", json!([]), "takes 3 and gets 0 arguments"),
            ("/statements/0/value/arguments/0", name(1, "int"), "needs the name of an array"),
            ("/statements/0/value/arguments/1", name(0, "int"), "needs the name of a function"),
            ("/statements/0/value/arguments/2", int(1), "an argument has the type `int`"),
            ("/statements/0/value/symbol", json!(0), "is called, but is no function"),
            (result, name(4, "float"), "a returned value has the type `float`"),
            ("/symbols/1/type", json!("void"), "a `void` function returns a value"),
            ("/main", json!(1), "only scalar parameters"),
        ],
    );
}

#[test]
fn jumps_and_labels_are_in_place() {
    let switch = "/declarations/0/body/statements/0";
    let half = json!({"kind": "real", "value": 0.5, "type": "double"});
    refuses(
        "c0-base+switch",
        "void main() { switch (1) { case 1: break; case 2: ; } }",
        &[
            (switch, json!({"kind": "break"}), "in `main`: `break` is outside"),
            (&format!("{switch}/cases/0/body/kind"), json!("continue"), "`continue` is outside"),
            (&format!("{switch}/cases/1/label"), json!(1), "two cases have the label `1`"),
            (&format!("{switch}/value"), half, "needs an `int` or a `char`"),
        ],
    );
}
