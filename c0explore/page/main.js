// Fills the panes, and lights them all when one is pointed at.

const HINT = "Point at anything to see what it came from and what it became. Click to keep it lit. Press ? for the keys.";

/** What is lit: `{ from, key, focus, words, pinned }`, or null. */
let current = null;
/** The program that is on show, and all that is made from it. */
let page, links, stepper, replayer;
let views = {};
/** The columns of a student's artifacts. */
let ownColumns = [];
/** Makes the view of the source. The playground has an editor in its place. */
let viewSource = () => new SourceList(page, pointAtRow, pointAtToken);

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

/** Lights the line that the debugger stands at, and all that belongs with it. */
function lightStep(isAssembly, line, quad) {
  if (!isAssembly && stepper.index !== stepper.last) stepper.go(stepper.last);
  const view = isAssembly ? views.assembly : views.quads;
  const index = isAssembly ? line : view.rows.findIndex((row) => samePair(row.quad, quad));
  if (index < 0) return release();
  panes[isAssembly ? "assembly" : "quads"].show();
  view.reveal(index);
  pointAtRow(view, index, true);
}

/** The rows have changed under the focus, which keeps only its place in the source. */
function showStep() {
  if (current?.from === views.quads || current?.from === views.graph) current = { ...current, from: views.source, key: null };
  const stage = { 0: "ir", [stepper.last]: stepper.last ? "opt" : "ir" }[stepper.index];
  views.quads.difference = page.swapped.find((swapped) => swapped.stage === stage)?.right_row ?? -1;
  if (page.swapped.length) views.quads.draw();
  relight(false);
}

function fillOutput() {
  const hasErrors = page.faults.some((fault) => fault.is_error) || !page.assembly;
  panes.output.title.textContent = hasErrors ? "Errors" : "Output";
  panes.output.node.style.setProperty("--height", page.messages ? 2.6 : 1.3);
  if (hasErrors) return panes.output.fill("c0 check", textBlock(page.messages));
  const { cost = "", trouble = "", output = "" } = page.run ?? {};
  const warnings = page.messages && `${page.messages.trimEnd()}\n\n`;
  panes.output.fill(cost, element("p", "remark wrong", trouble), textBlock(warnings + output));
}

/** A tree is a list, or on request a drawing. */
function fillTree(name, maker, root = "function main") {
  const [pane, rows] = [panes[name], page[name]];
  views[name] = rows && (pane.isDrawn ? new Drawing(TITLES[name], rows, pointAtRow, root) : list(TITLES[name], rows, { tree: true }));
  const controls = rows && pane.isDrawn && element("div", "bar", views[name].chooser, ...views[name].controls());
  const toggle = button("Draw", `Draw the ${TITLES[name]} as a tree`, () => {
    pane.isDrawn = !pane.isDrawn;
    fillTree(name, maker);
    pane.tools.firstChild.focus();
    relight(true);
  });
  toggle.setAttribute("aria-pressed", Boolean(pane.isDrawn));
  pane.tools.replaceChildren(toggle);
  pane.node.parentNode.classList.toggle("wide", Boolean(pane.isDrawn));
  pane.fill(maker, controls, views[name]?.node);
}

function fillCode() {
  const passes = stepper?.last > 0 && element("div", "bar", stepper.back, stepper.steps, stepper.forward);
  panes.quads.fill(stepper?.last > 0 ? "c0ir, c0opt" : "c0ir", passes, passes && stepper.summary, views.quads?.node);
  panes.graph.fill("", stepper && element("div", "bar", stepper.functions, ...views.graph.controls()), views.graph?.node);
  panes.assembly.fill("c0mips", views.assembly?.node);
  const waiting = page.assembly && element("p", "unreached", "Not run yet.");
  const controls = replayer && [element("div", "bar", replayer.kinds, ...replayer.buttons), element("div", "bar", replayer.slider), replayer.remark, replayer.state];
  panes.debugger.fill("", ...(controls || [waiting]));
}

/** For each stage, the pane that shows its artifact, and what that is called. */
const ARTIFACTS = { lex: ["tokens", "tokens"], parse: ["ast", "AST"], sema: ["annotated", "annotated AST"],
  ir: ["quads", "quadruples"], opt: ["quads", "optimised quadruples"], mips: ["assembly", "assembly"] };

