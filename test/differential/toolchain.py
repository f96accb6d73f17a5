"""The commands that build and run a file of nests."""

import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from configurations import HOST, Block, Machine

HERE = Path(__file__).resolve().parent
COMMON_FLAGS = ["-ffp-contract=off", "-w", f"-I{HERE}"]
PASS_FLAGS = ["-fverify-intermediate-code", "-Rpass=motzkin", "-Rpass-missed=motzkin"]
FRAME_SIZES = "-Rpass-analysis=prologepilog"
QUIET = ["-fno-caret-diagnostics", "-fno-crash-diagnostics"]
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
CROSS_FLAGS = ["-nostdlibinc", "-fno-pic", "-fno-stack-protector"]


class CommandFailed(Exception):
    def __init__(self, problem: str, log: str) -> None:
        super().__init__(problem, log)
        self.problem, self.log = problem, log

    def __str__(self) -> str:
        return f"{self.problem}\n{self.log[:2000]}"


def run(command: list[str], folder: Path, seconds: float = 60) -> str:
    """Returns all that the command printed."""
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise CommandFailed(f"no end after {seconds} s", " ".join(command)) from None
    if done.returncode != 0:
        lines = [line for line in done.stderr.splitlines() if ": remark: " not in line]
        raise CommandFailed("failure", "\n".join(lines))
    return done.stdout + done.stderr


def suffix_of(block: Block) -> str:
    return ".cpp" if block.is_cxx else ".c"


@dataclass
class Toolchain:
    clang: str
    motzkin_cc: str
    linker: str  # for the emulated machines
    extra_flags: list[str]
    counts_runs: bool
    sanitizes: bool
    harnesses: dict[Machine, list[str]] = field(default_factory=dict)  # object files

    def host_targets(self) -> list[list[str]]:
        macros = run([self.clang, "-march=native", "-dM", "-E", "-xc", "/dev/null"], HERE)
        return [[], *([["-mavx2", "-mfma"]] if "__AVX2__" in macros else []), ["-march=native"]]

    def machine_flags(self, machine: Machine) -> list[str]:
        if machine == HOST:
            return SANITIZERS if self.sanitizes else []
        return [*machine.flags, *CROSS_FLAGS]

    def harness_command(self, machine: Machine) -> tuple[list[str], list[str]]:
        """The command, and the object files that it makes."""
        names = ["harness", "scenery" if machine == HOST else "freestanding"]
        flags = [*self.machine_flags(machine), *["-ffreestanding"] * (machine != HOST)]
        sources = [str(HERE / f"{name}.c") for name in names]
        return [self.clang, "-O2", *flags, "-c", *sources], [f"{name}.o" for name in names]

    def compile_harness(self, machine: Machine, folder: Path) -> None:
        folder = folder / (machine.emulator or "host")
        folder.mkdir()
        command, objects = self.harness_command(machine)
        run(command, folder)
        self.harnesses[machine] = [str(folder / name) for name in objects]

    def source_flags(self, block: Block) -> list[str]:
        standard = "-std=gnu++20" if block.is_cxx else "-std=gnu11"
        return [standard, *COMMON_FLAGS, *self.machine_flags(block.configuration.machine)]

    def reference_command(self, block: Block, source: str) -> list[str]:
        flags = self.source_flags(block)
        return [self.clang, "-O0", *flags, "-DREFERENCE", "-c", source, "-o", "reference.o"]

    def tested_commands(self, block: Block, source: str, has_pass: bool) -> list[list[str]]:
        flags = self.source_flags(block)
        if self.sanitizes:
            return [[self.clang, "-O0", *flags, "-c", source, "-o", "tested.o"]]
        command = [self.motzkin_cc if has_pass else self.clang, *flags, *block.flags, *QUIET]
        if has_pass:
            for switch in block.configuration.switches + ["count-runs"] * self.counts_runs:
                command += ["-mllvm", f"-motzkin-{switch}"]
            command += [*PASS_FLAGS, *self.extra_flags]
        if block.has_real_backend:
            return [[*command, FRAME_SIZES, "-c", source, "-o", "tested.o"]]
        machine = self.machine_flags(block.configuration.machine)
        return [
            [*command, "-emit-llvm", "-c", source, "-o", "tested.bc"],
            [self.clang, "-O0", "-w", *machine, "-c", "tested.bc", "-o", "tested.o"],
        ]

    def link_command(self, block: Block, harness: list[str]) -> list[str]:
        machine = block.configuration.machine
        command = [self.clang, "reference.o", "tested.o", *harness, "-o", "program"]
        if machine == HOST:
            driver = ["--driver-mode=g++"] * block.is_cxx
            return [*command, *driver, *self.machine_flags(machine), "-lm"]
        return [*command, *machine.flags, "-static", "-nostdlib", f"--ld-path={self.linker}"]

    def program_command(self, block: Block) -> list[str]:
        return [*filter(None, [block.configuration.machine.emulator]), "./program"]
