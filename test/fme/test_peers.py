"""cddlib's and lrs's own programs read our output, and we read theirs."""

import os
import random
import subprocess
import unittest

from harness import Case, blocks, fme, ine

SOURCES = (
    "0 <= x <= 1; 0 <= y <= 2; x + y + 3z <= 5/2; z >= -1; z >= -2",
    "x + y = 2z + 1; 1 <= x <= 1e30; 0 <= y <= x",
    "begin >= 1; linearity >= begin; hull >= 2 linearity",
)


def scaled(rows):
    return {tuple(entry / max(map(abs, row)) for entry in row) for row in rows}


class Peers(Case):
    def convert(self, text):
        """The other representation, from each program."""
        path = self.file("input.ine", text)
        lrs = subprocess.run([os.environ["LRS"], path], capture_output=True, text=True, check=True)
        cdd = subprocess.run(
            [os.environ["CDDEXEC"], "--rep"], input=text, capture_output=True, text=True, check=True
        )
        # lrs starts again, with wider numbers, when they overflow.
        return lrs.stdout[lrs.stdout.rindex("-representation") - 1 :], cdd.stdout

    def test_they_find_our_generators_in_our_inequalities(self):
        for source in SOURCES:
            for command in (["minimize"], ["project", "--eliminate=2"]):
                system = fme(*command, "-", stdin=source)
                ((_, ours),) = blocks(fme("generators", "-", stdin=system))
                for theirs in self.convert(system):
                    self.assertEqual(scaled(blocks(theirs)[0][1]), scaled(ours))

    def test_we_find_our_inequalities_in_their_hull(self):
        for source in SOURCES:
            for theirs in self.convert(fme("generators", "-", stdin=source)):
                self.assertEqual(
                    blocks(fme("minimize", "-", stdin=theirs)),
                    blocks(fme("minimize", "-", stdin=source)),
                )

    def test_hulls_of_random_generators(self):
        """Small coordinates make duplicates, flat sets and hidden lines common."""
        draw = random.Random(1)
        for _ in range(15):
            columns = draw.randint(2, 5)

            def rows(first, count):
                entries = (-1, 0, 0, 1, 2)
                return [[first] + draw.choices(entries, k=columns - 1) for _ in range(count)]

            lines = [row for row in rows(0, draw.randint(-2, 1)) if any(row)]
            others = rows(1, draw.randint(1, 9)) + list(filter(any, rows(0, draw.randint(-2, 3))))
            text = "V-representation\n" + ine(lines, others, columns) + "\n"
            text = text.replace("linearity 0 \n", "")
            facets = fme("facets", "-", stdin=text)
            for theirs in self.convert(text):
                self.assertEqual(fme("minimize", "-", stdin=theirs), facets, text)
            self.assertEqual(fme("minimize", "-", stdin=text), fme("generators", "-", stdin=facets))

    def test_redund_keeps_the_same_points(self):
        draw = random.Random(2)
        points = [[1] + [draw.randint(-4, 4) for _ in range(3)] for _ in range(150)]
        text = "V-representation\n" + ine([], points, 4).split("\n", 1)[1] + "\n"
        command = ["redund", self.file("points.ext", text)]
        theirs = subprocess.run(
            command, executable=os.environ["REDUND"], capture_output=True, text=True, check=True
        )
        ((_, ours),) = blocks(fme("minimize", "-", stdin=text))
        self.assertEqual(sorted(ours), sorted(blocks(theirs.stdout)[-1][1]))

    def test_empty_set_and_whole_space(self):
        for theirs in self.convert(fme("minimize", "-", stdin="1 <= x <= 0")):
            self.assertEqual(blocks(theirs)[0][1], [])
        for theirs in self.convert(fme("minimize", "--format=lrs", "-", stdin="x + y = y + x")):
            self.assertEqual(len(blocks(theirs)[0][0]), 2)


if __name__ == "__main__":
    unittest.main()
