// A text that can be edited, and marked by what the compiler has found in it.

/** A layer of decorations, which move with the text until they are replaced. */
function decorationLayer() {
  const { Decoration, EditorView, StateEffect, StateField } = CodeMirror;
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (set, { effects, changes }) => effects.find((it) => it.is(replace))?.value ?? set.map(changes),
    provide: (it) => EditorView.decorations.from(it),
  });
  return { field, of: (ranges) => replace.of(Decoration.set(ranges, true)) };
}

const marked = ([from, to], style) => (from < to ? [CodeMirror.Decoration.mark({ class: style }).range(from, to)] : []);

class Editor {
  /** `changed(text)` is called after each edit by the user. */
  constructor(name, changed) {
    const { EditorState, EditorView, keymap } = CodeMirror;
    Object.assign(this, { name, node: element("div", "editor"), colours: decorationLayer(), lights: decorationLayer() });
    // Ctrl+Enter runs the program.
    const usual = CodeMirror.defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
    const keys = [{ key: "Enter", run: CodeMirror.insertNewlineKeepIndent }, ...usual, ...CodeMirror.historyKeymap, CodeMirror.indentWithTab];
    const extensions = [
      CodeMirror.lineNumbers(), CodeMirror.lintGutter(), CodeMirror.history(), keymap.of(keys), EditorState.tabSize.of(4),
      this.colours.field, this.lights.field, EditorView.contentAttributes.of({ "aria-label": name }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && !this.isBeingSet && changed(this.text)),
    ];
    this.view = new EditorView({ parent: this.node, extensions });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  set text(insert) {
    this.isBeingSet = true;
    if (insert !== this.text) this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    this.isBeingSet = false;
  }

  markFaults(faults) {
    const within = (offset) => Math.min(offset, this.view.state.doc.length);
    const diagnostic = ({ at, message, is_error: isError }) => ({ from: within(at[0]), to: within(at[1]), message, severity: isError ? "error" : "warning" });
    this.view.dispatch(CodeMirror.setDiagnostics(this.view.state, faults.map(diagnostic)));
  }
}

/** Stands in for the page's `SourceList`. Its colours are the compiler's own tokens, so they suit any dialect. */
class SourceEditor extends Editor {
  constructor(changed, pointAtToken) {
    super("Source", changed);
    this.node.addEventListener("mousemove", ({ clientX: x, clientY: y, buttons }) => {
      if (buttons || !this.isCurrent()) return;
      const offset = this.view.posAtCoords({ x, y });
      const index = bisect(this.page.tokens, ({ at }) => at[1] >= offset);
      if (offset !== null && this.page.tokens[index]?.at[0] <= offset) pointAtToken(this, index, false);
    });
  }

  /** The page is made from a text that may have been edited since. */
  isCurrent() {
    return this.page?.source === this.text;
  }

  show(page) {
    Object.assign(this, { page, rows: sourceRows(page) });
    if (!this.isCurrent()) return this;
    const highest = this.rows.reduce((most, { tenths }) => Math.max(most, tenths), 0);
    const heat = this.rows.filter(({ tenths }) => tenths).map(({ start, tenths }) => {
      const attributes = { style: `--share: ${heatShare(tenths, highest)}`, title: `${briefCount(tenths / 10)} cycles` };
      return CodeMirror.Decoration.line({ attributes }).range(start);
    });
    const colours = page.tokens.flatMap(({ at, style }) => marked(at, style ?? "token"));
    this.view.dispatch({ effects: this.colours.of([...heat, ...colours]) });
    this.markFaults(page.faults);
    return this;
  }

  lightStretches(stretches, reveal) {
    if (!this.isCurrent()) return;
    this.view.dispatch({ effects: this.lights.of(stretches.flatMap(({ at, strength }) => marked(at, strength))) });
    if (reveal && stretches.length) this.view.dispatch({ effects: CodeMirror.EditorView.scrollIntoView(stretches[0].at[0]) });
  }

  /** A new page never moves the text under someone who is typing. */
  reveal() {}
}
