"""Saves a fault as one source file, whose first lines are the commands that show it."""

import shlex
from dataclasses import replace
from pathlib import Path

from batch import Result
from cases import source_file
from configurations import Block
from toolchain import Toolchain, suffix_of

MAX_LOG_LINES = 30


def heading(tools: Toolchain, block: Block, result: Result, name: str) -> str:
    compile_harness, objects = tools.harness_command(block.configuration.machine)
    commands = [
        compile_harness,
        tools.reference_command(block, name),
        *tools.tested_commands(block, name, has_pass=True),
        tools.link_command(block, objects),
        tools.program_command(block),
    ]
    lines = [f"{result.problem}, in the configuration {block.name}. These should all succeed:"]
    lines += [f"$ {shlex.join(command)}" for command in commands]
    if result.input_index is not None:
        failed = result.case.inputs[result.input_index]
        lines.append(f"Input: {failed.values} {failed.note}".rstrip())
    lines += [remark.text for remark in result.remarks if not remark.is_missed]
    lines += result.log.splitlines()[:MAX_LOG_LINES]
    return "".join(f"// {line.rstrip(chr(92))}\n" for line in lines)


def save_reproducer(
    tools: Toolchain, block: Block, result: Result, seed: int, folder: Path
) -> Path:
    case = result.case
    path = folder / f"seed{seed}-nest{case.number}-{block.name}{suffix_of(block)}"
    if result.input_index is not None:
        case = replace(case, inputs=[case.inputs[result.input_index]])
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(heading(tools, block, result, path.name) + source_file([case])[0])
    return path
