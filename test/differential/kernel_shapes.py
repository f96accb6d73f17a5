"""The loops of kernels. Each function writes one family, which aims at a kind of plan or fault."""

from collections.abc import Callable
from contextlib import ExitStack

from kernel import MAX_SIZE, Extent, Index, Kernel, Value, fixed
from kernel_statements import combine, extreme_test, guarded, local, observe, operand, update

SIZE_OF = {"i": "n", "j": "m", "k": "p"}


def open_loops(k: Kernel, stack: ExitStack, order: str, odd: float = 0.25) -> list[Index]:
    """Opens the loops in the given order, and returns their counters in alphabetical order."""
    opened = {name: stack.enter_context(k.loop(name, SIZE_OF[name], odd)) for name in order}
    return [opened[name] for name in sorted(order)]


def shuffled(k: Kernel, names: str) -> str:
    return "".join(k.rng.sample(names, len(names)))


def factors(k: Kernel, i: Index, j: Index, r: Index) -> tuple[Value, Value]:
    first = k.any_way(k.rng.choice("xxxxa"), i, r)
    if k.chance(0.12):
        return first, k.cell("y", j + r)
    return first, k.any_way(k.rng.choice("yyyyyxa"), r, j)


def contraction(k: Kernel) -> None:
    order = shuffled(k, "ijk")
    with ExitStack() as stack:
        known = open_loops(k, stack, order[:2])
        extra = f"{k.any_way(k.rng.choice('ab'), *known)} *= -1;" if k.chance(0.2) else ""
        before, after = k.rng.sample([extra, ""], 2)
        k.emit(before)
        with k.loop(order[2], SIZE_OF[order[2]]) as inner:
            i, j, r = sorted([*known, inner], key=str)
            result = k.any_way("a", i, j)
            update(k, result, result, *factors(k, i, j, r))
        k.emit(after)


def dot_products(k: Kernel) -> None:
    with k.loop("i", "n") as i, k.loop("j", "m") as j:
        result = k.any_way("a", i, j)
        total = local(k, "sum", k.rng.choice([None, result]))
        with k.loop("k", "p") as r:
            update(k, total, total, *factors(k, i, j, r))
        k.emit(f"{result} = {k.rng.choice(['sum', f'sum - {operand(k, result)}'])};")


def matrix_vector(k: Kernel) -> None:
    first, second = shuffled(k, "ij")
    with k.loop(first, SIZE_OF[first]) as outer:
        with k.loop(second, SIZE_OF[second]) as inner:
            i, j = sorted([outer, inner], key=str)
            result = k.cell("a", i)
            update(k, result, result, k.any_way("x", i, j), k.cell(k.rng.choice("yya"), j))
        if k.chance(0.4):
            k.emit(f"{k.cell('b', outer)} = {k.cell('a', outer)};")


def sweep(k: Kernel, target: str, source: str, order: str, odd: float, guard: float) -> None:
    with ExitStack() as stack:
        at = open_loops(k, stack, order, odd)
        near = [k.cell(source, *(i + k.rng.randint(0, 2) for i in at)) for _ in range(3)]
        update(k, k.cell(target, *(i + 1 for i in at)), *near, guard=guard)


def recurrence(k: Kernel) -> None:
    sweep(k, "a", "a", k.rng.choice(["ij", "ij", "ji"]), 0.2, 0.15)


def row_filter(k: Kernel) -> None:
    """A recurrence along each row, in the result or in scalars that hand their values on."""
    with k.loop("i", "n", 0.15) as i:
        last, older = local(k, "last"), local(k, "older")
        with k.loop("j", "m", 0.3) as j:
            ahead, here, behind = (j + k.rng.randint(0, 3) for _ in range(3))
            result, source = k.cell("a", i, here), k.cell(k.rng.choice("xxa"), i, ahead)
            if k.chance(0.5):
                update(k, result, k.cell("a", i, behind), source, k.any_way("y", i, j), guard=0.05)
            else:
                k.emit(f"{k.arithmetic} next = {combine(k, last, older, source)};")
                k.emit(f"{result} = next;", "older = last;", "last = next;")
            if k.chance(0.3):
                update(k, k.cell("b", i, j + 1), k.cell("b", i, j), result, source, guard=0)


