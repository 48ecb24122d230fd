// Compares c0sim with MARS on every form of every instruction: what it expands to, and what it does.

const mars = require("./mars.js");

// Exception handlers are not simulated. The JavaScript build of MARS crashes on the other four.
const NOT_COMPARED = /^(mfc0|mtc0|eret|ld|sd|mfc1\.d|mtc1\.d)\b/;
// MARS's own template for `swr` with a bare address from 32768 to 65535 is broken.
const BROKEN_IN_MARS = /^swr \$t1,(32768|40000|65535)$/;
const STOPS_OR_LEAVES = /^(break|syscall|jr|jalr|t(eq|ne|ge|lt)|mulo)/;
const TRAPS_ON_OVERFLOW = /^(add|addi|sub|subi|neg|la|ble) /;
const DIVIDES = /^(div|rem)u? /;
const USES_MEMORY = /^(u?[ls][bhwc][lru]?|ll|[ls][wd]c1|[ls]\.[sd]) /;

const REGISTERS = (
  "zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra"
).split(" ");

// MARS's examples name a kind of constant by a sample of it. These are the edges of each kind.
const CONSTANTS = {
  "-100": [-32768, -1, 0, 32767],
  100: [0, 32767, 32768, 65535],
  100000: [-2147483648, -32769, -1, 5, 40000, 65536, 98302, 2147483647],
  10: [1, 31],
};

const SMALL = [0, 1, -1, 7, -100, 33, 100000];
const WORDS = [...SMALL, 2147483647, -2147483648];
// Within the range of an int: outside it, the JavaScript build does not cast as Java does.
const REALS = [0.5, -2.5, 3.5, 1e9, -0.1, 7];

const examples = () => mars.instructionExamples().filter((example) => !NOT_COMPARED.test(example));

/** `add $t1, $t2, 5` and `add $9,$10,0x00000005` both become `add 9 10 5`. */
function normalize({ address, text }, { relativeBranches }) {
  const [name, ...operands] = text.trim().split(/[\s,()]+/).filter(Boolean);
  const values = operands.map((operand) => {
    if (!operand.startsWith("$")) return Number(operand) | 0;
    const number = REGISTERS.indexOf(operand.slice(1));
    return number < 0 ? operand.slice(1) : number;
  });
  if (name === "lui") values[1] &= 0xffff;
  if (relativeBranches && /^b(?!reak)/.test(name)) values.push(address + 4 + 4 * values.pop());
  return [name, ...values].join(" ");
}

function checkExpansions(c0sim) {
  const lines = examples().flatMap((example) => {
    const line = example.replace("label", /^[bj]/.test(example) ? "target" : "label");
    const sample = line.match(/(?<=[ ,+])-?10+\b/)?.[0];
    return (CONSTANTS[sample] ?? [sample]).map((value) => line.replace(sample, value));
  }).filter((line) => !BROKEN_IN_MARS.test(line));
  const assembly = [".data", ".space 32764", "label: .word 0", ".text", "target:", ...lines].join("\n");
  const expected = mars.list(assembly).map((real) => normalize(real, { relativeBranches: true }));
  const listing = c0sim(assembly, "--list").stdout.trimEnd().split("\n");
  let origin = "";
  for (let index = 0; index < Math.max(listing.length, expected.length); index++) {
    const [text, comment] = (listing[index] ?? "").replace(/^\w+/, "").split("#");
    origin = comment ?? origin;
    const found = normalize({ text }, { relativeBranches: false });
    if (found !== expected[index]) {
      throw new Error(`line${origin}: MARS has "${expected[index]}" where c0sim has "${found}"`);
    }
  }
  return `${lines.length} statements`;
}

