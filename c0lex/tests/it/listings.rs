//! Tokens in every form, written and read back.

use c0artifacts::tokens::{Tokens, listing};
use c0core::artifact::Form;
use c0core::{Artifact, Source, Span};

use crate::{dialect, lex, shown};

const PROGRAMS: [(&str, &str); 4] = [
    ("c0-2020", "VOID main() {\n\tprintf(\" (a,b) (\", '_' + _ - 007);\n}\n"),
    ("c0-base+char+double", "/* 中 */ print(\"\\\") (\", ' ', ')', ',', '\\'', 1e3 <= 0xF);\n"),
    ("ql", "{ if (a ∧ ¬b || c) x[1, 2] = .5 }\n"),
    ("c1", ""),
];

fn read(text: &str) -> Result<Tokens, String> {
    Artifact::read(text.as_bytes())
        .map(|artifact| artifact.payload)
        .map_err(|error| error.to_string())
}

#[test]
fn tokens_survive_every_form_with_their_places() {
    for (name, text) in PROGRAMS {
        let artifact = Artifact {
            dialect: Some(dialect(name)),
            source: Source::new("a b.c0", text),
            payload: lex(name, text).0,
        };
        for form in [Form::Bin, Form::Json, Form::Text] {
            assert_eq!(
                Artifact::read(&artifact.to_bytes(form)).as_ref(),
                Ok(&artifact),
                "{form:?}"
            );
        }
    }
}

#[test]
fn the_courses_listings_read_back() {
    for (name, text) in &PROGRAMS[..3] {
        let tokens = lex(name, text).0;
        let pairs = listing::pairs(&tokens);
        for listing in
            [listing::buaa(&tokens).replace('\n', "\r\n"), pairs.replace('\n', " "), pairs]
        {
            assert_eq!(shown(&read(&listing).unwrap()), shown(&tokens), "{listing}");
        }
    }
}

#[test]
fn the_listings_have_the_courses_names() {
    let tokens = lex("c0-2020", "IF (a[1] >= -'c') \"s\";").0;
    assert_eq!(
        listing::buaa(&tokens).replace('\n', "|"),
        "IFTK IF|LPARENT (|IDENFR a|LBRACK [|INTCON 1|RBRACK ]|GEQ >=|MINU -|CHARCON c|RPARENT )|STRCON s|SEMICN ;|"
    );
    assert_eq!(
        listing::pairs(&tokens).replace('\n', ""),
        "(IF,_)(LPA,_)(ID,a)(LBK,_)(NUM,1)(RBK,_)(ROP,>=)(AOP,-)(CHR,'c')(RPA,_)(STR,\"s\")(SCO,_)"
    );
}

#[test]
fn a_student_supplies_only_the_substance() {
    let forms = [
        "while\n(\nident x\n<= <=\ncharacter 'c'\n)\n",
        "1 WHILE while\n1:7 LPA (\n2 ID x\n2\tLE\n2 CHR 'c'\n2 RPA )",
        "(KEY,while) (LPA,() (ID, x)(ROP,LE)\n(CHR,c) (RPA,))",
        r#"[{"kind": "while"}, {"kind": "("}, {"kind": "ident", "text": "x"}, {"kind": "<="},
            {"kind": "character", "text": "'c'"}, {"kind": ")", "text": ")"}]"#,
    ];
    for form in forms {
        assert_eq!(shown(&read(form).unwrap()), "while ( ident:x <= character:'c' )");
    }
    assert_eq!(read(forms[1]).unwrap().tokens[2].span, Span::on_line(2));
}

#[test]
fn a_wrong_token_is_named_with_its_place() {
    let cases = [
        ("ident x\nhere!", "line 2, `here!`: `here!` is no kind of token"),
        ("IDENTFR x", "did you mean `IDENFR`?"),
        ("ident", "`ident` needs its text"),
        ("ident 9x", "\"9x\" is not the text of a token of kind `ident`"),
        ("integer -1", "it is unsigned"),
        ("INTCON 2147483649", "fits in 32 bits"),
        ("floating inf", "\"inf\" is not the text"),
        ("string hello", "keeps its quotes"),
        ("LSS <=", "\"<=\" is not the text of a token of kind `<`"),
        ("(ID,x", "expected a pair"),
        (r#"[{"kind": ";"}, {"kind": "character", "text": "ab"}]"#, "at tokens[1]: \"ab\""),
        (r#"[{"kind": "invalid"}]"#, "at tokens[0]: \"invalid\" is not one of: ident integer"),
    ];
    for (text, wanted) in cases {
        let error = read(text).unwrap_err();
        assert!(error.contains(wanted), "{error}");
    }
}

#[test]
fn a_damaged_binary_artifact_is_refused_or_valid() {
    let (name, text) = PROGRAMS[1];
    let bytes = Artifact { dialect: None, source: Source::default(), payload: lex(name, text).0 }
        .to_bytes(Form::Bin);
    for position in 0..bytes.len() {
        assert!(Artifact::<Tokens>::read(&bytes[..position]).is_err());
        let mut damaged = bytes.clone();
        damaged[position] = !damaged[position];
        if let Ok(artifact) = Artifact::<Tokens>::read(&damaged) {
            assert_eq!(
                read(&String::from_utf8(artifact.to_bytes(Form::Json)).unwrap()),
                Ok(artifact.payload)
            );
        }
    }
}
