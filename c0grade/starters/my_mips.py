"""A code generator: JSON quadruples on stdin, MIPS assembly on stdout.

It translates programs that only print literals. Each TODO marks what is left.
See docs/artifacts/quadruples.md and docs/c0sim.md.
"""

import json
import sys
from typing import Any

Node = dict[str, Any]

PRINT_INT, PRINT_STRING, EXIT = 1, 4, 10  # System calls.


class Generator:
    def __init__(self) -> None:
        self.data: list[str] = []
        self.text: list[str] = []

    def emit(self, *instructions: str) -> None:
        self.text += [f"    {instruction}" for instruction in instructions]

    def system_call(self, number: int) -> None:
        self.emit(f"li $v0, {number}", "syscall")

    def program(self, program: Node) -> str:
        # TODO: room in `self.data` for each of program["globals"].
        self.emit("jal user_main")  # A run starts at the first instruction.
        self.system_call(EXIT)
        for function in program["functions"]:
            self.function(function)
        return "\n".join([".data", *self.data, ".text", *self.text])

    def function(self, function: Node) -> None:
        # The prefix keeps the program's names apart from our own labels.
        self.text.append(f"user_{function['name']}:")
        # TODO: a frame for $ra, function["parameters"] and function["locals"].
        for quad in function["quads"]:
            self.quad(quad["op"], quad.get("a"), quad.get("b"), quad.get("result"))
        self.emit("jr $ra")

    def load(self, register: str, operand: Any) -> None:
        if not isinstance(operand, int):  # TODO: variables.
            raise NotImplementedError(f"the operand {operand}")
        self.emit(f"li {register}, {operand}")

    def quad(self, op: str, a: Any, b: Any, result: Any) -> None:
        match op:
            case "write" if isinstance(a, dict) and "text" in a:
                label = f"text_{len(self.data)}"
                codes = ", ".join(str(ord(letter)) for letter in a["text"] + "\0")
                self.data.append(f"{label}: .byte {codes}")
                self.emit(f"la $a0, {label}")
                self.system_call(PRINT_STRING)
            case "write":
                self.load("$a0", a)
                self.system_call(PRINT_INT)
            case "return":  # TODO: its value.
                self.emit("jr $ra")
            case "call" if b == 0:  # TODO: arguments, the result, and saving $ra.
                self.emit(f"jal user_{a}")
            case "exitwith":  # TODO: the status.
                self.system_call(EXIT)
            case _:  # TODO: the other operations.
                raise NotImplementedError(f"the quadruple ({op}, {a}, {b}, {result})")


def generate(program: Node) -> str:
    return Generator().program(program)


if __name__ == "__main__":
    print(generate(json.load(sys.stdin)))
