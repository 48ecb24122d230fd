// Puts the compiler, the editor and the page of `c0 explore` into one file, which needs no other.
// usage: node build.js COMPILER.wasm FOLDER

import { mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const [root, shared] = [join(here, "../.."), join(here, "../../c0explore/page")];
const read = (...path) => readFileSync(join(...path), "utf8").replaceAll("\r\n", "\n");

const EXAMPLES = [
  ["Primes (C0)", "primes.c0", "c0-ext"],
  ["A calculator (C0)", "calculator.c0", "c0-ext"],
  ["Greatest common divisor (C0)", "gcd.c0", "c0-base"],
  ["Sorting (SysY)", "sort.sy", "buaa-2025"],
  ["Statistics (C1)", "statistics.c1", "c1"],
  ["Closures (QL)", "closures.ql", "ql"],
];
const OWN_SCRIPTS = ["compiler.js", "editor.js", "saving.js", "lexer.js", "playground.js"];
/** The page can fetch nothing, so a program never leaves the browser. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; worker-src blob:; img-src data:";

function example([title, file, lang]) {
  const inputFile = file.replace(/\.\w+$/, ".in");
  const hasInput = readdirSync(join(root, "examples")).includes(inputFile);
  return { title, lang, source: read(root, "examples", file), input: hasInput ? read(root, "examples", inputFile) : "" };
}

function bundleEditor() {
  const options = { entryPoints: ["codemirror.js"], absWorkingDir: here, bundle: true, minify: true, globalName: "CodeMirror" };
  const { outputFiles, metafile } = buildSync({ ...options, write: false, metafile: true });
  const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const licence = (folder) => read(here, folder, readdirSync(join(here, folder)).find((name) => /^licen/i.test(name)));
  return { script: outputFiles[0].text, licences: [...packages].map((folder) => `${folder.replace("node_modules/", "")}\n\n${licence(folder)}`) };
}

const [compiler, folder] = process.argv.slice(2);
const editor = bundleEditor();
// A class must come after the one that it extends.
const sharedScripts = new Set(["list.js", "graph.js", ...readdirSync(shared).filter((name) => name.endsWith(".js"))]);
const scripts = [...[...sharedScripts].map((name) => read(shared, name)), ...OWN_SCRIPTS.map((name) => read(here, name))];
const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>c0 playground</title>
<link rel="icon" href="data:,">
<style>
${read(shared, "style.css")}${read(here, "playground.css")}</style>
${read(shared, "body.html").replace("<footer", '<main id="lexer" hidden></main>\n<footer')}
<script id="examples" type="application/json">${JSON.stringify(EXAMPLES.map(example)).replaceAll("<", "\\u003c")}</script>
<script id="compiler" type="application/gzip">${gzipSync(readFileSync(compiler), { level: 9 }).toString("base64")}</script>
<script>${editor.script}</script>
<script>
"use strict";
${scripts.join("")}
startPlayground().catch((error) => (byId("status").textContent = \`The playground cannot start in this browser: \${error.message}\`));
</script>
`;

mkdirSync(folder, { recursive: true });
const files = { "index.html": html, "licences.txt": [`c0\n\n${read(root, "LICENSE-MIT")}`, ...editor.licences].join("\n\n") };
for (const [name, text] of Object.entries(files)) {
  writeFileSync(join(folder, `.${name}`), text);
  renameSync(join(folder, `.${name}`), join(folder, name));
}
