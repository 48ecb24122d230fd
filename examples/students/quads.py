"""A quadruple generator for c0-ext: an annotated AST on stdin, quadruples on stdout.

Every value gets a temporary of its own at the moment when it is evaluated, so nothing
that runs later can change it. Both artifacts are JSON; see docs/artifacts/annotated.md
and docs/artifacts/quadruples.md.
"""

import json
import sys
from typing import Any

Node = dict[str, Any]
# An integer, a name, a text, or nothing.
Operand = int | str | Node | None

OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


class Generator:
    def __init__(self, tree: Node) -> None:
        self.tree = tree
        self.symbols: list[Node] = tree["symbols"]
        self.constants: dict[int, int] = {}
        self.labels = 0
        # Of the function that is being translated.
        self.is_void = True
        self.locals: list[Node] = []
        self.quads: list[Node] = []

    def emit(
        self, op: str, a: Operand = None, b: Operand = None, result: Operand = None
    ) -> None:
        self.quads.append({"op": op, "a": a, "b": b, "result": result})

    def compute(self, op: str, a: Operand = None, b: Operand = None) -> str:
        """Emits a quadruple whose result is a new temporary."""
        name = f"t{len(self.locals)}"
        self.locals.append({"name": name, "type": "int", "temporary": True})
        self.emit(op, a, b, name)
        return name

    def new_label(self) -> str:
        self.labels += 1
        return f"L{self.labels}"

    def name(self, symbol: int) -> str:
        """The symbol's number keeps it apart from its namesakes and the temporaries."""
        if symbol == self.tree["main"]:
            return "main"
        return f"{self.symbols[symbol]['name']}.{symbol}"

    # Declarations

    def program(self) -> Node:
        declarations = self.tree["declarations"]
        variables = self.variables(declarations)
        functions = [self.function(node) for node in declarations if "body" in node]
        return {"globals": variables, "functions": functions}

    def variables(self, declarations: list[Node]) -> list[Node]:
        """Constants need no storage: each use becomes the value."""
        variables = []
        for declaration in declarations:
            symbol = declaration["symbol"]
            if self.symbols[symbol]["kind"] == "const":
                self.constants[symbol] = declaration["value"]["value"]
            elif declaration["kind"] != "function":
                variables.append(self.variable(symbol))
        return variables

    def variable(self, symbol: int) -> Node:
        """Only an array's elements can be of type `char`."""
        variable, entry = {"name": self.name(symbol)}, self.symbols[symbol]
        if entry["kind"] == "array":
            return variable | {"type": entry["type"], "length": entry["dimensions"][0]}
        return variable | {"type": "int"}

    def function(self, declaration: Node) -> Node:
        entry, body = self.symbols[declaration["symbol"]], declaration["body"]
        self.is_void = entry["type"] == "void"
        self.locals, self.quads = self.variables(body["declarations"]), []
        for variable in self.locals:
            if "length" not in variable:
                self.emit("=", 0, result=variable["name"])
        for statement in body["statements"]:
            self.statement(statement)
        return {
            "name": self.name(declaration["symbol"]),
            "type": "void" if self.is_void else "int",
            "parameters": [self.variable(symbol) for symbol in entry["parameters"]],
            "locals": self.locals,
            "quads": self.quads,
        }

    # Statements

    def statement(self, node: Node) -> None:
        match node["kind"]:
            case "expression":
                self.expression(node["value"])
            case "block":
                for statement in node["statements"]:
                    self.statement(statement)
            case "if":
                self.branch(node)
            case "while":
                self.loop(node)
            case "switch":
                self.switch(node)
            case "return":
                self.leave(node)
            case "read":
                for target in node["targets"]:
                    op = "readchar" if target["type"] == "char" else "read"
                    self.emit(op, result=self.name(target["symbol"]))
            case "print":
                for item in node["items"]:
                    self.write(item)

    def jump_unless(self, condition: Node, label: str) -> None:
        if condition.get("op") in OPPOSITE:
            left, right = self.operands(condition)
            self.emit("j" + OPPOSITE[condition["op"]], left, right, label)
        else:
            self.emit("j==", self.expression(condition), 0, label)

    def branch(self, node: Node) -> None:
        after = self.new_label()
        self.jump_unless(node["condition"], after)
        self.statement(node["then"])
        self.emit("label", result=after)

    def loop(self, node: Node) -> None:
        test, done = self.new_label(), self.new_label()
        self.emit("label", result=test)
        self.jump_unless(node["condition"], done)
        self.statement(node["body"])
        self.emit("j", result=test)
        self.emit("label", result=done)

    def switch(self, node: Node) -> None:
        """A chain of tests. `default` has none, and the grammar puts it last."""
        value, end = self.expression(node["value"]), self.new_label()
        for case in node["cases"]:
            next_case = self.new_label()
            if "label" in case:
                self.emit("j!=", value, case["label"], next_case)
            self.statement(case["body"])
            self.emit("j", result=end)
            self.emit("label", result=next_case)
        self.emit("label", result=end)

    def leave(self, node: Node) -> None:
        if "value" in node:
            self.emit("return", self.expression(node["value"]))
        else:
            self.emit("return", None if self.is_void else 0)

    def write(self, item: Node) -> None:
        if item["kind"] == "text":
            self.emit("write", {"text": item["text"]})
        else:
            op = "writechar" if item["value"]["type"] == "char" else "write"
            self.emit(op, self.expression(item["value"]))

    # Expressions

    def expression(self, node: Node) -> Operand:
        """Emits the code of an expression, and gives the operand that has its value."""
        match node["kind"]:
            case "int":
                return int(node["value"])
            case "name" if node["symbol"] in self.constants:
                return self.constants[node["symbol"]]
            case "name":
                # A copy, since the call in `g + f()` may change `g`.
                return self.compute("=", self.name(node["symbol"]))
            case "index":
                index = self.expression(node["indices"][0])
                return self.compute("load", self.name(node["symbol"]), index)
            case "negate":
                return self.compute("neg", self.expression(node["operand"]))
            case "binary":
                return self.compute(node["op"], *self.operands(node))
            case "convert":
                value = self.expression(node["operand"])
                narrows = node["type"] == "char"
                return self.compute("tochar", value) if narrows else value
            case "call":
                return self.call(node)
            case "assign":
                return self.assign(node["target"], node["value"])
        raise ValueError(f"c0-ext has no `{node['kind']}` expression")

    def operands(self, node: Node) -> tuple[Operand, Operand]:
        left, right = [self.expression(node[side]) for side in ("left", "right")]
        return left, right

    def call(self, node: Node) -> Operand:
        # The params must stand directly before the call, so all are evaluated first.
        arguments = [self.expression(argument) for argument in node["arguments"]]
        for argument in arguments:
            self.emit("param", argument)
        if node["type"] != "void":
            return self.compute("call", self.name(node["symbol"]), len(arguments))
        self.emit("call", self.name(node["symbol"]), len(arguments))
        return None

    def assign(self, target: Node, source: Node) -> Operand:
        if target["kind"] == "index":
            index, value = map(self.expression, (target["indices"][0], source))
            self.emit("store", value, index, self.name(target["symbol"]))
        else:
            value = self.expression(source)
            self.emit("=", value, result=self.name(target["symbol"]))
        return value


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    artifact = sys.stdin.read()
    if not artifact:  # An earlier stage has failed, and has said why.
        sys.exit(1)
    print(json.dumps(Generator(json.loads(artifact)).program()))
