//! `c0 explore`, in headless Chromium. Each test adds a script to the page, which uses it as a
//! person would and reports what it sees.

use serde_json::{Value, json};

use crate::support::{Scratch, have};

const USER: &str = include_str!("explore_user.js");

const PROGRAM: &str = r#"int total;
int square(int n) { return (n * n); }
void main() {
    int i, limit;
    scanf(limit);
    while (i < limit) {
        total = total + square(i);
        i = i + 1;
    }
    printf("</script><img src=x onerror=alert(1)><!-- ", total);
}
"#;

/// Makes a page with `command`, and gives what `script` returns in it. `None` without a browser.
fn visit(program: &str, command: &str, script: &str) -> Option<Value> {
    visit_at("1900,1000", program, command, script)
}

fn visit_at(size: &str, program: &str, command: &str, script: &str) -> Option<Value> {
    if !have(&["chromium"]) {
        return None;
    }
    let scratch = Scratch::new();
    scratch.write("a.c0", program).write("a.in", "100\n").run(&format!("{command} -o page.html"));
    let page = scratch.read("page.html");
    scratch.write(
        "test.html",
        format!("{page}<script>{USER}\nreport(() => {{ {script} }});</script>"),
    );
    let dump = scratch.ok(&format!(
        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
         --disable-component-update --disable-sync $([ $(id -u) = 0 ] && echo --no-sandbox) \
         --user-data-dir=profile --window-size={size} --dump-dom \"file://$PWD/test.html\"",
    ));
    let report = dump
        .split("data-report=\"")
        .nth(1)
        .and_then(|rest| rest.split('"').next())
        .expect("the script reports");
    Some(
        serde_json::from_str(
            &report
                .replace("&quot;", "\"")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&amp;", "&"),
        )
        .unwrap(),
    )
}

#[test]
fn pointing_lights_every_pane() {
    let script = r#"
        point(find("Source", "*"));
        const fromSource = ["Tokens", "AST", "Symbols", "Quadruples", "Control flow"].map(lit);
        const mnemonics = lit("Assembly").map((line) => line.split(" ")[0]);
        point(find("Quadruples", "(*, n, n, t1)"));
        const fromQuad = lit("Source").join("");
        point(find("Symbols", "limit"));
        return [fromSource, mnemonics.includes("mul"), fromQuad, lit("Source")];"#;
    let Some(seen) = visit(PROGRAM, "c0 explore a.c0 -O0", script) else { return };
    let panes = json!([
        ["n", "*", "n"],
        ["binary *", "name n", "name n"],
        ["n"],
        ["(*, n, n, t1)"],
        ["(*, n, n, t1)"]
    ]);
    assert_eq!(seen, json!([panes, true, "n * n", ["limit", "limit", "limit"]]));
}

#[test]
fn the_run_is_shown_and_strings_stay_text() {
    let script = r#"
        const share = (row) => parseInt(row.style.getPropertyValue("--share") || "0");
        const shares = [...paneNamed("Source").querySelectorAll(".row")].map(share);
        return [paneNamed("Output").querySelector("pre").textContent, document.images.length, shares[0], shares[6] > shares[4]];"#;
    let Some(seen) = visit(PROGRAM, "c0 explore a.c0 -O0", script) else { return };
    assert_eq!(seen, json!(["</script><img src=x onerror=alert(1)><!-- 328350\n", 0, 0, true]));
}

#[test]
fn the_keyboard_does_it_all() {
    let script = r#"
        const tree = paneNamed("AST").querySelector(".list");
        press(tree, "ArrowDown", "ArrowDown", "ArrowLeft", "ArrowDown");
        const afterFolding = tree.querySelector(".cursor .heading").textContent;
        press(tree, "Escape", "2");
        const tokensHidden = paneNamed("Tokens").hidden;
        const background = () => getComputedStyle(document.body).backgroundColor;
        const before = background();
        press(tree, "t", "]");
        const changed = paneNamed("Quadruples").querySelectorAll(".added, .removed").length > 0;
        return [afterFolding, lit("Source"), tokensHidden, background() !== before, changed];"#;
    let Some(seen) = visit(PROGRAM, "c0 explore a.c0", script) else { return };
    assert_eq!(seen, json!(["function main", [], true, true, true]));
}

