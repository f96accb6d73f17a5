"""Chooses the sizes at which a kernel is timed."""

import bisect
import math
import random
from dataclasses import dataclass

from kernel import Kernel, Sizes, evaluate

Range = tuple[float, float]


@dataclass(frozen=True)
class Scale:
    """Each value is drawn from its range, uniformly in the logarithm."""

    side: Range  # of a square shape
    thin: Range  # the short extent of a thin shape
    long: Range  # its other extents
    work: Range  # this and the next are limits, to which the extents shrink
    footprint: Range


UNLIMITED = (1 << 20, 1 << 20)
SCALES = {
    "small": Scale((4, 24), (1, 8), (12, 100), (5e5, 5e5), (4e6, 4e6)),
    "medium": Scale((24, 140), (2, 24), (64, 1000), (2e6, 2e6), (8e6, 8e6)),
    "large": Scale(UNLIMITED, (2, 100), UNLIMITED, (3e6, 2e7), (2e6, 2.4e7)),
}


@dataclass
class Case:
    scale: str
    shape: str
    sizes: Sizes


def spell(sizes: Sizes) -> str:
    return ",".join(f"{name}={value}" for name, value in sizes.items())


def draw_sizes(rng: random.Random, kernel: Kernel, scale: Scale, thin: str | None) -> Sizes:
    def draw(limits: Range) -> float:
        return math.exp(rng.uniform(math.log(limits[0]), math.log(limits[1])))

    powers_of_two, equal = rng.random() < 0.2, rng.random() < 0.4
    chosen = {each.name: rng.choice(each.choices) for each in kernel.parameters if each.choices}
    factor = {each.name: 1 if equal else draw((0.8, 1.25)) for each in kernel.parameters}
    short, work, footprint = draw(scale.thin), draw(scale.work), draw(scale.footprint)

    def sizes_at(side: int) -> Sizes:
        sizes = {}
        for each in kernel.parameters:
            value = short if each.name == thin else side * each.stretch * factor[each.name]
            whole = max(1, min(int(value), each.high))
            whole = 1 << whole.bit_length() - 1 if powers_of_two else whole
            sizes[each.name] = chosen.get(each.name, max(whole, each.low))
        return sizes

    def too_big(side: int) -> bool:
        sizes = sizes_at(side)
        return evaluate(kernel.work, sizes) > work or kernel.footprint(sizes) > footprint

    wanted = int(draw(scale.long if thin else scale.side))
    return sizes_at(bisect.bisect_left(range(1, wanted + 1), True, key=too_big))


def draw_cases(seed: int, kernel: Kernel) -> list[Case]:
    """At each scale a square shape, one whose first extent is thin, and one whose other is."""
    if kernel.constants:
        return [Case("constant", "constant", kernel.constants)]
    rng = random.Random(f"sizes {seed} {kernel.number}")
    first, *others = [each.name for each in kernel.parameters if not each.choices]
    cases: dict[str, Case] = {}
    for name, scale in SCALES.items():
        for thin in [None, first, rng.choice(others)] if others else [None, None]:
            sizes = draw_sizes(rng, kernel, scale, thin)
            cases.setdefault(spell(sizes), Case(name, f"thin {thin}" if thin else "square", sizes))
    return list(cases.values())


def named_case(seed: int, kernel: Kernel, text: str) -> Case:
    """`text` is like "h=40,w=64", where a bare number stands for every extent. A size that it does
    not name keeps its value of the kernel's first case."""
    sizes = dict(draw_cases(seed, kernel)[0].sizes)
    for item in text.split(","):
        name, _, value = item.rpartition("=")
        named = [p for p in kernel.parameters if (p.name == name if name else not p.choices)]
        if not named or not value.isdecimal():
            raise ValueError(f"'{item}' is no size of kernel {kernel.number}, as in {spell(sizes)}")
        for each in named:
            if not each.low <= int(value) <= each.high:
                limits = f"{each.low} <= {each.name} <= {each.high}"
                raise ValueError(f"kernel {kernel.number} needs {limits}")
            sizes[each.name] = int(value)
    # Below this, flat subscripts fit an int.
    if kernel.footprint(sizes) > 1 << 30:
        raise ValueError(f"kernel {kernel.number} would need over 1 GiB at {spell(sizes)}")
    return Case("named", "named", sizes)
