// What belongs with what. Every row knows its place in the source, and that is nearly all it takes.
//
// A focus is `{ at, token, symbol, declared, quad }`: a stretch of the source, and perhaps the token,
// the symbol (and whether this is its declaration) or the very quadruple that was pointed at.

const samePair = (a, b) => Boolean(a && b) && a[0] === b[0] && a[1] === b[1];
const inside = (inner, outer) => Boolean(inner) && outer[0] <= inner[0] && inner[1] <= outer[1];
const extent = (at) => at[1] - at[0];

/** The row with the smallest stretch around `at`; the innermost, if several have that stretch. */
function smallestAround(rows, at) {
  return rows.reduce((best, row) => (row.at && inside(at, row.at) && (!best || extent(row.at) <= extent(best.at)) ? row : best), null);
}

/** Maps the index of each row that belongs with the focus to "exact" or "near". */
function related(rows, focus) {
  const marks = new Map();
  if (!focus?.at) return marks;
  const byQuad = focus.quad && rows.some((row) => row.quad);
  for (const [index, row] of rows.entries()) {
    if (byQuad) {
      if (samePair(row.quad, focus.quad)) marks.set(index, "exact");
      else if (samePair(row.at, focus.at)) marks.set(index, "near");
    } else if (inside(row.at, focus.at)) {
      marks.set(index, samePair(row.at, focus.at) ? "exact" : "near");
    }
  }
  // A name or a literal makes no code of its own: it is part of what the nearest operator makes.
  const around = !marks.size && smallestAround(rows, focus.at);
  if (around && (!focus.statement || inside(around.at, focus.statement))) {
    rows.forEach((row, index) => samePair(row.at, around.at) && marks.set(index, "near"));
  }
  return marks;
}

class Links {
  constructor(page) {
    this.page = page;
    this.tree = page.annotated ?? page.ast ?? [];
    // A node names its symbol with its first word, but a declaration with a later one.
    this.mentions = new Map();
    for (const { symbol, at } of page.symbols ?? []) {
      if (symbol !== undefined && at) this.mentions.set(at[0], { symbol, at, declared: true });
    }
    const names = new Map(page.tokens.filter((token) => token.note === "ident").map((token) => [token.at[0], token.at]));
    for (const { symbol, at, text } of page.annotated ?? []) {
      const name = /^(name|index|call) /.test(text) && at && names.get(at[0]);
      if (name) this.mentions.set(name[0], { symbol, at: name });
    }
  }

  /** The focus for a token: the smallest piece of syntax that it is part of. */
  ofToken({ at }) {
    const mention = this.mentions.get(at[0]);
    return this.complete({ at: smallestAround(this.page.ast ?? [], at)?.at ?? at, token: at, symbol: mention?.symbol, declared: mention?.declared });
  }

  ofRow({ at, quad, symbol }) {
    const mention = at && this.mentions.get(at[0]);
    const declared = mention?.declared && samePair(mention.at, at);
    return this.complete({ at, quad, declared, symbol: symbol ?? (at && this.symbolAt(at)) });
  }

  symbolAt(at) {
    return this.tree.find((row) => row.symbol !== undefined && samePair(row.at, at))?.symbol;
  }

  /** Notes the statement around the focus, beyond which nothing counts as having come from it. */
  complete(focus) {
    const statements = this.tree.filter((row) => row.style === "keyword" || row.style === "heading" || row.text === "expression");
    return { ...focus, statement: focus.at && smallestAround(statements, focus.at)?.at };
  }

  /** What to light in the source: the focus, and every mention of its symbol. */
  stretches(focus) {
    if (!focus?.at) return [];
    const own = focus.token ? [{ at: focus.token, strength: "exact" }, { at: focus.at, strength: "near" }] : [{ at: focus.at, strength: "exact" }];
    const mentions = [...this.mentions.values()].filter(({ symbol }) => symbol === focus.symbol);
    return [...own, ...mentions.map(({ at }) => ({ at, strength: "near" }))];
  }

  tokens(focus) {
    const marks = related(this.page.tokens, focus);
    for (const index of marks.keys()) {
      if (samePair(this.page.tokens[index].at, focus.token)) marks.set(index, "exact");
    }
    return marks;
  }

  /** The focus's own symbol, and those that are mentioned inside it. */
  symbols(focus) {
    if (!focus?.at) return new Map();
    const mentioned = new Set([...this.mentions.values()].filter(({ at }) => inside(at, focus.at)).map(({ symbol }) => symbol));
    const strength = ({ symbol }) => symbol !== undefined && (symbol === focus.symbol ? "exact" : mentioned.has(symbol) && "near");
    return new Map(this.page.symbols.map((row, index) => [index, strength(row)]).filter(([, mark]) => mark));
  }

  /** For a name in its declaration: all in `rows` that comes from a mention of it. */
  uses(rows, focus) {
    const marks = new Map();
    const mentions = [...this.mentions.values()].filter(({ symbol }) => symbol === focus.symbol);
    const nearest = new Set(mentions.slice(0, MAX_TRACED_MENTIONS).map(({ at }) => String(smallestAround(rows, at)?.at)));
    rows.forEach((row, index) => row.at && nearest.has(String(row.at)) && marks.set(index, "near"));
    return marks;
  }
}

/** Each mention costs a pass over a pane's rows, and nobody reads this many. */
const MAX_TRACED_MENTIONS = 100;
