"""Configuring Motzkin without what it needs says what to install."""

import unittest

from user import SOURCE, UserTest

LLVM = "llvm/Plugins/PassPlugin.h"
POLLY = "polly/ScopInfo.h"


class MissingPackages(UserTest):
    def mock_llvm(self, version, *headers):
        """Returns the option that selects an LLVM with only these headers."""
        root = self.new_folder()
        for header in headers:
            (root / header).parent.mkdir(parents=True)
            (root / header).touch()
        script = root / "llvm-config"
        script.write_text(f'#!/bin/sh\n[ "$1" = --version ] && echo {version} || echo "{root}"\n')
        script.chmod(0o755)
        return f"-DMOTZKIN_LLVM_CONFIG={script}"

    def test_wrong_llvm(self):
        self.check_refused(SOURCE, self.mock_llvm("14.0.6"), saying=(
            "needs LLVM 22, but .* is LLVM 14.0.6.*apt-get install .*llvm-22-dev.*PLUGIN=OFF"))

    def test_no_polly(self):
        self.check_refused(SOURCE, self.mock_llvm("22.1.0", LLVM),
                           saying="Polly's headers are not in .*apt-get install .*libpolly-22-dev")

    def test_no_clang_headers(self):
        self.check_refused(SOURCE, self.mock_llvm("22.1.0", LLVM, POLLY),
                           saying="clang's headers are not in .*apt-get install .*libclang-22-dev")

    def test_no_flint(self):
        self.check_refused(SOURCE, f"-DCMAKE_FIND_ROOT_PATH={self.new_folder()}",
                           "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY",
                           saying="apt-get install libflint-dev")


if __name__ == "__main__":
    unittest.main()
