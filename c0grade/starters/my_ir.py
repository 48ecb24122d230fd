"""A quadruple generator for @LANG@: an annotated AST on stdin, quadruples on stdout.

It translates programs that only print literals. Each TODO marks what is left. Both
artifacts are JSON; see docs/artifacts/annotated.md and docs/artifacts/quadruples.md.
"""

import json
import sys
from typing import Any

Node = dict[str, Any]
# An integer, a name, a text or a floating value, or nothing.
Operand = int | str | Node | None


class Function:
    """The translation of one function."""

    def __init__(self, tree: Node) -> None:
        self.symbols: list[Node] = tree["symbols"]
        self.locals: list[Node] = []
        self.quads: list[Node] = []

    def emit(
        self, op: str, a: Operand = None, b: Operand = None, result: Operand = None
    ) -> None:
        self.quads.append({"op": op, "a": a, "b": b, "result": result})

    def temporary(self) -> str:
        name = f"t{len(self.locals)}"
        self.locals.append({"name": name, "type": "int", "temporary": True})
        return name

    def translate(self, name: str, body: Node) -> Node:
        for declaration in body["declarations"]:
            # TODO: local declarations.
            raise NotImplementedError(f"the declaration `{declaration['kind']}`")
        for statement in body["statements"]:
            self.statement(statement)
        # TODO: parameters and results.
        heading = {"name": name, "type": "void", "parameters": []}
        return heading | {"locals": self.locals, "quads": self.quads}

    def statement(self, node: Node) -> None:
        match node["kind"]:
            case "print" | "format":  # TODO: a format evaluates all its items first.
                for item in node["items"]:
                    self.write(item)
            case "return":  # TODO: its value.
                self.emit("return")
            case kind:  # TODO: the other statements.
                raise NotImplementedError(f"the statement `{kind}`")

    def write(self, item: Node) -> None:
        if item["kind"] == "text":
            self.emit("write", {"text": item["text"]})
        else:  # TODO: a `char` needs `writechar`.
            self.emit("write", self.expression(item["value"]))

    def expression(self, node: Node) -> Operand:
        """Emits the code of an expression, and gives the operand that has its value."""
        match node["kind"]:
            case "int":
                return int(node["value"])
            case "negate":
                operand, result = self.expression(node["operand"]), self.temporary()
                self.emit("neg", operand, result=result)
                return result
            case kind:  # TODO: the other expressions.
                raise NotImplementedError(f"the expression `{kind}`")


def lower(tree: Node) -> Node:
    functions = []
    # only: !top-level-statements
    for declaration in tree["declarations"]:
        name = tree["symbols"][declaration["symbol"]]["name"]
        if declaration["kind"] != "function":  # TODO: globals.
            raise NotImplementedError(f"the global `{name}`")
        # Quadruples start at the function `main`.
        name = "main" if name == "@MAIN@" else name
        functions.append(Function(tree).translate(name, declaration["body"]))
    # only: exit-status
    # TODO: tree["statements"], which call `main` and exit with its result.
    # end
    # end
    # only: top-level-statements
    # The top level runs as `main`. TODO: its declarations are globals and functions.
    functions.append(Function(tree).translate("main", tree))
    # end
    return {"globals": [], "functions": functions}


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    print(json.dumps(lower(json.load(sys.stdin))))
