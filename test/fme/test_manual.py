"""The examples of the manual, and the shared library that they use."""

import os
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from harness import FME, Case

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = Path(os.environ["LIBFME"])


def fenced(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


def output(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, **options).stdout


class Manual(Case):
    def test_sessions(self):
        """A session shows a file with `cat` before it uses it."""
        environment = {**os.environ, "PATH": f"{Path(FME).parent}:{os.environ['PATH']}"}
        sessions = fenced("fme.md", "console")
        self.assertTrue(sessions)
        for step in re.split(r"^\$ ", "".join(sessions), flags=re.M)[1:]:
            command, expected = step.split("\n", 1)
            if command.startswith("cat ") and not (self.folder / command[4:]).exists():
                self.file(command[4:], expected)
            actual = output("sh", "-c", f"({command}) 2>&1; :", cwd=self.folder, env=environment)
            self.assertEqual(actual, expected, command)

    def test_c_example(self):
        (program,), (expected,) = fenced("c-api.md", "c"), fenced("c-api.md", "text")
        source, built = self.file("example.c", program), self.folder / "example"
        compiler = shlex.split(os.environ["COMPILE"])
        output(*compiler, "-Wall", "-Werror", f"-I{ROOT}/include", source, "-o", built, LIBRARY,
               f"-Wl,-rpath,{LIBRARY.parent}", *shlex.split(os.environ["LINK"]))
        self.assertEqual(output(built), expected)

    def test_only_the_interface_is_exported(self):
        headers = "".join(path.read_text() for path in (ROOT / "include" / "fme").glob("*.h"))
        declared = set(re.findall(r"^FME_API [^(]*?(\w+)\(", headers, re.M))
        symbols = output(os.environ["NM"], "-D", "-g", "--defined-only", LIBRARY).splitlines()
        self.assertEqual({line.split()[-1] for line in symbols}, declared)


if __name__ == "__main__":
    unittest.main()
