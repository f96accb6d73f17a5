"""The arithmetic of kernels, and the tests that may surround a statement."""

from kernel import LIMITS, MAX_SIZE, REALS, Kernel, Value

# More than any sum of two counters.
REACH = 2 * MAX_SIZE + 16


def operand(k: Kernel, value: Value) -> str:
    if value.type == k.arithmetic:
        return str(value)
    # A negative real cannot be converted to an unsigned type directly.
    step = "(int)" if value.type in REALS and not k.is_real else ""
    return f"({k.arithmetic}){step}{value}"


def combine(k: Kernel, old: Value, first: Value, second: Value) -> str:
    """A new value for `old`. Unless the kernel is bounded, it depends on the order of updates."""
    s, x, y = (operand(k, value) for value in (old, first, second))
    if k.is_bounded:
        if first.is_input and second.is_input:
            return k.rng.choice([f"{s} + {x} * {y}"] * 3 + [f"{s} - {x} + {y}"])
        return f"clamp_{k.number}({k.rng.choice([f'{s} + {x} * {y}', f'{s} - {x} + {y}'])})"
    if not k.is_real:
        return k.rng.choice([f"{s} * 3 + {x} * {y}", f"({s} ^ {x}) + {y}"])
    if not (first.is_input and second.is_input):
        return k.rng.choice([f"{s} * 0.75f - {x} * {y} / 64", f"({s} + {x} - {y}) * 0.375f"])
    forms = [f"{s} + {x} * {y}"] * 2 + [f"{s} * 0.75f - {x} * {y}"]
    return k.rng.choice(forms + [f"{s} + {x} / {y}"] * (second.type in REALS))


def helpers(k: Kernel) -> list[str]:
    """The functions that `combine` called."""
    name, kind = f"clamp_{k.number}", k.arithmetic
    if not any(name in line for line in k.lines):
        return []
    # A mere saturation would soon make all elements equal.
    return [f"static inline {kind} {name}({kind} v) {{ return v > 9 ? -2 : v < -9 ? 3 : v; }}"]


def extreme_test(k: Kernel) -> str:
    """A test of a counter against an argument near the ends of its type, which cannot overflow."""
    k.features.add("guard: extreme")
    kind = k.rng.choice(list(LIMITS))
    low, high = LIMITS[kind]
    i = f"({kind})({k.rng.choice(k.open_loops)})"
    forms = [
        (f"{i} + FAR < {high} - 16", [low, f"{high} - {REACH}"]),
        (f"{i} + FAR >= {low} + 16", [low, f"{low} + 7", f"{high} - {REACH}"]),
        (f"FAR - {i} > {low} + 16", [high, f"{low} + {REACH}"]),
        (f"FAR - {i} < {high} - 16", [high, f"{high} - 7", f"{low} + {REACH}"]),
        (f"{i} {k.rng.choice(['<', '<=', '>=', '!='])} FAR", [low, high, f"{high} - 1"]),
    ]
    text, values = k.rng.choice(forms)
    # With these, a sum wraps or changes its top bit in the middle of a loop.
    wrapping = [f"{high} - 20", f"{high} / 2 - 5"] if low == "0" else []
    return text.replace("FAR", k.option(kind, [*values, *wrapping, -100, 0, 21]))


def affine_test(k: Kernel) -> str:
    k.features.add("guard: affine")
    i, j = k.open_loops[-1], k.rng.choice(k.open_loops[:-1] or k.open_loops)
    band = k.option(k.counter, [2, 17, 90, 300, 300])
    forms = [f"{i} != {j}", f"{i} <= {j}", f"{i} + {j} >= {band}", f"{i} > 1 && {j} > 0"]
    return k.rng.choice(forms + [f"{i} + {band} > {j} && {i} < {j} + {band}"])


def guarded(k: Kernel, statement: str, data: Value, other: str) -> None:
    """Emits `statement` under a random test. `data` may be read, and `other` may run instead."""
    kind = k.rng.choice(["affine", "extreme", "data", "switch", "flag"])
    if kind == "data":
        k.features.add("guard: under a test on data")
        with k.block(f"if ({data} > 0)"):
            k.emit(other, f"if ({k.rng.choice([extreme_test] * 3 + [affine_test])(k)})")
            k.emit(f"  {statement}")
    elif kind == "switch":
        k.features.add("guard: switch")
        i = k.rng.choice(k.open_loops)
        choices = [f"{i} % 3", str(i), f"({data} > 0) + ({data} > 2)", k.option("int", [0, 1, 2])]
        with k.block(f"switch ({k.rng.choice(choices)})"):
            k.emit("case 0:", other, k.rng.choice(["break;", ";"]), "default:", statement)
            k.emit("break;", "case 2:", "break;")
    elif kind == "flag":
        # If the flag is off, the harness passes null for the arrays that only this statement uses.
        k.features.add("guard: invariant flag")
        k.emit(other, f"if ({k.option('int', [0, 1])})", f"  {statement}")
    else:
        k.emit(f"if ({(affine_test if kind == 'affine' else extreme_test)(k)})", f"  {statement}")


def update(k: Kernel, target: Value, old: Value, x: Value, y: Value, guard: float = 0.2) -> None:
    statement = f"{target} = {combine(k, old, x, y)};"
    if k.chance(guard):
        guarded(k, statement, k.rng.choice([old, x]), f"{target} = {operand(k, old)} - 1;")
    else:
        k.emit(statement)


def local(k: Kernel, name: str, start: Value | None = None) -> Value:
    k.emit(f"{k.arithmetic} {name} = {operand(k, start) if start else 0};")
    return Value(name, k.arithmetic)


def observe(k: Kernel, value: Value) -> None:
    k.emit(f"{'observe_real' if k.is_real else 'observe'}({value});")
