"""The fme command as its users meet it."""

import json
import os
import pty
import random
import resource
import stat
import subprocess
import unittest

from harness import FME, Case, blocks, fme, ine, run

TRIANGLE = "0 <= j <= i <= n"
PYRAMID = "begin\n4 4 integer\n1 1 1 -1\n1 1 -1 -1\n1 -1 1 -1\n1 -1 -1 -1\nend\n"


def dense(variables, rows):
    draw = random.Random(1).randint
    matrix = [[draw(1, 99)] + [draw(-99, 99) for _ in range(variables)] for _ in range(rows)]
    return ine([], matrix, variables + 1)


class Results(Case):
    def test_lists_of_variables(self):
        expected = [([], [(0, 1, 0), (0, -1, 1)])]
        for choice in ("--eliminate=2", "--eliminate=I", "--keep=3,1", "--keep=j n"):
            self.assertEqual(blocks(fme("project", choice, "-", stdin=TRIANGLE)), expected)
        for choice in ("--eliminate=1-2", "--eliminate=i-j"):
            self.assertEqual(blocks(fme("project", choice, "-", stdin=TRIANGLE)), [([], [(0, 1)])])

    def test_the_file_can_ask_for_a_projection(self):
        asking = PYRAMID + "project 1 3\n"
        self.assertEqual(blocks(fme("project", "-", stdin=asking)), [([], [(1, -1)])])
        self.assertEqual(blocks(fme("project", "--keep", "1", "-", stdin=asking)), [([], [])])

    def test_empty_at_every_level(self):
        out = fme("levels", "-", stdin="x + y >= 1; x + y <= 0")
        self.assertEqual(blocks(out), [([], [(-1, 0, 0)]), ([], [(-1, 0)])])

    def test_every_format_reads_back(self):
        for source in ("x - 2y = 1/2; x + z <= 3; y >= -z", "x >= 1; x <= 0", "variables: x y"):
            expected = blocks(fme("minimize", "-", stdin=source))
            written = [fme("bounds", "-", stdin=source)] + [
                fme("minimize", "--format", name, "-", stdin=source)
                for name in ("ine", "lrs", "polylib", "text")
            ]
            for text in written:
                self.assertEqual(blocks(fme("minimize", "-", stdin=text)), expected, text)

    def test_names_survive_a_pipe(self):
        shadow = fme("project", "--eliminate", "j", "-", stdin=TRIANGLE)
        self.assertEqual(fme("bounds", "-", stdin=shadow), "variables: i n\n0 <= n\n0 <= i <= n\n")

    def test_rough_methods_say_so(self):
        for method, count in (("naive", 4), ("kohler", 4), ("lp", 2), ("balas", 2), ("hull", 2)):
            source = "0 <= x <= 1; x <= y <= x + 2; y <= 9; y >= -1"
            _, out, errors = run("project", "--keep=y", "--method", method, "-", stdin=source)
            self.assertEqual(len(blocks(out)[0][1]), count)
            self.assertEqual(["not minimal" in text for text in (out, errors)], [count > 2] * 2)

    def test_statistics(self):
        _, out, errors = run("levels", "--stats", "-", stdin=PYRAMID)
        self.assertEqual(out, fme("levels", "-", stdin=PYRAMID))
        self.assertIn("level 1: 2 variables, 0 equations, 2 inequalities", errors)
        self.assertIn("time: ", errors)

    def test_encodings_change_nothing(self):
        for source in (PYRAMID, "2 3\n1 1 0\n1 -1 4\n", "max(0, y) <= 2x and x <= 1e1\n"):
            expected = blocks(fme("levels", "-", stdin=source))
            untidy = "\n" + source.upper().replace(" ", "\t").replace("\n", "\r\n\r\n")
            for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
                self.assertEqual(blocks(fme("levels", "-", stdin=untidy.encode(code))), expected)

    def test_parametric_outcomes(self):
        def solve(source):
            return json.loads(fme("plp", "--json", "--parameters=t", "-", stdin=source))

        self.assertEqual(solve("min x; t <= x <= t - 1")["result"], "infeasible")
        unbounded = solve("min x; x <= t <= 3")
        self.assertEqual(unbounded["result"], "unbounded")
        self.assertEqual(unbounded["domain"]["inequalities"], [[3, -1]])
        (piece,) = solve("max t + x/2 + 1; 3x <= t")["pieces"]
        self.assertEqual((piece["value"], piece["cells"][0]["point"]), ([1, "7/6"], [[0, "1/3"]]))

    def test_json(self):
        def parsed(command):
            return json.loads(fme(command, "--json", "-", stdin="2θ = n'; 1 <= n' <= 1e20"))

        rows = [[-1, 0, 1], [str(10**20), 0, -1]]
        self.assertEqual(parsed("minimize")["variables"], ["θ", "n'"])
        self.assertEqual(parsed("minimize")["inequalities"], rows)
        self.assertEqual([len(level["equations"]) for level in parsed("levels")["levels"]], [1, 0])
        self.assertEqual(parsed("bounds")["bounds"][0]["upper"], rows[1:])
        self.assertIn(["1/2", 1], parsed("generators")["vertices"])


