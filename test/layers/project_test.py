"""The layers of lib, and the test that the source and the build keep to them."""

import os
import unittest
from pathlib import Path

from rules import Layout, Library, Tree, built_objects

ROOT = Path(__file__).resolve().parents[2]

LAYOUT = Layout(
    libraries={
        "fme": Library(
            folders=["base", "simplex", "lp", "cone", "projection", "parametric", "certificates"],
            headers=["fme/fme.h", "fme/generators.h", "fme/plp.h", "fme/certificate.h"],
        ),
        "scan": Library(
            folders=["base", "sets", "generation"],
            headers=["motzkin/set.h", "motzkin/scan.h"],
            uses=["fme"],
        ),
        "plan": Library(
            folders=["analysis", "check", "drafts", "costs", "recipes", "search"],
            headers=["motzkin/nest.h", "motzkin/recipe.h", "motzkin/plan.h"],
            uses=["fme", "scan"],
        ),
        "format": Library(
            folders=["lexing", "systems", "cloog", "printing"],
            headers=["motzkin/print.h"],
            uses=["fme", "scan"],
        ),
        "pass": Library(
            folders=[
                "support",
                "index",
                "isolate",
                "recover",
                "normalize",
                "model",
                "assume",
                "schedule",
                "control",
                "buffers",
                "codegen",
                "splice",
            ],
            uses=["fme", "scan", "plan", "format"],
            may_have_cycles=True,
        ),
        "clang": Library(uses=["plan"], only_headers=["motzkin/recipe.h"], may_have_cycles=True),
    },
    recursions=[
        # A level's loop holds the next level, and separation generates its own level again.
        {f"lib/scan/generation/{name}.c" for name in ("level", "loop", "split", "tile")},
    ],
    # It defines FLINT's functions, to load FLINT at the first call.
    forwarders={"LazyFlint.c"},
)


class Project(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.tree = Tree(ROOT, LAYOUT, built_objects(ROOT, Path(os.environ["BUILD"])))

    def assert_none(self, faults):
        if faults:
            self.fail("\n" + "\n".join(faults))

    def test_the_table_has_every_folder_and_public_header(self):
        self.assert_none(self.tree.table_faults())

    def test_no_folder_is_crowded(self):
        self.assert_none(self.tree.size_faults())

    def test_includes_point_one_way(self):
        self.assert_none(self.tree.include_faults())

    def test_symbols_point_one_way(self):
        self.assertTrue(self.tree.references, "no object file uses another")
        self.assert_none(self.tree.symbol_faults())

    def test_files_call_each_other_only_in_known_recursions(self):
        self.assert_none(self.tree.cycle_faults())


if __name__ == "__main__":
    unittest.main()
