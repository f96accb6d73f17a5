"""Random assignments, most of which give other results when their instances are reordered."""

import re

from draft import Draft, Index, Scope
from syntax import ZERO, Access, Affine, Array, Code, named, operation

OUTPUTS, INPUTS = "ab", "cde"

# T is the target, X any operand, M an array element, and F the suffix of float.
# Signed values stay small: each form either reduces its result or adds less than 16 to a value.
ASSIGNMENTS = {
    "real": {
        "T += X * X;": 6,
        "T -= X * X;": 2,
        "T += X;": 3,
        "T = 0.9375F * T + X;": 6,
        "T = X - T;": 1,
        "T = 0.3125F * (M + M + M);": 4,
        "T = X;": 2,
        "T = X + X;": 2,
        "T = 0;": 1,
        "T /= 1 + 0.125F * fabsF(X);": 1,
        "T = fmaxF(0.875F * T, X);": 1,
        "T = T > M ? T - 0.5F : X;": 1,
        "T += sqrtF(fabsF(M));": 1,
    },
    "wrapping": {
        "T = T * 3 + X;": 8,
        "T = (T << 1 | T >> 7) ^ X;": 2,
        "T += X * X;": 4,
        "T += X;": 2,
        "T ^= X;": 1,
        "T = M + 2 * M + M;": 3,
        "T = X;": 2,
        "T = MIN(T, X + X);": 1,
    },
    "signed": {
        "T = (3 * T + X) % 1009;": 8,
        "T = (M + M - M) % 4093;": 3,
        "T += X % 16;": 4,
        "T = X - T / 2 > 0 ? 1 : T - 1;": 1,
        "T = MAX(T, X + 1);": 2,
        "T = X;": 2,
    },
}


def random_subscript(draft: Draft, scope: Scope, index: Index) -> Affine:
    at, rng = index.position, draft.rng
    other = rng.choice(scope.indices)
    if draft.takes_obstacle("indirect subscript"):
        return operation("lookup", at)
    if draft.takes_obstacle("product of counters"):
        return operation("%", operation("*", at, other.position), 7)
    kind = draft.pick(
        {"plain": 72, "shifted": 15 + 40 * index.margin, "mirrored": 2, "sum": 4}
        | {"scaled": 2, "quotient": 1, "remainder": 1, "constant": 1}
    )
    if kind not in ("plain", "shifted"):
        draft.features.add(f"subscript: {kind}")
    if kind == "shifted":
        return at + rng.choice([1, -min(index.margin, rng.randint(1, 2)) or 1])
    if kind == "mirrored":
        return index.extent - at - 1
    if kind == "sum":
        return at + other.position
    if kind == "scaled":
        return at * 2 + rng.randint(0, 1)
    if kind in ("quotient", "remainder"):
        return operation("/" if kind == "quotient" else "%", at, rng.choice([2, 2, 3]))
    return at if kind == "plain" else ZERO


def random_array(draft: Draft, scope: Scope, names: str) -> Array:
    name = draft.rng.choice(names)
    if name not in draft.arrays:
        highest = 2 if draft.style.layout == "global" else 3
        rank = max(1, min(draft.pick({1: 3, 2: 7, 3: 2}), len(scope.indices), highest))
        chosen = sorted(draft.rng.sample(range(len(scope.indices)), rank))
        draft.arrays[name] = Array(name, [scope.indices[k].extent for k in chosen])
    return draft.arrays[name]


def random_access(draft: Draft, scope: Scope, array: Array) -> Access:
    """Prefers a different index for each dimension, of its extent, with inner indices last."""
    unused, subscripts = list(scope.indices), []
    for hint in reversed(array.extent_hints):
        fitting = [index for index in unused if index.extent == hint] or unused
        if not fitting:
            subscripts.append(ZERO)
            continue
        index = fitting[-1] if draft.chance(0.6) else draft.rng.choice(fitting)
        unused.remove(index)
        subscripts.append(random_subscript(draft, scope, index))
    return Access(array, subscripts[::-1])


class Writer:
    """Fills in the letters of one pattern. `source`, if given, is the first operand."""

    def __init__(self, draft: Draft, scope: Scope, source: str = "") -> None:
        self.draft, self.scope, self.source = draft, scope, source
        self.operands = 0
        self.accesses: list[Access] = []

    def element(self, names: str, written: bool = False) -> str:
        array = random_array(self.draft, self.scope, names)
        array.written |= written
        self.accesses.append(random_access(self.draft, self.scope, array))
        return f"{{{len(self.accesses) - 1}}}"

    def counter_value(self) -> str:
        counter = self.draft.rng.choice(self.scope.indices).counter
        element, huge = self.draft.style.element, self.draft.style.window
        if element.arithmetic == "wrapping" or (element.arithmetic == "real" and not huge):
            return f"({element.name}){counter}"
        return f"({element.name})({counter} % 64)"

    def operand(self, letter: str) -> str:
        draft = self.draft
        self.operands += 1
        if self.source and (self.operands == 1 or not self.scope.indices):
            return self.source
        if letter == "X" and self.scope.scalars and draft.chance(0.25):
            return draft.rng.choice(self.scope.scalars)
        if letter == "X" and draft.chance(0.12):
            return self.counter_value()
        return self.element(OUTPUTS if draft.chance(0.3) else INPUTS)

    def fill(self, pattern: str, target: str = "") -> Code:
        suffix = "f" if self.draft.style.element.name == "float" else ""
        text = re.sub(r"\b[XM]\b", lambda match: self.operand(match[0]), pattern)
        return Code(re.sub(r"\bT\b", target, re.sub(r"F\b", suffix, text)), self.accesses)

    def assignment(self, target: str = "") -> Code:
        patterns = ASSIGNMENTS[self.draft.style.element.arithmetic]
        pattern = self.draft.pick(patterns | {"T = 0;": 0} if self.source else patterns)
        if "sqrt" in pattern or "fmax" in pattern:
            self.draft.features.add("body: maths call")
        return self.fill(pattern, target or self.element(OUTPUTS, written=True))


def random_assignment(draft: Draft, scope: Scope) -> Code:
    if draft.takes_obstacle("opaque call"):
        return Code(f"observe((uint64_t){scope.indices[-1].counter});")
    to_scalar = scope.scalars and draft.chance(0.3)
    return Writer(draft, scope).assignment(draft.rng.choice(scope.scalars) if to_scalar else "")


def random_data_test(draft: Draft, scope: Scope) -> Code:
    return Writer(draft, scope).fill(draft.rng.choice(["M > M", "M < 1", "M != 0"]))


def walked_access(draft: Draft, scope: Scope, index: Index, names: str) -> Access:
    """An access whose last subscript is the counter of `index`, and whose others are outer."""
    array = random_array(draft, scope.with_index(index), names)
    rows = random_access(draft, scope, Array(array.name, array.extent_hints[:-1])).subscripts
    return Access(array, [*rows, named(index.counter)])
