// Steps through a recorded run, forwards and backwards. Time t is the moment before step t.

const MEMORY = 2 ** 40;
const LOCAL = 3 * MEMORY;
const STACK_POINTER = 29;
const SHOWN_WORDS = 12;

const shownValue = (value) =>
  value === undefined ? "not set" : value >= 0x10000000 && (value < 0x10400000 || value >= 0x7ff00000 && value < 0x7ffff000) || value >= 0x400000 && value < 0x410000
    ? `0x${value.toString(16)}` : String(value ?? "not finite");

class Debugger {
  /** `moved(isAssembly, line, quad)` is told of the line that is next. */
  constructor(replays, moved) {
    Object.assign(this, { replays, moved });
    this.kinds = chooser("What to step through", (index) => this.choose(index));
    this.kinds.append(...["Quadruples", "Assembly"].slice(0, replays.length).map((name) => new Option(name)));
    this.slider = Object.assign(element("input"), { type: "range", min: 0 });
    this.slider.setAttribute("aria-label", "Time");
    this.slider.addEventListener("input", () => this.go(Number(this.slider.value)));
    this.buttons = [
      button("«", "Back over calls (p)", () => this.move(-1, true)),
      button("‹", "One step back (b)", () => this.move(-1)),
      button("›", "One step (s)", () => this.move(1)),
      button("»", "On over calls (n)", () => this.move(1, true)),
    ];
    this.remark = element("p", "remark");
    this.state = element("div", "state");
    this.choose(0, false);
  }

  choose(index, announce = true) {
    this.replay = this.replays[index];
    this.isAssembly = index === 1;
    this.slider.max = this.replay.steps.length;
    this.go(0, announce);
  }

  frameAt(time) {
    const { steps, frames } = this.replay;
    return frames[steps[Math.min(time, steps.length - 1)]?.[1] ?? 0];
  }

  move(direction, overCalls = false) {
    const { depth } = this.frameAt(this.time);
    let time = this.time + direction;
    while (overCalls && time > 0 && time < this.replay.steps.length && this.frameAt(time).depth > depth) time += direction;
    this.go(Math.max(0, Math.min(this.replay.steps.length, time)));
  }

  go(time, announce = true) {
    const { steps, lines, initial, ending } = this.replay;
    this.time = this.slider.value = time;
    /** For each place, its value and the step that wrote it. */
    this.cells = new Map(initial.map(([place, value]) => [place, { value }]));
    steps.slice(0, time).forEach(([, , , writes], step) => writes.forEach(([place, value]) => this.cells.set(place, { value, step })));
    const [text, quad] = lines[steps[time]?.[0]] ?? [];
    this.remark.textContent = time < steps.length ? `Step ${time + 1} of ${steps.length}:  ${text}` : `The program has ${ending}.`;
    this.state.replaceChildren(...this.sections().filter(([, rows]) => rows.length).flatMap(([title, rows]) => [element("h3", "", title), ...rows]));
    if (announce && time < steps.length) this.moved(this.isAssembly, steps[time][0], quad);
  }

  /** A value, which leads back to the step that wrote it. */
  cell(place) {
    const { value = place < LOCAL ? 0 : undefined, step } = this.cells.get(place) ?? {};
    if (step === undefined) return element("span", "", shownValue(value));
    const node = button(shownValue(value), "Go to the step that wrote this", () => this.go(step));
    node.className = step === this.time - 1 ? "value exact" : "value";
    return node;
  }

  variable({ name, place, elements, is_reference: isReference }) {
    const start = isReference ? MEMORY + (this.cells.get(place)?.value ?? 0) : place;
    const [size, length] = elements ?? [0, 1];
    const cells = Array.from({ length: Math.min(length || 4, SHOWN_WORDS) }, (_, index) => this.cell(start + index * size));
    return element("div", "", element("span", "name", name), ...cells, cells.length === length ? "" : "…");
  }

  sections() {
    const { globals, locals, steps, output } = this.replay;
    const isWritten = ({ place }) => this.cells.get(place)?.step !== undefined;
    const [own, base] = this.frameAt(this.time).locals ?? [];
    const variables = (locals[own] ?? []).map((it) => ({ ...it, place: it.place + base })).filter((it) => !it.is_temporary || isWritten(it));
    const isRegister = ({ name }) => /^(\$|hi$|lo$)/.test(name) && this.isAssembly;
    const top = this.isAssembly ? this.cells.get(STACK_POINTER).value : 0;
    const slots = Array.from({ length: top ? SHOWN_WORDS * 2 : 0 }, (_, index) => ({ name: `${4 * index}($sp)`, place: MEMORY + top + 4 * index }));
    const calls = [];
    for (let frame = this.frameAt(this.time); frame && calls.length < SHOWN_WORDS; frame = frame.call !== null && this.frameAt(frame.call)) calls.push(frame.function);
    const printed = output.slice(0, steps[this.time]?.[2]).slice(-200);
    return [
      ["Registers", globals.filter((it) => isRegister(it) && isWritten(it)).map((it) => this.variable(it))],
      ["Variables", variables.map((it) => this.variable(it))],
      ["Stack", slots.filter(isWritten).map((it) => this.variable(it))],
      ["Globals", globals.filter((it) => !isRegister(it) && !it.name.startsWith("text_")).slice(0, 50).map((it) => this.variable(it))],
      ["Calls", calls.map((name) => element("div", "", name))],
      ["Printed", printed ? [element("div", "printed", printed)] : []],
    ];
  }
}
