// The control-flow graph of one function, drawn as SVG. Like a list, it draws only what is in view.

const BLOCK = { line: 16, character: 7.25, padding: 6 };
const GAP = { across: 14, down: 30 };
/** A graph opens whole, unless its blocks would then be specks. */
const SMALLEST_FIT = 0.06;
/** Below this, text cannot be read, and only the lines that are lit are drawn. */
const SMALLEST_TEXT = 0.3;

function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function clip(text, width) {
  const room = (width - 2 * BLOCK.padding) / BLOCK.character;
  return [...text].length > room ? `${text.slice(0, room - 1)}…` : text;
}

/** Gives each block and waypoint its `y` and its layer's `bottom`, and each loop a `lane`. Returns the bounds. */
function stack(nodes, edges) {
  const layers = [];
  for (const node of [...nodes, ...edges.flatMap((edge) => edge.waypoints)]) (layers[node.layer] ??= []).push(node);
  let [y, right] = [GAP.down / 2, 0];
  for (const layer of layers) {
    const bottom = y + Math.max(...layer.map((node) => node.height));
    for (const node of layer) Object.assign(node, { y, bottom });
    [y, right] = [bottom + GAP.down, Math.max(right, ...layer.map((node) => node.x + node.width / 2))];
  }
  // A loop goes round to the left of all that it passes, inner loops first.
  const leftmost = layers.map((layer) => Math.min(...layer.map((node) => node.x - node.width / 2)));
  const length = ({ from, to }) => from.layer - to.layer;
  for (const edge of edges.filter((edge) => edge.back).sort((a, b) => length(a) - length(b))) {
    const passed = [edge.to.layer, edge.from.layer + 1];
    edge.lane = leftmost.slice(...passed).reduce((a, b) => Math.min(a, b)) - GAP.across * 0.7;
    leftmost.fill(edge.lane, ...passed);
  }
  const left = leftmost.reduce((a, b) => Math.min(a, b), 0) - GAP.across;
  return { left, width: right + GAP.across - left, height: y };
}

/** The path of an edge, and the point at which it enters its block from above. */
function route({ from, to, back, lane, waypoints, joins }) {
  if (back) {
    const [out, entry] = [from.x - from.width / 4, to.x - to.width / 4];
    const [below, above, turn] = [from.bottom + GAP.down * 0.4, to.y - GAP.down * 0.45, 5];
    const path = `M${out} ${from.y + from.height}V${below - turn}q0 ${turn} ${-turn} ${turn}H${lane + turn}q${-turn} 0 ${-turn} ${-turn}
      V${above + turn}q0 ${-turn} ${turn} ${-turn}H${entry - turn}q${turn} 0 ${turn} ${turn}V${to.y - 4}`;
    return { path, entry };
  }
  // An edge leaves and enters a block on the side that faces its way.
  const lean = (block, other) => block.x + Math.max(-block.width / 6, Math.min(block.width / 3, (other.x - block.x) / 3));
  const entry = lean(to, waypoints.at(-1) ?? from);
  let [x, y] = [lean(from, waypoints[0] ?? to), from.bottom];
  let path = `M${x} ${from.y + from.height}V${y}`;
  for (const stop of joins ? waypoints : [...waypoints, { x: entry, y: to.y - 6, bottom: to.y - 4 }]) {
    path += `C${x} ${(y + stop.y) / 2} ${stop.x} ${(y + stop.y) / 2} ${stop.x} ${stop.y}V${stop.bottom}`;
    [x, y] = [stop.x, stop.bottom];
  }
  return { path, entry };
}

