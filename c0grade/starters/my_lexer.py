"""A lexer for @LANG@: source on stdin, tokens on stdout, in JSON.

It knows the simplest tokens, and each TODO marks what is left.
See docs/artifacts/tokens.md and @PAGE@.
"""

import json
import re
import sys
from typing import Any, NoReturn

Node = dict[str, Any]

KEYWORDS = """
    @KEYWORDS@
""".split()
PUNCTUATORS = "@PUNCTUATORS@".split()
# A token's kind is its usual spelling. These are written otherwise: text, kind, ...
RESPELT = "@RESPELT@".split()
KINDS = dict(zip(RESPELT[::2], RESPELT[1::2], strict=True))

# The first rule that matches wins.
RULES = {
    "blank": re.compile(r"[ \t\r\n]+"),
    # TODO: comments, if the language has them.
    "ident": re.compile(r"[A-Za-z][A-Za-z0-9]*"),  # TODO: underscores, likewise.
    "integer": re.compile(r"[0-9]+"),  # TODO: reject those that are not allowed.
    # only: strings
    "string": re.compile(r'"[ !#-~]*"'),
    # end
    # TODO: the other literals.
    "punctuator": re.compile(r"."),  # TODO: `<=` is one token.
}


def reject(line: int, message: str) -> NoReturn:
    """An invalid program: this prints on stderr, and exits with status 1."""
    sys.exit(f"line {line}: {message}")


def next_lexeme(source: str, position: int) -> tuple[str, str]:
    """The name of the rule that matches at `position`, and the text that it matches."""
    for name, pattern in RULES.items():
        if match := pattern.match(source, position):
            return name, match.group()
    raise AssertionError("some rule must match every character")


def scan(source: str) -> Node:
    tokens = []
    position, line = 0, 1
    while position < len(source):
        kind, text = next_lexeme(source, position)
        if text in KEYWORDS or text in PUNCTUATORS:
            kind = KINDS.get(text, text)
        if kind == "punctuator":
            reject(line, f"no rule of this lexer takes {text!r}")
        if kind != "blank":
            tokens.append({"kind": kind, "text": text, "span": {"line": line}})
        position += len(text)
        line += text.count("\n")
    return {"tokens": tokens}


if __name__ == "__main__":
    print(json.dumps(scan(sys.stdin.buffer.read().decode())))
