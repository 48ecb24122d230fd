"""A whole compiler that settles every open point in another way than c0 does, and is right too.

Usage: contrary_compiler.py [HABIT...] < SOURCE > ASSEMBLY, with the dialect in C0_LANG and C0_WITH.
With no HABIT it has them all. It rewrites the annotated tree between c0's own stages.
"""

import json
import math
import subprocess
import sys

Node = dict
HABITS = sys.argv[1:] or ["unset", "order", "result", "divisor", "literal"]
RUBBISH = 113
# A longer array is left with what is on the stack.
MOST_FILLED_ELEMENTS = 100
LARGEST_INT = 2147483647


def run(command: str, text: bytes) -> bytes:
    ran = subprocess.run(command.split(), input=text, stdout=subprocess.PIPE)
    if ran.returncode != 0:
        sys.exit(ran.returncode)
    return ran.stdout


def literal(type_: str, value: int) -> Node:
    return {"kind": "int" if type_ in ("int", "char") else "real", "type": type_, "value": value}


def binary(op: str, left: Node, right: Node) -> Node:
    return {"kind": "binary", "op": op, "left": left, "right": right, "type": right["type"]}


def after(first: Node, value: Node) -> Node:
    """`(first || 1) * value`, which stands for C's comma."""
    one = binary("||", first, literal("int", 1))
    if value["type"] != "int":
        one = {"kind": "convert", "operand": one, "type": value["type"]}
    return binary("*", one, value)


def parts(node: Node | list) -> list:
    members = node if isinstance(node, list) else [node[key] for key in node if "span" not in key]
    return [member for member in members if isinstance(member, (dict, list))]


class Rewriter:
    def __init__(self, tree: Node) -> None:
        self.symbols = tree["symbols"]
        self.constants: dict[int, Node] = {}
        self.function: Node | None = None
        self.temporaries: list[Node] = []
        self.visit(tree["declarations"] + tree["statements"])
        tree["declarations"][:0] = self.temporaries

    def visit(self, node: Node | list) -> bool:
        """Rewrites a subtree, and tells whether evaluating it may have an effect."""
        kind = node.get("kind") if isinstance(node, dict) else None
        if kind == "function":
            self.visit_function(node)
            return False
        has_effect = any([self.visit(part) for part in parts(node)])
        if kind in ("scalar", "array"):
            self.declare(node)
        if kind == "return" and not node.get("value") and "result" in HABITS:
            node["value"] = self.rubbish_result()
        is_division = kind == "binary" and node["op"] == "/"
        if is_division and "divisor" in HABITS and self.is_zero(node["right"]):
            sys.exit("division by zero")
        if has_effect and "order" in HABITS:
            self.reverse(kind, node)
        return has_effect or kind in ("call", "assign", "input")

    def visit_function(self, node: Node) -> None:
        outer = self.function, self.temporaries
        self.function, self.temporaries = self.symbols[node["symbol"]], []
        node["body"]["statements"].append({"kind": "return"})
        self.visit(node["body"])
        node["body"]["declarations"] = self.temporaries + node["body"].get("declarations", [])
        self.function, self.temporaries = outer

    def rubbish_result(self) -> Node | None:
        is_valued = self.function and self.function["type"] != "void"
        return literal(self.function["type"], RUBBISH) if is_valued else None

    def declare(self, node: Node) -> None:
        symbol = self.symbols[node["symbol"]]
        if symbol["kind"] == "const":
            self.constants[node["symbol"]] = node["value"]
        if not self.function or "unset" not in HABITS:
            return
        rubbish = literal(symbol["type"], RUBBISH)
        if node["kind"] == "scalar":
            node["value"] = node.get("value") or rubbish
        elif not node.get("values"):
            length = math.prod(symbol["dimensions"])
            values = [rubbish] * length if length <= MOST_FILLED_ELEMENTS else []
            node.update(cleared=False, values=values)

    def is_zero(self, node: Node) -> bool:
        if node["kind"] == "name" and node["symbol"] in self.constants:
            return self.is_zero(self.constants[node["symbol"]])
        if node["kind"] in ("negate", "convert"):
            return self.is_zero(node["operand"])
        return node["kind"] in ("int", "real") and node["value"] == 0

    def reverse(self, kind: str | None, node: Node) -> None:
        """Has the later parts evaluated into temporaries first."""
        if kind == "binary" and node["op"] not in ("&&", "||"):
            node["left"], node["right"] = self.right_first(node["left"], node["right"])
        elif kind == "index":
            indices = node["indices"]
            for position in range(1, len(indices)):
                indices[0], indices[position] = self.right_first(indices[0], indices[position])
        elif kind == "assign" and node["target"]["kind"] == "index":
            indices = node["target"]["indices"]
            indices[0], node["value"] = self.right_first(indices[0], node["value"])
        elif kind == "print":
            statements = []
            for item in node["items"]:
                if item["kind"] == "value":
                    assignment, item["value"] = self.saved(item["value"])
                    statements.append({"kind": "expression", "value": assignment})
            statements.append({"kind": "print", "items": node.pop("items")})
            node.update(kind="block", statements=statements)

    def right_first(self, left: Node, right: Node) -> tuple[Node, Node]:
        assignment, temporary = self.saved(right)
        return after(assignment, left), temporary

    def saved(self, value: Node) -> tuple[Node, Node]:
        """An assignment of the value to a new temporary, and that temporary."""
        symbol, type_ = len(self.symbols), value["type"]
        self.symbols.append({"kind": "variable", "name": f"saved{symbol}", "type": type_})
        self.temporaries.append({"kind": "scalar", "symbol": symbol})
        temporary = {"kind": "name", "symbol": symbol, "type": type_}
        return {"kind": "assign", "target": temporary, "value": value, "type": type_}, temporary


def is_too_large(token: Node) -> bool:
    text = token["text"].lower()
    return token["kind"] == "integer" and int(text, 16 if "x" in text else 10) > LARGEST_INT


def main() -> None:
    tokens = run("c0lex --emit json", sys.stdin.buffer.read())
    if "literal" in HABITS and any(map(is_too_large, json.loads(tokens)["tokens"])):
        sys.exit("integer too large")
    artifact = json.loads(run("c0sema --emit json", run("c0parse", tokens)))
    Rewriter(artifact)
    sys.stdout.buffer.write(run("c0mips", run("c0ir", json.dumps(artifact).encode())))


main()