class Graph {
  /** `point(graph, index, pin)` is told of the quadruple under the pointer. */
  constructor(point, name = "Control flow") {
    Object.assign(this, { name, rows: [], nodes: [], marks: new Map(), zoom: null });
    this.node = element("div", "graph");
    this.node.tabIndex = 0;
    this.node.setAttribute("aria-label", this.name);
    for (const [type, pin] of [["mousemove", false], ["mousedown", true]]) {
      this.node.addEventListener(type, ({ target }) => {
        const line = target.closest(".quad");
        if (line) point(this, Number(line.dataset.index), pin);
      });
    }
    this.node.addEventListener("dblclick", () => this.zoomTo(this.zoom ? null : 1));
    this.node.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.fit()).observe(this.node);
  }

  /** Draws a graph that has been laid out. Its blocks are ranges of `rows`. */
  show(rows, graph) {
    const nodes = graph.blocks.map(([start, end, layer, x, width]) => ({ start, end, layer, x, width, height: (end - start) * BLOCK.line + BLOCK.padding }));
    const edges = graph.edges.map(([source, target, kind, crossings, joins]) => {
      const [from, to] = [nodes[source], nodes[target]];
      const waypoints = crossings.map((x, index) => ({ layer: from.layer + 1 + index, x, width: 0, height: 0 }));
      return { from, to, kind, waypoints, joins, back: to.layer <= from.layer };
    });
    Object.assign(this, { rows, nodes, edges, bounds: stack(nodes, edges), marks: new Map(), unseen: true });
    this.picture = svg("svg", { viewBox: `${this.bounds.left} 0 ${this.bounds.width} ${this.bounds.height}`, role: "img" });
    this.node.replaceChildren(this.picture);
    this.fit();
  }

  draw() {
    if (!this.scale) return;
    const top = this.node.scrollTop / this.scale - GAP.down;
    const bottom = top + this.node.clientHeight / this.scale + 2 * GAP.down;
    const inView = (first, last) => Math.min(first.y, last.y) <= bottom && Math.max(first.bottom, last.bottom) >= top;
    this.picture.replaceChildren(
      ...this.edges.filter(({ from, to }) => inView(from, to)).map((edge) => this.drawEdge(edge)),
      ...this.nodes.filter((node) => inView(node, node)).map((node) => this.drawBlock(node)),
    );
  }

  drawEdge(edge) {
    const { path, entry } = route(edge);
    const arrow = edge.joins ? "" : svg("path", { class: "arrow", d: `M${entry} ${edge.to.y}l-3.5 -7h7z` });
    return svg("g", { class: edge.back ? "loops" : edge.kind }, svg("path", { class: "edge", d: path }), arrow);
  }

  drawBlock({ start, end, x, y, width, height }) {
    const block = svg("g", { transform: `translate(${x - width / 2} ${y})` }, svg("rect", { class: "block", width, height, rx: 4 }));
    for (let index = start; index < end; index++) {
      if (this.scale < SMALLEST_TEXT && !this.marks.has(index)) continue;
      const top = (index - start) * BLOCK.line + BLOCK.padding / 2;
      const { text, style = "" } = this.rows[index];
      const line = svg(
        "g",
        { class: `quad ${this.marks.get(index) ?? ""}`, "data-index": index },
        svg("rect", { x: 1, y: top, width: width - 2, height: BLOCK.line }),
        svg("text", { class: style, x: BLOCK.padding, y: top + BLOCK.line - 4 }, clip(text, width)),
      );
      block.append(line);
    }
    return block;
  }

  fit() {
    if (!this.picture || !this.node.clientWidth) return;
    const natural = rowHeight() / 20;
    const whole = Math.min(natural, this.node.offsetWidth / this.bounds.width, (this.node.offsetHeight - 1) / this.bounds.height);
    this.scale = this.zoom ? this.zoom * natural : Math.max(SMALLEST_FIT, whole);
    const view = `${this.scale} ${this.node.clientHeight}`;
    if (view === this.fitted && !this.unseen) return;
    this.fitted = view;
    this.picture.setAttribute("width", Math.floor(this.bounds.width * this.scale));
    this.picture.setAttribute("height", Math.floor(this.bounds.height * this.scale));
    if (this.unseen) this.reveal(0);
    this.unseen = false;
    this.draw();
  }

  /** 1 is the size of the other text, and `null` fits the whole graph. What is lit stays in view. */
  zoomTo(zoom) {
    this.zoom = zoom;
    this.fit();
    this.reveal(this.marks.keys().next().value ?? 0);
  }

  zoomBy(factor) {
    this.zoomTo(Math.max(SMALLEST_FIT, Math.min(4, (this.scale * factor * 20) / rowHeight())));
  }

  controls() {
    return [
      button("−", "Zoom out", () => this.zoomBy(0.8)),
      button("+", "Zoom in", () => this.zoomBy(1.25)),
      button("⤢", "The whole, or a size to read (double click)", () => this.zoomTo(this.zoom ? null : 1)),
    ];
  }

  light(marks, reveal) {
    if (!marks.size && !this.marks.size) return;
    this.marks = marks;
    if (reveal && marks.size) this.reveal(marks.keys().next().value);
    this.draw();
  }

  reveal(index) {
    const block = this.nodes.find(({ end }) => index < end);
    if (!block || !this.scale) return;
    const { scrollTop, scrollLeft, clientWidth, clientHeight } = this.node;
    const y = (block.y + (index - block.start + 1) * BLOCK.line) * this.scale;
    const [x, halfWidth] = [(block.x - this.bounds.left) * this.scale, (block.width / 2) * this.scale];
    if (y - BLOCK.line < scrollTop || y > scrollTop + clientHeight) this.node.scrollTop = y - clientHeight / 3;
    if (x - halfWidth < scrollLeft || x + halfWidth > scrollLeft + clientWidth) this.node.scrollLeft = x - clientWidth / 2;
  }
}
