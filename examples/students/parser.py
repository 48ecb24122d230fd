"""A recursive-descent parser for c0-ext: tokens on stdin, an AST on stdout, in JSON.

Each method reads the rule in its docstring, and chooses by the next tokens.
See docs/artifacts/ast.md and docs/languages/c0-ext.md.
"""

import json
import sys
from collections.abc import Callable
from typing import Any, NoReturn

Node = dict[str, Any]

TYPES = ("int", "char")
SIGNS = ("+", "-")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
END = "the end of the program"


def wrap(value: int) -> int:
    """The 32-bit integer that has the same low bits."""
    return (value + 2**31) % 2**32 - 2**31


class Parser:
    def __init__(self, tokens: list[Node]) -> None:
        self.tokens = tokens
        self.position = 0

    def peek(self, ahead: int = 0) -> str:
        """The kind of a token that has not been taken yet."""
        index = self.position + ahead
        return str(self.tokens[index]["kind"]) if index < len(self.tokens) else END

    def span(self) -> Node:
        """The place of the next token; at the end, that of the last."""
        index = min(self.position, len(self.tokens) - 1)
        return dict(self.tokens[index]["span"]) if self.tokens else {"line": 1}

    def reject(self, expected: str) -> NoReturn:
        """Given a message, `sys.exit` prints it on stderr and exits with status 1."""
        line = self.span()["line"]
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

    def separated(self, item: Callable[[], Node]) -> list[Node]:
        """item { "," item }"""
        items = [item()]
        while self.accept(","):
            items.append(item())
        return items

    def between(self, opening: str, item: Callable[[], Node], closing: str) -> Node:
        self.take(opening)
        node = item()
        self.take(closing)
        return node

    def parenthesised_list(self, item: Callable[[], Node]) -> list[Node]:
        """A list that may be empty: "(" [ item { "," item } ] ")"."""
        self.take("(")
        items = [] if self.peek() == ")" else self.separated(item)
        self.take(")")
        return items

    # Declarations

    def program(self) -> Node:
        """program = definitions { function } "void" "main" "(" ")" body"""
        declarations = self.definitions()
        while self.peek(1) != "main":
            declarations.append(self.function())
        main = self.declared("function", self.take("void"), "main")
        self.take("(")
        self.take(")")
        declarations.append(main | {"body": self.body()})
        if self.peek() != END:
            self.reject(END)
        return {"declarations": declarations}

    def declared(self, kind: str, type_name: str, token: str = "ident") -> Node:
        """Takes a name that is being declared."""
        span, name = self.span(), self.take(token)
        return {"kind": kind, "type": type_name, "name": name, "span": span}

    def definitions(self) -> list[Node]:
        """definitions = { "const" type constant { "," constant } ";" }
        { type variable { "," variable } ";" }
        """
        declarations = []
        while self.accept("const"):
            declarations += self.definition(self.constant)
        while self.peek() in TYPES and self.peek(2) != "(":
            declarations += self.definition(self.variable)
        return declarations

    def definition(self, declarator: Callable[[str], Node]) -> list[Node]:
        type_name = self.take(*TYPES)
        declarations = self.separated(lambda: declarator(type_name))
        self.take(";")
        return declarations

    def constant(self, type_name: str) -> Node:
        """constant = NAME "=" ( integer | CHARACTER ), whichever has its type"""
        node = self.declared("const", type_name)
        self.take("=")
        node["value"] = self.integer() if type_name == "int" else self.character()
        return node

    def variable(self, type_name: str) -> Node:
        """variable = NAME [ "[" INTEGER "]" ]"""
        node = self.declared("variable", type_name)
        if self.accept("["):
            node["dimensions"] = [wrap(int(self.take("integer")))]
            self.take("]")
        return node

    def function(self) -> Node:
        """function = ( type | "void" ) NAME "(" [ parameter { "," ... } ] ")" body"""
        node = self.declared("function", self.take(*TYPES, "void"))
        node["parameters"] = self.parenthesised_list(self.parameter)
        return node | {"body": self.body()}

    def parameter(self) -> Node:
        """parameter = type NAME"""
        return self.declared("variable", self.take(*TYPES))

    def body(self) -> Node:
        """body = "{" definitions statements"""
        self.take("{")
        return {"declarations": self.definitions(), "statements": self.statements()}

    # Statements

    def statements(self) -> list[Node]:
        """statements = { statement }, and the closing brace"""
        statements = []
        while not self.accept("}"):
            statements.append(self.statement())
        return statements

    def statement(self) -> Node:
        """statement = if | while | switch | "{" statements | simple, with its ";"."""
        node: Node = {"span": self.span()}
        if self.accept("if"):
            node |= {"kind": "if", "condition": self.condition()}
            node["then"] = self.statement()
        elif self.accept("while"):
            node |= {"kind": "while", "condition": self.condition()}
            node["body"] = self.statement()
        elif self.accept("switch"):
            node |= self.switch()
        elif self.accept("{"):
            node |= {"kind": "block", "statements": self.statements()}
        else:
            node |= self.simple()
            self.take(";")
        return node

    def switch(self) -> Node:
        """switch = "(" expression ")" "{" case { case } [ default ] "}"."""
        value = self.between("(", self.expression, ")")
        self.take("{")
        cases = [self.case()]
        while self.peek() == "case":
            cases.append(self.case())
        if self.accept("default"):
            self.take(":")
            cases.append({"body": self.statement()})
        self.take("}")
        return {"kind": "switch", "value": value, "cases": cases}

    def case(self) -> Node:
        """case = "case" ( integer | CHARACTER ) ":" statement"""
        self.take("case")
        label = self.character() if self.peek() == "character" else self.integer()
        self.take(":")
        return {"label": label, "body": self.statement()}

    def simple(self) -> Node:
        """simple = [ read | write | return | call | place "=" expression ]"""
        if self.peek() == ";":
            return {"kind": "empty"}
        if self.accept("scanf"):
            return self.between("(", self.read, ")")
        if self.accept("printf"):
            return self.between("(", self.write, ")")
        if self.accept("return"):
            return self.result()
        if self.peek() != "ident":
            self.reject("a statement")
        value = self.place_or_call()
        if value["kind"] != "call":
            self.take("=")
            value = {"kind": "assign", "target": value, "value": self.expression()}
        return {"kind": "expression", "value": value}

    def read(self) -> Node:
        """read = NAME { "," NAME }"""
        return {"kind": "read", "targets": self.separated(self.name)}

    def write(self) -> Node:
        """write = STRING [ "," expression ] | expression"""
        items = []
        if self.peek() == "string":
            items.append({"kind": "string", "value": self.take("string")[1:-1]})
        if not items or self.accept(","):
            items.append(self.expression())
        return {"kind": "print", "items": items}

    def result(self) -> Node:
        """What follows `return`. Its parentheses are no node, and may be missing."""
        if self.peek() == ";":
            return {"kind": "return"}
        value = self.expression()
        if value["kind"] == "paren":
            value = value["value"]
        return {"kind": "return", "value": value}

    # Expressions

    def condition(self) -> Node:
        """condition = "(" expression [ comparison expression ] ")"."""
        self.take("(")
        node = self.expression()
        if self.peek() in COMPARISONS:
            node = self.binary(node, self.expression)
        self.take(")")
        return node

    def binary(self, left: Node, operand: Callable[[], Node]) -> Node:
        """Takes an operator and its right operand."""
        operator = self.take(self.peek())
        return {"kind": "binary", "op": operator, "left": left, "right": operand()}

    def expression(self) -> Node:
        """expression = [ sign ] term { sign term }"""
        if self.peek() in SIGNS:
            node = {"kind": "unary", "op": self.take(*SIGNS), "operand": self.term()}
        else:
            node = self.term()
        while self.peek() in SIGNS:
            node = self.binary(node, self.term)
        return node

    def term(self) -> Node:
        """term = factor { ( "*" | "/" ) factor }"""
        node = self.factor()
        while self.peek() in ("*", "/"):
            node = self.binary(node, self.factor)
        return node

    def factor(self) -> Node:
        """factor = place | call | CHARACTER | "(" expression ")" | integer"""
        if self.peek() == "ident":
            return self.place_or_call()
        if self.peek() == "character":
            return self.character()
        if self.peek() == "(":
            return {"kind": "paren", "value": self.between("(", self.expression, ")")}
        if self.peek() not in (*SIGNS, "integer"):
            self.reject("an expression")
        return self.integer()

    def place_or_call(self) -> Node:
        """NAME [ "[" expression "]" | "(" [ expression { "," expression } ] ")" ]"""
        node = self.name()
        if self.peek() == "[":
            index = self.between("[", self.expression, "]")
            node |= {"kind": "index", "indices": [index]}
        elif self.peek() == "(":
            arguments = self.parenthesised_list(self.expression)
            node |= {"kind": "call", "arguments": arguments}
        return node

    def name(self) -> Node:
        return {"kind": "name", "span": self.span(), "name": self.take("ident")}

    def integer(self) -> Node:
        """integer = [ sign ] INTEGER"""
        sign = self.take(*SIGNS) if self.peek() in SIGNS else ""
        return {"kind": "int", "value": wrap(int(sign + self.take("integer")))}

    def character(self) -> Node:
        return {"kind": "char", "value": self.take("character")[1:-1]}


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    artifact = sys.stdin.read()
    if not artifact:  # An earlier stage has failed, and has said why.
        sys.exit(1)
    print(json.dumps(Parser(json.loads(artifact)["tokens"]).program()))
