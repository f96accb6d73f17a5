"""`fme scan` as its users meet it: formats, options, names and bad input."""

import re
import tempfile
import unittest
from pathlib import Path

from harness import DATA, Program, call, scan

SOLVE = (DATA / "solve.cloog").read_text()
SOLVE_3 = ["S2(0)", "S1(1,0)", "S1(2,0)", "S2(1)", "S1(2,1)", "S2(2)"]
TRIANGLE = [call(1, j, i) for i in range(4) for j in range(i + 1)]


class Command(unittest.TestCase):
    def visits(self, text, parameters, *options):
        result = scan("--form", "program", *options, "-", text=text)
        self.assertEqual(result.returncode, 0, result.stderr)
        with Program(result.stdout) as program:
            return program.visits(*parameters)

    def assert_refused(self, text, status, message, *options):
        result = scan(*options, "-", text=text)
        self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
        self.assertIn(message, result.stderr)

    def test_every_format_gives_the_same_loops(self):
        for text in ["0 <= j <= i < n",
                     "variables: j, i\nparameters: n\nj >= 0; i >= j; 2i + 1 < 2n",
                     "begin\n3 4 rational\n0 1/2 0 0\n0 -1 1 0\n-1/2 0 -1 1\nend\n",
                     "3 5\n1 1 0 0 0\n1 -1 1 0 0\n1 0 -1 1 -1\n"]:
            with self.subTest(text):
                self.assertEqual(self.visits(text, [4]), TRIANGLE)

    def test_order_changes_the_loops_and_not_the_arguments(self):
        self.assertEqual(self.visits("0 <= j <= i < n", [4], "--order", "i,j"),
                         [call(1, j, i) for j in range(4) for i in range(j, 4)])

    def test_parameters_may_be_any_variables(self):
        self.assertEqual(self.visits("0 <= a <= b <= c <= 5", [3], "--parameters", "b"),
                         [call(1, a, c) for c in range(3, 6) for a in range(4)])

    def test_many_bounds_on_one_loop_still_compile(self):
        tangents = range(-25, 26)
        text = "; ".join(f"y >= {2 * t}x - {t * t}" for t in tangents) + "; y <= 600"
        self.assertEqual(self.visits(text, []), [call(1, y, x) for x in range(-24, 25)
                                                 for y in range(x * x, 601)])

    def test_an_empty_system_gives_no_code(self):
        self.assertEqual(scan("-", text="1 <= 2x <= 1").stdout, "")

    def test_statements_go_inside_a_function(self):
        code = scan("-", text="-7 <= 3i <= n; 2j = i + 1").stdout
        source = ('#include <stdio.h>\n#define S1(i, j) printf("%ld ", (long)(i))\n'
                  f"int main(void) {{\nint n = 10;\n{code}}}\n")
        with Program(source) as program:
            self.assertEqual(program.visits(), ["-1", "1", "3"])

    def test_function_takes_the_parameters(self):
        code = scan("--form", "function", DATA / "solve.cloog").stdout
        source = ('#include <stdio.h>\n#define S1(i, j) printf("S1(%ld,%ld) ", i, j)\n'
                  f'#define S2(i) printf("S2(%ld) ", i)\n{code}'
                  "int main(void) { scan(3); }\n")
        with Program(source) as program:
            self.assertEqual(program.visits(), SOLVE_3)

    def test_the_manual_shows_the_real_output(self):
        manual = (DATA.parents[2] / "docs" / "scanning.md").read_text()
        examples = re.findall(r"^\$ (?:echo '(.*)' \| )?fme scan (.*)\n([^$`]*)", manual, re.M)
        self.assertGreater(len(examples), 1)
        for text, arguments, output in examples:
            words = [word.replace("test/scan/data", str(DATA)) for word in arguments.split()]
            self.assertEqual(scan(*words, text=text).stdout, output)

    def test_a_small_budget_of_calls_keeps_the_visits(self):
        text = (DATA / "unions.cloog").read_text()
        self.assertEqual(self.visits(text, [12], "--max-calls", "1"), self.visits(text, [12]))
        self.assertLess(scan("--max-calls", "1", "-", text=text).stdout.count("S1("),
                        scan("-", text=text).stdout.count("S1("))

    def test_any_budget_of_work_keeps_the_visits_or_is_refused(self):
        # Short of work to separate a union, the scanner adds a loop that the file gives no name.
        text = "c\n0 2\n0\n1\n2\n2 3\n1 1 0\n1 -1 2\n1 3\n0 -1 9\n0 0 0\n0\n0\n"
        results = {work: scan("--max-work", work, "-", text=text)
                   for work in (int(10000 * 1.2**step) for step in range(25))}
        self.assertEqual({result.returncode for result in results.values()}, {0, 3})
        for work in {r.stdout: work for work, r in results.items() if r.returncode == 0}.values():
            self.assertEqual(self.visits(text, [], "--max-work", work),
                             [call(1, i) for i in (0, 1, 2, 9)])

    def test_encodings_and_line_ends_change_nothing(self):
        expected = scan("-", text=SOLVE).stdout
        self.assertIn("long row", expected)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "problem"
            for data in [SOLVE.encode("utf-8-sig"), SOLVE.encode("utf-16"),
                         SOLVE.replace("\n", "\r\n").encode(), SOLVE.replace(" ", "\t").encode(),
                         SOLVE.replace("\nc\n", "\n\n C # language\n").encode()]:
                path.write_bytes(data)
                self.assertEqual(scan(path).stdout, expected)

    def test_names_stay_names(self):
        for parameter, loops in [("for", "int min"), ("n", "n n"), ("S1", "a'b a_b"),
                                 ("x;exit(1)", '*/ "%n'), ("EOF", "__LINE__ print_visit"),
                                 ("größe", "1st scan")]:
            text = SOLVE.replace("\nn\n", f"\n{parameter}\n").replace("\ncol row", f"\n{loops}")
            with self.subTest(loops):
                self.assertEqual(self.visits(text, [3]), SOLVE_3)
                self.assertIn("in the C code", scan("-", text=text).stderr)

    def test_unbounded_loops(self):
        self.assert_refused("i <= 5", 1, "i has no lower bound")
        result = scan("--parameters", "n", "-", text="i >= n")
        self.assertIn("for (long i = n;; i++)", result.stdout)
        self.assertIn("never ends", result.stderr)

    def test_unsupported_forms_are_named(self):
        self.assert_refused("c\n[n] -> { : n > 0 }\n", 1, ":2: the context is in isl's notation")
        self.assert_refused("<OpenScop>\nC\n", 1, "OpenScop is not supported")

    def test_faults_have_a_line_and_a_cause(self):
        for old, new, status, message in [
                ("1  1  -1\n", "1  1\n", 1, ":7: a row of the context has 2 numbers"),
                ("1  1  -1\n", "1  1  -1 4\n", 1, ":7: a row of the context has 4 numbers"),
                ("1  1  -1\n", "2  1  -1\n", 1, ":7: a row of the context starts with '2'"),
                ("1  1  -1\n", "1  1.5  -1\n", 1, ":7: '1.5' is not an integer"),
                ("1  1  -1\n", f"1  1  {2**63}\n", 3, "does not fit 64 bits"),
                ("1 3\n", "1 3 0\n", 1, ":5: the size of the context must be"),
                ("3 5\n", "3 5 2 0 0 2\n", 1, "need 6 columns, not 5"),
                ("3 5\n", "3 5 1 0 0 2\n", 1, "has 2 parameters, but the context has 1"),
                ("3 5\n", "3 2\n", 1, "needs at least 3"),
                ("3 5\n", "9000000 9000\n", 3, "need more than"),
                ("0 0 0\n", "", 1, 'expected the line "0 0 0" after the domain of statement 1'),
                ("\ni j\n", "\ni\n", 1, "expected 2 iterator names on one line, but found 1"),
                ("2 # scattering", "1 # scattering", 1, "1 scattering functions for 2 statements"),
                ("2 # statements", "99999999999", 3, "the number of statements")]:
            with self.subTest(message):
                self.assert_refused(SOLVE.replace(old, new, 1), status, message)

    def test_a_cut_file_is_never_taken_for_a_whole_one(self):
        lines = SOLVE.splitlines(keepends=True)
        for count in [*range(2, len(lines) - 2), len(lines) - 1]:
            result = scan("-", text="".join(lines[:count]))
            if result.returncode == 0:
                self.assertIn("the file ends before the number of scattering", result.stderr)
            else:
                self.assertEqual((result.returncode, result.stdout), (1, ""), count)

    def test_a_short_scattering_ends_in_zeros(self):
        short = SOLVE[:SOLVE.index("2 6\n")] + "1 5\n0 1 -1 0 1\n0\n"
        self.assertEqual(self.visits(short, [3]),
                         ["S2(0)", "S2(1)", "S1(1,0)", "S1(2,0)", "S2(2)", "S1(2,1)"])

    def test_unused_names_are_skipped(self):
        text = SOLVE.replace("1\ni j\n", "0\ni j\nk\n")
        self.assertEqual(self.visits(text, [3]), SOLVE_3)

    def test_limits_and_usage(self):
        self.assert_refused(SOLVE, 3, "--max-work", "--max-work", "100")
        self.assert_refused(SOLVE, 2, "its own order", "--order", "i")
        self.assert_refused(f"0 <= i <= {2**70}", 3, "64 bits")


if __name__ == "__main__":
    unittest.main()
