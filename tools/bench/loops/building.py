"""Compiles the kernels with each compiler, and links them with one driver."""

import os
import resource
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path

from results import Entry

HERE = Path(__file__).resolve().parent


class CommandFailed(Exception):
    def __init__(self, summary: str, details: str) -> None:
        super().__init__(f"{summary}: {details}")
        self.summary = summary


@dataclass
class Compiler:
    name: str
    # gcc and clang both take C++ by the file's suffix.
    command: list[str]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str], cut_off: float = 120) -> str:
    # In a group of its own, so that a cut-off ends the compiler proper and not only its driver.
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        try:
            output, errors = process.communicate(timeout=cut_off)
        except subprocess.TimeoutExpired:
            raise CommandFailed("cut off", f"{' '.join(command)} ran for {cut_off} s") from None
        finally:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
    if process.returncode != 0:
        raise CommandFailed("failed", f"{' '.join(command)}\n{errors.strip()}")
    return output


def kernel_sources() -> dict[str, Path]:
    return {path.stem: path for path in sorted((HERE / "kernels").glob("*.c*"))}


def code_bytes(object_file: Path) -> int:
    rows = [line.split() for line in run(["size", "-A", str(object_file)]).splitlines()]
    return sum(int(row[1]) for row in rows if row and row[0].startswith(".text"))


def compile_kernel(compiler: Compiler, source: Path, output: Path, cut_off: float) -> Entry:
    start = children_seconds()
    run([*compiler.command, "-c", str(source), "-o", str(output)], cut_off)
    return Entry(children_seconds() - start, code_bytes(output))


def compile_driver(clang: str, folder: Path) -> list[Path]:
    objects = []
    for source in sorted((HERE / "driver").glob("*.c*")):
        objects.append(folder / f"{source.stem}.o")
        run([clang, "-O2", "-c", str(source), "-o", str(objects[-1])])
    return objects


def link(clang: str, objects: list[Path], program: Path) -> Path:
    run([clang, "--driver-mode=g++", *map(str, objects), "-o", str(program)])
    return program
