"""Running the fme command, and reading what it prints."""

import os
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

FME = os.environ["FME"]


def run(*arguments, stdin="", **options):
    data = stdin if isinstance(stdin, bytes) else stdin.encode()
    options.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run(
        [FME, *map(str, arguments)], input=data, stderr=subprocess.PIPE, **options
    )
    return done.returncode, (done.stdout or b"").decode(), done.stderr.decode()


def fme(*arguments, stdin=""):
    status, out, errors = run(*arguments, stdin=stdin)
    assert status == 0, (status, errors)
    return out


def blocks(text):
    """The (equations, inequalities) of each matrix, or the (lines, other generators)."""
    found, linear, rows = [], [], None
    for words in filter(None, map(str.split, text.splitlines())):
        if words[0] == "linearity":
            linear = [int(word) for word in words[2:]]
        elif words[0] == "begin":
            rows = []
        elif words[0] == "end":
            numbered = [(k, tuple(map(Fraction, row))) for k, row in enumerate(rows) if k > 0]
            found.append(
                tuple([row for k, row in numbered if (k in linear) == on] for on in (True, False))
            )
            linear, rows = [], None
        elif rows is not None:
            rows.append(words)
    return found


def ine(equations, inequalities, columns):
    rows = [*equations, *inequalities]
    numbers = " ".join(str(k + 1) for k in range(len(equations)))
    body = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    return f"linearity {len(equations)} {numbers}\nbegin\n{len(rows)} {columns} rational\n{body}end"


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, text):
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path
