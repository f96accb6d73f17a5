"""Compiles a case's kernel with and without the plugin, and links both with a driver."""

import re
import subprocess
import tempfile
import threading
from dataclasses import dataclass, field
from pathlib import Path

from catalogue import CXX, FORTRAN, LIBCXX, C, Case, Spelling

HERE = Path(__file__).resolve().parent
FLAGS = ["-O3", "-march=native", "-ffp-contract=off"]
REMARKS = ["-Rpass=motzkin", "-Rpass-missed=motzkin"]
REMARK = re.compile(r"remark: (.*?)(?: \[-Rpass.*)?$", re.M)
LANGUAGES = {C: ["-xc"], CXX: ["-xc++", "-std=c++20"], LIBCXX: ["-xc++", "-std=c++23"]}
CUT_OFF = 120


class CommandFailed(Exception):
    pass


def run(command: list[str], folder: Path) -> str:
    """Returns all that the command printed."""
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=CUT_OFF)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise CommandFailed(str(error)) from None
    if done.returncode != 0:
        raise CommandFailed(f"{' '.join(command)}\nstatus {done.returncode}\n{done.stderr.strip()}")
    return done.stdout + done.stderr


@dataclass
class Program:
    case: Case
    path: Path
    remarks: list[str]


@dataclass
class Builder:
    clang: str
    flang: str
    plugin_flags: list[str]
    folder: Path
    drivers: dict[tuple[str, ...], list[str]] = field(default_factory=dict)  # object files
    locks: dict[tuple[str, ...], threading.Lock] = field(default_factory=dict)  # one for each

    def linker(self, language: str) -> list[str]:
        if language == FORTRAN:
            resources = run([self.clang, "-print-resource-dir"], self.folder).strip()
            return [self.flang, f"-L{Path(resources).parents[1]}"]
        library = ["-stdlib=libc++"] * (language == LIBCXX)
        return [self.clang, *["--driver-mode=g++"] * (language != C), *library]

    def supports(self, language: str) -> bool:
        source = self.folder / ("probe.f90" if language == FORTRAN else "probe.cpp")
        source.write_text("end\n" if language == FORTRAN else "#include <new>\nint main() {}\n")
        try:
            run([*self.linker(language), source.name, "-o", "probe"], self.folder)
        except CommandFailed:
            return False
        return True

    def c_command(self, spelling: Spelling) -> list[str]:
        language = C if spelling.language == FORTRAN else spelling.language
        macros = [f'-DLAYOUT="layouts/{spelling.layout}.h"', f"-DELEMENT={spelling.element}"]
        library = ["-stdlib=libc++"] * (language == LIBCXX)
        return [self.clang, *LANGUAGES[language], *library, *macros, *spelling.flags, "-c"]

    def driver(self, spelling: Spelling) -> list[str]:
        """Compiles it only for the first case that needs it."""
        command = tuple(self.c_command(spelling))
        with self.locks.setdefault(command, threading.Lock()):
            if command not in self.drivers:
                folder = Path(tempfile.mkdtemp(dir=self.folder))
                run([*command, "-O1", str(HERE / "driver.c")], folder)
                if spelling.language == FORTRAN:
                    source = str(HERE / "layouts/fortran.F90")
                    run([self.flang, *spelling.flags, "-c", source], folder)
                self.drivers[command] = [str(path) for path in folder.glob("*.o")]
        return self.drivers[command]

    def kernel_command(self, case: Case, side: str) -> list[str]:
        spelling = case.spelling
        source = HERE / "kernels" / (case.computation.name + spelling.file)
        if spelling.language == FORTRAN:
            command = [self.flang, *spelling.flags, "-c", f"-DKERNEL={side}_kernel"]
            command.append(f"{source}.F90")
        else:
            # The alignment keeps a kernel's speed from depending on what is linked before it.
            command = [*self.c_command(spelling), "-fopenmp-simd", "-falign-functions=64"]
            command += [f"-DKERNEL={side}", f"-DFORM={spelling.form}", f"{source}.c"]
        return [*command, *FLAGS, *spelling.kernel_flags, "-o", f"{side}.o"]

    def build(self, case: Case) -> Program:
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        run(self.kernel_command(case, "plain"), folder)
        log = run([*self.kernel_command(case, "ours"), *self.plugin_flags, *REMARKS], folder)
        objects = ["plain.o", "ours.o", *self.driver(case.spelling)]
        run([*self.linker(case.spelling.language), *objects, "-o", "program"], folder)
        return Program(case, folder / "program", REMARK.findall(log))
