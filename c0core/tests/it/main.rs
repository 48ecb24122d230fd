//! The three forms and their error messages, on a small stand-in for a real artifact.

use c0core::artifact::{Artifact, Form, Kind, Payload, ReadError, json, text};
use c0core::limits::{MAX_ARTIFACT_NESTING, nested, with_deep_stack};
use c0core::real::Real;
use c0core::{Name, Source, Span};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
struct Tree {
    declarations: Vec<Expr>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
struct Expr {
    #[serde(deserialize_with = "nested")]
    #[schemars(flatten)]
    kind: ExprKind,
    #[serde(default)]
    span: Span,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(tag = "kind")]
enum ExprKind {
    Empty,
    Real { value: Real },
    Call { name: Name, argument: Option<Box<Expr>> },
}

impl Payload for Tree {
    const KIND: Kind = Kind::Ast;

    fn validate(&self) -> Result<(), String> {
        if self.declarations.is_empty() { Err("nothing is declared".to_owned()) } else { Ok(()) }
    }

    fn write_text(&self, out: &mut text::Writer) {
        out.quote_line(1);
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        Self::json_schema(generator)
    }
}

fn sample() -> Artifact<Tree> {
    let expr = |kind| Expr { kind, span: Span { line: 1, start: 0, end: 3 } };
    let call = |argument| expr(ExprKind::Call { name: "f\"null".into(), argument });
    let infinite = expr(ExprKind::Real { value: f64::INFINITY.into() });
    let declarations = vec![expr(ExprKind::Empty), call(None), call(Some(Box::new(infinite)))];
    Artifact {
        dialect: "c0-ext+else".parse().ok(),
        source: Source::new("a b.c0", "f()\n"),
        payload: Tree { declarations },
    }
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    let bytes = bytes.as_ref();
    with_deep_stack(|| Artifact::<Tree>::read(bytes).expect_err("it is refused").explain("c0sema"))
}

#[test]
fn bin_and_json_read_back() {
    for form in [Form::Bin, Form::Json] {
        assert_eq!(Artifact::read(&sample().to_bytes(form)), Ok(sample()));
    }
}

#[test]
fn json_nodes_are_flat_objects_with_a_kind() {
    let value: serde_json::Value = serde_json::from_slice(&sample().to_bytes(Form::Json)).unwrap();
    let span = serde_json::json!({ "line": 1, "start": 0, "end": 3 });
    assert_eq!(
        value["declarations"][1],
        serde_json::json!({ "kind": "call", "name": "f\"null", "span": span })
    );
    assert_eq!(value["declarations"][2]["argument"]["value"], "inf");
    assert_eq!((&value["artifact"], &value["with"][0]), (&"ast".into(), &"else".into()));
}

#[test]
fn json_needs_only_the_substance() {
    let artifact =
        Artifact::<Tree>::read(br#"[{"value": 2, "extra": [], "kind": "real", "span": null}]"#)
            .unwrap();
    assert_eq!(artifact.dialect, None);
    assert_eq!(
        artifact.payload.declarations,
        [Expr { kind: ExprKind::Real { value: 2.0.into() }, span: Span::UNKNOWN }]
    );
}

#[test]
fn json_faults_are_placed() {
    let cases = [
        (
            r#"[{"kind": "call", "name": "f", "argument": {"kind": "real"}}]"#,
            "at declarations[0].argument: missing field `value`",
        ),
        (r#"[{"kind": "cal"}]"#, "at declarations[0]: \"cal\" is not one of: empty real call"),
        (r#"[{"kind": "empty"}, 3]"#, "at declarations[1]: expected an object, found integer `3`"),
        ("[]\nparsed ok", "line 2 column 1, near `parsed ok`"),
        ("entering main\n[]", "line 1, `entering main`"),
        ("[{\"kind\":\n", "cut short, at line 2"),
        ("[]", "nothing is declared"),
        (r#"{"tokens": []}"#, "c0sema needs an AST and got tokens: add c0parse"),
        (r#"{"version": 99, "artifact": "hologram"}"#, "format version 99"),
        ("void main() {}", "c0sema needs an AST and got source text: add c0lex | c0parse"),
    ];
    for (text, message) in cases {
        assert!(refusal(text).contains(message), "{}", refusal(text));
    }
}

#[test]
fn a_binary_cut_anywhere_or_with_stray_output_is_refused() {
    let bytes = sample().to_bytes(Form::Bin);
    for length in 1..bytes.len() {
        let message = refusal(&bytes[..length]);
        assert!(message.ends_with(&format!("cut short, after {length} bytes")), "{message}");
    }
    assert!(
        refusal([b"debug\n", &*bytes].concat())
            .contains("stray output before the artifact: \"debug\\n\"")
    );
    assert!(refusal([&*bytes, b"done"].concat()).contains("stray output after"));
}

/// PowerShell before 7.4 decodes a program's output by the console's code page, splits it into
/// lines, and encodes them again with CRLF after each.
#[test]
fn a_binary_that_powershell_has_rewritten_is_explained() {
    use encoding_rs::{GBK, IBM866, UTF_8, WINDOWS_1252};
    let with_crlf = |text: &str| text.lines().flat_map(|line| [line, "\r\n"]).collect::<String>();
    let one_line = Artifact { source: Source::new("a.c0", "f()"), ..sample() };
    let second_version = Artifact { dialect: "sysy".parse().ok(), ..sample() };
    assert_eq!(second_version.to_bytes(Form::Bin)[4], 2);
    for artifact in [sample(), one_line, second_version] {
        let bytes = artifact.to_bytes(Form::Bin);
        let mut rewritten = Vec::new();
        for code_page in [WINDOWS_1252, IBM866, GBK, UTF_8] {
            let text = with_crlf(&code_page.decode_without_bom_handling(&bytes).0);
            let marked = format!("\u{feff}{text}");
            rewritten.extend([
                text.replace(|it: char| !it.is_ascii(), "?").into_bytes(),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.into_bytes(),
                text.into_bytes(),
            ]);
        }
        assert!(rewritten.iter().all(|bytes| c0core::artifact::is_marked(bytes, "")));
        // With the same code page both ways, only the line ends change.
        let text = with_crlf(&WINDOWS_1252.decode_without_bom_handling(&bytes).0);
        rewritten.push(WINDOWS_1252.encode(&text).0.into_owned());
        rewritten.push(["\u{feff}".as_bytes(), &bytes].concat());
        for bytes in rewritten {
            let message = refusal(&bytes);
            assert!(message.contains("use cmd or PowerShell 7.4"), "{message}: {bytes:?}");
        }
    }
}

/// An artifact with `count` declarations, whose bytes are `content`.
fn forged(count: u64, content: &[&[u8]]) -> Vec<u8> {
    let payload = Tree { declarations: Vec::new() };
    let empty = Artifact { dialect: None, source: Source::default(), payload }.to_bytes(Form::Bin);
    [&empty[..empty.len() - size_of::<u64>()], &count.to_le_bytes(), &content.concat()].concat()
}

#[test]
fn hostile_depths_lengths_and_names_are_refused() {
    let [call, first, again] = [2, 0, 1].map(u32::to_le_bytes);
    let (no_text, huge, some) = ([0; 8], [127; 8], [1]);
    let deep = [&call[..], &first, &no_text, &some].concat().repeat(MAX_ARTIFACT_NESTING + 1);
    assert!(refusal(forged(1, &[&deep])).contains("nested more than"));
    assert!(refusal(forged(u64::MAX, &[])).contains("cut short"));
    assert!(refusal(forged(1, &[&call, &first, &huge])).contains("beyond the limit"));
    assert!(refusal(forged(1, &[&call, &again, &[0; 4]])).contains("used before it is spelt"));
    assert!(refusal("[".repeat(1_000_000)).contains("nested more than"));
}

#[test]
fn each_binary_artifact_spells_a_name_once() {
    for _ in 0..2 {
        let bytes = sample().to_bytes(Form::Bin);
        assert_eq!(bytes.windows(6).filter(|window| window == b"f\"null").count(), 1);
    }
}

#[test]
fn text_has_a_header_and_quotes_the_source() {
    let bytes = sample().to_bytes(Form::Text);
    assert_eq!(str::from_utf8(&bytes).unwrap(), "#c0 ast 1 c0-ext+else \"a b.c0\"\n#1| f()\n");
    assert_eq!(Artifact::<Tree>::read(&bytes), Err(ReadError::TextIsForPeople(Kind::Ast)));
}

#[test]
fn the_schema_has_the_envelope_and_the_kinds() {
    let schema: serde_json::Value = serde_json::from_str(&json::schema::<Tree>()).unwrap();
    assert_eq!(schema["required"], serde_json::json!(["declarations"]));
    assert!(schema["properties"]["lang"].is_object() && schema["properties"]["source"].is_object());
    assert_eq!(schema["$defs"]["Expr"]["oneOf"][1]["properties"]["kind"]["const"], "real");
}
