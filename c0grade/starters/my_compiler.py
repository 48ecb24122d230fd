"""A compiler for @LANG@: source on stdin, MIPS assembly on stdout.

Each stage is a file beside this one, with a TODO for all that is left. Finish them one
at a time, since each can be graded alone:

    c0grade --stage parse --cmd 'python3 my_parser.py' @FLAGS@
"""

import sys

from my_ir import lower
from my_lexer import scan
from my_mips import generate
from my_parser import parse
from my_sema import analyze

if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    source = sys.stdin.buffer.read().decode()
    print(generate(lower(analyze(parse(scan(source))))))