/** Statements that try one instruction on a few operands, and print all that it may have changed. */
function trials(example, newLabel) {
  const trial = (setUp, statement) => {
    const label = newLabel();
    const withLabel = statement.replace(/label|target/, /^[bj]/.test(statement) ? label : "buffer");
    return [...setUp, "li $s0, 0", withLabel, "li $s0, 1", `${label}: jal show`];
  };
  if (USES_MEMORY.test(example)) {
    if (!/-100\(|\.[sd] .*,\(/.test(example)) return [];
    const offsets = /^(u|[ls]b|[ls]w[lr])/.test(example) ? [0, 1, 2, 3] : [0];
    const base = example.includes("-100") ? "buffer+100" : "buffer";
    return offsets.flatMap((offset) =>
      trial(["li $t1, 0x8192a3b4", `la $t2, ${base}`, `addiu $t2, $t2, ${offset}`], example),
    );
  }
  if (example.includes("$f") || /^(bc1|mov[tf])/.test(example)) {
    const [suffix, [left, right]] = /\.d\b(?!\.)/.test(example) ? ["d", [8, 4]] : ["s", [4, 1]];
    const sources = example.match(/\$f\d/g)?.slice(-2) ?? [];
    return REALS.flatMap((_, index) => {
      const load = (register, position) => {
        const element = position === 0 && index % 3 !== 0 ? (index * right + 1) % REALS.length : index;
        const double = suffix === "d" && Number(register[2]) % 2 === 0;
        return double ? `l.d ${register}, doubles+${left * element}` : `l.s ${register}, singles+${4 * element}`;
      };
      const flags = index % 2 ? ["c.eq.s $f8, $f8", "c.lt.s 1, $f8, $f8"] : ["c.lt.s $f8, $f8", "c.eq.s 1, $f8, $f8"];
      return trial([...sources.map(load), ...flags, `li $t2, ${index}`, `li $t3, ${index % 2}`], example);
    });
  }
  const values = TRAPS_ON_OVERFLOW.test(example) ? SMALL : WORDS;
  return values.flatMap((left, index) =>
    [left, values[(index + 3) % values.length]]
      .filter((right) => right !== 0 || !DIVIDES.test(example))
      .flatMap((right) => {
        const [first, second] = example.includes("$t3") ? ["$t2", "$t3"] : ["$t1", "$t2"];
        return trial([`li ${first}, ${left}`, `li ${second}, ${right}`], example);
      }),
  );
}

const SHOW = [
  ...["$t1", "$s0"].map((register) => `move $a0, ${register}`),
  "mfhi $a0",
  "mflo $a0",
  ...["$f0", "$f1", "$f2", "$f3"].map((register) => `mfc1 $a0, ${register}`),
  ...[0, 4].map((offset) => `lw $a0, buffer+${offset}`),
  ...[0, 1].map((flag) => `movt $a0, $zero, ${flag}`),
].flatMap((fetch) => [fetch, "li $v0, 1", "syscall", "li $v0, 11", "la $a0, ' '", "syscall"]);

function checkBehaviour(c0sim) {
  const compared = examples().filter((example) => !STOPS_OR_LEAVES.test(example));
  const tried = [];
  const newLabel = (example) => () => `after${tried.push(example)}`;
  const assembly = [
    ".data",
    `doubles: .double ${REALS.join(" ")}`,
    "buffer: .word 0xf1e2d3c4 0x15263748",
    `singles: .float ${REALS.join(" ")}`,
    ".text",
    ...compared.flatMap((example) => trials(example, newLabel(example))),
    "li $v0, 10",
    "syscall",
    "show:",
    ...SHOW,
    "li $a0, 10",
    "syscall",
    "jr $ra",
  ].join("\n");
  const expected = mars.run(assembly, "", { countSteps: true });
  const { stdout, stderr } = c0sim(assembly, "--stats");
  const [wanted, found] = [expected.output, stdout].map((output) => output.split("\n"));
  const wrong = tried.findIndex((_, index) => wanted[index] !== found[index]);
  if (wrong >= 0) {
    throw new Error(`after ${tried[wrong]}\n  MARS:  ${wanted[wrong]}\n  c0sim: ${found[wrong]}`);
  }
  const steps = Number(stderr.match(/instructions +(\d+)/)[1]);
  if (steps !== expected.steps) throw new Error(`MARS takes ${expected.steps} steps, c0sim ${steps}`);
  return `${tried.length} trials, ${steps} steps`;
}

module.exports = { checkExpansions, checkBehaviour };