def time_steps(k: Kernel) -> None:
    arrays, order = k.rng.choice([("ab", "ij")] * 3 + [("abc", "ij"), ("ab", "ijk")])
    with k.loop("t", "steps", odd=0):
        if order == "ij" and k.chance(0.2):
            with k.loop("j", "m") as j:
                k.emit(f"{k.cell('a', fixed(0), j)} = t;")
        for place, source in enumerate(arrays):
            sweep(k, arrays[place - 1], source, order, 0.05, 0.03)


def stages(k: Kernel) -> None:
    """Neighbouring nests, of which each may read or overwrite what an earlier one used."""
    order = k.rng.choice(["i", "ij", "ij"])
    with ExitStack() as stack:
        if k.chance(0.25):
            stack.enter_context(k.loop("t", "steps", odd=0))
        source, total = "x", local(k, "total")
        for _ in range(k.rng.randint(2, 4)):
            target = k.rng.choice("abc")
            if k.chance(0.3):
                with ExitStack() as loops:
                    at = open_loops(k, loops, order, 0.05)
                    update(k, total, total, k.cell(source, *at), k.cell("y", *at), guard=0.05)
            else:
                sweep(k, target, source, order, 0.05, 0.05)
                source = k.rng.choice([target, target, source])
            if k.chance(0.15):
                k.emit(f"{k.cell(target, *[fixed(k.rng.randint(0, 3))] * len(order))} = {total};")
        k.emit(f"{k.cell('c', *[fixed(0)] * len(order))} = {total};")


def pivots(k: Kernel) -> None:
    """As in Floyd and Warshall's algorithm, a row reads one of its own results throughout."""
    k.least_work = 1_200_000
    with k.loop("k", "n", 0) as r, k.loop("i", "n", 0.1) as i, k.loop("j", "n", 0.1) as j:
        result = k.cell("a", i, j)
        update(k, result, result, k.cell("a", i, r), k.cell("a", r, j), guard=0.05)


def transposition(k: Kernel) -> None:
    with k.loop("i", "n", 0.1) as i, k.loop("j", "m", 0.1) as j:
        source = k.cell("x", j, i)
        update(k, k.cell("a", i, j), source, source, k.cell("y", j), guard=0.1)


def columns(k: Kernel) -> None:
    with k.loop("j", "m") as j, k.loop("i", "n") as i:
        result = k.cell("a", i, j)
        update(k, result, result, k.cell("x", i, j), k.cell("y", i + 1, j), guard=0.7)
        if k.chance(0.4):
            value = operand(k, k.cell("w", i, j))
            guarded(k, f"{k.cell('b', i, j)} = {value};", result, "")


def extreme_guards(k: Kernel) -> None:
    """Under a test on data, an affine test stays inside its statement and is rebuilt there."""
    with ExitStack() as stack:
        i, j = open_loops(k, stack, k.rng.choice(["ji", "ji", "ij"]))
        x = k.cell("x", i, j)
        with k.block(f"if ({x} > 0)"):
            k.emit(f"{k.cell('a', i, j)} = 2;")
            for shift in 0, 1:
                k.emit(f"if ({extreme_test(k)})", f"  {k.cell('b', i, j + shift)} = {shift};")


def guarded_rows(k: Kernel) -> None:
    total = local(k, "total") if k.chance(0.25) else None
    with k.loop("i", "n", 0.1) as i, k.loop("j", "m", 0.1) as j:
        result = total or k.cell("a", i, j)
        with k.block(f"if ({k.rng.choice(['j <= i', 'j > i', 'i + j < $n', 'j > 0 && j != i'])})"):
            update(k, result, result, k.cell("x", i, j), k.cell("y", j))
    if total:
        observe(k, total)