#[test]
fn a_students_first_difference_is_marked() {
    let command = r#"c0 explore a.c0 --swap parse="c0parse --emit json | sed 's/\"op\": \"[*]\"/\"op\": \"+\"/'""#;
    let script = r#"return ["AST", "Your AST"].map((name) => words(paneNamed(name).querySelector(".difference")));"#;
    let Some(seen) = visit(PROGRAM, command, script) else { return };
    assert_eq!(seen, json!(["binary *", "binary +"]));
}

#[test]
fn a_wrong_program_shows_the_stages_that_it_reached() {
    let script = r#"return [words(find("AST", "name x")), paneNamed("Symbols").textContent.includes("Not reached"),
        paneNamed("Source").querySelector(".fault").textContent, paneNamed("Errors").textContent.includes("a.c0:1:22")];"#;
    let Some(seen) = visit("void main() { printf(x); }", "c0 explore a.c0", script) else { return };
    assert_eq!(seen, json!(["name x", true, "x", true]));
}

#[test]
fn a_long_program_draws_only_what_is_in_view() {
    let script = r#"
        const source = paneNamed("Source").querySelector(".list");
        press(source, "End");
        return [Number(source.querySelector(".cursor").dataset.index) > 1500, document.querySelectorAll(".row").length < 600];"#;
    let Some(seen) =
        visit("", "c0 gen --lang c0-ext --seed 1 --lines 2000 > a.c0; c0 explore a.c0 -O0", script)
    else {
        return;
    };
    assert_eq!(seen, json!([true, true]));
}

#[test]
fn the_debugger_steps_both_ways() {
    let script = r#"
        const pane = paneNamed("Debugger");
        const value = (name) => [...pane.querySelectorAll(".name")].find((it) => it.textContent === name)?.nextSibling;
        const until = (key, done) => { for (let left = 200; left && !done(); left--) press(document.body, key); };
        until("s", () => value("total")?.textContent === "5");
        value("total").click();
        const [writer, before] = [lit("Quadruples"), value("total").textContent];
        until("b", () => value("n"));
        const inSquare = [value("n").textContent, pane.hidden];
        Object.assign(pane.querySelector("select"), { selectedIndex: 1 }).dispatchEvent(new Event("change"));
        until("n", () => value("$v0")?.textContent === "100");
        return [writer.some((it) => it.endsWith("total)")), before, inSquare, value("$v0").textContent];"#;
    let Some(seen) = visit(PROGRAM, "c0 explore a.c0 -O0", script) else { return };
    assert_eq!(seen, json!([true, "1", ["2", false], "100"]));
}

#[test]
fn a_small_screen_opens_on_the_plain_loop_with_nothing_cut_off() {
    let script = r#"
        const open = [...document.querySelectorAll(".pane:not([hidden]) h2")].map((it) => it.textContent);
        const fits = (node) => node.scrollWidth <= node.clientWidth && node.scrollHeight <= node.clientHeight;
        const [step, graph] = [paneNamed("Quadruples").querySelector("select"), paneNamed("Control flow").querySelector(".graph")];
        const first = [step.value, fits(paneNamed("Source").querySelector(".list")), fits(graph)];
        Object.assign(step, { selectedIndex: step.length - 1 }).dispatchEvent(new Event("change"));
        return [open, first, fits(graph)];"#;
    let program = PROGRAM.replace("</script><img src=x onerror=alert(1)><!-- ", "");
    let Some(seen) = visit_at("1366,768", &program, "c0 explore a.c0", script) else { return };
    let open = ["Source", "Output", "Quadruples", "Control flow", "Assembly"];
    assert_eq!(seen, json!([open, ["unoptimised", true, true], true]));
}

#[test]
fn the_ast_is_drawn_as_a_tree_on_request() {
    let script = r#"
        paneNamed("AST").querySelector(".tools button").click();
        point(find("Source", "*"));
        const [parent, ...children] = [...paneNamed("AST").querySelectorAll(".exact, .near")].map((it) => it.getBoundingClientRect());
        return [lit("AST"), children.every((it) => it.top > parent.bottom), children[0].right < children[1].left];"#;
    let Some(seen) = visit(PROGRAM, "c0 explore a.c0", script) else { return };
    assert_eq!(seen, json!([["binary *", "name n", "name n"], true, true]));
}