class Failures(Case):
    def assert_fails(self, status, cause, *arguments, stdin=TRIANGLE, **options):
        actual, out, errors = run(*arguments, stdin=stdin, **options)
        self.assertEqual((actual, out), (status, ""), errors)
        self.assertIn(cause, errors)

    def test_bad_input(self):
        path = self.file("bad.ine", PYRAMID.replace("1 1 -1 -1", "1 1 x -1"))
        self.assert_fails(1, f"{path}:4: expected a number, found 'x'", "levels", path)
        self.assert_fails(1, "No such file", "levels", self.folder / "absent")
        self.assert_fails(1, "Is a directory", "levels", self.folder)
        self.assert_fails(1, "'begin'", "levels", "--input-format=ine", "-")
        self.assert_fails(1, "the language", "scan", "--input-format=CLooG", "-")

    def test_bad_usage(self):
        for cause, *arguments in (
            ("Usage",),
            ("not a command", "shrink", "-"),
            ("give a file", "levels"),
            ("one file too many", "levels", "-", "-"),
            ("unknown option '--keep'", "levels", "--keep", "1", "-"),
            ("needs a value", "levels", "-", "--method"),
            ("auto|balas", "levels", "--method", "fast", "-"),
            ("cloog|ine", "scan", "--input-format=isl", "-"),
            ("positive amount", "levels", "--max-work", "-1", "-"),
            ("--eliminate or --keep", "project", "-"),
            ("not both", "project", "--keep=1", "--eliminate=2", "-"),
            ("no variable '4'", "project", "--keep=4", "-"),
            ("no variable '0'", "project", "--keep=0", "-"),
            ("twice", "bounds", "--order=1,j", "-"),
            ("minimal method", "minimize", "--method=naive", "--certificate=x", "-"),
            ("--minimize or --maximize", "plp", "-"),
            ("not linear", "plp", "--minimize", "i*j", "-"),
        ):
            self.assert_fails(2, cause, *arguments)

    def test_limits(self):
        large = dense(12, 40)
        self.assert_fails(3, "--max-work", "levels", "--max-work=1e6", "-", stdin=large)
        self.assert_fails(3, "fme: standard input: ", "levels", "--max-work=1", "-")
        self.assert_fails(3, "--max-memory", "generators", "--max-memory=1M", "-", stdin=large)
        self.assert_fails(3, "limit", "levels", "-", stdin="begin\n1 9999999999 integer\n")
        with open(self.folder / "vast", "wb") as vast:
            vast.truncate(1 << 33)
        self.assert_fails(3, "256 MiB", "levels", vast.name)

    def test_full_disk_and_closed_pipe(self):
        self.assert_fails(1, "No space left", "levels", "-o", "/dev/full", "-")
        self.assert_fails(1, "No space left", "minimize", "--certificate", "/dev/full", "-")
        reader, writer = os.pipe()
        os.close(reader)
        self.assert_fails(1, "Broken pipe", "levels", "-", stdout=writer)
        self.assert_fails(1, "Broken pipe", "--help", stdout=writer)
        os.close(writer)

    def test_a_failure_leaves_the_old_file(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

        good = self.file("good", "precious")
        self.assert_fails(1, "too large", "levels", "-o", good, "-", preexec_fn=limit_files)
        self.assert_fails(1, "expected", "levels", "-o", good, "-", stdin="x <=")
        self.assert_fails(1, "No space", "minimize", "--certificate", good, "-o", "/dev/full", "-")
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["precious"])

    def test_output_follows_a_link_and_keeps_its_mode(self):
        target, link = self.file("target", TRIANGLE), self.folder / "link"
        target.chmod(0o640)
        link.symlink_to(target)
        fme("levels", "-o", link, link)
        self.assertEqual(target.read_text(), fme("levels", "-", stdin=TRIANGLE))
        self.assertEqual((link.is_symlink(), stat.S_IMODE(target.stat().st_mode)), (True, 0o640))


