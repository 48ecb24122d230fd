// The source pane: lines coloured by their tokens, in which any stretch can be lit.

/** The first position in `items` at which `reached` holds, given that it holds from there on. */
function bisect(items, reached) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (reached(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

const lineAt = (lines, offset) => Math.max(0, bisect(lines, (line) => line.start > offset) - 1);

/** A row for each line, with the cycles of the assembly that came from it. */
function sourceRows({ source, assembly }) {
  let start = 0;
  const lines = source.replace(/\n$/, "").split("\n").map((text) => {
    const at = [start + text.length - text.trimStart().length, start + text.length];
    const line = { text, start, at: text.trim() ? at : undefined, tenths: 0 };
    start += text.length + 1;
    return line;
  });
  for (const { at, tenths } of assembly ?? []) {
    if (at && tenths) lines[lineAt(lines, at[0])].tenths += tenths;
  }
  return lines;
}

class SourceList extends List {
  /** `pointAtToken(list, index, pin)` is told of the token under the pointer or the cursor. */
  constructor(page, point, pointAtToken) {
    super("Source", sourceRows(page), point);
    Object.assign(this, { tokens: page.tokens, faults: page.faults, pointAtToken, stretches: [], token: -1 });
  }

  /** Lights up stretches, each `{ at, strength }`. */
  lightStretches(stretches, reveal) {
    this.stretches = stretches;
    if (reveal && stretches.length) this.reveal(lineAt(this.rows, stretches[0].at[0]));
    this.draw();
  }

  fillRow(node, index) {
    const { text, start, tenths } = this.rows[index];
    const number = element("span", "number", index + 1);
    number.style.width = `${String(this.rows.length).length}ch`;
    if (this.highest) node.append(element("span", "cost", briefCount(tenths / 10)));
    node.append(number);

    const end = start + text.length;
    const touches = ([from, to]) => from <= end && to >= start;
    const first = bisect(this.tokens, ({ at }) => at[1] > start);
    const tokens = this.tokens.slice(first, bisect(this.tokens, ({ at }) => at[0] >= end));
    const lit = this.stretches.filter(({ at }) => touches(at));
    // An error between two tokens has no width of its own, and borrows the character before it.
    const faults = this.faults.map(({ at }) => at).filter(touches).map(([from, to]) => [Math.min(from, to - 1), to]);
    const edges = [...tokens, ...lit].map(({ at }) => at).concat(faults).flat();
    const cuts = [...new Set([start, end, ...edges])].filter((cut) => cut >= start && cut <= end).sort((a, b) => a - b);
    for (const [piece, from] of cuts.slice(0, -1).entries()) {
      const covers = (at) => at[0] <= from && from < at[1];
      const token = bisect(tokens, ({ at }) => at[1] > from);
      const inToken = tokens[token] && covers(tokens[token].at);
      const strength = lit.find(({ at }) => covers(at))?.strength;
      const classes = [inToken ? tokens[token].style : "comment", strength, faults.some(covers) && "fault"];
      const span = element("span", classes.filter(Boolean).join(" "), text.slice(from - start, cuts[piece + 1] - start));
      if (inToken) span.dataset.token = first + token;
      node.append(span);
    }
  }

  pointAt(index, pin, target) {
    const token = target?.dataset.token;
    if (pin) this.token = Number(token ?? bisect(this.tokens, ({ at }) => at[0] >= this.rows[index].start) - 1);
    if (token === undefined) this.point(this, index, pin);
    else this.pointAtToken(this, Number(token), pin);
  }

  onSideKey(right) {
    if (!this.tokens.length) return false;
    this.token = Math.max(0, Math.min(this.tokens.length - 1, this.token + (right ? 1 : -1)));
    this.cursor = lineAt(this.rows, this.tokens[this.token].at[0]);
    this.reveal(this.cursor, 0);
    this.pointAtToken(this, this.token, true);
    return true;
  }
}
