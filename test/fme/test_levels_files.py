"""`fme levels` against the .levels file beside each .ine file of a folder of test data."""

import os
import unittest
from pathlib import Path

from harness import Case, blocks, fme, ine


def expected_levels(path):
    """The (equations, inequalities) of each level, or None for an empty set."""
    levels = []
    for kind, *entries in map(str.split, path.read_text().splitlines()):
        if kind == "empty":
            return None
        if kind == "level":
            levels.append(([], []))
        else:
            levels[-1][kind == ">"].append(tuple(map(int, entries)))
    return levels


class LevelsFiles(Case):
    def check(self, path):
        actual = blocks(fme("levels", path))
        expected = expected_levels(path.with_suffix(".levels"))
        if expected is None:
            expected = [([], [(-1,) + (0,) * n]) for n in range(len(actual), 0, -1)]
        self.assertEqual(len(actual), len(expected))
        for k, (ours, theirs) in enumerate(zip(actual, expected)):
            self.assertEqual([len(rows) for rows in ours], [len(rows) for rows in theirs])
            if theirs[0]:  # with equations the rows are not unique, but our form of them is
                (theirs,) = blocks(fme("minimize", "-", stdin=ine(*theirs, len(actual) - k + 1)))
            self.assertEqual([sorted(rows) for rows in ours], [sorted(rows) for rows in theirs])

    def test_all(self):
        paths = sorted(Path(os.environ["POLYHEDRA"]).rglob("*.ine"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.check(path)


if __name__ == "__main__":
    unittest.main()