def open_tap(k: Kernel, stack: ExitStack, centre: Index, radius: int) -> tuple[Index, Index, str]:
    """Opens a short loop. Returns the neighbour, the weight's subscript and the border test."""
    name, width = f"d{centre}", Extent((), 2 * radius + 1)
    if k.chance(0.6):
        head, tap = f"{name} = -{radius}; {name} <= {radius}", Index(f"{name} + {radius}", width)
        near = f"{centre} + {name}"
    else:
        head, tap = f"{name} = 0; {name} < {width}", Index(name, width)
        near = f"{centre} + {name} - {radius}"
    stack.enter_context(k.loop_as(f"for (int {head}; {name}++)", tap))
    tests = [f"{near} >= 0 && {near} < {centre.limit}"] * 3
    tests += [f"{near} > 0 && {near} < {centre.limit} - 1"]
    return Index(near, centre.limit), tap, k.rng.choice(tests)


def guarded_filter(k: Kernel) -> None:
    k.counter = k.rng.choice(["int", "int", "long"])
    with ExitStack() as outer:
        centres = open_loops(k, outer, k.rng.choice(["i", "ij", "ij", "ij"]), 0.05)
        result = k.cell("a", *centres)
        total = result if k.chance(0.2) else local(k, "value")
        axes = k.rng.choice([centres, centres[:1], centres[-1:]])
        with ExitStack() as inner:
            radius = k.rng.randint(1, 4 - len(axes))
            taps = {centre: open_tap(k, inner, centre, radius) for centre in axes}
            near = [taps[centre][0] if centre in taps else centre for centre in centres]
            test = " && ".join(tap[2] for tap in taps.values())
            x, form = k.cell("x", *near), k.rng.choice(["MAX", "MIN", "sum", "sum"])
            if form == "sum":
                value = combine(k, total, x, k.cell("w", *(tap[1] for tap in taps.values())))
            else:
                value = f"{form}({operand(k, total)}, {operand(k, x)})"
            k.emit(f"if ({test})" if k.chance(0.7) else f"if (!({test})) continue;")
            k.emit(f"  {total} = {value};")
        if total is not result:
            k.emit(f"{result} = value;")


def convolution(k: Kernel) -> None:
    """Five to seven loops."""
    sizes = {"o": k.rng.choice(["p", 4]), "i": "n", "j": "m", "u": 3, "v": k.rng.randint(2, 3)}
    sizes |= {name: 2 for name in "ch" if k.chance(0.4)}
    order = list(sizes) if k.chance(0.5) else k.rng.sample(list(sizes), len(sizes))
    with ExitStack() as stack:
        at = {name: stack.enter_context(k.loop(name, sizes[name], 0.05)) for name in order}
        channel, batch = ([at[name]] if name in at else [] for name in "ch")
        result = k.cell("a", *batch, at["o"], at["i"], at["j"])
        x = k.cell("x", *batch, *channel, at["i"] + at["u"], at["j"] + at["v"])
        update(k, result, result, x, k.cell("w", at["o"], *channel, at["u"], at["v"]), guard=0.1)


def carried_local(k: Kernel) -> None:
    """A local array carries values from one run of the nest to the next."""
    k.emit(f"{k.arithmetic} previous[{MAX_SIZE}];", "int pass = 0;")
    # LLVM moves an array's lifetime into an outlined function only if there is no call outside.
    test = k.rng.choice(["again(++pass)"] + ["++pass < rounds"] * 3)
    with k.block("do", f"while ({test});"), k.loop("j", "m", 0) as j:
        total = local(k, "sum")
        with k.loop("i", "n") as i:
            update(k, total, total, k.cell("x", i, j), k.cell("y", i), guard=0.05)
        k.emit(f"{k.cell('a', j)} = pass ? sum + previous[j] : 1;", "previous[j] = sum + pass;")


