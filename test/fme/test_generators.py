"""Every command on vertices, rays and lines, beside the same command on their inequalities."""

import unittest

from harness import Case, fme, run

SOURCES = (
    "0 <= x <= 1; 0 <= y <= 2; x + y + 3z <= 5/2; z >= -1",
    "x + y = 2z + 1; 1 <= x <= 1e30; y >= 0",
    "x - y >= 1; z = z",
    "x = 1; y = 2; z = 3",
    "x + y + z = x + y + z",
    "1 <= x + y + z <= 0",
)


class Generators(Case):
    def test_commands_agree(self):
        for source in SOURCES:
            points = fme("generators", "-", stdin=source)
            self.assertEqual(fme("minimize", "-", stdin=points), points)
            self.assertEqual(fme("facets", "-", stdin=points), fme("minimize", "-", stdin=source))
            for command in (
                "generators --json",
                "facets --format text",
                "project --keep x,z",
                "project --eliminate y --method hull",
                "project --eliminate 1-3",
                "levels --order z",
                "bounds",
                "plp --maximize x+y --parameters y,z",
            ):
                with self.subTest(source=source, command=command):
                    arguments = [*command.split(), "-"]
                    self.assertEqual(fme(*arguments, stdin=points), fme(*arguments, stdin=source))

    def test_optimum(self):
        for source in SOURCES:
            points = fme("generators", "-", stdin=source)
            for goal in ("--minimize=x - 3y + z/2", "--maximize=x - y"):
                ours, theirs = (
                    fme("plp", goal, "-", stdin=text).split("  at ")[0] for text in (points, source)
                )
                self.assertEqual(ours, theirs, (source, goal))

    def test_scan(self):
        source = "0 <= j <= i <= 5"
        points = fme("generators", "-", stdin=source)
        self.assertEqual(fme("scan", "-", stdin=points), fme("scan", "-", stdin=source))

    def test_certificates(self):
        proof, result = self.folder / "proof", self.folder / "result"
        other = self.file("other.ext", "V-representation\nbegin\n1 4 real\n1 7 7 7\nend\n")
        for source in SOURCES[1::2]:
            points = self.file("points.ext", fme("generators", "-", stdin=source))
            for command in (["facets"], ["project", "--keep", "z"]):
                fme(*command, "--certificate", proof, "-o", result, points)
                self.assertEqual(result.read_text(), fme(*command, points))
                self.assertIn("valid:", fme("verify", proof, points, result))
                self.assertIn("not those of the input", run("verify", proof, other)[2])

    def test_minimize_writes_only_generators(self):
        points = fme("generators", "-", stdin=SOURCES[0])
        self.assertEqual(fme("minimize", "--format", "ext", "-", stdin=points), points)
        for option in ("--format=text", f"--certificate={self.folder / 'proof'}"):
            status, out, errors = run("minimize", option, "-", stdin=points)
            self.assertEqual((status, out), (2, ""))
            self.assertIn("'fme facets'", errors)
        self.assertEqual(run("minimize", "--format=ext", "-", stdin=SOURCES[0])[0], 2)

    def test_names_with_indices_in_lists(self):
        source = "0 <= f[1,2] <= f[2,-1] <= g[1, 1] <= 4"
        points = fme("generators", "-", stdin=source)
        for keep in ("f[1,2],f[2, -1]", "f[1,2]-f[2,-1]"):
            self.assertEqual(
                fme("project", "--keep", keep, "--format", "text", "-", stdin=points),
                fme("minimize", "--format", "text", "-", stdin="0 <= f[1,2] <= f[2,-1] <= 4"),
            )


if __name__ == "__main__":
    unittest.main()
