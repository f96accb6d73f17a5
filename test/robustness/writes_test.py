"""For each command, a failed write is an error and leaves the old file as it was."""

import resource
import unittest

from harness import Case, fme, run

SYSTEM = "0 <= j <= i <= n"
COMMANDS = [
    ["minimize"],
    ["project", "--keep=n"],
    ["levels", "--json"],
    ["bounds"],
    ["generators"],
    ["plp", "--maximize=j", "--parameters=n"],
    ["scan", "--parameters=n"],
    ["verify"],
]


def file_size_cap(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class FailedWrites(Case):
    def assert_each_fails(self, cause, *arguments, **options):
        proof = self.folder / "proof"
        fme("minimize", "--certificate", proof, "-", stdin=SYSTEM)
        certificate = proof.read_text()
        proof.unlink()
        for command in COMMANDS:
            with self.subTest(command[0]):
                text = certificate if command == ["verify"] else SYSTEM
                status, _, errors = run(*command, *arguments, "-", stdin=text, **options)
                self.assertEqual(status, 1, errors)
                self.assertIn(f"cannot write: {cause}", errors)

    def files(self):
        return {path.name: path.read_text() for path in self.folder.iterdir()}

    def test_standard_output_on_a_full_disk(self):
        with open("/dev/full", "wb") as full:
            self.assert_each_fails("No space left", stdout=full)

    def test_a_write_that_stops_midway(self):
        old = self.file("old", "good")
        self.assert_each_fails("File too large", "-o", old, preexec_fn=file_size_cap(10))
        self.assert_each_fails("File too large", "-o", f"{old}.new", preexec_fn=file_size_cap(10))
        self.assertEqual(self.files(), {"old": "good"})

    def test_a_path_that_cannot_be_a_file(self):
        self.assert_each_fails("No such file", "-o", self.folder / "absent/result")
        self.assert_each_fails("Is a directory", "-o", self.folder)

    def test_a_result_is_not_replaced_without_its_certificate(self):
        result, proof = self.file("result", "good"), self.file("proof", "good")
        size = len(fme("minimize", "-", stdin=SYSTEM))
        status, _, errors = run("minimize", "-o", result, "--certificate", proof, "-",
                                stdin=SYSTEM, preexec_fn=file_size_cap(size))
        self.assertEqual(status, 1, errors)
        self.assertEqual(self.files(), {"result": "good", "proof": "good"})

    def test_a_certificate_does_not_replace_its_result(self):
        self.file("old", "good")
        for name in ["old", "new"]:
            status, _, errors = run("minimize", "-o", self.folder / name, "--certificate",
                                    f"{self.folder}/./{name}", "-", stdin=SYSTEM)
            self.assertEqual(status, 2, errors)
            self.assertIn("name the same file", errors)
        self.assertEqual(self.files(), {"old": "good"})


if __name__ == "__main__":
    unittest.main()
