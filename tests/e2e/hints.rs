//! A hint names flags only if they help.

use crate::support::Scratch;

/// The flags of each hint on the program.
fn hints(scratch: &Scratch, arguments: &str) -> Vec<String> {
    let said = scratch.run(&format!("c0 check {arguments}")).stderr;
    let flags =
        said.lines().filter_map(|line| line.strip_suffix("` allows this")?.split('`').next_back());
    let mut flags: Vec<_> = flags.map(str::to_owned).collect();
    flags.dedup();
    flags
}

#[test]
fn a_hint_has_all_that_the_program_needs() {
    let scratch = Scratch::new();
    scratch.write(
        "a.c0",
        "void main() {\n  int i; char c;\n  c = 'b';\n  for (i = 0; i < 2; i = i + 1)\n    \
         if (c > 'a') printf(i); else printf(c);\n}\n",
    );
    assert_eq!(hints(&scratch, "a.c0"), ["--lang c0-ext --with else,for"]);
    assert_eq!(scratch.ok("c0 run a.c0 --lang c0-ext --with else,for"), "0\n1\n");
}

#[test]
fn a_hint_stays_with_the_language_where_one_feature_is_enough() {
    let scratch = Scratch::new();
    scratch.write(
        "a.cm",
        "int a[2];\nvoid main(void) {\n  int b = 0;\n  a[b] = 1;\n  output(a[0]);\n}\n",
    );
    assert_eq!(hints(&scratch, "a.cm"), ["--lang c1 --with initializers"]);
    assert_eq!(scratch.ok("c0 run a.cm --lang c1 --with initializers"), "1\n");
}

#[test]
fn a_function_without_parentheses_gets_its_feature() {
    let scratch = Scratch::new();
    scratch.write("a.c0", "void hi {\n  printf(\"hi\");\n}\nvoid main() {\n  hi;\n}\n");
    assert_eq!(hints(&scratch, "a.c0"), ["--lang c0-ext --with bare-functions"]);
    assert_eq!(scratch.ok("c0 run a.c0 --with bare-functions"), "hi\n");
}

#[test]
fn an_error_that_no_flag_cures_gets_no_hint() {
    let scratch = Scratch::new();
    scratch.write("a.c0", "void main() {\n  printf(% 2);\n}\n");
    assert_eq!(hints(&scratch, "a.c0"), [""; 0]);
}

/// Whatever hints the built-in suite's invalid programs get, each leaves fewer errors or a later one.
#[test]
fn every_hint_leads_further() {
    let scratch = Scratch::new();
    let mut count = 0;
    for lang in ["c0-ext", "c-minus", "buaa-2025"] {
        for name in scratch
            .ok(&format!("c0grade show --lang {lang}"))
            .lines()
            .filter(|it| it.contains("/reject-"))
            .step_by(3)
        {
            scratch.ok(&format!("c0grade show --lang {lang} {name} > program"));
            let progress = |flags: &str| {
                let said = scratch.run(&format!("c0 check --errors json program {flags}")).stdout;
                let mut errors: Vec<serde_json::Value> = serde_json::from_str(&said).unwrap();
                errors.retain(|it| it["severity"] == "error");
                let place = |key| errors.first().map(|first| first[key].as_u64().unwrap());
                (errors.len(), std::cmp::Reverse((place("line"), place("column"))))
            };
            for hint in hints(&scratch, &format!("program --lang {lang}")) {
                assert!(progress(&hint) < progress(&format!("--lang {lang}")), "{name}: {hint}");
                count += 1;
            }
        }
    }
    assert!(count > 30, "{count}");
}
