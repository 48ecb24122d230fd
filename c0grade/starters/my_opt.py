"""An optimiser: quadruples on stdin, better ones on stdout, in JSON.

It has two small passes, and the TODO marks where more go. Part of the score is for the
cycles that it saves. See docs/artifacts/quadruples.md.
"""

import json
import operator
import sys
from itertools import pairwise
from typing import Any

Node = dict[str, Any]

FOLDABLE = {"+": operator.add, "-": operator.sub, "*": operator.mul}


def wrap(value: int) -> int:
    """The 32-bit integer that has the same low bits."""
    return (value + 2**31) % 2**32 - 2**31


def fold_constants(function: Node) -> None:
    """`(+, 1, 2, t)` becomes `(=, 3, _, t)`."""
    for quad in function["quads"]:
        a, b = quad.get("a"), quad.get("b")
        if quad["op"] in FOLDABLE and isinstance(a, int) and isinstance(b, int):
            quad |= {"op": "=", "a": wrap(FOLDABLE[quad["op"]](a, b)), "b": None}


def drop_needless_jumps(function: Node) -> None:
    """A jump to the label that follows it does nothing."""
    kept = []
    for quad, following in pairwise([*function["quads"], {"op": None}]):
        adjacent = (quad["op"], following["op"]) == ("j", "label")
        if not (adjacent and quad["result"] == following["result"]):
            kept.append(quad)
    function["quads"] = kept


# TODO: basic blocks; propagate constants and copies; share common subexpressions;
# remove dead code; inline small functions; move invariants out of loops.
PASSES = [fold_constants, drop_needless_jumps]


def optimize(program: Node) -> Node:
    for function in program["functions"]:
        for run_pass in PASSES:
            run_pass(function)
    return program


if __name__ == "__main__":
    print(json.dumps(optimize(json.load(sys.stdin))))
