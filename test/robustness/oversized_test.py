"""Under caps on memory and processor time, oversized input ends in one line that says why."""

import resource
import unittest

from harness import Case, run

MIB = 1 << 20
MANY = 100000
CLOOG = "c\n0 2\n0\n"
CERTIFICATE = "fme-certificate 1\n"


def capped(memory):
    def apply():
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        # Not a timing: these inputs take milliseconds, and the cap only ends a run that is lost.
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    return apply


def cube(dimensions):
    return "".join(f"0 <= x{k} <= 1\n" for k in range(dimensions))


class Oversized(Case):
    def assert_refused(self, cause, *arguments, stdin="", memory=200 * MIB, expected=3):
        with self.subTest(stdin[:50] or arguments):
            status, out, errors = run(*arguments, stdin=stdin, preexec_fn=capped(memory))
            self.assertEqual(status, expected, errors)
            self.assertEqual(out, "")
            self.assertRegex(errors, rf"\Afme: [^\n]*({cause})[^\n]*\n\Z")
            self.assertLess(len(errors), 400)

    def assert_past_limit(self, command, *texts):
        """The refusal names a stated limit, so it came before memory ran out."""
        for text in texts:
            self.assert_refused("limit|more than|longer than", command, "-", stdin=text)

    def test_ine(self):
        self.assert_past_limit(
            "minimize",
            "begin\n1 2000000000 integer\n",
            "begin\n99999999999999999999999 2 integer\n",
            "begin\n9000000 9000 integer\n",
            "begin\n1 2 real\n1e999999999 1\nend\n",
            "begin\n1 2 real\n1/1e-999999999 1\nend\n",
            f"begin\n1 2 integer\n{'9' * 10 * MANY} 1\nend\n",
        )

    def test_polylib(self):
        self.assert_past_limit("minimize", "2000000000 3\n", "1 2000000000\n", "9000000 9000\n")

    def test_porta(self):
        self.assert_past_limit(
            "minimize",
            "DIM = 2000000000\nCONV_SECTION\n",
            "DIM = 1\nCONV_SECTION\n1e999999999\nEND\n",
            "DIM = 1\nINEQUALITIES_SECTION\nx1 <= " + "(" * MANY,
            "DIM = 9000\nINEQUALITIES_SECTION\n" + "x1 <= 1\n" * 9000,
        )

    def test_typed(self):
        self.assert_past_limit(
            "minimize",
            "x <= 1e999999999",
            "(" * MANY + "x" + ")" * MANY + " <= 1",
            "x" * MANY + " <= 1",
            "+".join(f"x{k}" for k in range(MANY)) + " <= 1",
            "x <= " + "*".join(["1e10000"] * MANY),
            "x" + "/1e10000" * MANY + " <= 1",
        )

    def test_cloog(self):
        self.assert_past_limit(
            "scan",
            "c\n2000000000 2\n",
            "c\n0 2000000000\n",
            CLOOG + "2000000000\n",
            CLOOG + "1\n2000000000\n",
            CLOOG + "1\n1\n2000000000 3\n",
            CLOOG + "1\n1\n0 5000\n0 0 0\n0\n0\n",
        )

    def test_certificates(self):
        self.assert_past_limit(
            "verify",
            CERTIFICATE + "variables 2000000000\n",
            CERTIFICATE + "variables 1\nkeep 1\ninput 2000000000\n",
            CERTIFICATE + "variables 9000\nkeep 1\ninput 9000000\n",
        )

    def test_a_header_within_the_limits_takes_no_memory_by_itself(self):
        for cause, command, text in (
            ("stops after 0", "minimize", "begin\n60000 1000 integer\n"),
            ("there are 0", "minimize", "60000 1000\n"),
            ("ends inside", "scan", CLOOG + "1\n1\n900000 20\n"),
            ("lists 1", "minimize", "linearity 2000000000 1\nbegin\n1 2 integer\n0 1\nend\n"),
        ):
            self.assert_refused(cause, command, "-", stdin=text, expected=1)

    def test_little_text_for_a_vast_matrix(self):
        self.assert_past_limit("minimize", "nonnegative\nbegin\n0 10000 integer\nend\n", cube(9000))

    def test_endless_input(self):
        self.assert_refused("256 MiB", "minimize", "/dev/zero", memory=1024 * MIB)
        self.assert_refused("memory", "minimize", "/dev/zero")

    def test_a_result_that_outgrows_memory(self):
        for threads in 1, 4:
            self.assert_refused("memory", "generators", "--threads", threads, "-", stdin=cube(40))


if __name__ == "__main__":
    unittest.main()
