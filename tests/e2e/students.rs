//! What a student starts from: the example stages, the faults that are seeded into them, and the
//! starters of `c0grade init`.

use c0core::Lang;

use crate::support::{Scratch, have};

/// Each example: its stage, its file, and the command that runs it. Python starts sooner with `-S`.
const EXAMPLES: [(&str, &str, &str); 4] = [
    ("lex", "lexer.c", "./lexer"),
    ("parse", "parser.py", "./python -S parser.py"),
    ("ir", "quads.py", "./python -S quads.py"),
    ("mips", "codegen.py", "./python -S codegen.py"),
];
const BUILD_LEXER: &str = "cc -std=c99 -o lexer lexer.c";

/// A folder with the example stages, ready to run.
fn student() -> Option<Scratch> {
    have(&["cc", "python3"]).then(|| {
        let scratch = Scratch::with_examples();
        scratch.link_python();
        scratch.ok(&format!("cp examples/students/*.* . && {BUILD_LEXER} -Wall -Wextra -Werror"));
        scratch
    })
}

/// The flags for all four stages, from a stage and its command.
fn for_each_example(flags: impl Fn(&str, &str) -> String) -> String {
    EXAMPLES.map(|(stage, _, command)| flags(stage, command)).join(" ")
}

fn grade_together() -> String {
    format!("c0grade {}", for_each_example(|stage, run| format!("--stage {stage} --cmd '{run}'")))
}

fn pipe() -> String {
    let [lex, parse, ir, mips] = EXAMPLES.map(|(.., command)| command);
    format!("{lex} | {parse} | c0sema --lang c0-ext --emit json | {ir} | {mips}")
}

#[test]
fn the_examples_get_full_marks() {
    let Some(scratch) = student() else { return };
    let report = scratch.ok(&format!("{} --error-lines --pedantic", grade_together()));
    for (stage, ..) in EXAMPLES {
        assert!(report.contains(&format!("{stage}: 100 of 100 points")), "{report}");
    }
}

#[test]
fn the_examples_compile_a_program_together() {
    let Some(scratch) = student() else { return };
    let swaps = for_each_example(|stage, command| format!("--swap {stage}='{command}'"));
    let (program, input) = ("examples/calculator.c0", "examples/calculator.in");
    let piped = format!("< {program} {} > program.s && c0sim program.s < {input}", pipe());
    let swapped = format!("c0 run -O0 {swaps} {program} < {input}");
    for script in [piped, swapped] {
        assert_eq!(scratch.ok(&script), scratch.read("examples/calculator.out"), "{script}");
    }
}

#[test]
fn the_pipe_of_examples_reports_an_error_once() {
    let Some(scratch) = student() else { return };
    let ran = scratch.run(&format!("printf 'void main() {{\\n007' | {}", pipe()));
    assert_eq!((ran.status, ran.stdout.as_str()), (1, ""));
    assert_eq!(ran.stderr, "line 2: an integer cannot start with 0\n");
}

/// The case that a fault names is enough to show that the whole suite catches it.
fn seeded_faults_are_blamed_on(stage: &str) {
    let Some(scratch) = student() else { return };
    let (_, file, _) = EXAMPLES.into_iter().find(|&(name, ..)| name == stage).unwrap();
    let original = scratch.read(file);
    let table: toml::Table = include_str!("seeded_faults.toml").parse().unwrap();
    for fault in table[stage].as_array().unwrap() {
        let [mistake, old, new, case, says] =
            ["mistake", "old", "new", "case", "says"].map(|key| fault[key].as_str().unwrap());
        assert_eq!(original.matches(old).count(), 1, "{mistake}: {old}");
        scratch.write(file, original.replace(old, new));
        if stage == "lex" {
            scratch.ok(BUILD_LEXER);
        }
        let flags = fault.get("flags").map_or("", |flags| flags.as_str().unwrap());
        let ran =
            scratch.run(&format!("{} {flags} --only {case} --only smallest", grade_together()));
        let context = format!("{mistake}:\n{}{}", ran.stdout, ran.stderr);
        assert_eq!(ran.status, 1, "{context}");
        assert!(ran.stdout.contains(says), "{context}");
        assert!(ran.stdout.contains(&format!("first stage at fault is {stage}\n")), "{context}");
        assert_eq!(ran.stdout.matches(": 100 of 100").count(), EXAMPLES.len() - 1, "{context}");
    }
}

#[test]
fn faults_in_the_lexer_are_caught() {
    seeded_faults_are_blamed_on("lex");
}

#[test]
fn faults_in_the_parser_are_caught() {
    seeded_faults_are_blamed_on("parse");
}

#[test]
fn faults_in_the_quadruple_generator_are_caught() {
    seeded_faults_are_blamed_on("ir");
}

#[test]
fn faults_in_the_code_generator_are_caught() {
    seeded_faults_are_blamed_on("mips");
}

/// Writes a starter, and gives the command that `init` prints for grading it.
fn init(scratch: &Scratch, flags: &str) -> String {
    scratch.ok(&format!("c0grade init {flags}")).lines().last().unwrap().to_owned()
}

#[test]
fn starters_pass_the_smallest_program_of_each_language() {
    if !have(&["cc", "python3"]) {
        return;
    }
    let later = [Lang::CMinus, Lang::Buaa2023, Lang::Buaa2026, Lang::SysY];
    let dialects: Vec<_> = Lang::ALL.iter().chain(&later).map(Lang::to_string).collect();
    for dialect in dialects.iter().map(String::as_str).chain(["c0-ext --with no-newline"]) {
        for stage in ["lex --in c", "lex", "parse", "sema", "ir", "mips", "all"] {
            let scratch = Scratch::new();
            let command = init(&scratch, &format!("--stage {stage} --lang {dialect}"));
            let report = scratch.ok(&format!("{command} --only smallest"));
            assert!(report.contains("100 of 100 points"), "{command}\n{report}");
        }
    }
}

