"""The generator `affine`: free-form nests with every kind of loop, bound and guard."""

import re

from c_nests import FunctionWriter, global_name, result_type
from cases import Arguments, Case, Needs
from samples import Sample, make_sample


def call(sample: Sample) -> list[str]:
    nest = sample.nest
    arguments = [f"({nest.style.size_type.name})values[{k}]" for k in range(len(nest.parameters))]
    copy_in, copy_out = [], []
    for k, array in enumerate(nest.arrays):
        if nest.style.layout == "global":
            name = global_name(sample, array)
            copy_in.append(f"__builtin_memcpy({name}, arrays[{k}], sizeof {name});")
            copy_out.append(f"__builtin_memcpy(arrays[{k}], {name}, sizeof {name});")
        else:
            arguments.append(f"arrays[{k}]")
    listed = ", ".join(arguments)
    if nest.style.layout == "struct":
        listed = f"&(struct problem_{sample.number}){{{listed}}}"
    use = {"void": "{};", "double": "observe_real({});", "uint64_t": "observe({});"}
    return [*copy_in, use[result_type(sample)].format(f"nest({listed})"), *copy_out]


def affine_case(seed: int, number: int, _: Needs) -> Case:
    sample = make_sample(seed, number)
    nest, lines = sample.nest, FunctionWriter(sample).function()
    inputs = [
        Arguments({name: chosen.values[name] for name in nest.parameters}, chosen.placements)
        for chosen in sample.inputs
    ]
    scalars = [nest.style.element.name] * len(nest.arrays)
    case = Case(number, lines, call(sample), scalars, inputs, features=nest.features)
    if nest.affine:
        loops = (k for k, line in enumerate(lines) if re.match(r" *(for|while|do) ", line))
        case.affine_loop = next(loops)
    return case
