"""Each rule finds its fault in a small made-up tree, and nothing in a sound one."""

import json
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

from rules import MAX_FILES, Layout, Library, Tree, built_objects


def function(name, *callees):
    declarations = "".join(f"void {callee}(void);\n" for callee in callees)
    return f"{declarations}void {name}(void) {{ {''.join(f'{c}();' for c in callees)} }}\n"


SOUND = {
    "include/low/low.h": "",
    "include/low/extra.h": '#include "low/low.h"\n',
    "include/high/high.h": "#include <low/low.h>\n",
    "lib/low/first/a.h": "#include <stdio.h>\n#include <low/low.h>\n",
    "lib/low/first/a.c": function("a"),
    "lib/low/second/b.h": '#include "low/first/a.h"\n',
    "lib/low/second/b.c": function("b", "a"),
    "lib/low/top.h": '#include "low/second/b.h"\n',
    "lib/low/top.c": function("top", "a", "b"),
    "lib/high/user.h": '#include "low/low.h"\n',
    "lib/high/user.c": function("user", "top"),
}


class Rules(unittest.TestCase):
    def faults(self, changes, high=None, **options):
        """All faults of the sound tree with some files changed."""
        layout = Layout(
            {
                "low": Library(["first", "second"], ["low/low.h", "low/extra.h"]),
                "high": Library([], ["high/high.h"], ["low"], **(high or {})),
            },
            **options,
        )
        with tempfile.TemporaryDirectory() as folder:
            root, database = Path(folder).resolve(), []
            for name, text in {**SOUND, **changes}.items():
                if text is None:
                    continue
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                (root / name).write_text(text)
                if name.endswith(".c"):
                    command = [os.environ["CC"], "-o", f"{len(database)}.o", "-c", name]
                    subprocess.run(command, cwd=root, check=True)
                    entry = {"file": str(root / name), "command": shlex.join(command)}
                    database.append({"directory": folder, **entry})
            (root / "compile_commands.json").write_text(json.dumps(database))
            tree = Tree(root, layout, built_objects(root, root))
            checks = "table", "size", "include", "symbol", "cycle"
            return [fault for check in checks for fault in getattr(tree, f"{check}_faults")()]

    def assert_fault(self, expected, changes, **options):
        faults = self.faults(changes, **options)
        self.assertEqual(len(faults), 1, faults)
        self.assertIn(expected, faults[0])

    def test_a_sound_tree_has_no_fault(self):
        self.assertEqual(self.faults({}), [])

    def test_an_include_of_a_later_folder_in_any_spelling(self):
        for name in '"low/second/b.h"', "<low/second/b.h>", '"../second/b.h"', '"low/top.h"':
            with self.subTest(name=name):
                self.assert_fault("of a later layer", {"lib/low/first/a.h": f"# include {name}\n"})

    def test_a_public_header_includes_no_private_one(self):
        self.assert_fault("of a later layer", {"include/low/low.h": '#include "low/first/a.h"\n'})

    def test_includes_between_libraries(self):
        for file, name, expected in (
            ("lib/low/top.h", "high/high.h", "low may not use high"),
            ("include/low/low.h", "high/high.h", "low may not use high"),
            ("lib/high/user.h", "low/top.h", "private to low"),
        ):
            with self.subTest(file=file):
                self.assert_fault(expected, {file: f'#include "{name}"\n'})

    def test_an_include_from_outside_the_libraries(self):
        changes = {"tools/x.h": "", "lib/high/user.h": '#include "../../tools/x.h"\n'}
        self.assert_fault("outside include and lib", changes)

    def test_a_library_may_be_held_to_some_headers(self):
        high = {"only_headers": ["low/low.h"]}
        self.assertEqual(self.faults({}, high), [])
        changes = {"lib/high/user.h": '#include "low/extra.h"\n'}
        self.assert_fault("may include only low/low.h", changes, high=high)

    def test_a_symbol_of_a_later_folder_or_library(self):
        for text, expected in (
            (function("c", "b"), "uses b from lib/low/second/b.c, of a later layer"),
            (function("c", "top"), "uses top from lib/low/top.c, of a later layer"),
            (function("c", "user"), "low may not use high"),
        ):
            with self.subTest(expected=expected):
                self.assert_fault(expected, {"lib/low/first/c.c": text})

    def test_data_counts_like_a_function(self):
        user = "extern int table;\nint c(void) { return table; }\n"
        changes = {"lib/low/first/c.c": user, "lib/low/second/d.c": "int table = 1;\n"}
        self.assert_fault("uses table", changes)

    def test_weak_symbols_and_forwarders_belong_to_no_layer(self):
        user = {"lib/low/first/c.c": function("c", "d")}
        weak = "__attribute__((weak)) " + function("d")
        self.assertEqual(self.faults({**user, "lib/high/d.c": weak}), [])
        strong = {**user, "lib/high/d.c": function("d")}
        self.assertEqual(self.faults(strong, forwarders={"d.c"}), [])

    def test_a_crowded_folder(self):
        full = {f"lib/low/first/{k}.h": "" for k in range(MAX_FILES - 2)}
        self.assertEqual(self.faults(full), [])
        self.assert_fault("lib/low/first has 31 files", {**full, "lib/low/first/more.h": ""})

    def test_what_the_table_lacks(self):
        for file, named in (
            ("lib/low/third/c.h", "lib/low/third"),
            ("lib/low/first/deeper/c.h", "lib/low/first/deeper"),
            ("lib/other/c.h", "lib/other"),
            ("include/low/new.h", "include/low/new.h"),
        ):
            with self.subTest(file=file):
                self.assert_fault(f"{named} is not in the table", {file: '#include "low/low.h"\n'})

    def test_what_the_tree_lacks(self):
        self.assert_fault("does not exist", {"include/low/extra.h": None})

    def test_cycles_of_any_length(self):
        for names in "xy", "xyz":
            ring = zip(names, names[1:] + names[0])
            files = {f"lib/high/{name}.c": function(name, callee) for name, callee in ring}
            with self.subTest(names=names):
                self.assert_fault(f"call each other: {', '.join(files)}", files)
                self.assertEqual(self.faults(files, recursions=[set(files)]), [])
                self.assertEqual(self.faults(files, {"may_have_cycles": True}), [])

    def test_a_recursion_that_is_gone(self):
        self.assert_fault("not in the code", {}, recursions=[{"lib/low/top.c", "lib/high/user.c"}])


if __name__ == "__main__":
    unittest.main()
