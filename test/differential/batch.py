"""Compiles many nests as one file, runs them beside their references, and reads the results."""

import re
import subprocess
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path

from cases import Case, source_file
from configurations import SCALAR, Block
from toolchain import CommandFailed, Toolchain, run, suffix_of

# A compiler or program that takes longer counts as hung.
BASE_SECONDS, SECONDS_PER_NEST = 60, 2
REMARK = re.compile(r"^nests\.c\w*:(\d+):\d+: remark: (.*) \[-Rpass(-missed)?=motzkin\]$", re.M)
FRAME = re.compile(r"(\d+) stack bytes in function '\w*?(?:nest|kernel)_(\d+)\w*\.motzkin")
# What `auto` may add to a frame, and room for a nest's own local array.
MAX_FRAME = (16 + 5) << 10
RAISED = "a new floating-point exception"
SPECULATED = f"{RAISED}, from LLVM's vectorisers"
PROBLEMS = {"wrong": "wrong result", "raised": RAISED}


@dataclass
class Remark:
    line: int  # as an index into the case's definition
    text: str
    is_missed: bool


@dataclass
class Result:
    """What became of one nest."""

    case: Case
    remarks: list[Remark] = field(default_factory=list)
    runs: int = 0  # entries into new loops
    is_idle: bool = False  # it changes nothing for any input, as when its guards contradict
    problem: str | None = None
    input_index: int | None = None
    log: str = ""


def read_line(result: Result, line: str) -> None:
    """See harness.c for the format."""
    words = re.findall(r":(\w*)", line)
    result.is_idle = set(words) == {"idle"}
    result.runs = int(line.split()[-1]) if " ran " in line else 0
    # A wrong result matters more than an exception.
    for word in "raised", "wrong":
        if word in words:
            result.problem, result.input_index = PROBLEMS[word], words.index(word)


def run_program(command: list[str], folder: Path, results: list[Result], seconds: int) -> None:
    """When a nest ends the program, starts it again at the next one."""
    done = 0
    while done < len(results):
        try:
            ended = subprocess.run(
                [*command, str(done)], cwd=folder, capture_output=True, timeout=seconds
            )
            output, errors, death = ended.stdout, ended.stderr, "crash"
        except subprocess.TimeoutExpired as expired:
            output, errors, death = expired.stdout or b"", b"", "hang"
        if not output:
            raise OSError(f"the harness does not start: {errors.decode(errors='replace')}")
        *lines, unfinished = output.decode().split("\n")
        for line in lines:
            read_line(results[done], line)
            done += 1
        if unfinished:
            result, is_tested = results[done], unfinished.endswith(":")
            result.problem = f"{death} {'at run time' if is_tested else 'in the reference'}"
            result.input_index = unfinished.count(":") - is_tested
            result.log = errors.decode(errors="replace")
            done += 1


def build_and_run(
    tools: Toolchain, block: Block, cases: list[Case], has_pass: bool
) -> list[Result]:
    text, places = source_file(cases)
    source, seconds = "nests" + suffix_of(block), BASE_SECONDS + SECONDS_PER_NEST * len(cases)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / source).write_text(text)
        commands = [
            tools.reference_command(block, source),
            *tools.tested_commands(block, source, has_pass),
            tools.link_command(block, tools.harnesses[block.configuration.machine]),
        ]
        log = "".join(run(command, folder, seconds) for command in commands)
        results = [Result(case) for case in cases]
        run_program(tools.program_command(block), folder, results, seconds)
    remarks = REMARK.findall(log)
    large = {int(number): size for size, number in FRAME.findall(log) if int(size) > MAX_FRAME}
    for result in results:
        if block.configuration.is_auto and result.case.number in large and not result.problem:
            result.problem = f"a frame of {large[result.case.number]} bytes"
        place = places[result.case.number]
        result.remarks = [
            Remark(place.index(int(line)), text, bool(missed))
            for line, text, missed in remarks
            if int(line) in place
        ]
    return results


def isolate(tools: Toolchain, block: Block, cases: list[Case]) -> list[Result]:
    """Halves a file that breaks the compiler, until the nests at fault stand alone."""
    try:
        return build_and_run(tools, block, cases, has_pass=True)
    except CommandFailed as failure:
        problem, log = f"compiler: {failure.problem}", failure.log
    if len(cases) == 1:
        return [Result(cases[0], problem=problem, log=log)]
    middle = len(cases) // 2
    results = isolate(tools, block, cases[:middle]) + isolate(tools, block, cases[middle:])
    if not any(result.problem for result in results):
        problem += f", only with the next {len(cases) - 1}"
        results[0] = replace(results[0], problem=problem, log=log)
    return results


def vectorisers_raise(tools: Toolchain, block: Block, case: Case) -> bool:
    """LLVM may vectorise a guarded division in the new loops, where it could not in the old."""
    scalar = replace(block, flags=block.flags + SCALAR)
    return build_and_run(tools, scalar, [case], has_pass=True)[0].problem is None


def compare(tools: Toolchain, block: Block, cases: list[Case]) -> list[Result]:
    results = isolate(tools, block, cases)
    suspects = [result for result in results if result.input_index is not None]
    if suspects and not tools.sanitizes:
        plain = build_and_run(tools, block, [result.case for result in suspects], has_pass=False)
        for result, without in zip(suspects, plain):
            if result.problem == without.problem == RAISED:
                # LLVM may speculate floating-point operations.
                result.problem = None
            elif result.problem == without.problem == PROBLEMS["wrong"] and result.case.traps:
                # LLVM may drop a store that only a trap keeps from being overwritten.
                result.problem = None
            elif result.problem == without.problem:
                result.problem += ", also without the pass"
    for result in results:
        if result.problem == RAISED and vectorisers_raise(tools, block, result.case):
            result.problem = SPECULATED
    return results