class Certificates(Case):
    def setUp(self):
        super().setUp()
        self.source = self.file("source", "x + y = 2z; 0 <= x <= 1/2; 0 <= y <= 1; x + w = y + w")
        self.proof, self.result = self.folder / "proof", self.folder / "result"

    def certify(self, *arguments):
        fme(*arguments, "--certificate", self.proof, "-o", self.result, self.source)

    def test_what_is_proved(self):
        self.certify("project", "--eliminate", "x")
        self.assertIn("not proved", fme("verify", self.proof, self.source, self.result))
        self.assertIn("not checked", fme("verify", self.proof))
        self.certify("minimize")
        self.assertIn("same polyhedron", fme("verify", self.source, self.proof))
        self.source.write_text("x >= 1; y >= 1; x + y = 1")
        self.certify("project", "--keep", "x")
        self.assertTrue(json.loads(fme("verify", "--json", self.proof))["complete"])

    def test_other_files_are_noticed(self):
        self.certify("minimize")
        other = self.file("other", self.source.read_text().replace("1/2", "1/3"))
        for files in ((other,), (self.source, other)):
            status, _, errors = run("verify", self.proof, *files)
            self.assertEqual(status, 1)
            self.assertIn("other: its rows are not those", errors)

    def test_no_line_can_go_and_the_version_is_checked(self):
        self.certify("minimize")
        lines = self.proof.read_text().splitlines(keepends=True)
        for k in range(len(lines)):
            status, out, _ = run("verify", "-", stdin="".join(lines[:k] + lines[k + 1 :]))
            self.assertEqual((status, out), (1, ""))
        self.assertIn("version 2", run("verify", "-", stdin="fme-certificate 2\n")[2])

    def test_a_tightened_row_is_refused(self):
        self.certify("project", "--keep", "z")
        forged = self.proof.read_text().replace(">= 1 -2\n", ">= 1 -3\n")
        self.assertIn("multipliers of result row 2", run("verify", "-", stdin=forged)[2])


class Help(Case):
    def test_help_and_version(self):
        self.assertRegex(fme("--version"), r"^fme \d+\.\d+\.\d+ ")
        for command in "minimize project levels bounds generators plp scan verify".split():
            self.assertIn(f"  {command} ", fme("--help"))
            self.assertIn("Example", fme(command, "--help"))
            self.assertEqual(fme("help", command), fme(command, "-h"))

    def test_progress_shows_on_a_terminal(self):
        """The work would take hours, so the test reads one report and ends it."""
        path = self.file("large", dense(14, 60))
        terminal, device = pty.openpty()
        with subprocess.Popen([FME, "levels", "--method=lp", path], stderr=device) as process:
            os.close(device)
            report = b""
            while not report.endswith(b" s"):
                report += os.read(terminal, 1)
            process.kill()
        os.close(terminal)
        self.assertRegex(report.decode(), r"fme: \w+ \d+/\d+, \d+ rows")


if __name__ == "__main__":
    unittest.main()
