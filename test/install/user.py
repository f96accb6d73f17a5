"""What a user does with Motzkin, in a temporary folder outside the checkout."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parent.parent
CMAKE, CC, LIBDIR = (os.environ[name] for name in ("CMAKE", "CC", "LIBDIR"))
BUILD = Path(os.environ["BUILD"])
LLVM_BINDIR = os.environ["LLVM_BINDIR"]

SHADOW = "0 1\n7 -1\n"
TRIANGLE = f"{sum((3 * i + j) * (j + 1) for i in range(37) for j in range(i + 1))}\n"

needs_plugin = unittest.skipUnless(LLVM_BINDIR, "the plugin is not built")


class UserTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.home = Path(tempfile.mkdtemp()).resolve()
        cls.addClassCleanup(shutil.rmtree, cls.home)
        cls.consumer = shutil.copytree(HERE / "consumer", cls.home / "consumer")

    @classmethod
    def call(cls, *command, succeeds=True, stdin="", **environment):
        """Returns both streams."""
        done = subprocess.run(
            command, cwd=cls.home, env={**os.environ, **environment}, input=stdin, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        )
        if (done.returncode == 0) != succeeds:
            raise AssertionError(f"{command} ended with status {done.returncode}:\n{done.stdout}")
        return done.stdout

    def new_folder(self):
        return Path(tempfile.mkdtemp(dir=self.home))

    def build_consumer(self, *options):
        """Returns the build folder and the build's output."""
        build = self.new_folder()
        self.call(CMAKE, "-S", self.consumer, "-B", build, *options)
        return build, self.call(CMAKE, "--build", build, "--parallel", "2")

    def check_refused(self, source, *options, saying):
        output = self.call(CMAKE, "-S", source, "-B", self.new_folder(), *options, succeeds=False)
        # CMake wraps the lines of a message.
        self.assertRegex(" ".join(output.split()), saying)

    def check_command(self, fme):
        bounds = self.call(fme, "bounds", "--order", "i,j,n", "-", stdin="0 <= j <= i <= n")
        self.assertIn("j <= i <= n", bounds)
        self.assertIn("0 <= j <= n", bounds)

    def check_library_users(self, build):
        for program in "shadow_shared", "shadow_static":
            self.assertEqual(self.call(build / program), SHADOW)
        self.assertIn("c1 = 1; c1 <= 7;", self.call(build / "loops"))

    def check_triangle(self, program, remarks):
        self.assertRegex(remarks, r"triangle.c:7:.*permute\(2,1\).*\[-Rpass=motzkin\]")
        self.assertRegex(remarks, r"triangle.c:14:.*tile\(8,8\).*\[-Rpass=motzkin\]")
        self.assertEqual(self.call(program), TRIANGLE)

    def check_compiler(self, *compiler):
        program = self.new_folder() / "triangle"
        recipe = "-mllvm", "-motzkin-transform=permute(2,1)"
        source = self.consumer / "triangle.c"
        remarks = self.call(*compiler, "-O2", "-Rpass=motzkin", *recipe, source, "-o", program)
        self.check_triangle(program, remarks)
