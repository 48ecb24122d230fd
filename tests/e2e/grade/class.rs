//! A whole class: builds, reports, shards and resuming.

use serde_json::Value;

use super::with_suite;
use crate::support::{Scratch, have};

const GRADE: &str = "c0grade suite --stage parse --cmd ./parser --class class --build 'cp parser.sh parser && chmod +x parser'";

const SHEET: &str = "submission,score,max_score,passed,cases,first_stage_at_fault,failures,parse\r
'=1+1 <b>,0,100,0,2,parse,\"1 wrong answer, 1 malformed artifact\",0\r
broken,0,100,0,2,parse,2 build failed,0\r
lenient,50,100,1,2,parse,1 wrong answer,50\r
right,100,100,2,2,,,100\r
";

fn with_class() -> Scratch {
    let scratch = with_suite();
    scratch
        .write("class/right/parser.sh", "c0parse")
        .write("class/lenient/parser.sh", "c0parse; true");
    scratch
        .write("class/=1+1 <b>/parser.sh", "printf '</pre><script>\\033[2J' >&2")
        .write("class/broken/README", "");
    scratch
}

#[test]
fn a_class_is_built_graded_and_reported() {
    let scratch = with_class();
    let ran = scratch.run(&format!(
        "{GRADE} --csv a.csv --junit a.xml --html a.html --gradescope scope --feedback texts"
    ));
    assert_eq!((ran.status, scratch.read("a.csv").as_str()), (1, SHEET));
    assert!(
        ran.stdout.contains("lenient         50       1/2  1 wrong answer\n")
            && ran.stdout.contains("the mean is 37.5"),
        "{}",
        ran.stdout
    );
    assert_eq!(
        scratch.ok("ls -A . class/right"),
        ".:\na.csv\na.html\na.xml\nclass\nscope\nsuite\ntexts\n\nclass/right:\nparser.sh\n"
    );
    assert!(scratch.read("texts/broken.txt").contains("parser.sh"));

    let page = scratch.read("a.html");
    assert!(
        page.contains("&lt;/pre&gt;&lt;script&gt;")
            && !page.contains("<script")
            && !page.contains("1 <b><")
    );
    let scope: Value = serde_json::from_str(&scratch.read("scope/lenient.json")).unwrap();
    assert_eq!(
        [
            &scope["score"],
            &scope["tests"][0]["score"],
            &scope["tests"][1]["max_score"],
            &scope["leaderboard"][0]["value"]
        ],
        [50.0; 4]
    );
    assert_eq!([&scope["tests"][0]["status"], &scope["tests"][1]["status"]], ["passed", "failed"]);
    if have(&["python3"]) {
        let count = "import xml.etree.ElementTree as x; r = x.parse('a.xml').getroot(); print(r.get('failures'), len(r.findall('*/testcase/failure')), r[0].get('name'))";
        assert_eq!(scratch.ok(&format!("python3 -c \"{count}\"")), "5 5 =1+1 <b>.parse\n");
    }
}

#[test]
fn the_leaderboard_ranks_only_right_code_by_cost() {
    let scratch = with_suite();
    let cost = |command: &str| {
        let scope: Value = serde_json::from_str(
            &scratch
                .run(&format!("c0grade suite --stage mips --cmd '{command}' --gradescope -"))
                .stdout,
        )
        .unwrap();
        assert_eq!(scope["leaderboard"][1]["order"], "asc");
        scope["leaderboard"][1]["value"].as_f64().unwrap()
    };
    let costs = ["c0opt | c0mips", "c0mips", "echo nop"].map(cost);
    assert!(costs[0] == 1.0 && costs[0] < costs[1] && costs[1] < costs[2], "{costs:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_submission_cannot_use_a_classmates_files() {
    let scratch = with_class();
    scratch.write(
        "class/copier/parser.sh",
        format!("sh {}", scratch.path("class/right/parser.sh").display()),
    );
    let ran = scratch.run(&format!("{GRADE} --csv a.csv"));
    assert!(
        scratch.read("a.csv").contains("\ncopier,0,") || ran.stdout.contains("has no Landlock")
    );
}

#[test]
fn gnu_parallel_spreads_the_shards_and_merge_joins_them() {
    if !have(&["parallel"]) {
        return;
    }
    let scratch = with_class();
    scratch.ok(&format!("PARALLEL_HOME=$PWD/.parallel parallel -q {GRADE} --shard {{}}/5 --json part{{}}.json ::: 1 2 3 4 5"));
    let merged = scratch.run("c0grade merge part*.json --csv -");
    assert_eq!((merged.status, merged.stdout.as_str()), (1, SHEET));
    scratch.ok(&format!("{GRADE} --shard 5/5 --timeout 7 --json other.json"));
    for (parts, message) in [
        ("part[1235].json", "shard 4/5 is missing"),
        ("part*.json part1.json", "the same shard"),
        ("part[1-4].json other.json", "not shards of one run"),
    ] {
        let ran = scratch.run(&format!("c0grade merge {parts}"));
        assert!(ran.status == 2 && ran.stderr.contains(message), "{ran:?}");
    }
}

#[test]
fn shards_of_one_submission_score_as_the_whole_does() {
    let scratch = with_suite();
    // One shard holds only the rejection, which it cannot tell from a guess.
    scratch.ok("for n in 1 2; do c0grade suite --stage parse --cmd c0parse --shard $n/2 --json part$n.json; done");
    assert!(
        scratch
            .ok("c0grade merge part2.json part1.json")
            .contains("100 of 100 points, 2 of 2 cases")
    );
}

#[test]
fn an_interrupted_run_resumes_with_nothing_lost() {
    let scratch = with_suite();
    let root = scratch.path("").display().to_string();
    for name in ["a", "b", "c", "d"] {
        let pause =
            if name == "d" { format!("test -e {root}go || sleep 100") } else { String::new() };
        scratch.write(
            &format!("class/{name}/parser.sh"),
            format!("printf {name} >> {root}ran\n{pause}\nc0parse"),
        );
    }
    let grade = "c0grade suite --stage parse --cmd 'sh parser.sh' --class class -j 1 --timeout 100 --no-sandbox";
    let stopped = scratch.run(&format!("{grade} & for n in $(seq 600); do grep -qs d ran && break; sleep 0.05; done; kill -INT $!; wait $!"));
    assert!(stopped.status == 130 && stopped.stderr.contains("to resume"), "{stopped:?}");
    // A submission that has changed meanwhile is graded afresh.
    scratch.write("go", "").write("class/b/late", "");
    assert!(scratch.ok(grade).contains("the mean is 100 of 100"));
    assert_eq!(scratch.ok("cat ran; ls -A"), "aabbccdbbddclass\ngo\nran\nsuite\n");
}
