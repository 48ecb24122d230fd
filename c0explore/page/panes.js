// The frames of the panes, which outlive what is shown in them.

const byId = (id) => document.getElementById(id);

/** Each column's width, and its panes with their heights. */
const COLUMNS = [
  [5, { source: 4, output: 1.3 }],
  [2.1, { tokens: 1, symbols: 1 }],
  [2.9, { ast: 1 }],
  [2.9, { annotated: 1 }],
  [2.9, { quads: 1 }],
  [3.2, { graph: 1 }],
  [3.2, { assembly: 1 }],
  [3.2, { debugger: 1 }],
];
/** In the order of their keys. */
const TITLES = { source: "Source", tokens: "Tokens", ast: "AST", annotated: "Annotated AST", symbols: "Symbols",
  quads: "Quadruples", graph: "Control flow", assembly: "Assembly", output: "Output", debugger: "Debugger" };
/** The width of window from which each pane is open at first. */
const OPEN_FROM = { source: 0, output: 0, quads: 0, assembly: 900, graph: 1200, ast: 1600, tokens: 1850, symbols: 1850 };

const panes = {};

class Pane {
  constructor(title, height = 1) {
    [this.title, this.maker, this.tools] = [element("h2", "", title), element("span", "maker"), element("span", "tools")];
    this.bar = element("div", "bar", this.title, this.maker, this.tools);
    this.node = element("section", "pane", this.bar);
    this.node.style.setProperty("--height", height);
  }

  addToggle(hint = "") {
    const title = this.title.textContent;
    this.toggle = button(title, `Show or hide ${title}${hint}`, () => this.show(this.node.hidden));
    byId("toggles").append(this.toggle);
  }

  show(shown = true) {
    this.node.hidden = !shown;
    this.toggle?.setAttribute("aria-pressed", shown);
  }

  /** Parts that it has already stay in place, and so keep the cursor. */
  fill(maker, ...content) {
    const parts = content.filter(Boolean);
    if (!parts.length) parts.push(element("p", "unreached", "Not reached: the program has errors."));
    this.maker.textContent = maker;
    for (const old of [...this.node.children]) if (old !== this.bar && !parts.includes(old)) old.remove();
    parts.reduce((before, part) => (before.nextSibling === part || before.after(part), part), this.bar);
  }
}

function column(width, ...members) {
  const node = element("div", "column", ...members.map((pane) => pane.node));
  node.style.setProperty("--width", width);
  return node;
}

function textBlock(content) {
  return Object.assign(element("pre", "", content), { tabIndex: 0 });
}

function addPanes() {
  const heights = Object.assign({}, ...COLUMNS.map(([, members]) => members));
  for (const [index, [name, title]] of Object.entries(TITLES).entries()) {
    panes[name] = new Pane(title, heights[name]);
    panes[name].addToggle(index < 9 ? ` (${index + 1})` : "");
    panes[name].show(innerWidth >= OPEN_FROM[name]);
  }
  byId("panes").append(...COLUMNS.map(([width, members]) => column(width, ...Object.keys(members).map((name) => panes[name]))));
}
