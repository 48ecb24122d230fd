//! Puts the data, the style and the scripts into one file.

use crate::Page;

const STYLE: &str = include_str!("../page/style.css");
const BODY: &str = include_str!("../page/body.html");
const SCRIPTS: [&str; 9] = [
    include_str!("../page/list.js"),
    include_str!("../page/source.js"),
    include_str!("../page/graph.js"),
    include_str!("../page/drawing.js"),
    include_str!("../page/stepper.js"),
    include_str!("../page/panes.js"),
    include_str!("../page/links.js"),
    include_str!("../page/debugger.js"),
    include_str!("../page/main.js"),
];

/// The page may run its own scripts and style, and can fetch nothing.
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

/// The program's text is only in the JSON, which the scripts put on the page as text.
pub fn document(page: &Page) -> String {
    // With no `<`, nothing in it can close the element or open a comment.
    let data = serde_json::to_string(page).expect("the page is plain data").replace('<', "\\u003c");
    let script = SCRIPTS.concat();
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>c0 explore</title>\n<style>\n{STYLE}</style>\n{BODY}\
         <script id=\"data\" type=\"application/json\">{data}</script>\n\
         <script>\n\"use strict\";\n{script}\
         showOnce(JSON.parse(byId(\"data\").textContent));\n</script>\n"
    )
}
