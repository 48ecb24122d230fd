"""A parser for @LANG@: tokens on stdin, an AST on stdout, in JSON.

It reads programs that only print literals. Each TODO marks what is left: write a method
for each rule of the grammar. See docs/artifacts/ast.md and @PAGE@.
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
        # only: !top-level-statements
        # TODO: global declarations.
        while self.peek() != END:
            program["declarations"].append(self.function())
        # end
        # only: top-level-statements
        # TODO: declarations.
        program["statements"] = [self.statement()]
        while self.accept(";"):
            program["statements"].append(self.statement())
        # end
        self.take(END)
        return program

    # only: !top-level-statements
    def function(self) -> Node:
        result = self.peek()
        self.take("void", "int")  # TODO: the other types.
        name = self.take("ident", "main")
        self.take("(")
        # only: void-parameters
        self.accept("void")
        # end
        self.take(")")  # TODO: parameters.
        self.take("{")  # TODO: local declarations.
        statements = []
        while not self.accept("}"):
            statements.append(self.statement())
        body = {"statements": statements}
        return {"kind": "function", "type": result, "name": name, "body": body}

    # end
    def statement(self) -> Node:
        # TODO: the other statements.
        node = self.result() if self.accept("return") else self.output()
        # only: !separators
        self.take(";")
        # end
        return node

    def result(self) -> Node:
        return {"kind": "return", "value": self.expression()}  # TODO: `return;`

    def output(self) -> Node:
        # only: printf|format-printf|print
        self.take("printf", "print")
        self.take("(")
        item = self.item()  # TODO: further items.
        self.take(")")
        return {"kind": "print", "items": [item]}
        # end
        # only: bare-print
        self.take("print")
        return {"kind": "print", "items": [self.item()]}
        # end
        # only: !printf !format-printf !print !bare-print
        name = self.take("ident")
        self.take("(")
        call = {"kind": "call", "name": name, "arguments": [self.item()]}
        self.take(")")
        return {"kind": "expression", "value": call}
        # end

    def item(self) -> Node:
        if self.peek() == "string":  # TODO: escapes, if the language has them.
            return {"kind": "string", "value": self.take("string")[1:-1]}
        return self.expression()

    def expression(self) -> Node:
        # TODO: names, calls and operators, with a method for each level of precedence.
        return {"kind": "int", "value": int(self.take("integer"), 10)}


def parse(tokens: Node) -> Node:
    return Parser(tokens["tokens"]).program()


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    print(json.dumps(parse(json.load(sys.stdin))))
