//! `c0 check`, `c0 run` and `--swap`.

use crate::support::Scratch;

const THREE_KINDS: &str = "void main() {\n    int a;\n    a = 1\n    b = 2;\n    printf('?');\n}\n";

#[test]
fn check_reports_all_three_kinds_in_one_run() {
    let scratch = Scratch::new();
    scratch.write("a.c0", THREE_KINDS);
    let judged = scratch.run("c0 check a.c0 --lang c0-2020 --errors buaa");
    assert_eq!((judged.status, &*judged.stdout, &*judged.stderr), (1, "3 k\n4 c\n5 a\n", ""));

    let rows: Vec<serde_json::Value> =
        serde_json::from_str(&scratch.run("c0 check a.c0 --errors json").stdout).unwrap();
    let found: Vec<_> = rows
        .iter()
        .map(|row| (row["line"].as_u64().unwrap(), &row["code"].as_str().unwrap()[..3]))
        .collect();
    assert_eq!(found, [(3, "E02"), (4, "E03"), (5, "E01")]);
    assert_eq!(scratch.run("c0 check a.c0").stderr.matches("error[").count(), 3);
}

#[test]
fn a_course_file_sets_the_dialect() {
    let scratch = Scratch::new();
    scratch.write("c0.toml", "lang = 'c0-ext'\nwith = ['else', 'no-newline']\n");
    scratch.write("week 1/a.c0", "void main() { if (0) printf(1); else printf(2); }");
    assert_eq!(scratch.ok("c0 run 'week 1/a.c0'; cd 'week 1'; c0 run - < a.c0"), "22");
    assert!(scratch.ok("c0 langs").contains("--with no-newline"));
}

#[test]
fn the_interpreter_names_the_line_of_a_fault() {
    let scratch = Scratch::new();
    scratch.write(
        "a.c0",
        "int a[2][3];\nvoid main() {\n int n;\n scanf(n);\n printf(6 / n);\n a[0][n] = 1;\n}\n",
    );
    for (input, output, place) in
        [("", "", "a.c0:4:"), ("0", "", "a.c0:5:"), ("3", "2\n", "a.c0:6:")]
    {
        let ran =
            scratch.run(&format!("printf '{input}' | c0 run -O0 --via ir --lang c0-2020 a.c0"));
        assert!(ran.status == 3 && ran.stdout == output && ran.stderr.contains(place), "{ran:?}");
    }
}

#[test]
fn any_stage_can_be_swapped() {
    let scratch = Scratch::with_examples();
    let all = "--swap lex=c0lex --swap parse=c0parse --swap sema=c0sema --swap ir='c0ir --emit text' --swap opt=cat --swap mips=c0mips";
    assert_eq!(scratch.ok(&format!("c0 run examples/primes.c0 {all}")), "primes up to 30: 10\n");
    assert_eq!(
        scratch.ok("c0 run examples/primes.c0 --feed text --swap opt='sed s/primes/PRIMES/'"),
        "PRIMES up to 30: 10\n"
    );
}

#[test]
fn a_swapped_stage_gets_what_the_grader_gives_it_unless_a_level_is_asked_for() {
    let scratch = Scratch::new();
    scratch.write("program.c0", "void main() { int a; a = 2; printf(a * 3); }");
    for stage in ["lex", "parse", "sema", "ir", "opt", "mips"] {
        let spy = format!("tee {} | c0{stage}", scratch.path("fed").display());
        let fed = |script: String| scratch.ok(&format!("rm -f fed; {script} > /dev/null; cat fed"));
        let graded = fed(format!("c0grade program.c0 --no-sandbox --stage {stage} --cmd '{spy}'"));
        for tool in ["c0 run", "c0 explore -o -"] {
            let swapped = format!("{tool} program.c0 --swap {stage}='{spy}'");
            assert_eq!(fed(swapped.clone()), graded, "{swapped}");
            assert_eq!(fed(format!("{swapped} -O2")) == graded, stage != "mips", "{swapped}");
        }
    }
}

#[test]
fn a_swapped_stage_is_blamed_for_its_failures() {
    let scratch = Scratch::with_examples();
    for (command, status, message) in [
        ("false", 1, "rejected"),
        ("cat", 2, "got tokens"),
        ("true", 2, "empty"),
        ("exit 7", 2, "7"),
    ] {
        let ran = scratch.run(&format!("c0 run examples/primes.c0 --swap parse='{command}'"));
        assert!(
            ran.status == status
                && ran.stderr.contains("your parse stage")
                && ran.stderr.contains(message),
            "{ran:?}"
        );
    }
}

#[test]
fn quadruples_run_as_they_are() {
    let scratch = Scratch::with_examples();
    scratch.write("mine.txt", "# by hand\nfunction void main()\n(write, 7, _, _)\n");
    assert_eq!(scratch.ok("c0 run mine.txt; c0 run -O0 --via ir mine.txt"), "77");
    for form in ["bin", "json", "text"] {
        let script =
            format!("c0lex examples/primes.c0 | c0parse | c0sema | c0ir --emit {form} | c0 run -");
        assert_eq!(scratch.ok(&script), "primes up to 30: 10\n");
    }
}
