// Assembles and runs a program on MARS 4.5, which the package @specy/mips compiles to JavaScript.

const { MIPS, registerHandlers } = require("@specy/mips");

const MAX_STEPS = 200_000_000;

MIPS.initializeMIPS();

/** An example of every form of every instruction, real or pseudo. */
function instructionExamples() {
  return MIPS.getInstructionSet().map((instruction) => instruction.example.trim());
}

function assemble(assembly) {
  const mars = MIPS.makeMipsFromSource(assembly);
  // Only the report tells an error from a warning.
  const error = mars.assemble().report.match(/^Error.*/m);
  if (error) throw new Error(`MARS rejects it: ${error[0]}`);
  return mars;
}

/** The real instructions of a program, each as `{ address, text }`. */
function list(assembly) {
  return assemble(assembly)
    .getCompiledStatements()
    .map(({ address, assemblyStatement }) => ({ address, text: assemblyStatement }));
}

/** Runs a program whose input has one value a line. Counting the steps makes it much slower. */
function run(assembly, input, { countSteps = false } = {}) {
  const mars = assemble(assembly);
  const lines = input.split(/\r\n|\r|\n/).reverse();
  const nextLine = () => {
    if (lines.length <= 1 && !lines[0]) throw new Error("the input has run out");
    return lines.pop();
  };
  const readNumber = () => {
    const line = nextLine();
    if (line.trim() === "" || Number.isNaN(Number(line))) {
      throw new Error(`MARS cannot read a number from the line "${line}"`);
    }
    return Number(line);
  };
  let output = "";
  const print = (value) => void (output += value);
  mars.setUndoEnabled(false);
  mars.initialize(false);
  registerHandlers(mars, {
    readInt: readNumber,
    readFloat: () => Math.fround(readNumber()),
    readDouble: readNumber,
    readChar: () => nextLine()[0],
    readString: nextLine,
    printInt: print,
    printChar: print,
    printString: print,
  });
  let steps = 0;
  if (countSteps) {
    for (let done = false; !done && steps < MAX_STEPS; steps++) done = mars.step();
  } else if (!mars.simulateWithLimit(MAX_STEPS)) {
    throw new Error(`MARS has not finished after ${MAX_STEPS} steps`);
  }
  return { output, steps };
}

module.exports = { instructionExamples, list, run };
