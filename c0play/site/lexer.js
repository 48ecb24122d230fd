// The panes for lexer rules: their automaton, and the trace of a scan.

class LexerPanes {
  /** `field(name, node)` ties a control to the draft, and `editor(name, title)` makes an editor that is tied to it. */
  constructor(field, editor) {
    const [rules, text, messages] = [new Pane("Rules", 3), new Pane("Text to scan"), new Pane("Messages", 1.5)];
    const [automaton, table, trace] = [new Pane("Automaton", 3), new Pane("Table", 2), new Pane("Trace")];
    const stages = options("Which automaton", { nfa: "Joint NFA", dfa: "σ-DFA", minimal: "Minimal σ-DFA" });
    Object.assign(this, { messages, automaton, table, trace, editor: editor("rules", "Rules") });
    rules.fill("pattern NAME, or a Lex file", this.editor.node);
    text.fill("", field("text", textArea("Text to scan")));
    automaton.tools.append(field("automaton", stages));
    byId("lexer").append(column(3, rules, text, messages), column(5, automaton, table), column(3.6, trace));
  }

  show({ refusal, faults = [], messages = refusal, svg, remark, table = "", trace = "" }) {
    // As an image, the picture can run nothing.
    const picture = svg && Object.assign(element("img"), { alt: "The automaton", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
    const frame = picture && element("div", "picture", picture);
    frame && frame.addEventListener("dblclick", () => frame.classList.toggle("full"));
    this.editor.markFaults(faults);
    this.automaton.fill("c0dfa svg", frame || element("p", "unreached", remark || "The rules have errors."));
    this.messages.fill("", textBlock(messages));
    this.table.fill("c0dfa table", textBlock(table));
    this.trace.fill("c0dfa trace", textBlock(trace));
  }
}
