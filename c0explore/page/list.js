// A list of rows that draws only those in view, so that its length costs nothing.

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** In pixels. It is kept here, since asking the browser would make it lay out the page first. */
let textSize = parseFloat(getComputedStyle(document.documentElement).fontSize);
const rowHeight = () => Math.round(textSize * 1.5);

/** A gentle curve lets lines of middling cost show beside the hottest one. */
const heatShare = (cost, highest) => `${Math.round(3 + 62 * (cost / highest) ** 0.7)}%`;

const BRIEF = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const briefCount = (count) => (count ? BRIEF.format(count) : "");

class List {
  /** `point(list, index, pin)` is told of the row under the pointer or the cursor. */
  constructor(name, rows, point, { tree = false } = {}) {
    Object.assign(this, { name, point, tree, cursor: -1, difference: -1, marks: new Map() });
    this.spacer = element("div");
    this.window = element("div", "window");
    this.node = element("div", tree ? "list tree" : "list", this.window, this.spacer);
    this.node.tabIndex = 0;
    this.node.setAttribute("role", tree ? "tree" : "listbox");
    this.node.setAttribute("aria-label", name);
    this.node.addEventListener("scroll", () => this.draw());
    this.node.addEventListener("mousemove", (event) => this.onPointer(event, false));
    this.node.addEventListener("mousedown", (event) => this.onPointer(event, true));
    this.node.addEventListener("keydown", (event) => this.onKey(event) && event.preventDefault());
    new ResizeObserver(() => this.draw()).observe(this.node);
    this.setRows(rows);
  }

  setRows(rows) {
    Object.assign(this, { rows, folded: new Set(), marks: new Map(), cursor: -1 });
    this.highest = rows.reduce((most, row) => Math.max(most, row.tenths ?? 0), 0);
    this.refold();
  }

  depth(index) {
    return this.rows[index]?.depth ?? 0;
  }

  hasChildren(index) {
    return this.tree && this.depth(index + 1) > this.depth(index);
  }

  /** Works out `shown`, the rows outside folded nodes, and `position`, where each row is or hides. */
  refold() {
    this.shown = [];
    let foldedDepth = Infinity;
    this.position = this.rows.map((_, index) => {
      if (this.depth(index) <= foldedDepth) {
        this.shown.push(index);
        foldedDepth = this.folded.has(index) ? this.depth(index) : Infinity;
      }
      return this.shown.length - 1;
    });
    this.draw();
  }

  fold(index, folded) {
    this.folded[folded ? "add" : "delete"](index);
    this.refold();
  }

  draw() {
    if (!this.node.isConnected || this.node.closest("[hidden]")) return;
    const height = rowHeight();
    this.spacer.style.height = `${this.shown.length * height}px`;
    const first = Math.floor(this.node.scrollTop / height);
    const visible = this.shown.slice(first, first + Math.ceil(this.node.clientHeight / height) + 1);
    this.window.style.top = `${first * height}px`;
    this.window.style.setProperty("--row", `${height}px`);
    this.window.replaceChildren(...visible.map((index) => this.drawRow(index)));
  }

  drawRow(index) {
    const node = element("div", "row");
    node.dataset.index = index;
    node.setAttribute("role", this.tree ? "treeitem" : "option");
    if (index === this.cursor) node.classList.add("cursor");
    if (index === this.difference) node.classList.add("difference");
    this.fillRow(node, index);
    if (this.rows[index].tenths) node.style.setProperty("--share", heatShare(this.rows[index].tenths, this.highest));
    return node;
  }

  fillRow(node, index) {
    const { text, note, style, change, tenths } = this.rows[index];
    node.classList.add(...[change, this.marks.get(index)].filter(Boolean));
    if (this.highest) node.append(element("span", "cost", briefCount(tenths / 10)));
    if (change) node.append(element("span", "sign", { added: "+", removed: "−" }[change] ?? ""));
    const guides = element("span", "guides");
    guides.style.width = `${Math.min(this.depth(index), 60) * (this.tree ? 1.4 : 2)}ch`;
    node.append(guides);
    if (this.tree) node.append(element("span", "twisty", !this.hasChildren(index) ? "" : this.folded.has(index) ? "▸" : "▾"));
    node.append(element("span", style, text));
    if (note) node.append(element("span", "note", note));
  }

  /** Lights up rows, given as a map from index to "exact" or "near", and brings the first into view. */
  light(marks, reveal) {
    if (!marks.size && !this.marks.size && this.window.hasChildNodes()) return;
    this.marks = marks;
    const entries = [...marks];
    const first = entries.find(([, strength]) => strength === "exact") ?? entries[0];
    if (reveal && first) this.reveal(first[0]);
    this.draw();
  }

  reveal(index, margin = 1 / 3) {
    const top = this.position[index] * rowHeight();
    const room = this.node.clientHeight - rowHeight();
    if (top < this.node.scrollTop) this.node.scrollTop = top - room * margin;
    else if (top > this.node.scrollTop + room) this.node.scrollTop = top - room * (margin || 1);
  }

  onPointer(event, pin) {
    const row = event.target.closest(".row");
    if (!row) return;
    const index = Number(row.dataset.index);
    if (pin) {
      // The row is about to be drawn anew, and the browser cannot give focus by way of a lost node.
      event.preventDefault();
      this.node.focus({ focusVisible: false });
      if (event.target.matches(".twisty")) return this.fold(index, !this.folded.has(index));
      this.cursor = index;
    }
    this.pointAt(index, pin, event.target);
  }

  pointAt(index, pin) {
    this.point(this, index, pin);
  }

  moveTo(index) {
    this.cursor = index;
    this.reveal(index, 0);
    this.pointAt(index, true);
  }

  /** Returns whether the key was one of ours. */
  onKey({ key }) {
    if (!this.rows.length) return false;
    const page = Math.floor(this.node.clientHeight / rowHeight());
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[key];
    if (step !== undefined) {
      const from = this.position[this.cursor] ?? Math.floor(this.node.scrollTop / rowHeight()) - 1;
      this.moveTo(this.shown[Math.max(0, Math.min(this.shown.length - 1, from + step))]);
      return true;
    }
    return (key === "ArrowLeft" || key === "ArrowRight") && this.onSideKey(key === "ArrowRight");
  }

  onSideKey(right) {
    if (!this.tree || this.cursor < 0) return false;
    if (this.hasChildren(this.cursor) && this.folded.has(this.cursor) === right) {
      this.fold(this.cursor, !right);
    } else if (!right) {
      const parent = this.rows.findLastIndex((_, index) => index < this.cursor && this.depth(index) < this.depth(this.cursor));
      if (parent >= 0) this.moveTo(parent);
    }
    return true;
  }
}
