// The control-flow graph of one function, drawn as SVG.

const BLOCK = { line: 16, character: 7.25, padding: 6, maxCharacters: 34 };
/** Below this, text cannot be read, and scrolling is the lesser evil. */
const SMALLEST_FIT = 0.62;

function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function clip(text) {
  return text.length > BLOCK.maxCharacters ? `${text.slice(0, BLOCK.maxCharacters - 1)}…` : text;
}

/** The path of an edge, and the point at which it enters its block from above. */
function route(edge, from, to) {
  if (edge.back) {
    const [out, entry] = [from.x - from.width / 4, to.x - to.width / 4];
    const [below, above, turn] = [from.bottom + GAP.down * 0.4, to.y - GAP.down * 0.45, 5];
    const path = `M${out} ${from.y + from.height}V${below - turn}q0 ${turn} ${-turn} ${turn}H${edge.lane + turn}q${-turn} 0 ${-turn} ${-turn}
      V${above + turn}q0 ${-turn} ${turn} ${-turn}H${entry - turn}q${turn} 0 ${turn} ${turn}V${to.y - 4}`;
    return { path, entry };
  }
  // An edge leaves and enters a block on the side that faces its way.
  const lean = (block, other) => block.x + Math.max(-block.width / 6, Math.min(block.width / 3, (other.x - block.x) / 3));
  const entry = lean(to, edge.waypoints.at(-1) ?? from);
  let [x, y] = [lean(from, edge.waypoints[0] ?? to), from.bottom];
  let path = `M${x} ${from.y + from.height}V${y}`;
  for (const stop of [...edge.waypoints, { x: entry, y: to.y - 6, bottom: to.y - 4 }]) {
    path += `C${x} ${(y + stop.y) / 2} ${stop.x} ${(y + stop.y) / 2} ${stop.x} ${stop.y}V${stop.bottom}`;
    [x, y] = [stop.x, stop.bottom];
  }
  return { path, entry };
}

class Graph {
  /** `point(graph, index, pin)` is told of the quadruple under the pointer. */
  constructor(point) {
    Object.assign(this, { name: "Control flow", rows: [], lines: [], marks: new Map(), zoom: 1 });
    this.node = element("div", "graph");
    this.node.tabIndex = 0;
    this.node.setAttribute("aria-label", this.name);
    for (const [type, pin] of [["mousemove", false], ["click", true]]) {
      this.node.addEventListener(type, ({ target }) => {
        const line = target.closest(".quad");
        if (line) point(this, Number(line.dataset.index), pin);
      });
    }
    new ResizeObserver(() => this.fit()).observe(this.node);
  }

  /** Draws `blocks`, which are ranges of `rows`. */
  show(rows, blocks) {
    Object.assign(this, { rows, lines: [], marks: new Map() });
    const nodes = blocks.map(({ start, end }) => {
      const longest = rows.slice(start, end).reduce((most, row) => Math.max(most, clip(row.text).length), 0);
      return { start, end, width: longest * BLOCK.character + 2 * BLOCK.padding, height: (end - start) * BLOCK.line + BLOCK.padding };
    });
    const edges = blocks.flatMap(({ jumps, falls }, from) => [
      ...(falls === null ? [] : [{ from, to: falls, kind: "falls" }]),
      ...jumps.map((to) => ({ from, to, kind: "jumps" })),
    ]);
    this.bounds = layOut(nodes, edges);
    this.picture = svg("svg", { viewBox: `${this.bounds.left} 0 ${this.bounds.width} ${this.bounds.height}`, role: "img" });
    for (const edge of edges) this.picture.append(this.drawEdge(edge, nodes[edge.from], nodes[edge.to]));
    for (const node of nodes) this.picture.append(this.drawBlock(node));
    this.node.replaceChildren(this.picture);
    this.unseen = true;
    this.fit();
  }

  drawEdge(edge, from, to) {
    const { path, entry } = route(edge, from, to);
    const arrow = svg("path", { class: "arrow", d: `M${entry} ${to.y}l-3.5 -7h7z` });
    return svg("g", { class: edge.back ? "loops" : edge.kind }, svg("path", { class: "edge", d: path }), arrow);
  }

  drawBlock({ start, end, x, y, width, height }) {
    const block = svg("g", { transform: `translate(${x - width / 2} ${y})` }, svg("rect", { class: "block", width, height, rx: 4 }));
    for (let index = start; index < end; index++) {
      const top = (index - start) * BLOCK.line + BLOCK.padding / 2;
      const { text, style = "" } = this.rows[index];
      this.lines[index] = svg(
        "g",
        { class: "quad", "data-index": index },
        svg("rect", { x: 1, y: top, width: width - 2, height: BLOCK.line }),
        svg("text", { class: style, x: BLOCK.padding, y: top + BLOCK.line - 4 }, clip(text)),
      );
      block.append(this.lines[index]);
    }
    return block;
  }

  fit() {
    if (!this.picture || !this.node.clientWidth) return;
    const natural = rowHeight() / 20;
    const scale = this.zoom * Math.max(SMALLEST_FIT * natural, Math.min(natural, this.node.clientWidth / this.bounds.width));
    this.picture.setAttribute("width", Math.floor(this.bounds.width * scale));
    this.picture.setAttribute("height", Math.floor(this.bounds.height * scale));
    if (this.unseen) this.reveal(0);
    this.unseen = false;
  }

  zoomBy(factor) {
    this.zoom = Math.max(0.1, Math.min(4, this.zoom * factor));
    this.fit();
  }

  light(marks, reveal) {
    for (const index of this.marks.keys()) this.lines[index].setAttribute("class", "quad");
    for (const [index, strength] of marks) this.lines[index].setAttribute("class", `quad ${strength}`);
    this.marks = marks;
    if (reveal && marks.size) this.reveal(marks.keys().next().value);
  }

  reveal(index) {
    if (!this.lines[index]) return;
    const [line, view] = [this.lines[index], this.node].map((node) => node.getBoundingClientRect());
    if (line.top < view.top || line.bottom > view.bottom) this.node.scrollTop += line.top - view.top - view.height / 3;
    if (line.left < view.left || line.right > view.right) this.node.scrollLeft += line.left - view.left - (view.width - line.width) / 2;
  }
}
