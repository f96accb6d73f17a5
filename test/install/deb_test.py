"""The Debian package, unpacked without being installed."""

import os
import re
import unittest

from user import BUILD, LLVM_BINDIR, UserTest, needs_plugin


class Package(UserTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.call(os.environ["CPACK"], "--config", BUILD / "CPackConfig.cmake", "-B", cls.home)
        (cls.package,) = cls.home.glob("motzkin*.deb")
        cls.call("dpkg-deb", "--extract", cls.package, "root")
        cls.prefix = cls.home / "root/usr"

    def test_depends_on_what_it_loads_runs_and_includes(self):
        depends = self.call("dpkg-deb", "--field", self.package, "Depends")
        names = {entry.split()[0] for entry in depends.split(",")}
        self.assertLessEqual({"libc6", "libgmp10", "libflint-dev", "libgmp-dev"}, names)
        self.assertTrue(any(re.fullmatch(r"libflint-?\d+\w*", name) for name in names), depends)
        toolchain = {name for name in names if re.search("llvm|clang|polly", name)}
        self.assertEqual(toolchain, {"clang-22", "libllvm22"} if LLVM_BINDIR else set())
        self.assertNotRegex(depends, "ppl|cdd|isl|cmocka")

    def test_command(self):
        self.check_command(self.prefix / "bin/fme")

    @needs_plugin
    def test_wrapper(self):
        self.check_compiler(self.prefix / "bin/motzkin-cc")

    def test_find_package(self):
        build, _ = self.build_consumer(f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.check_library_users(build)


if __name__ == "__main__":
    unittest.main()
