"""A parser for @LANG@: tokens on stdin, an AST on stdout, in JSON.

It reads programs that only print literals. Each TODO marks what is left: write a method
for each rule of the grammar. See docs/artifacts/ast.md and docs/languages/@LANG@.md.
"""

import json
import sys
from typing import Any, NoReturn

Node = dict[str, Any]

END = "the end of the program"


class Parser:
    def __init__(self, tokens: list[Node]) -> None:
        last_span = tokens[-1]["span"] if tokens else {"line": 1}
        self.tokens = [*tokens, {"kind": END, "text": "", "span": last_span}]
        self.position = 0

    def peek(self, ahead: int = 0) -> str:
        """The kind of a token that has not been taken yet."""
        index = min(self.position + ahead, len(self.tokens) - 1)
        return str(self.tokens[index]["kind"])

    def reject(self, expected: str) -> NoReturn:
        """An invalid program: this prints on stderr, and exits with status 1."""
        line = self.tokens[self.position]["span"]["line"]
        sys.exit(f"line {line}: expected {expected}, found `{self.peek()}`")

    def take(self, *kinds: str) -> str:
        """Takes a token that must have one of these kinds, and gives its text."""
        if self.peek() not in kinds:
            self.reject(" or ".join(f"`{kind}`" for kind in kinds))
        self.position += 1
        return str(self.tokens[self.position - 1]["text"])

    def accept(self, kind: str) -> bool:
        """Takes the next token only if it has this kind."""
        found = self.peek() == kind
        if found:
            self.take(kind)
        return found

    def program(self) -> Node:
        program: Node = {"declarations": []}
        # only: extended basic c1
        # TODO: global declarations.
        while self.peek() != END:
            program["declarations"].append(self.function())
        # end
        # only: ql
        # TODO: declarations.
        program["statements"] = [self.statement()]
        while self.accept(";"):
            program["statements"].append(self.statement())
        # end
        self.take(END)
        return program

    # only: extended basic c1
    def function(self) -> Node:
        self.take("void")  # TODO: the other types.
        name = self.take("ident", "main")
        self.take("(")
        # only: c1
        self.accept("void")
        # end
        self.take(")")  # TODO: parameters.
        self.take("{")  # TODO: local declarations.
        statements = []
        while not self.accept("}"):
            statements.append(self.statement())
        body = {"statements": statements}
        return {"kind": "function", "type": "void", "name": name, "body": body}

    # end
    def statement(self) -> Node:
        # TODO: the other statements.
        # only: extended
        self.take("printf")
        self.take("(")
        if self.peek() == "string":  # TODO: a string and then a value.
            item = {"kind": "string", "value": self.take("string")[1:-1]}
        else:
            item = self.expression()
        self.take(")")
        self.take(";")
        return {"kind": "print", "items": [item]}
        # end
        # only: basic
        self.take("print")
        self.take("(")
        item = self.expression()  # TODO: any number of items.
        self.take(")")
        self.take(";")
        return {"kind": "print", "items": [item]}
        # end
        # only: c1
        name = self.take("ident")
        self.take("(")
        call = {"kind": "call", "name": name, "arguments": [self.expression()]}
        self.take(")")
        self.take(";")
        return {"kind": "expression", "value": call}
        # end
        # only: ql
        self.take("print")
        return {"kind": "print", "items": [self.expression()]}
        # end

    def expression(self) -> Node:
        # TODO: names, calls and operators, with a method for each level of precedence.
        return {"kind": "int", "value": int(self.take("integer"), 10)}


def parse(tokens: Node) -> Node:
    return Parser(tokens["tokens"]).program()


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    print(json.dumps(parse(json.load(sys.stdin))))
