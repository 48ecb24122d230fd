// Holds the table of odd programs, by which c0sim's tests judge `--mars`, to MARS itself.

const fs = require("node:fs");
const path = require("node:path");
const mars = require("./mars.js");

const TABLE = path.join(__dirname, "../../c0sim/tests/it/mars_cases.txt");

function result(assembly) {
  const program = `${assembly}; li $v0, 1; syscall`.replaceAll(";", "\n");
  try {
    mars.list(program);
  } catch {
    return "refused";
  }
  try {
    return mars.run(program, "").output || "ended";
  } catch {
    return "stopped";
  }
}

function checkCases() {
  const cases = fs.readFileSync(TABLE, "utf8").split("\n").filter((line) => /^[^#]/.test(line));
  const wrong = cases.flatMap((line) => {
    const [expected, assembly] = line.split("|");
    const found = result(assembly);
    return found === expected.trim() ? [] : [`\n  MARS gives ${found} for: ${line}`];
  });
  if (wrong.length > 0) throw new Error(wrong.join(""));
  return `${cases.length} programs`;
}

module.exports = { checkCases };