def work_array(k: Kernel) -> None:
    """Each line passes through an array, which odd loops may leave with an earlier line's cells."""
    outer, inner = shuffled(k, "ij")
    is_local = k.chance(0.4)
    if is_local:
        k.emit(f"{k.arithmetic} line[{MAX_SIZE}];")

    def work(index: Index) -> Value:
        return Value(f"line[{index}]", k.arithmetic) if is_local else k.cell("b", index)

    odd = 0 if is_local else 0.1
    with k.loop(outer, SIZE_OF[outer], 0.2) as across:
        with k.loop(inner, SIZE_OF[inner], odd) as along:
            k.emit(f"{work(along)} = {operand(k, k.any_way('x', across, along))};")
        if k.chance(0.5):
            with k.loop(inner, SIZE_OF[inner], odd) as along, k.loop("k", "p") as r:
                update(k, work(along), work(along), *factors(k, across, along, r), guard=0.05)
        last = local(k, "last")
        with k.loop(inner, SIZE_OF[inner], 0.2) as along:
            result = k.cell("a", *sorted([across, along], key=str))
            update(k, last, last, work(along), result, guard=0.05)
            k.emit(f"{result} = last;")


def inner_local(k: Kernel) -> None:
    """A local array is declared inside the nest."""
    length = k.rng.choice([3, 8, "p"])
    with ExitStack() as stack:
        i, j = open_loops(k, stack, shuffled(k, "ij"))
        is_cleared = length != "p" and k.chance(0.5)
        declared = f"{k.arithmetic} part[{MAX_SIZE if length == 'p' else length}]"
        k.emit(declared + (" = {0};" if is_cleared else ";"))
        with k.loop("k", length, 0) as r:
            part, x = Value("part[k]", k.arithmetic), k.cell("x", i, j)
            k.emit(f"{part} = {combine(k, part if is_cleared else x, x, k.cell('y', r, j))};")
        with k.loop("k", length):
            result = k.cell("a", i, j)
            update(k, result, result, part, x)


def records(k: Kernel) -> None:
    record, width = f"struct record_{k.number}", k.rng.choice([2, 3, 5])
    k.preamble.append(f"{record} {{ {k.scalar} {', '.join('uvrst'[:width])}; }};")
    for name in "ax":
        k.declare(name, 2, k.scalar, record, width)
    with ExitStack() as stack:
        i, j = open_loops(k, stack, shuffled(k, "ij"))
        to, source = k.cell("a", i, j), k.any_way(k.rng.choice("xxa"), i, j + k.rng.randint(0, 1))
        steps = k.rng.choice([["copy"], ["fields"], ["copy", "fields"], ["fields", "copy"]])
        for step in steps:
            if step == "copy":
                k.emit(f"{to} = {source};")
            else:
                u, v = (Value(f"{to}.{name}", k.scalar) for name in k.rng.sample("uv", 2))
                update(k, u, v, Value(f"{source}.v", k.scalar), k.cell("y", j))
        if not source.is_input:
            del k.arrays["x"]


def unions(k: Kernel) -> None:
    """One cell is read as an integer and written as a real, or the other way round."""
    real, bits, shift = k.rng.choice([("float", "int32_t", 23), ("double", "int64_t", 52)])
    k.set_scalar(real)
    record = f"union cell_{k.number}"
    k.preamble.append(f"{record} {{ {real} real; {bits} bits; }};")
    k.declare("a", 2, real, record)
    with ExitStack() as stack:
        at = open_loops(k, stack, k.rng.choice(["ijk", "ikj", "ji"]), 0.1)
        cell = k.cell("a", *at[:2])
        x, y = k.cell("x", at[0], at[-1]), k.cell("y", at[-1], at[1])
        if k.chance(0.7):
            exponent = Value(f"({cell}.bits >> {shift} & 15)", bits)
            update(k, Value(f"{cell}.real", real), exponent, x, y, guard=0.1)
        else:
            # These bits are a power of two from 1 to 8.
            bias = 127 if real == "float" else 1023
            power = f"{bias} + ({cell}.real > 3 * {x}) + 2 * ({y} > 0)"
            k.emit(f"{cell}.bits = ({bits})({power}) << {shift};")


