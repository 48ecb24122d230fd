"""A semantic analyser for @LANG@: an AST on stdin, an annotated AST on stdout, in JSON.

It checks programs that only print literals. Each TODO marks what is left.
See docs/artifacts/annotated.md and docs/errors/semantic.md.
"""

import json
import sys
from typing import Any, NoReturn

Node = dict[str, Any]

LINE_END = {"kind": "text", "text": "@LINE_END@"}


def reject(node: Node, message: str) -> NoReturn:
    """An invalid program: this prints on stderr, and exits with status 1."""
    sys.exit(f"line {node.get('span', {}).get('line', 1)}: {message}")


class Analyzer:
    def __init__(self) -> None:
        self.symbols: list[Node] = []
        # From names to positions in `symbols`; the innermost scope is last.
        self.scopes: list[dict[str, int]] = [{}]

    def declare(self, node: Node, kind: str, **fields: Any) -> int:
        name, symbol = node["name"], len(self.symbols)
        if name in self.scopes[-1]:
            reject(node, f"`{name}` is declared twice")
        self.scopes[-1][name] = symbol
        self.symbols.append({"kind": kind, "name": name, "type": node["type"]} | fields)
        return symbol

    def program(self, node: Node) -> Node:
        tree = self.block(node) | {"symbols": self.symbols}
        # only: !top-level-statements
        main = self.scopes[0].get("@MAIN@")
        if main is None:
            reject(node, "there is no `@MAIN@`")
        # only: !exit-status
        tree["main"] = main
        # end
        # only: exit-status
        call = {"kind": "call", "symbol": main, "arguments": [], "type": "int"}
        tree["statements"] = [{"kind": "exit", "value": call}]
        # end
        # end
        return tree

    def block(self, node: Node) -> Node:
        declarations = [self.declaration(each) for each in node.get("declarations", [])]
        statements = [self.statement(each) for each in node.get("statements", [])]
        return {"declarations": declarations, "statements": statements}

    def declaration(self, node: Node) -> Node:
        if node["kind"] == "function" and not node.get("parameters"):
            symbol = self.declare(node, "function", parameters=[])
            self.scopes.append({})
            body = self.block(node["body"])
            self.scopes.pop()
            return {"kind": "function", "symbol": symbol, "body": body}
        # TODO: parameters, constants, variables and arrays.
        raise NotImplementedError(f"the declaration of `{node['name']}`")

    def statement(self, node: Node) -> Node:
        if node["kind"] == "return":  # TODO: check it against its function.
            return {"kind": "return", "value": self.expression(node["value"])}
        # only: printf|print|bare-print
        if node["kind"] == "print":
            items = [self.item(item) for item in node["items"]]
            # only: print
            # TODO: a blank between items.
            # end
            return {"kind": "print", "items": [*items, LINE_END]}
        # end
        # only: format-printf
        if node["kind"] == "print":  # TODO: split the format, and put the values in.
            return {"kind": "format", "items": [self.item(node["items"][0])]}
        # end
        # only: !printf !print !bare-print !format-printf
        if node["kind"] == "expression" and node["value"].get("name") == "@WRITER@":
            # TODO: check the arguments, and that the program has not hidden the name.
            items = [self.item(node["value"]["arguments"][0])]
            # only: io-functions
            items.append(LINE_END)
            # end
            return {"kind": "print", "items": items}
        # end
        # TODO: the other statements.
        raise NotImplementedError(f"the statement `{node['kind']}`")

    def item(self, node: Node) -> Node:
        if node["kind"] == "string":
            return {"kind": "text", "text": node["value"]}
        return {"kind": "value", "value": self.expression(node)}

    def expression(self, node: Node) -> Node:
        if node["kind"] == "int":
            return {"kind": "int", "value": node["value"], "type": "int"}
        # TODO: names, which are looked up in `self.scopes`; operators; conversions.
        raise NotImplementedError(f"the expression `{node['kind']}`")


def analyze(ast: Node) -> Node:
    return Analyzer().program(ast)


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    print(json.dumps(analyze(json.load(sys.stdin))))
