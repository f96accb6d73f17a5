"""Writes the C that hands nests and their inputs to the harness (see harness.h)."""

from c_nests import declarations, global_name, result_type
from inputs import Input
from samples import Sample

ELEMENT_KINDS = {"double": "DOUBLE", "float": "FLOAT", "int": "SMALL_INT", "short": "SMALL_SHORT"}


def caller(sample: Sample) -> list[str]:
    nest, number = sample.nest, sample.number
    arguments = [f"({nest.style.size_type.name})values[{k}]" for k in range(len(nest.parameters))]
    copy_in, copy_out = [], []
    for k, array in enumerate(nest.arrays):
        if nest.style.layout == "global":
            name = global_name(sample, array)
            copy_in.append(f"  __builtin_memcpy({name}, arrays[{k}], sizeof {name});")
            copy_out.append(f"  __builtin_memcpy(arrays[{k}], {name}, sizeof {name});")
        else:
            arguments.append(f"arrays[{k}]")
    listed = ", ".join(arguments)
    if nest.style.layout == "struct":
        listed = f"&(struct problem_{number}){{{listed}}}"
    use = {"void": "{}", "double": "observe_real({})", "uint64_t": "observe({})"}
    return [
        f"static void call_{number}(const uint64_t *values, void *const *arrays) {{",
        *copy_in,
        "  " + use[result_type(sample)].format(f"nest_{number}({listed})") + ";",
        *copy_out,
        "}",
    ]


def input_row(sample: Sample, chosen: Input) -> str:
    values = [chosen.values[name] for name in sample.nest.parameters] or [0]
    listed = ", ".join(f"{value}" if abs(value) < 2**31 else f"{value}ULL" for value in values)
    places = ", ".join(f"{{{p.buffer}, {p.offset}, {p.length}}}" for p in chosen.placements)
    return f"  {{{{{listed}}}, {{{places}}}}},"


def table_row(sample: Sample) -> str:
    number, element = sample.number, sample.nest.style.element.name
    kind = ELEMENT_KINDS.get(element, "ANY_BITS")
    inputs = f"inputs_{number}, {len(sample.inputs)}"
    return f"  {{{number}, call_{number}, {kind}, sizeof({element}), {inputs}}},"


def callers_file(samples: list[Sample], declare: bool) -> str:
    """With `declare`, the file stands apart from that of the nests."""
    lines = ['#include "harness.h"']
    for sample in samples:
        if declare:
            before, signature = declarations(sample, "extern ")
            lines += [*before, signature + ";"]
        lines += caller(sample)
        lines.append(f"static const nest_input inputs_{sample.number}[] = {{")
        lines += [*(input_row(sample, chosen) for chosen in sample.inputs), "};"]
    lines += ["const nest_entry nests[] = {", *map(table_row, samples), "  {0},", "};", ""]
    return "\n".join(lines)