/** Sets a student's artifact beside the reference's, and brings the first difference into view. */
function addSwapped(swapped) {
  const [name, title] = ARTIFACTS[swapped.stage];
  const [right, own] = [views[name], list(`Your ${title}`, swapped.rows, { tree: name === "ast" || name === "annotated" })];
  const pane = new Pane(own.name);
  views[`own ${swapped.stage}`] = own;
  pane.fill(swapped.command, own.node, element("p", swapped.agrees ? "remark right" : "remark wrong", swapped.verdict));
  ownColumns.push(column(3.4, pane));
  panes[name].node.parentNode.after(ownColumns.at(-1));
  if (swapped.at) page.faults.push({ at: swapped.at, message: swapped.verdict });
  if (name === "quads") stepper?.go(swapped.stage === "ir" ? 0 : stepper.last);
  if (swapped.right_row === null) return;
  for (const [view, row] of [[right, swapped.right_row], [own, swapped.own_row]]) {
    view.difference = row;
    view.reveal(row);
    view.draw();
  }
  if (swapped.at) views.source.reveal(lineAt(views.source.rows, swapped.at[0]));
}

/** A comparison needs the room, so only the panes of these stages stay open beside the source. */
function showOnly(stages) {
  const wanted = ["source", "output", ...stages.map((stage) => ARTIFACTS[stage][0])];
  for (const name of Object.keys(TITLES)) panes[name].show(wanted.includes(name));
}

/** Shows a program. After an earlier one, each pane keeps its place as far as it can. */
function showPage(data) {
  const before = { views, stepper, scrolls: Object.entries(views).map(([name, view]) => [name, view?.node.scrollTop]) };
  [page, links, current] = [data, new Links(data), null];
  ownColumns.splice(0).forEach((node) => node.remove());
  // The graph comes after the quadruples, since it follows what is lit in them.
  views = {
    source: viewSource(),
    tokens: list("Tokens", page.tokens),
    symbols: list("Symbols", page.symbols, { tree: true }),
    quads: list("Quadruples", page.quads && []),
    graph: page.quads && new Graph(pointAtRow),
    assembly: list("Assembly", page.assembly),
  };
  stepper = page.quads && new Stepper(page.quads, views.quads, views.graph, showStep);
  replayer = page.replays.length > 0 && new Debugger(page.replays, lightStep);
  panes.source.fill("", views.source.node);
  panes.tokens.fill("c0lex", views.tokens.node);
  panes.symbols.fill("c0sema", views.symbols?.node);
  fillTree("ast", "c0parse", before.views.ast?.chooser?.value);
  fillTree("annotated", "c0sema", before.views.annotated?.chooser?.value);
  fillOutput();
  fillCode();
  if (stepper) views.graph.zoom = before.views.graph?.zoom ?? null;
  stepper?.resume(before.stepper);
  relight(false);
  for (const [name, top] of before.scrolls) if (top && views[name] && name !== "source") views[name].node.scrollTop = top;
  page.swapped.forEach(addSwapped);
  if (page.swapped.length) relight(false);
}

/** Starts the page of `c0 explore`, whose program never changes. */
function showOnce(data) {
  document.title = `${data.name} · c0 explore`;
  byId("name").textContent = data.name;
  byId("settings").textContent = data.settings;
  layOut();
  if (data.swapped.length) {
    showOnly(data.swapped.map(({ stage }) => stage));
  } else if (!data.quads) {
    // Of the stages that were not reached, one says so.
    showOnly(["lex", "parse"]);
    panes.symbols.show(Boolean(data.ast));
  }
  showPage(data);
  if (!page.run && page.faults.length) views.source.reveal(lineAt(views.source.rows, page.faults[0].at[0]));
}

function resize(factor) {
  textSize = Math.max(9, Math.min(36, textSize * factor));
  document.documentElement.style.fontSize = `${textSize}px`;
  for (const view of Object.values(views)) view instanceof Graph ? view.fit() : view?.draw?.();
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function debug(direction, overCalls) {
  if (!replayer) return;
  panes.debugger.show();
  replayer.move(direction, overCalls);
}

const actions = { smaller: () => resize(1 / 1.125), larger: () => resize(1.125), theme: switchTheme, help: () => byId("keys").showModal() };
const keys = { "-": actions.smaller, "+": actions.larger, "=": actions.larger, t: actions.theme, "?": actions.help,
  s: () => debug(1), b: () => debug(-1), n: () => debug(1, true), p: () => debug(-1, true),
  "[": () => stepper?.move(-1), "]": () => stepper?.move(1), Escape: release };

function layOut() {
  addPanes();
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  byId("panes").addEventListener("mouseleave", () => !page || current?.pinned || release());
  document.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey, target }) => {
    const isTyped = target.isContentEditable || target.matches?.("textarea");
    if (ctrlKey || metaKey || altKey || !page || (isTyped && key !== "Escape")) return;
    if (/^[1-9]$/.test(key)) Object.values(panes)[key - 1].toggle.click();
    else keys[key]?.();
  });
}
