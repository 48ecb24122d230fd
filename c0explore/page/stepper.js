// Steps the quadruples and their graph through the optimiser's passes.

function button(text, title, action) {
  const node = element("button", "", text);
  node.title = title;
  node.setAttribute("aria-label", title);
  node.addEventListener("click", action);
  return node;
}

function chooser(label, choose) {
  const node = element("select");
  node.setAttribute("aria-label", label);
  node.addEventListener("change", () => choose(node.selectedIndex));
  return node;
}

class Stepper {
  /** `changed()` is called when other rows are on show. */
  constructor(history, list, graph, changed) {
    Object.assign(this, { history, list, graph, changed, drawn: "main" });
    this.tallies = history.steps.map(({ stretches }) => {
      const count = (wanted) => stretches.reduce((sum, [change, , start, end]) => sum + (change === wanted ? end - start : 0), 0);
      return { added: count("added"), removed: count("removed") };
    });
    this.steps = chooser("Pass", (index) => this.go(index));
    for (const [index, { name }] of history.steps.entries()) {
      const { added, removed } = this.tallies[index];
      const tally = added + removed ? `+${added} −${removed}` : "no change";
      this.steps.append(new Option(this.isPass(index) ? `${index}. ${name} (${tally})` : name));
    }
    this.back = button("‹", "Previous pass that changes something ([)", () => this.move(-1));
    this.forward = button("›", "Next pass that changes something (])", () => this.move(1));
    this.summary = element("p", "remark");
    this.functions = chooser("Function", (index) => {
      this.draw(index);
      this.changed();
    });
  }

  get last() {
    return this.history.steps.length - 1;
  }

  /** Starts where the stepper of an earlier text stood, or else before the first pass. */
  resume(earlier) {
    this.drawn = earlier?.drawn ?? this.drawn;
    this.go(earlier?.index > 0 ? (earlier.index === earlier.last ? this.last : Math.min(earlier.index, this.last)) : 0);
  }

  isPass(index) {
    return index > 0 && index < this.last;
  }

  move(direction) {
    let index = this.index + direction;
    while (this.isPass(index) && !(this.tallies[index].added + this.tallies[index].removed)) index += direction;
    if (index >= 0 && index <= this.last) this.go(index);
  }

  /** Rows of a section. In the last step they know which quadruple they are, as the assembly does. */
  rowsOf(id, start, end, change) {
    const section = this.history.sections[id];
    const linked = this.index === this.last && change !== "removed";
    return section.rows.slice(start, end).map((row, offset) => {
      const position = start + offset - section.heading;
      const quad = linked && position >= 0 ? [this.functionOf.get(id), position] : undefined;
      return { ...this.history.rows[row], change, quad, function: change === "removed" ? undefined : this.functionOf.get(id) };
    });
  }

  go(index) {
    const { sections, stretches, summary } = this.history.steps[index];
    this.index = this.steps.selectedIndex = index;
    this.sections = sections.slice(1);
    this.functionOf = new Map(this.sections.map((id, position) => [id, position]));
    this.back.disabled = index === 0;
    this.forward.disabled = index === this.last;
    this.summary.textContent = summary;

    const isDiff = stretches.some(([change]) => change !== "same");
    this.list.setRows(stretches.flatMap(([change, id, start, end]) => this.rowsOf(id, start, end, isDiff ? change : undefined)));
    const firstChange = this.list.rows.findIndex(({ change }) => change && change !== "same");
    if (firstChange >= 0) this.list.reveal(firstChange);

    const names = this.sections.map((id) => this.history.sections[id].name);
    this.functions.replaceChildren(...names.map((name) => new Option(name)));
    this.draw(names.indexOf(names.includes(this.drawn) ? this.drawn : "main"));
    this.changed(index);
  }

  draw(position) {
    const id = this.sections[position];
    const { name, heading, rows } = this.history.sections[id];
    this.drawn = name;
    this.functions.selectedIndex = position;
    this.graph.show(this.rowsOf(id, heading, rows.length), this.history.graphs[id]);
  }

  /** Turns the graph to the function that holds these rows of the list, unless it shows some of them. */
  follow(indices) {
    const functions = indices.map((index) => this.list.rows[index].function).filter((position) => position !== undefined);
    if (functions.length && !functions.includes(this.functions.selectedIndex)) this.draw(functions[0]);
  }
}
