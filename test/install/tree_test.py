"""An installed tree, after it has been moved to a path with a space."""

import re
import shlex
import unittest

from user import BUILD, CC, CMAKE, LIBDIR, LLVM_BINDIR, SHADOW, SOURCE, UserTest, needs_plugin


class MovedTree(UserTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.call(CMAKE, "--install", BUILD, "--prefix", cls.home / "first")
        cls.prefix = (cls.home / "first").rename(cls.home / "moved tree")
        cls.lib = cls.prefix / LIBDIR
        cls.found_here = f"-DCMAKE_PREFIX_PATH={cls.prefix}"

    def symbols(self, library, *options):
        listing = self.call("nm", "--defined-only", "--extern-only", *options, library)
        return set(re.findall(r"^[0-9a-f]+ [^u] (\S+)$", listing, re.MULTILINE))

    def test_command(self):
        self.check_command(self.prefix / "bin/fme")

    @needs_plugin
    def test_wrappers(self):
        self.check_compiler(self.prefix / "bin/motzkin-cc")
        source = self.home / "loop.cpp"
        source.write_text("void f(int n, int *a) {\n#pragma motzkin reverse(1)\n"
                          "for (int i = 0; i < n; i++) a[i] += i; }")
        remarks = self.call(self.prefix / "bin/motzkin-c++", "-O2", "-Rpass=motzkin", "-c", source)
        self.assertIn("reverse(1)", remarks)

    @needs_plugin
    def test_wrapper_yields_to_another_copy_of_the_plugins(self):
        self.check_compiler(BUILD / "bin/motzkin-cc", f"-fpass-plugin={self.lib}/libMotzkin.so",
                            f"-fplugin={self.lib}/libMotzkinClang.so")

    def test_find_package(self):
        build, _ = self.build_consumer(self.found_here)
        self.check_library_users(build)
        self.assertIn("libfme.so.0]", self.call("readelf", "-d", build / "shadow_shared"))
        self.assertNotIn("libfme", self.call("readelf", "-d", build / "shadow_static"))

    @needs_plugin
    def test_enabling_the_plugin_needs_no_flint(self):
        build, remarks = self.build_consumer(
            self.found_here, f"-DCMAKE_C_COMPILER={LLVM_BINDIR}/clang", "-DCOMPONENTS=plugin",
            "-DCMAKE_DISABLE_FIND_PACKAGE_FLINT=ON", "-DRECIPE=permute(2,1) reverse(1)")
        self.check_triangle(build / "triangle", remarks)

    @needs_plugin
    def test_enabling_the_plugin_under_another_compiler(self):
        self.check_refused(self.consumer, self.found_here, "-DRECIPE=keep",
                           "-DCMAKE_C_COMPILER=gcc",
                           saying="needs clang 22, but .* is GNU .*apt-get install clang-22")

    def test_missing_parts(self):
        self.check_refused(self.consumer, self.found_here, "-DCOMPONENTS=gui",
                           saying="no component 'gui'")
        self.check_refused(self.consumer, self.found_here, "-DCMAKE_DISABLE_FIND_PACKAGE_FLINT=ON",
                           saying="apt-get install libflint-dev")

    def test_pkg_config(self):
        def flags(*options):
            search = str(self.lib / "pkgconfig")
            return shlex.split(self.call("pkg-config", *options, "fme", PKG_CONFIG_PATH=search))

        compile_shadow = CC, self.consumer / "shadow.c", "-o", "shadow", *flags("--cflags")
        self.call(*compile_shadow, *flags("--libs"))
        self.assertEqual(self.call("./shadow", LD_LIBRARY_PATH=str(self.lib)), SHADOW)
        static = [flag.replace("-lfme", "-l:libfme.a") for flag in flags("--static", "--libs")]
        self.call(*compile_shadow, *static)
        self.assertEqual(self.call("./shadow"), SHADOW)

    def test_each_header_stands_alone(self):
        include = self.prefix / "include"
        self.call(CC, "-std=c11", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-I", include,
                  *include.glob("*/*.h"))

    def test_libraries_keep_to_their_prefixes(self):
        names = self.symbols(self.lib / "libfme.so.0", "--dynamic")
        names = names.union(*(self.symbols(archive) for archive in self.lib.glob("*.a")))
        self.assertIn("mz_scan", names)
        self.assertEqual([name for name in names if not re.match(r"_?(fme|mz[a-z]?)_", name)], [])

    @needs_plugin
    def test_plugins_export_only_their_entry_point(self):
        for plugin, entry in ("libMotzkin.so", {"llvmGetPassPluginInfo"}), (
                "libMotzkinClang.so", set()):
            names = self.symbols(self.lib / plugin, "--dynamic")
            # Instances of the templates of LLVM and the C++ library keep their own visibility.
            ours = {name for name in names if re.match(r"(?!_Z)|_Z[A-Z]*7motzkin", name)}
            self.assertEqual(ours, entry)

    def test_nothing_refers_to_the_checkout_or_the_first_prefix(self):
        texts = [p.read_text() for kind in ("*.cmake", "*.pc") for p in self.lib.rglob(kind)]
        binaries = *self.lib.glob("*.so"), *(self.prefix / "bin").iterdir()
        texts += [self.call("readelf", "-d", binary) for binary in binaries]
        for path in SOURCE, BUILD, self.home / "first":
            self.assertNotIn(f"{path}/", "".join(texts))

    def man_page(self, name):
        page = self.prefix / f"share/man/man{name[-1]}/{name}"
        self.assertEqual(self.call("groff", "-man", "-ww", "-z", page), "")
        return page.read_text().replace("\\-", "-")

    def test_man_page_has_each_command_and_option(self):
        page, fme = self.man_page("fme.1"), self.prefix / "bin/fme"
        commands = re.findall(r"^  ([a-z]+)  +\w", self.call(fme, "--help"), re.MULTILINE)
        self.assertIn("project", commands)
        for command in commands:
            self.assertRegex(page, rf"\.TP\n(\.B |\\fB){command}\b")
            for option in re.findall(r"^  (--[a-z-]+)", self.call(fme, command, "--help"), re.M):
                self.assertTrue(option in page, f"docs/man/fme.1 lacks {option}")

    def test_other_man_pages(self):
        self.assertIn("fme_project", self.man_page("libfme.3"))
        for wrapper in ("motzkin-cc", "motzkin-c++") if LLVM_BINDIR else ():
            self.assertIn(wrapper, self.man_page(f"{wrapper}.1"))


if __name__ == "__main__":
    unittest.main()
