"""Compiles and runs the loops for the .cloog files in the folder CLOOG_FILES, and compares their
visits, in order, with isl's enumeration."""

import os
import unittest
from pathlib import Path

from cloog_oracle import Problem, TooMany, Unbounded
from harness import Program, scan

SIZES = (-1, 0, 2, 5)


class CloogFiles(unittest.TestCase):
    def check_file(self, path):
        """Returns whether any visits were compared."""
        problem = Problem(path.read_text(errors="replace"))
        result = scan("--form", "program", path)
        expected = {}
        try:
            for values in dict.fromkeys(problem.choose_parameters(size) for size in SIZES):
                expected[values] = problem.visits(values)
        except TooMany:
            pass
        except Unbounded:
            self.assertRegex(result.stderr, "has no (lower|upper) bound")
            return False
        self.assertEqual(result.returncode, 0, result.stderr)
        with Program(result.stdout) as program:
            for values, visits in expected.items():
                self.assertTrue(program.visits(*values) == visits, f"parameters {values}")
        return any(expected.values())

    def test_visits_match_the_enumeration(self):
        paths = sorted(Path(os.environ["CLOOG_FILES"]).glob("*.cloog"))
        unchecked = []
        for path in paths:
            with self.subTest(path.name):
                if not self.check_file(path):
                    unchecked.append(path.name)
        print(f"{len(paths)} files; infinite, too large or empty at these sizes: {unchecked}")
        self.assertGreater(len(paths) - len(unchecked), 0.8 * len(paths))


if __name__ == "__main__":
    unittest.main()
