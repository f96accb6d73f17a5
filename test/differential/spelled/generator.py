"""Draws a computation and its spellings, and writes the kernel and its caller."""

import random
import re

from cases import Case, Needs
from kernel_cases import indented

from .computations import COMPUTATIONS, FEEDING_BACK
from .elements import choose_element
from .kinds import KINDS, spell
from .nest import Nest
from .scenarios import choose_inputs
from .storage import Flat
from .tree import assignments_in, lines_of, map_accesses

COUNTERS = ["int"] * 5 + ["long", "long", "size_t", "size_t", "unsigned"]
# Products and filters have the most spellings, and the most to gain.
DRAWN = [*COMPUTATIONS, "product", "product", "filter"]
# Draws of a computation for one set of kinds, before one of them is given up.
ATTEMPTS = 40


def draw_nest(rng: random.Random, number: int, needs: Needs) -> Nest:
    """The first kind comes in turn and not at random, so that a short run has every kind."""
    allowed = list(needs.kinds or KINDS)
    first = allowed.pop(number % len(allowed))
    kinds = [first, *rng.sample(allowed, min(rng.choice([0, 0, 1, 1, 2]), len(allowed)))]
    while True:
        for _ in range(ATTEMPTS):
            nest = Nest(rng, number, needs, sorted(kinds, key=KINDS.index), rng.choice(COUNTERS))
            nest.computation = rng.choice(DRAWN)
            nest.element = choose_element(nest, nest.computation in FEEDING_BACK)
            # Overlap feeds results back into the operands, so that reals would round.
            nest.may_alias = not (needs.exact and nest.element.is_real)
            COMPUTATIONS[nest.computation](nest)
            if spell(nest):
                return nest
        kinds = kinds[:-1] or kinds


def declare_arrays(nest: Nest) -> None:
    is_plain = not any(array.storage or array.shape != array.name for array in nest.data)
    is_restrict = is_plain and not {"checks", "indirect", "sparse", "objects"} & set(nest.kinds)
    is_restrict = is_restrict and nest.chance(0.2)
    nest.may_alias = nest.may_alias and not is_restrict
    for array in nest.arrays.values():
        if not array.storage:
            Flat(nest, array).qualifier = "__restrict " * is_restrict
    for array in nest.arrays.values():
        array.storage.declare()


def definition(nest: Nest) -> list[str]:
    body = [*nest.prologue, *nest.body, *nest.epilogue, "return 0;"]
    for statement, _ in assignments_in(body) if nest.has_small_stores else []:
        if statement.target.startswith("@"):
            statement.value = f"(({statement.value}) & 15) | 1"
    map_accesses(body, lambda name, at: f"USE({nest.arrays[name].storage.cell(at)})")
    constants = {name: str(usual[0]) for name, usual in nest.sizes.items() if len(usual) == 1}
    texts = constants | nest.size_texts
    sizes = {name: (nest.counter, name) for name in nest.sizes if name not in texts}
    nest.parameters = sizes | nest.parameters
    listed = ", ".join(f"{kind} {name}" for name, (kind, _) in nest.parameters.items())
    head = f"LINKAGE int NAME({nest.number})({listed}) {{"
    lines = ['#include "scenery.h"', *nest.preamble, head, *lines_of(body, nest.counter), "}"]
    return indented([re.sub(r"\$(\w+)", lambda m: texts.get(m[1], m[1]), line) for line in lines])


def buffers(nest: Nest) -> list[tuple[str, str, str]]:
    """For each of the harness's arrays, the caller's pointer, its type, and the scalar."""
    arrays = nest.arrays.values()
    data = [(f"{each.name}_data", each.element.type, each.element.scalar) for each in arrays]
    return data + [(name, "void", "void *") for each in arrays for name in each.storage.tables]


def call(nest: Nest, values: list[str]) -> list[str]:
    lines = [f"long {name} = (long)values[{place}];" for place, name in enumerate(values)]
    for place, (name, kind, _) in enumerate(buffers(nest)):
        lines.append(f"{kind} *{name} = ({kind} *)arrays[{place}];")
    invocation = f"observe(nest({', '.join(each for _, each in nest.parameters.values())}))"
    guard = "SURVIVE" if nest.failure else ""
    return [*lines, *nest.setup, *nest.last_setup, f"{guard}({invocation});", *nest.teardown]


def spelled_case(seed: int, number: int, needs: Needs) -> Case:
    nest = draw_nest(random.Random(f"{seed} {number}"), number, needs)
    declare_arrays(nest)
    lines, inputs = definition(nest), choose_inputs(nest)
    nest.features |= {f"kind: {kind}" for kind in nest.kinds}
    nest.features |= {f"computation: {nest.computation}", f"kinds at once: {len(nest.kinds)}"}
    return Case(
        number,
        lines,
        call(nest, list(inputs[0].values)),
        [scalar for _, _, scalar in buffers(nest)],
        inputs,
        ["TRACED", "NEVER_NULL"] + ["TINY_DATA"] * needs.exact,
        nest.features,
        kinds=nest.kinds,
        traps=nest.failure == "trap",
    )
