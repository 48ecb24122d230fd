// Ties the page of `c0 explore` to a text that changes.
//
// After each edit, one worker only compiles, which is quick. After a pause, another also runs the
// program for a short while. Run gives that one no limit, and Stop ends it.

const PAUSE_MS = 350;
const BRIEF_STEPS = 5_000_000;
const ENDLESS_STEPS = 2 ** 52;
const OWN = "own";

function options(label, titles) {
  const node = chooser(label, () => {});
  node.title = label;
  node.append(...Object.entries(titles).map(([value, title]) => new Option(title, value)));
  return node;
}

function textArea(label, placeholder = "") {
  return Object.assign(element("textarea"), { ariaLabel: label, placeholder, spellcheck: false, wrap: "off" });
}

class Playground {
  constructor(quick, languages, examples) {
    Object.assign(this, { languages, examples, quick, runner: new Compiler(quick.module), setters: {}, edits: 0 });
    this.follow = coalesced(() => this.compile());
    layOut();
    const changed = (text) => this.edit("source", text);
    this.source = new SourceEditor(changed, pointAtToken);
    this.setters.source = (text) => (this.source.text = text);
    viewSource = () => this.source.show(page);
    panes.source.fill("", this.source.node);
    this.addInputs();
    this.addControls();
    this.lexer = new LexerPanes((name, node) => this.field(name, node), (name, title) => this.editor(name, title));
    addEventListener("hashchange", () => this.openLink());
    addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && this.run(ENDLESS_STEPS));
  }

  field(name, node) {
    node.addEventListener("input", () => this.edit(name, node.value));
    this.setters[name] = (value) => (node.value = value);
    return node;
  }

  editor(name, title) {
    const editor = new Editor(title, (text) => this.edit(name, text));
    this.setters[name] = (text) => (editor.text = text);
    return editor;
  }

  addInputs() {
    const [input, definition, pasted] = [new Pane("Input", 0.9), new Pane("c0.toml", 2.5), new Pane("Compare", 2)];
    const stages = options("What you paste", Object.fromEntries(Object.entries(ARTIFACTS).map(([stage, [, title]]) => [stage, `Your ${title}`])));
    input.fill("", this.field("input", textArea("Input", "What the program reads")));
    definition.fill("your course's language", this.editor("definition", "c0.toml").node);
    pasted.fill("", this.field("pasted", textArea("Your artifact", "Paste what your own stage writes for this program")));
    pasted.tools.append(this.field("stage", stages));
    panes.output.node.before(definition.node, pasted.node, input.node);
    [input, pasted].forEach((pane) => pane.addToggle());
    input.show();
    pasted.show(false);
    Object.assign(this, { definition, pasted });
  }

  addControls() {
    const names = Object.fromEntries(this.languages.map(({ name }) => [name, name]));
    const examples = options("Examples", { "": "Examples…", ...this.examples.map(({ title }) => title), earlier: "What you had typed before" });
    examples.prepend(examples.querySelector("[value='']"));
    examples.value = "";
    examples.addEventListener("change", () => {
      const example = this.examples[examples.value];
      const draft = example ? checked({ ...this.draft, ...example, pasted: "", isEdited: false }) : recall(EARLIER);
      examples.value = "";
      if (draft) this.replace(draft);
      else this.say("Nothing has been put aside.");
    });
    this.stopper = button("Stop", "Stop the program", () => this.runner.stop());
    this.stopper.disabled = true;
    this.forPrograms = element("div", "tools", examples,
      this.field("lang", options("Language", { ...names, [OWN]: "Your own c0.toml" })),
      this.field("level", options("Optimisation", { 0: "-O0", 1: "-O1", 2: "-O2" })),
      button("Run", "Run to the end (Ctrl+Enter)", () => this.run(ENDLESS_STEPS)), this.stopper);
    const modes = this.field("mode", options("What to try", { program: "A program", lexer: "Lexer rules" }));
    const link = button("Link", "Copy a link that holds all this", () => this.share());
    byId("toggles").before(element("div", "tools", modes, link), this.forPrograms);
  }

  say(words) {
    byId("status").textContent = words;
  }

  async start() {
    const saved = recall(DRAFT);
    const isReload = saved && performance.getEntriesByType("navigation")[0]?.type === "reload";
    this.draft = saved ?? checked(this.examples[0]);
    if (isReload || !(await this.openLink())) this.replace(this.draft);
  }

  async openLink() {
    if (location.hash.length < 2) return false;
    const draft = await draftIn(location.hash);
    forgetLink();
    if (draft) this.replace(draft);
    else alert("This link is damaged or cut short, so it was not opened.");
    return Boolean(draft);
  }

  async share() {
    const link = await linkTo(this.draft);
    history.replaceState(null, "", link);
    const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
    this.say(isCopied ? "The link is copied." : "The link is in the address bar.");
  }

  replace(draft) {
    const differs = Object.keys(BLANK).some((name) => draft[name] !== this.draft[name]);
    if (differs && this.draft.isEdited) remember(EARLIER, this.draft);
    this.draft = { ...draft, isEdited: draft.isEdited || (!differs && this.draft.isEdited) };
    for (const [name, set] of Object.entries(this.setters)) set(draft[name]);
    if (draft.pasted) this.compare();
    this.update();
  }

  edit(name, value) {
    const { lang, definition, pasted } = this.draft;
    Object.assign(this.draft, { [name]: value, isEdited: true });
    if (name === "lang" && value === OWN && !definition.trim()) {
      this.draft.definition = this.languages.find((it) => it.name === lang)?.definition ?? "";
      this.setters.definition(this.draft.definition);
    }
    if (name === "stage" || (name === "pasted" && !pasted)) this.compare();
    this.update();
  }

  compare() {
    this.pasted.show();
    if (Object.hasOwn(ARTIFACTS, this.draft.stage)) showOnly([this.draft.stage]);
  }

  update() {
    forgetLink();
    const isLexer = this.draft.mode === "lexer";
    byId("lexer").hidden = !isLexer;
    for (const node of [byId("panes"), this.forPrograms, byId("toggles")]) node.hidden = isLexer;
    this.definition.show(this.draft.lang === OWN);
    this.isKept = remember(DRAFT, this.draft);
    this.edits++;
    clearTimeout(this.pause);
    this.runner.stop();
    this.follow();
  }

  question(steps) {
    const { source, lang, definition, level, input, stage, pasted } = this.draft;
    const toml = lang === OWN ? definition : `lang = ${JSON.stringify(lang)}`;
    const skipsTrees = !steps && panes.ast.node.hidden && panes.annotated.node.hidden;
    return { kind: "program", source, definition: toml, level: { 1: 1, 2: 2 }[level] ?? 0, input, stage, pasted, steps, skips_trees: skipsTrees };
  }

  async compile() {
    const { edits, draft: { mode, rules, text, automaton: stage } } = this;
    if (mode === "lexer") {
      this.lexer.show(await this.quick.ask({ kind: "lexer", rules, text, stage }));
      this.say("Double-click the automaton to see it at full size.");
    } else {
      const answer = await this.quick.ask(this.question(null));
      this.show(answer);
      if (edits === this.edits && !answer.refusal && !this.isRunning) this.pause = setTimeout(() => this.run(BRIEF_STEPS), PAUSE_MS);
    }
    if (!this.isKept) this.say("This browser will not keep your text through a reload. Use Link to save it.");
  }

  async run(steps) {
    if (this.draft.mode === "lexer") return;
    clearTimeout(this.pause);
    const [edits, run] = [this.edits, (this.latestRun = {})];
    const asked = this.runner.ask(this.question(steps));
    this.setRunning(true);
    const answer = await asked;
    if (run !== this.latestRun) return;
    this.setRunning(false);
    if (edits !== this.edits) return;
    if (!answer) return panes.output.fill("", element("p", "remark wrong", "Stopped."), textBlock(page?.run?.output ?? ""));
    if (steps === BRIEF_STEPS && answer.run?.trouble.includes(String(steps))) answer.run.trouble += " Press Run to let it go on.";
    this.show(answer);
  }

  setRunning(isRunning) {
    this.isRunning = isRunning;
    this.stopper.disabled = !isRunning;
    if (isRunning) panes.output.maker.textContent = "running…";
  }

  show(answer) {
    if (answer.refusal) {
      panes.output.title.textContent = "Errors";
      return panes.output.fill("", textBlock(answer.refusal));
    }
    // Until the new text has run, the last output and comparison stay, so that the panes do not flicker.
    if (answer.assembly && !answer.run) answer.run = page?.run && { ...page.run, cost: "before this edit" };
    if (!answer.replays.length && !answer.swapped.length && this.draft.pasted.trim() && page) {
      answer.swapped = page.swapped.map((it) => ({ ...it, at: null, right_row: null, agrees: false, verdict: "" }));
    }
    showPage(answer);
  }
}

async function startPlayground() {
  byId("name").textContent = "c0 playground";
  const compiler = new Compiler(await loadModule(byId("compiler").textContent));
  const languages = await compiler.ask({ kind: "languages" });
  await new Playground(compiler, languages, JSON.parse(byId("examples").textContent)).start();
}
