"""FetchContent from a git repository of this source tree."""

import shutil
import unittest

from user import CMAKE, LLVM_BINDIR, SOURCE, UserTest, needs_plugin


class Fetched(UserTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        # A new repository has the uncommitted changes too, and the source need not be one.
        repository = cls.home / "motzkin"
        for folder in "docs", "include", "lib", "test", "tools":
            shutil.copytree(SOURCE / folder, repository / folder)
        shutil.copy(SOURCE / "CMakeLists.txt", repository)
        git = "git", "-C", repository, "-c", "user.name=test", "-c", "user.email="
        for command in "init --initial-branch=main", "add .", "commit --no-gpg-sign -m Copy":
            cls.call(*git, *command.split())
        cls.from_git = f"-DGIT_URL={repository.as_uri()}"

    def test_libraries_without_llvm(self):
        build, _ = self.build_consumer(
            self.from_git, "-DMOTZKIN_PLUGIN=OFF", "-DMOTZKIN_LLVM_CONFIG=/bin/false")
        self.check_library_users(build)
        self.check_command(build / "_deps/motzkin-build/bin/fme")
        # The user's project keeps its own build type and installs nothing of ours.
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (build / "CMakeCache.txt").read_text())
        self.call(CMAKE, "--install", build, "--prefix", "installed")
        self.assertFalse((self.home / "installed").exists())

    @needs_plugin
    def test_plugins_are_built_before_the_target_that_enables_them(self):
        # Building them a second time would take minutes, so this reads the plan.
        build = self.new_folder()
        self.call(CMAKE, "-S", self.consumer, "-B", build, "-G", "Ninja", self.from_git,
                  "-DRECIPE=keep", f"-DCMAKE_C_COMPILER={LLVM_BINDIR}/clang",
                  f"-DMOTZKIN_LLVM_CONFIG={LLVM_BINDIR}/llvm-config")
        goal = "CMakeFiles/triangle.dir/triangle.c.o"
        *before, last = self.call("ninja", "-C", build, "-t", "commands", goal).splitlines()
        for flag, plugin in ("-fpass-plugin", "libMotzkin.so"), ("-fplugin", "libMotzkinClang.so"):
            self.assertIn(f"-o _deps/motzkin-build/lib/{plugin}", "".join(before))
            self.assertIn(f"{flag}={build}/_deps/motzkin-build/lib/{plugin}", last)

    def test_enabling_a_plugin_that_is_not_built(self):
        self.check_refused(self.consumer, self.from_git, "-DMOTZKIN_PLUGIN=OFF", "-DRECIPE=keep",
                           saying="no plugin: build it with -DMOTZKIN_PLUGIN=ON")


if __name__ == "__main__":
    unittest.main()
