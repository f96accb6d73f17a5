"""The generators, the ways to compile their nests, and which of them each block of nests gets."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from affine_cases import affine_case
from cases import Case, Needs
from kernel_cases import kernel_case
from spelled.generator import spelled_case

GENERATORS: dict[str, Callable[[int, int, Needs], Case]] = {
    "affine": affine_case,
    "c": partial(kernel_case, is_cxx=False),
    "c++": partial(kernel_case, is_cxx=True),
    "spelled": spelled_case,
}


@dataclass(frozen=True)
class Machine:
    flags: tuple[str, ...] = ()
    emulator: str | None = None


HOST = Machine()
AARCH64 = Machine(("--target=aarch64-linux-gnu",), "qemu-aarch64")
I386 = Machine(("--target=i686-linux-gnu", "-msse2", "-mfpmath=sse"), "qemu-i386")


@dataclass
class Configuration:
    generators: list[str]  # a block of each in every round
    switches: list[str] = field(default_factory=list)  # of the pass, without -mllvm -motzkin-
    flags: list[str] = field(default_factory=list)
    needs: Needs = Needs()
    machine: Machine = HOST

    @property
    def is_auto(self) -> bool:
        return not any(switch.startswith("transform=") for switch in self.switches)


ANY_SIZE = ["ignore-sizes", "small-tiles"]
FAST_MATH = ["-ffp-contract=fast", "-ffast-math"]
LARGE, EXACT, PORTABLE = Needs(large=True), Needs(exact=True), Needs(portable=True)
CONFIGURATIONS = {
    "shipped": Configuration(["c", "c++", "c", "c", "c++", "affine", "spelled"], needs=LARGE),
    "small-tiles": Configuration(["c", "spelled"], ["small-tiles"], needs=LARGE),
    "ignore-sizes": Configuration(["c", "affine"], ["ignore-sizes"]),
    "any-size": Configuration(["c", "c++", "c", "affine", "spelled"], ANY_SIZE),
    "contract-on": Configuration(["c++"], ANY_SIZE, ["-ffp-contract=on"], EXACT),
    "contract-fast": Configuration(["c"], [], ["-ffp-contract=fast"], Needs(True, True)),
    "fast-math": Configuration(["c", "spelled"], ANY_SIZE, FAST_MATH, EXACT),
    "aarch64": Configuration(["c"], ANY_SIZE, needs=PORTABLE, machine=AARCH64),
    "i386": Configuration(["c"], ANY_SIZE, needs=PORTABLE, machine=I386),
    "keep": Configuration(["affine", "c", "spelled"], ["transform=keep"]),
    # Only the loop with the pragma is transformed.
    "recipe": Configuration(["affine", "c"], ["transform=off"], ["-DRECIPE"]),
}

# Unrolling, vectorising and generating code cost most of the time, so only some blocks pay for
# them. Not -fno-unroll-loops, which would change the plans of `auto`.
SCALAR = ["-mllvm", "-vectorize-loops=false", "-fno-slp-vectorize"]
LEAN = [*SCALAR, "-mllvm", "-unroll-runtime=false"]
REAL_SHARE = 0.5


@dataclass
class Block:
    """Nests that are compiled as one file."""

    numbers: range
    generator: str
    name: str  # of the configuration
    flags: list[str]
    has_real_backend: bool
    is_cxx: bool

    @property
    def configuration(self) -> Configuration:
        return CONFIGURATIONS[self.name]


def one_round(names: list[str], generators: list[str]) -> list[tuple[str, str]]:
    pairs = [(name, generator) for name in names for generator in CONFIGURATIONS[name].generators]
    return [pair for pair in pairs if pair[1] in generators]


def make_block(
    rng: random.Random, numbers: range, name: str, generator: str, targets: list[list[str]]
) -> Block:
    """`targets` has the flags for each instruction set that the host can run, the widest last."""
    configuration = CONFIGURATIONS[name]
    is_cxx = rng.random() < 0.5 if generator == "spelled" else generator == "c++"
    is_real = rng.random() < REAL_SHARE
    flags = [rng.choice(["-O2", "-O2", "-O3", "-O3", "-O1"]), *([] if is_real else LEAN)]
    if configuration.machine == HOST:
        flags += targets[-1] if configuration.needs.exact else rng.choice(targets)
    if generator == "spelled":
        flags += ["-fopenmp-simd"] + ["-D_GLIBCXX_ASSERTIONS"] * (is_cxx and rng.random() < 0.25)
    # It is the code generator that contracts.
    is_real = is_real or configuration.needs.exact
    return Block(numbers, generator, name, flags + configuration.flags, is_real, is_cxx)