def memory_calls(k: Kernel) -> None:
    for name in "abx":
        k.declare(name, 2, k.scalar)
    with k.loop("i", "n") as i:
        row = f"$m * sizeof({k.scalar})"
        to, source = (f"SPAN({k.cell(name, i, fixed(0)).bare}, {row})" for name in "ax")
        for name in "ax":
            k.arrays[name].limits[1] = {Extent(("m",))}
        calls = [f"__builtin_memset({to}, 0, {row});", f"__builtin_memmove({to}, {source}, {row});"]
        k.emit("if ($m > 0)", f"  {k.rng.choice(calls)}")
        with ExitStack() as stack:
            j, *rest = open_loops(k, stack, k.rng.choice(["j", "jk", "kj"]))
            result, r = k.cell("a", i, j), rest[0] if rest else i
            update(k, result, result, k.cell("w", i, r), k.any_way("y", r, j), guard=0.05)
            one, to = f"sizeof({k.scalar})", k.cell("b", j, i).bare
            if k.chance(0.4):
                k.emit(f"{k.scalar} copy = {result};")
                k.emit(f"__builtin_memcpy(SPAN({to}, {one}), &copy, {one});")


def maths_calls(k: Kernel) -> None:
    """A few arguments are out of the function's domain, and `status` may point to errno."""
    k.set_scalar("double")
    k.uses_errno = True
    for name, scalar in ("a", "double"), ("x", "double"), ("b", "int"):
        k.declare(name, 2, scalar)
    with ExitStack() as stack:
        i, j = open_loops(k, stack, k.rng.choice(["ji", "ji", "ij"]))
        x, edge = k.cell("x", i, j), k.rng.choice([0.99, 0.9995])
        calls = [f"acos({x} / {edge})", f"log({x} + {edge})", f"sqrt({x} + {edge})"]
        calls += [f"exp({x} * 710)", f"pow({x} + {edge}, 1.5)"]
        k.emit(f"{k.cell('a', i, j)} = __builtin_{k.rng.choice(calls)};")
        flag = k.cell("b", i, j)
        uses = [f"{flag} = *status;", f"{flag} = *status, *status = 0;", f"{flag} = errno;"]
        k.emit(k.rng.choice([*uses, uses[0], uses[0], f"{flag} = 1;"]))


def own_function(k: Kernel) -> None:
    """A function with side effects has the name of one in the maths library."""
    name = k.rng.choice(["remainder", "fdim", "hypot", "atan2"])
    k.set_scalar("double")
    k.preamble += [f"#ifndef OWN_{name}", f"#define OWN_{name}", f"static double {name}_state;"]
    k.preamble += [f"__attribute__((noinline)) static double {name}(double x, double y) {{"]
    k.preamble += [f"return {name}_state = {name}_state > y ? x : {name}_state + x;", "}", "#endif"]
    k.emit(f"{name}_state = 0;")
    with k.loop("j", "m") as j, k.loop("i", "n") as i:
        k.emit(f"{k.cell('a', i, j)} = {name}({k.cell('x', i, j)}, {k.option('int', [1, 3])});")


def vector_elements(k: Kernel) -> None:
    k.set_scalar(k.rng.choice(["float", "double", "unsigned"]))
    record, width = f"vector_{k.number}", k.rng.choice([2, 4, 8])
    size = f"{width} * sizeof({k.scalar})"
    k.preamble.append(f"typedef {k.scalar} {record} __attribute__((vector_size({size})));")
    k.declare("a", 2, k.scalar, record, width)
    lanes = ", ".join(f"({k.scalar}){k.option('int', [1, 2, 3])}" for _ in range(2))
    k.emit(f"{record} step = {{{lanes}}};", "step += step[0];")
    with k.loop("j", "m") as j, k.loop("i", "n") as i:
        k.emit(f"{k.cell('a', i + k.rng.randint(0, 1), j)} = {k.cell('a', i, j)} + step;")


# A family that is listed twice is twice as frequent.
FAMILIES = [
    contraction, guarded_filter, columns, time_steps, recurrence, dot_products, pivots,
    transposition, guarded_rows, unions, matrix_vector, convolution, carried_local, records,
    guarded_filter, maths_calls, contraction, inner_local, memory_calls, columns, own_function,
    guarded_filter, vector_elements, extreme_guards, stages, time_steps, stages,
    row_filter, recurrence, work_array,
]  # fmt: skip


def is_possible(family: Callable[[Kernel], None], k: Kernel) -> bool:
    if family is maths_calls:
        return not (k.needs.exact or k.needs.portable)
    return not (family is own_function and k.is_cxx)
