"""The generators `c` and `c++`: kernels with the reuse that the plans of `auto` need."""

import random

from cases import Arguments, Case, Needs, pragma_lines
from kernel import Kernel
from kernel_inputs import (
    choose_extents,
    choose_sizes,
    idle_extreme,
    length_of,
    place_arrays,
    with_options,
)
from kernel_layouts import C_LAYOUTS, CXX_LAYOUTS, Flat
from kernel_shapes import FAMILIES, columns, is_possible
from kernel_statements import helpers
from random_recipes import random_recipe

# The most scalars that the harness can hold, with room for an overlapping array.
MAX_LENGTH = 1 << 20


def surrounded(k: Kernel, lines: list[str]) -> list[str]:
    """Puts the nest into control flow that cannot be modelled."""
    forms = {"loop": ["for (int round = 0; again(round); round++) {", *lines, "}"]}
    if k.is_cxx:
        start = ["try {", "Cleanup cleanup;"]
        handler = ["} catch (int) {", "observe(2);", "}"]
        forms["try"] = [*start, "throwIf(again(2));", *lines, "throwIf(again(0));", *handler]
        forms["catch"] = [*start, "throwIf(again(0));", "} catch (...) {", *lines, "}"]
    if not k.chance(0.12 * len(forms)):
        return lines
    name = k.rng.choice(list(forms))
    k.features.add(f"inside: {name}")
    return forms[name]


def function(k: Kernel, layout: Flat, body: list[str]) -> list[str]:
    declarations = [parameter.declaration for parameter in layout.parameters]
    listed, names = ", ".join(declarations), ", ".join(each.name for each in layout.parameters)
    head, inner = f"LINKAGE void NAME({k.number})({listed}) {{", f"kernel_{k.number}"
    forms = ["plain", "class", "template", "lambda"] if k.is_cxx else ["plain"] * 4 + ["inlined"]
    form = k.rng.choice(forms)
    k.features.add(f"function: {form}")
    if form == "class":
        members = [f"{declaration};" for declaration in declarations]
        record = ["namespace {", f"struct {inner} {{", *members, "void run() {", *body, "}", "};"]
        return [*record, "}", head, f"{inner}{{{names}}}.run();", "}"]
    if form == "template":
        generic = ", ".join(f"auto &&{parameter.name}" for parameter in layout.parameters)
        return [f"static void {inner}({generic}) {{", *body, "}", head, f"{inner}({names});", "}"]
    if form == "inlined":
        return [f"static void {inner}({listed}) {{", *body, "}", head, f"{inner}({names});", "}"]
    return [head, *(["[&] {", *body, "}();"] if form == "lambda" else body), "}"]


def indented(lines: list[str]) -> list[str]:
    result, depth = [], 0
    for line in filter(None, lines):
        depth -= line.startswith("}")
        result.append("  " * depth + line)
        depth += line.endswith("{")
    return result


def definition(k: Kernel, layout: Flat) -> list[str]:
    recipe = random_recipe(k.rng, max(map(len, k.loop_chains)), k.rng.choice([2, 3, 4, 8]))
    first = k.outermost_lines[0]
    lines = [*k.lines[:first], *pragma_lines(recipe), *k.lines[first:]]
    body = [*layout.prologue, *surrounded(k, lines)]
    whole = [*k.preamble, *helpers(k), *layout.types, *function(k, layout, body)]
    return indented([layout.fill_in(line) for line in whole])


def call(k: Kernel, layout: Flat) -> list[str]:
    types = dict.fromkeys(layout.sizes, k.counter) | {n: t for n, (t, _) in k.options.items()}
    lines = [f"{t} {name} = ({t})values[{place}];" for place, (name, t) in enumerate(types.items())]
    for place, name in enumerate(k.arrays):
        lines.append(f"void *{name} = arrays[{place}];")
        lines.append(f"size_t length_{name} = values[{len(types) + place}];")
    lines += layout.setup
    invocation = f"nest({', '.join(parameter.argument for parameter in layout.parameters)});"
    if k.uses_errno:
        lines += ["int plain = 0;", "errno = 0;", invocation, "observe(errno);"]
    else:
        lines.append(invocation)
    return [line.replace("$", "") for line in lines]


def inputs_of(k: Kernel, layout: Flat, all_sizes: list[dict[str, int]]) -> list[Arguments]:
    arrays, inputs = k.arrays.values(), []
    # Overlap feeds results back into the inputs, so the values would not stay small.
    may_overlap = not (layout.is_restrict or k.is_bounded)
    for sizes in all_sizes:
        shortest = min([1, *(each.value(sizes) for array in arrays for each in array.extents)])
        is_too_long = any(length_of(array, sizes) > MAX_LENGTH for array in arrays)
        if not is_too_long and (shortest > 0 or not layout.needs_positive_rows):
            inputs.append(with_options(k, sizes, place_arrays(k, sizes, may_overlap)))
    if k.outer_size and not layout.reads_sizes_early:
        inputs.append(idle_extreme(k, layout.sizes))
    for each in inputs:
        for array, place in zip(arrays, each.placements):
            each.values[f"length_{array.name}"] = place.length // array.width
    return inputs


def kernel_case(seed: int, number: int, needs: Needs, is_cxx: bool) -> Case:
    k = Kernel(random.Random(f"{seed} {number}"), number, needs, is_cxx)
    # In turn and not at random, so that a short run has every family.
    family = FAMILIES[number % len(FAMILIES)]
    family = family if is_possible(family, k) else columns
    family(k)

    layout_type = k.rng.choice(CXX_LAYOUTS if is_cxx else C_LAYOUTS)
    all_sizes = [dict(sizes) for sizes in choose_sizes(k)]
    if layout_type.has_constant_sizes:
        all_sizes = [max(all_sizes, key=k.work)] * (3 if k.options else 1)
    choose_extents(k, all_sizes, layout_type.has_fixed_rows)
    layout = layout_type(k, all_sizes[0])
    layout.pass_all()
    if k.uses_errno:
        layout.add("int *", "status", f"{k.option('int', [0, 1, 1])} ? &errno : &plain")
    for name, (type_name, _) in k.options.items():
        layout.add(type_name, name, name)

    k.features |= {f"family: {family.__name__}", f"layout: {layout_type.__name__}"}
    k.features |= {f"counter: {k.counter}", f"element: {'mixed' if k.is_mixed else k.scalar}"}
    scalars = [array.scalar for array in k.arrays.values()]
    flags = ["TRACED"] + ["TINY_DATA"] * k.is_bounded
    lines, inputs = definition(k, layout), inputs_of(k, layout, all_sizes)
    return Case(number, lines, call(k, layout), scalars, inputs, flags, k.features)
