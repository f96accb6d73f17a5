"""Saves a fault as one C file that shows it."""

import shlex
from dataclasses import replace
from pathlib import Path

from batch import COMMON_FLAGS, HERE, Fault
from c_callers import callers_file
from c_nests import nests_file

MAX_LOG_LINES = 30


def heading(fault: Fault, name: str) -> str:
    def build_and_run(compiler: str, flags: list[str]) -> str:
        command = shlex.join([Path(compiler).name, *COMMON_FLAGS, *flags, name, "-lm"])
        return f"  {command} && ./a.out"

    lines = [f"{fault.problem}, under {fault.variant.name}. These two should print the same:"]
    lines += [build_and_run("clang-22", ["-O0"])]
    lines += [build_and_run(fault.variant.compiler, fault.variant.flags)]
    if fault.input_index is not None:
        lines.append(f"Input: {fault.sample.inputs[fault.input_index].values}")
    lines += fault.log.splitlines()[:MAX_LOG_LINES]
    return "".join(f"// {line.rstrip(chr(92))}\n" for line in lines)


def save_reproducer(fault: Fault, seed: int, folder: Path) -> Path:
    sample, variant = fault.sample, fault.variant
    suffix = "" if variant.recipe is None else variant.recipe
    path = folder / f"seed{seed}-nest{sample.number}-{variant.name}{suffix}.c"
    if fault.input_index is not None:
        sample = replace(sample, inputs=[sample.inputs[fault.input_index]])
    parts = [heading(fault, path.name), nests_file([sample], variant.recipe)[0]]
    parts += [(HERE / "harness.h").read_text(), callers_file([sample], declare=False)]
    parts += [(HERE / "harness.c").read_text()]
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(parts).replace('#include "harness.h"\n', ""))
    return path
