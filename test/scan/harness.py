"""Runs `fme scan`, and compiles and runs what it prints. FME and CC name the programs."""

import os
import subprocess
import tempfile
from pathlib import Path

DATA = Path(__file__).parent / "data"


def scan(*arguments, text=None):
    return subprocess.run([os.environ["FME"], "scan", *map(str, arguments)], input=text,
                          capture_output=True, text=True, timeout=120)


class Program:
    """Compiled C that prints a line such as S2(3,4) for each visit."""

    def __init__(self, source):
        self.folder = tempfile.TemporaryDirectory()
        self.path = Path(self.folder.name) / "loops"
        subprocess.run([os.environ["CC"], "-std=c99", "-pedantic", "-Wall", "-Werror", "-x", "c",
                        "-", "-o", self.path], input=source, text=True, check=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.folder.cleanup()

    def visits(self, *parameters):
        return subprocess.run([self.path, *map(str, parameters)], capture_output=True, text=True,
                              check=True, timeout=120).stdout.split()


def call(statement, *point):
    return f"S{statement}({','.join(map(str, point))})"
