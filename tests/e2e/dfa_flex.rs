//! `c0dfa scan` and the generated C scanner against flex, on random Lex files and inputs.
//! `C0DFA_SEEDS=1000` makes the run longer.

use fastrand::Rng;

use crate::support::{Scratch, have};

const DEFAULT_SEEDS: u64 = 16;
const INPUT_BYTES: &[u8] = b"aaabbbccAB01 .-\n\n\0\xe4";

/// Makes flex print the number of each rule that it takes, and 0 for its default rule.
const PROLOGUE: &str = r#"%option noyywrap stack 8bit
%{
#define YY_USER_ACTION printf("%d\n", yy_act == YY_NUM_RULES ? 0 : yy_act);
#define ECHO
%}
%s SHARED
%x OWN
"#;

#[rustfmt::skip]
const ATOMS: [&str; 24] = [
    "a", "a", "b", "b", "c", "A", "0", ".", r"\n", r"\.", r"\x61", r"\0", r#""ab""#, r#"" -""#,
    "[ab]", "[^a]", r"[^b\n]", "[-a-c]", r"[\200-\377]", "[[:alpha:]]", "[[:space:][:digit:]]",
    "[[:^alnum:]]", "[a-z]{-}[b]", "[0]{+}[c]",
];

struct Writer {
    random: Rng,
    definitions: usize,
}

impl Writer {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.random.usize(..options.len())]
    }

    fn rarely(&mut self, options: &[&'static str]) -> &'static str {
        if self.random.usize(..4) == 0 { self.pick(options) } else { "" }
    }

    fn regex(&mut self, depth: usize) -> String {
        match if depth == 0 { 0 } else { self.random.usize(..10) } {
            1..=3 => self.regex(depth - 1) + &self.regex(depth - 1),
            4 => format!("({}|{})", self.regex(depth - 1), self.regex(depth - 1)),
            5 | 6 => format!(
                "({}){}",
                self.regex(depth - 1),
                self.pick(&["*", "+", "?", "{2}", "{1,3}", "{2,}"])
            ),
            7 => format!("(?{}:{})", self.pick(&["i", "s", "-i"]), self.regex(depth - 1)),
            8 if self.definitions > 0 => format!("{{d{}}}", self.random.usize(..self.definitions)),
            _ => self.pick(&ATOMS).into(),
        }
    }

    /// Flex loops on an empty token, and is documented to misplace a cut when the end of a token can
    /// match the start of its context. So trailing context comes only in forms free of both.
    fn pattern(&mut self) -> String {
        let (atom, regex) = (self.pick(&ATOMS), self.regex(3));
        match self.random.usize(..12) {
            0 => format!("{atom}{regex}$"),
            1 => format!("{atom}{regex}/{}", self.pick(&ATOMS)),
            2 => format!("{atom}/{regex}"),
            3 => format!("[ab]+/[c0 ]+{}", self.pick(&["", "1", "A?"])),
            4 => format!("{regex}|{}", self.regex(2)),
            _ => regex,
        }
    }

    fn lex_file(&mut self) -> String {
        let mut text = format!("{PROLOGUE}{}\n", self.rarely(&["%option caseless"]));
        for number in 0..self.random.usize(..3) {
            text += &format!("d{number} {}|{}\n", self.regex(2), self.regex(1));
            self.definitions += 1;
        }
        text += "%%\n";
        for _ in 0..self.random.usize(2..10) {
            let conditions = self.rarely(&["<SHARED>", "<OWN>", "<INITIAL,OWN>", "<*>"]);
            let anchor = self.rarely(&["^", "", "", ""]);
            let action = self.pick(&[
                ";",
                "return 1;",
                "{\n  return 2;\n}",
                "return 3;",
                "BEGIN(SHARED);",
                "{ BEGIN OWN; return 4; }",
            ]);
            text += &format!("{conditions}{anchor}{} {action}\n", self.pattern());
        }
        text + "<SHARED><<EOF>> yyterminate();\n<OWN>{\n  \" \" |\n  c BEGIN(INITIAL);\n}\n%%\nint main(void) { while (yylex()); }\n"
    }
}

#[test]
fn random_lex_files_scan_as_flex_does() {
    if !have(&["flex", "cc"]) {
        return;
    }
    let scratch = Scratch::new();
    for seed in
        0..std::env::var("C0DFA_SEEDS").map_or(DEFAULT_SEEDS, |count| count.parse().unwrap())
    {
        let mut writer = Writer { random: Rng::with_seed(seed), definitions: 0 };
        let spec = writer.lex_file();
        let input: Vec<u8> =
            (0..3000).map(|_| INPUT_BYTES[writer.random.usize(..INPUT_BYTES.len())]).collect();
        scratch.write("spec.l", &spec).write("input", input);
        let expected =
            scratch.ok("flex -w spec.l && cc -w lex.yy.c -o flex-made && ./flex-made < input");
        assert!(
            scratch.ok("c0dfa scan spec.l input --emit rules") == expected,
            "seed {seed}:\n{spec}"
        );
        let generated = scratch
            .ok("c0dfa generate spec.l -o ours.c && cc ours.c -o ours && ./ours --rules input");
        assert!(generated == expected, "seed {seed}, in C:\n{spec}");
    }
}
