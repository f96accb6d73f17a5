"""Compiles kernels with and without the plugin, through a cache, and links them with the driver.

Starting clang costs about as much as compiling a kernel, so kernels are compiled in batches, to
assembly. The cache holds each kernel's part, and a program is assembled from such parts at once.
"""

import hashlib
import json
import re
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path

import assembly
from kernel import Kernel
from report import show_progress

HERE = Path(__file__).resolve().parent
FLAGS = ["-O3", "-ffp-contract=off", "-falign-functions=64", "-fPIE", "-fno-addrsig", "-w"]
TARGETS: dict[str, list[str]] = {"native": ["-march=native"], "default": []}
BASELINE, MOTZKIN = "baseline", "motzkin"
BATCH = 25
CUT_OFF_SECONDS = 120
REMARK = re.compile(r":(\d+):\d+: remark: (rewrote .*?)(?: \[-Rpass.*)?$", re.M)


class CommandFailed(Exception):
    pass


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=CUT_OFF_SECONDS)
    except subprocess.TimeoutExpired:
        raise CommandFailed(f"{command[0]} ran for {CUT_OFF_SECONDS} s") from None
    if done.returncode != 0:
        raise CommandFailed(f"{command[0]} failed: {done.stderr.strip()[:1000]}")
    return done


def digest(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:24]


@dataclass
class Version:
    """One compilation of a kernel."""

    name: str
    assembly: str = ""
    remarks: list[str] = field(default_factory=list)
    failure: str = ""


class Toolchain:
    def __init__(
        self, clang: str, plugin: Path, flags: list[str], jobs: int, cache: Path, scratch: Path
    ) -> None:
        self.clang, self.jobs, self.cache, self.scratch = clang, jobs, cache, scratch
        # A copy, so that the plugin may be rebuilt during a run.
        copy = Path(shutil.copy(plugin, scratch))
        ours = [f"-fpass-plugin={copy}", "-Rpass=motzkin", *flags]
        self.flags: dict[str, list[str]] = {BASELINE: [], MOTZKIN: ours}
        # The macros show the compiler's version and what -march=native stands for.
        host = run([clang, "-march=native", "-dM", "-E", "-xc", "/dev/null"]).stdout
        contents = hashlib.sha256(copy.read_bytes()).hexdigest()
        self.identity = {BASELINE: digest(host), MOTZKIN: digest(host, contents, *flags)}

    def translate(self, sources: dict[str, str], flags: list[str]) -> list[Version]:
        """Compiles the sources, by name, as one file. If that fails, it finds those at fault."""
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            file = Path(folder, "kernels.c")
            file.write_text("".join(sources.values()))
            try:
                done = run([self.clang, *flags, "-S", str(file), "-o", "-"])
            except CommandFailed as failure:
                if len(sources) == 1:
                    return [Version(name, failure=str(failure)) for name in sources]
                return [self.translate({name: text}, flags)[0] for name, text in sources.items()]
        parts = assembly.split(done.stdout, list(sources))
        versions = {name: Version(name, text) for name, text in parts.items()}
        owners = [name for name, text in sources.items() for _ in text.splitlines()]
        for line, remark in REMARK.findall(done.stderr):
            versions[owners[int(line) - 1]].remarks.append(remark)
        return list(versions.values())

    def load(self, name: str) -> Version | None:
        try:
            return Version(**json.loads((self.cache / f"{name}.json").read_text()))
        except (FileNotFoundError, ValueError):
            return None

    def compile(self, kernels: list[Kernel], target: str, side: str) -> list[Version]:
        flags = [*FLAGS, *TARGETS[target]]
        names = [f"k{digest(self.identity[side], *flags, each.source('k'))}" for each in kernels]
        known = {name: version for name in names if (version := self.load(name))}
        missing = {n: kernel.source(n) for n, kernel in zip(names, kernels) if n not in known}
        items = list(missing.items())
        batches = [dict(items[k : k + BATCH]) for k in range(0, len(items), BATCH)]
        flags += self.flags[side]
        with ThreadPoolExecutor(self.jobs) as pool:
            for versions in pool.map(lambda batch: self.translate(batch, flags), batches):
                for version in versions:
                    known[version.name] = version
                    if not version.failure:
                        file = self.cache / f"{version.name}.json"
                        file.write_text(json.dumps(asdict(version)))
                show_progress(f"compiling {side}, {target}: {len(known)} of {len(names)}")
        return [known[name] for name in names]

    def link(self, versions: list[Version], offsets: list[int]) -> Path:
        """A program that has each version at each offset, under the name that `entry` gives."""
        text, program = self.scratch / "kernels.s", self.scratch / "driver"
        with text.open("w") as file:
            for each in {version.name: version for version in versions}.values():
                for offset in offsets:
                    name = f"{each.name}_{offset}"
                    file.write(assembly.place(each.assembly, each.name, name, offset))
        inputs = [str(HERE / "driver.c"), str(text)]
        run([self.clang, "-O3", "-rdynamic", *inputs, "-lm", "-ldl", "-o", str(program)])
        return program


def entry(version: Version, offset: int) -> str:
    return f"{version.name}_{offset}_call"
