"""A naive code generator for c0-ext: JSON quadruples on stdin, MIPS assembly on stdout.

Every variable lives in memory, and takes a word for each element. A quadruple loads its
operands into $t0 and $t1 and stores its result, so no register outlives it and a call
has none to save. See docs/artifacts/quadruples.md and docs/c0sim.md.

A frame, from high addresses to low:

    the arguments, first to last    pushed and popped by the caller
    4($fp)   the return address
    0($fp)   the caller's $fp
    the locals and temporaries
"""

import json
import sys
from typing import Any

Node = dict[str, Any]

WORD = 4
LINKAGE = 2 * WORD  # The return address and the caller's $fp.
PRINT_INT, PRINT_STRING, READ_INT, EXIT, PRINT_CHAR, READ_CHAR = 1, 4, 5, 10, 11, 12

# `add` and `sub` would trap where C0 wraps.
ARITHMETIC = {"+": "addu", "-": "subu", "*": "mul"}
BRANCHES = {
    "j<": "blt",
    "j<=": "ble",
    "j>": "bgt",
    "j>=": "bge",
    "j==": "beq",
    "j!=": "bne",
}
ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n"})


def size(variable: Node) -> int:
    return WORD * int(variable.get("length", 1))


def global_label(name: str) -> str:
    """The prefix keeps the program's names apart from our own labels."""
    return f"user_{name}"


class Generator:
    def __init__(self) -> None:
        self.data: list[str] = []
        self.text: list[str] = []
        # Of the function that is being translated.
        self.name = ""
        self.offsets: dict[str, int] = {}

    def emit(self, *instructions: str) -> None:
        self.text += [f"    {instruction}" for instruction in instructions]

    def system_call(self, number: int) -> None:
        self.emit(f"li $v0, {number}", "syscall")

    def label(self, name: str) -> str:
        """Two functions may have labels of one name."""
        return f"in_{self.name}.{name}"

    def place(self, name: str) -> str:
        """The address of a variable. A local hides a global."""
        is_local = name in self.offsets
        return f"{self.offsets[name]}($fp)" if is_local else global_label(name)

    def load(self, register: str, operand: int | str) -> None:
        if isinstance(operand, int):
            self.emit(f"li {register}, {operand}")
        else:
            self.emit(f"lw {register}, {self.place(operand)}")

    def store(self, register: str, name: str) -> None:
        self.emit(f"sw {register}, {self.place(name)}")

    def element(self, array: str, index: int | str) -> None:
        """Leaves the address of `array[index]` in $t1, and $t0 as it was."""
        self.load("$t1", index)
        self.emit("sll $t1, $t1, 2")
        self.emit(f"la $t2, {self.place(array)}", "addu $t1, $t1, $t2")

    def program(self, program: Node) -> str:
        # These stand before the strings, so they are aligned.
        for variable in program["globals"]:
            label = global_label(variable["name"])
            self.data.append(f"{label}: .space {size(variable)}")
        self.emit(f"jal {global_label('main')}")
        self.system_call(EXIT)
        for function in program["functions"]:
            self.function(function)
        return "\n".join([".data", *self.data, ".text", *self.text])

    def function(self, function: Node) -> None:
        self.name, self.offsets = function["name"], {}
        for position, parameter in enumerate(reversed(function["parameters"])):
            self.offsets[parameter["name"]] = LINKAGE + WORD * position
        frame = 0
        for variable in function["locals"]:
            frame += size(variable)
            self.offsets[variable["name"]] = -frame

        self.text += [f"# function {self.name}", f"{global_label(self.name)}:"]
        self.emit(f"addiu $sp, $sp, -{LINKAGE}", "sw $ra, 4($sp)", "sw $fp, 0($sp)")
        self.emit("move $fp, $sp", f"subu $sp, $sp, {frame}")
        for quad in function["quads"]:
            self.quad(quad["op"], quad.get("a"), quad.get("b"), quad.get("result"))
        self.leave(0)

    def leave(self, result: int | str | None) -> None:
        if result is not None:
            self.load("$v0", result)
        self.emit(f"addiu $sp, $fp, {LINKAGE}", "lw $ra, 4($fp)", "lw $fp, 0($fp)")
        self.emit("jr $ra")

    def quad(self, op: str, a: Any, b: Any, result: Any) -> None:
        match op:
            case "=" | "neg" | "tochar" | "+" | "-" | "*" | "/" | "load":
                self.compute(op, a, b)
                self.store("$t0", result)
            case "store":
                self.load("$t0", a)
                self.element(result, b)
                self.emit("sw $t0, 0($t1)")
            case "label":
                self.text.append(f"{self.label(result)}:")
            case "j":
                self.emit(f"j {self.label(result)}")
            case _ if op in BRANCHES:
                self.load("$t0", a)
                self.load("$t1", b)
                self.emit(f"{BRANCHES[op]} $t0, $t1, {self.label(result)}")
            case "param":
                self.load("$t0", a)
                self.emit(f"addiu $sp, $sp, -{WORD}", "sw $t0, 0($sp)")
            case "call":
                self.emit(f"jal {global_label(a)}", f"addiu $sp, $sp, {WORD * b}")
                if result is not None:
                    self.store("$v0", result)
            case "return":
                self.leave(a)
            case "read" | "readchar":
                self.system_call(READ_INT if op == "read" else READ_CHAR)
                self.store("$v0", result)
            case "write" if isinstance(a, dict):
                self.write_text(a["text"])
            case "write" | "writechar":
                self.load("$a0", a)
                self.system_call(PRINT_INT if op == "write" else PRINT_CHAR)
            case _:
                raise ValueError(f"c0-ext needs no `{op}` quadruple")

    def compute(self, op: str, a: Any, b: Any) -> None:
        """Leaves the result of an operation in $t0."""
        if op == "load":
            self.element(a, b)
            self.emit("lw $t0, 0($t1)")
            return
        self.load("$t0", a)
        if b is not None:
            self.load("$t1", b)
        if op in ARITHMETIC:
            self.emit(f"{ARITHMETIC[op]} $t0, $t0, $t1")
        elif op == "/":
            self.emit("div $t0, $t1", "mflo $t0")
        elif op == "neg":
            self.emit("subu $t0, $zero, $t0")
        elif op == "tochar":
            self.emit("andi $t0, $t0, 0xff")

    def write_text(self, text: str) -> None:
        label = f"text_{len(self.data)}"
        self.data.append(f'{label}: .asciiz "{text.translate(ESCAPES)}"')
        self.emit(f"la $a0, {label}")
        self.system_call(PRINT_STRING)


if __name__ == "__main__":
    artifact = sys.stdin.read()
    if not artifact:  # An earlier stage has failed, and has said why.
        sys.exit(1)
    print(Generator().program(json.loads(artifact)))
