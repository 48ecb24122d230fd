// Builds the panes, and lights them all when one is pointed at.

const page = JSON.parse(document.getElementById("data").textContent);
const links = new Links(page);
const byId = (id) => document.getElementById(id);
const HINT = "Point at anything to see what it came from and what it became. Click to keep it lit. Press ? for the keys.";

/** What is lit: `{ from, key, focus, words, pinned }`, or null. */
let current = null;

function select(from, key, pinned, words, findFocus) {
  const repeated = current?.from === from && current.key === key;
  if (!pinned && (current?.pinned || repeated)) return;
  current = { from, key, pinned, words, focus: findFocus() };
  relight(true);
}

function pointAtRow(from, index, pinned) {
  const row = from.rows[index];
  const isToken = from.rows === page.tokens;
  select(from, index, pinned, row.text.trim(), () => (isToken ? links.ofToken(row) : links.ofRow(row)));
}

function pointAtToken(from, index, pinned) {
  select(from, `token ${index}`, pinned, page.tokens[index].text, () => links.ofToken(page.tokens[index]));
}

function marksFor(view, focus) {
  if (view === views.tokens) return links.tokens(focus);
  if (view === views.symbols) return links.symbols(focus);
  const marks = focus?.declared && view.rows !== page.ast ? links.uses(view.rows, focus) : related(view.rows, focus);
  return view === current?.from ? marks.set(current.key, "exact") : marks;
}

function relight(reveal) {
  const focus = current?.focus;
  for (const view of Object.values(views).filter(Boolean)) {
    const scroll = reveal && view !== current?.from;
    if (view === views.source) view.lightStretches(links.stretches(focus), scroll);
    else view.light(marksFor(view, focus), scroll);
    if (view === views.quads && reveal && current?.from !== views.graph) stepper.follow([...view.marks.keys()]);
  }
  byId("status").textContent = current ? describe(current) : HINT;
}

function describe({ from, words, focus, pinned }) {
  const parts = [`${from.name}: ${words}`];
  if (focus.at) parts.push(`line ${lineAt(views.source.rows, focus.at[0]) + 1}`);
  const code = [...(views.assembly?.marks.keys() ?? [])].map((index) => page.assembly[index]).filter((row) => !row.style);
  const cycles = code.reduce((sum, row) => sum + (row.tenths ?? 0) / 10, 0);
  if (code.length) parts.push(`${code.length} ${code.length === 1 ? "line" : "lines"} of assembly, ${cycles.toLocaleString("en")} cycles`);
  if (pinned) parts.push("Esc lets go");
  return parts.join("  ·  ");
}

function release() {
  current = null;
  relight(false);
}

const list = (name, rows, options) => rows && new List(name, rows, pointAtRow, options);
// The graph comes after the quadruples, since it follows what is lit in them.
const views = {
  source: new SourceList(page, pointAtRow, pointAtToken),
  tokens: list("Tokens", page.tokens),
  ast: list("AST", page.ast, { tree: true }),
  annotated: list("Annotated AST", page.annotated, { tree: true }),
  symbols: list("Symbols", page.symbols, { tree: true }),
  quads: list("Quadruples", page.quads && []),
  graph: page.quads && new Graph(pointAtRow),
  assembly: list("Assembly", page.assembly),
};
const stepper = page.quads && new Stepper(page.quads, views.quads, views.graph, showStep);

const replayer = page.replays.length > 0 && new Debugger(page.replays, lightStep);

/** Lights the line that the debugger stands at, and all that belongs with it. */
function lightStep(isAssembly, line, quad) {
  if (!isAssembly && stepper.index !== stepper.last) stepper.go(stepper.last);
  const view = isAssembly ? views.assembly : views.quads;
  const index = isAssembly ? line : view.rows.findIndex((row) => samePair(row.quad, quad));
  if (index < 0) return release();
  show(view.node.closest(".pane"), true);
  view.reveal(index);
  pointAtRow(view, index, true);
}

/** The rows have changed under the focus, which keeps only its place in the source. */
function showStep() {
  if (current?.from === views.quads || current?.from === views.graph) current = { ...current, from: views.source, key: null };
  const stage = { 0: "ir", [stepper.last]: stepper.last ? "opt" : "ir" }[stepper.index];
  views.quads.difference = page.swapped.find((swapped) => swapped.stage === stage)?.right_row ?? -1;
  relight(false);
}

const panes = [];

function pane(title, maker, height, ...content) {
  const bar = element("div", "bar", element("h2", "", title), element("span", "maker", maker));
  const parts = content.filter(Boolean);
  const node = element("section", "pane", bar, ...(parts.length ? parts : [element("p", "unreached", "Not reached: the program has errors.")]));
  node.style.setProperty("--height", height);
  const toggle = button(title, `Show or hide ${title} (${panes.length + 1})`, () => show(node, node.hidden));
  panes.push({ node, toggle });
  byId("toggles").append(toggle);
  show(node, true);
  return node;
}

function show(node, shown) {
  node.hidden = !shown;
  panes.find((each) => each.node === node).toggle.setAttribute("aria-pressed", shown);
}

function column(width, ...members) {
  const node = element("div", "column", ...members.filter(Boolean));
  node.style.setProperty("--width", width);
  byId("panes").append(node);
  return node;
}

