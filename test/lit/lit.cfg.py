"""The lit suite. CMake writes the paths into lit.site.cfg.py, which loads this file."""

import os
import shlex

import lit.formats

config = globals()["config"]

config.name = "Motzkin"
config.test_format = lit.formats.ShTest()
config.test_source_root = os.path.dirname(__file__)
config.suffixes = [".c", ".cpp", ".f90", ".ll", ".test"]
config.excludes = ["Inputs"]

# FileCheck, not, split-file and the like come from LLVM 22, whatever else is installed.
config.environment["PATH"] = os.pathsep.join([config.llvm_bindir, config.environment["PATH"]])


def llvm_tool(name):
    return shlex.quote(os.path.join(config.llvm_bindir, name))


def built(path):
    return shlex.quote(os.path.join(config.build_dir, path))


plugin = built("lib/libMotzkin.so")

# LLVM's release builds have no assertions, so only the verifier shows broken IR.
clang_flags = f"-fpass-plugin={plugin} -fverify-intermediate-code -Xclang -llvm-verify-each"
front_end_flags = "-O2 -Xclang -disable-llvm-passes -fno-discard-value-names -S -emit-llvm -o -"
# Debian's flang does not find its own run-time library.
flang = f"{llvm_tool('flang')} -L{shlex.quote(os.path.join(config.llvm_bindir, '..', 'lib'))}"

# A name comes before the names that are its prefixes, or that it expands to.
# "%compare [FLAG...] RECIPE..." fails unless the test prints the same under each recipe as it does
# without the plugin. It prints each recipe's remarks, after a line "== RECIPE". With the flag
# -motzkin-count-runs, NEW and OLD of Inputs/runs.h check which loops ran.
compare = shlex.quote(os.path.join(config.test_source_root, "Inputs", "compare.sh"))
config.substitutions += [
    ("%compare", f"sh {compare} %plain_clang %motzkin_cc %s %t"),
    # IR as clang's front end leaves it, with names.
    ("%emit_ir", f"{llvm_tool('clang')} {front_end_flags}"),
    ("%plain_opt", llvm_tool("opt")),
    ("%opt", f"{llvm_tool('opt')} -load-pass-plugin={plugin} -verify-each"),
    ("%clangxx", f"{llvm_tool('clang++')} {clang_flags}"),
    ("%clang", f"{llvm_tool('clang')} {clang_flags}"),
    ("%flang", f"{flang} -fpass-plugin={plugin}"),
    ("%plain_flang", flang),
    ("%plain_clangxx", llvm_tool("clang++")),
    ("%plain_clang", llvm_tool("clang")),
    ("%motzkin_cc", built("bin/motzkin-cc")),
    ("%motzkin_cxx", built("bin/motzkin-c++")),
    ("%fme", built("bin/fme")),
    ("%libdir", built("lib")),
    ("%data", shlex.quote(config.test_data)),
]