#[test]
fn the_optimiser_starter_keeps_the_meaning_and_saves_something() {
    if !have(&["python3"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.ok(&format!("{} --only switch --only overflow-wraps", init(&scratch, "--stage opt")));
    scratch.write("a.quads", "function void main()\n(*, 65536, 65537, t)\n(j, _, _, L)\nL:\n");
    let after =
        scratch.ok("c0opt -O0 --emit json a.quads | python3 my_opt.py | c0opt -O0 --emit text");
    assert!(after.contains("(=, 65536, _, ") && !after.contains("(j,"), "{after}");
}

/// A JVM that does not optimise ends a short run sooner. GBK is the default on Chinese Windows.
const JAVA_OPTIONS: &str = "export JAVA_TOOL_OPTIONS='-XX:TieredStopAtLevel=1 -Dfile.encoding=GBK'";

/// Text and numbers that a JSON reader or writer might spoil, and work for both passes.
const DELICATE_QUADS: &str = r#"#c0 quads 1 c0-ext "中文😀.c0"
function void main()
(write, "\"\\\n\x01\xe4\xb8\xad", _, _)
(write, 0.1, _, _)
(write, -0.0, _, _)
(write, 5e-324, _, _)
(*, 65536, 65537, t)
(j, _, _, L)
L:
"#;

/// Builds are slow, so the dialects are shared out among the stages.
fn compiled_starters_work(language: &str, [lexer, optimiser, generator]: [&str; 3]) {
    let graded = |stage: &str, dialect: &str| {
        let scratch = Scratch::new();
        let command = init(&scratch, &format!("--stage {stage} --in {language} --lang {dialect}"));
        // An optimiser earns nothing where it changes nothing.
        let case = if stage == "opt" { "overflow-wraps" } else { "smallest" };
        let report = scratch.ok(&format!("{JAVA_OPTIONS}; {command} --only {case}"));
        assert!(report.contains("1 of 1 cases"), "{command}\n{report}");
        scratch
    };
    for (stage, dialect) in
        [("parse", "c0-base"), ("sema", "buaa-2025"), ("ir", "c1"), ("all", "ql"), ("all", "sysy")]
    {
        graded(stage, dialect);
    }

    let ran =
        graded("lex", "c0-ext").run(&format!("{JAVA_OPTIONS}; printf 'a\\r\\n😀中' | {lexer}"));
    let complaint = "line 2: no rule of this lexer takes `😀`";
    assert!(ran.status == 1 && ran.stderr.contains(complaint), "{ran:?}");

    let after = graded("opt", "c0-ext").write("a.quads", DELICATE_QUADS).ok(&format!(
        "{JAVA_OPTIONS}; c0opt -O0 --emit json a.quads | {optimiser} | c0opt -O0 --emit text"
    ));
    for line in DELICATE_QUADS.lines().take(6) {
        assert!(after.contains(line), "{line}\n{after}");
    }
    assert!(after.contains("(=, 65536, _, ") && !after.contains("(j,"), "{after}");

    let printed = graded("mips", "c0-ext").write("a.quads", DELICATE_QUADS).ok(&format!(
        "{JAVA_OPTIONS}; head -n 3 a.quads | c0opt -O0 --emit json | {generator} > a.s && c0sim a.s"
    ));
    assert_eq!(printed, "\"\\\n\x01中");
}

#[test]
fn java_starters_pass_the_smallest_program_and_keep_text_whole() {
    if have(&["javac", "java"]) {
        compiled_starters_work(
            "java",
            ["java -cp build MyLexer", "java -cp build MyOpt", "java -cp build MyMips"],
        );
    }
}

#[test]
fn cpp_starters_pass_the_smallest_program_and_keep_text_whole() {
    if have(&["g++"]) {
        compiled_starters_work("cpp", ["./my_lexer", "./my_opt", "./my_mips"]);
    }
}

#[test]
fn stages_in_one_folder_share_their_json() {
    let scratch = Scratch::new();
    scratch.ok("c0grade init --stage lex --in java");
    let report = scratch.ok("c0grade init --stage parse --in java");
    assert!(
        report.starts_with("wrote MyParser.java\nkept Json.java\nkept Stage.java\n"),
        "{report}"
    );
}

#[test]
fn init_makes_a_folder_and_follows_the_course() {
    if !have(&["python3"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("c0.toml", "lang = 'ql'");
    let command = init(&scratch, "--stage parse \"it's lab/1\"");
    assert!(command.ends_with("--lang ql"), "{command}");
    scratch.ok(&format!("{command} --only smallest"));
    assert!(scratch.read("it's lab/1/my_parser.py").contains("A parser for ql"));
}

#[test]
fn init_overwrites_nothing() {
    let scratch = Scratch::new();
    scratch.write("my_parser.py", "mine");
    for (flags, complaint) in [
        ("--stage parse", "my_parser.py exists already"),
        ("--stage parse my_parser.py", "cannot make the folder my_parser.py"),
        ("--stage parse --in c", "only --stage lex has a starter in C"),
    ] {
        let ran = scratch.run(&format!("c0grade init {flags}"));
        assert!(ran.status == 2 && ran.stderr.contains(complaint), "{ran:?}");
    }
    assert_eq!(scratch.ok("ls"), "my_parser.py\n");
    assert!(scratch.ok("c0grade init --stage all").contains("kept my_parser.py\n"));
    assert_eq!(scratch.read("my_parser.py"), "mine");
}