function text(content) {
  const node = element("pre", "", content);
  node.tabIndex = 0;
  return node;
}

function outputPane() {
  if (!page.run) return pane("Errors", "c0 check", 3, text(page.messages));
  const trouble = element("p", "remark wrong", page.run.trouble);
  const warnings = page.messages && `${page.messages.trimEnd()}\n\n`;
  return pane("Output", page.run.cost, warnings ? 2 : 1, trouble, text(warnings + page.run.output));
}

function quadsPane() {
  const controls = stepper?.last > 0 && element("div", "bar", stepper.back, stepper.steps, stepper.forward);
  return pane("Quadruples", stepper?.last > 1 ? "c0ir, c0opt" : "c0ir", 1, controls, controls && stepper.summary, views.quads?.node);
}

function graphPane() {
  const zoom = (label, title, factor) => button(label, title, () => views.graph.zoomBy(factor));
  const controls = stepper && element("div", "bar", stepper.functions, zoom("−", "Zoom out", 0.8), zoom("+", "Zoom in", 1.25));
  return pane("Control flow", "", 1, controls, views.graph?.node);
}

function debuggerPane() {
  const controls = replayer && [element("div", "bar", replayer.kinds, ...replayer.buttons), element("div", "bar", replayer.slider), replayer.remark, replayer.state];
  return pane("Debugger", "", 1, ...(controls || []));
}

/** Sets a student's artifact beside the reference's, and brings the first difference into view. */
function addSwapped(swapped, beside) {
  const [name, title] = { lex: ["tokens", "tokens"], parse: ["ast", "AST"], sema: ["annotated", "annotated AST"],
    ir: ["quads", "quadruples"], opt: ["quads", "optimised quadruples"], mips: ["assembly", "assembly"] }[swapped.stage];
  const [right, own] = [views[name], list(`Your ${title}`, swapped.rows, { tree: views[name]?.tree })];
  views[`own ${swapped.stage}`] = own;
  const verdict = element("p", swapped.agrees ? "remark right" : "remark wrong", swapped.verdict);
  show(beside[name], true);
  beside[name].parentNode.after(column(3.4, pane(own.name, swapped.command, 1, own.node, verdict)));
  if (swapped.at) page.faults.push(swapped.at);
  if (swapped.stage === "ir") stepper.go(0);
  if (swapped.right_row === null) return;
  for (const [view, row] of [[right, swapped.right_row], [own, swapped.own_row]]) {
    view.difference = row;
    view.reveal(row);
  }
  if (swapped.at) views.source.reveal(lineAt(views.source.rows, swapped.at[0]));
}

function build() {
  document.title = `${page.name} · c0 explore`;
  byId("name").textContent = page.name;
  byId("settings").textContent = page.settings;
  const source = pane("Source", "", 4, views.source.node);
  const stages = {
    tokens: pane("Tokens", "c0lex", 1, views.tokens.node),
    ast: pane("AST", "c0parse", 1, views.ast?.node),
    annotated: pane("Annotated AST", "c0sema", 1, views.annotated?.node),
    symbols: pane("Symbols", "c0sema", 1, views.symbols?.node),
    quads: quadsPane(),
    graph: graphPane(),
    assembly: pane("Assembly", "c0mips", 1, views.assembly?.node),
  };
  column(5, source, outputPane());
  column(2.1, stages.tokens, stages.symbols);
  for (const [name, width] of [["ast", 2.9], ["annotated", 2.9], ["quads", 2.9], ["graph", 3.2], ["assembly", 3.2]]) column(width, stages[name]);
  const debugging = debuggerPane();
  column(3.2, debugging);
  show(debugging, false);
  // A comparison needs the room, and a stage that was not reached has nothing to show.
  const unreached = Object.keys(stages).filter((name) => !views[name]).slice(1);
  for (const name of page.swapped.length ? Object.keys(stages) : ["annotated", ...unreached]) show(stages[name], false);
  stepper?.go(stepper.last);
  for (const swapped of page.swapped) addSwapped(swapped, stages);
  if (!page.run && page.faults.length) views.source.reveal(lineAt(views.source.rows, page.faults[0][0]));
  relight(false);
}

function resize(factor) {
  const root = document.documentElement;
  root.style.fontSize = `${Math.max(9, Math.min(36, parseFloat(getComputedStyle(root).fontSize) * factor))}px`;
  views.graph?.fit();
  relight(false);
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function debug(direction, overCalls) {
  if (!replayer) return;
  show(replayer.state.closest(".pane"), true);
  replayer.move(direction, overCalls);
}

const actions = { smaller: () => resize(1 / 1.125), larger: () => resize(1.125), theme: switchTheme, help: () => byId("keys").showModal() };
const keys = { "-": actions.smaller, "+": actions.larger, "=": actions.larger, t: actions.theme, "?": actions.help,
  s: () => debug(1), b: () => debug(-1), n: () => debug(1, true), p: () => debug(-1, true),
  "[": () => stepper?.move(-1), "]": () => stepper?.move(1), Escape: release };

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
byId("panes").addEventListener("mouseleave", () => current?.pinned || release());
document.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (ctrlKey || metaKey || altKey) return;
  if (/^[1-9]$/.test(key)) panes[key - 1]?.toggle.click();
  else keys[key]?.();
});
build();
