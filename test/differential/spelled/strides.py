"""Strides, steps and dilations that are known only at run time, and interleaved channels."""

from .nest import Array, Nest, Scenario
from .storage import Flat, claim
from .tree import Loop, accesses_in, assignments_in, grouped, map_subscripts

SPREAD = {"a stride of 2": 2, "a stride of 3": 3}
STEPS = {"a step of 0": 0, "a step of 2": 2, "a step of 3": 3}


def stride_of(s: Scenario, storage: Flat, depth: int) -> int:
    """Inner strides come first, since the outer ones follow from them."""
    array, name = storage.array, storage.array.shape
    if depth == array.rank - 1:
        violations = SPREAD | {"a stride of 0": 0, "a negative stride": -1}
        return s.pick(name, violations | {"column-major order": s.count(array.spans[0])}, 1)
    inner, span = abs(s.evaluate(storage.strides[depth + 1])), s.count(array.spans[depth + 1])
    is_row = depth == array.rank - 2
    usual = storage.pitch(s) if is_row and inner == 1 else inner * span + s.rng.choice([0, 0, 5])
    if depth > 0:
        return usual
    violations = {"a pitch of 0": 0, "a pitch that is too short": max(inner * span - 1, 0)}
    return s.pick(name, violations | {"a negative pitch": -usual, "column-major order": 1}, usual)


def give_strides(nest: Nest, array: Array, has_unit: bool) -> Flat:
    """Makes each stride a parameter, but for the last if `has_unit`."""
    storage, name = Flat(nest, array), array.shape
    storage.is_dense = False
    for depth in reversed(range(array.rank - has_unit)):
        storage.strides[depth] = nest.argument(
            f"{name}_stride{depth}", lambda s, depth=depth: stride_of(s, storage, depth)
        )
    if not has_unit:
        nest.violate(*SPREAD, *["a negative stride"] * nest.is_signed, array=name)
        nest.violate(*["column-major order"] * (array.rank == 2), array=name)
        nest.violate("a stride of 0", array=name, aliases=True)
    if array.rank > 1:
        storage.allow_blocks()
        nest.violate(*["a negative pitch"] * nest.is_signed, array=name)
        nest.violate("a pitch of 0", "a pitch that is too short", array=name, aliases=True)
    return storage


def pass_in_struct(storage: Flat) -> None:
    storage.fields = [stride for stride in storage.strides if stride != "1"]


def add_steps(nest: Nest) -> None:
    """A filter's window moves by `step` and has its taps `dilation` apart; zeros may pad it."""
    x = nest.arrays["x"]
    dilations = {name.replace("step", "dilation"): value for name, value in STEPS.items()}
    nest.violate(*STEPS, *dilations)
    nest.argument("step", lambda s: s.pick("", STEPS, 1))
    nest.argument("dilation", lambda s: s.pick("", dilations, 1))
    pad = " - pad" if nest.is_signed and "sums" not in nest.kinds and nest.chance(0.5) else ""
    if pad:
        nest.argument("pad", lambda s: s.rng.choice([0, 1, 1, 1, 4]))
    spatial = [depth for depth, extent in enumerate(x.extents) if "$taps" in extent]
    for depth in spatial:
        span = f"({x.extents[depth].split()[0]} - 1) * step + ($taps - 1) * dilation + 1"
        side = nest.argument(f"side{depth}", lambda s, span=span: s.count(span + 2 * pad))
        x.extents[depth] = x.spans[depth] = side

    def stepped(subscripts: list[str]) -> list[str]:
        return [
            at.replace(" + ", " * step + ") + " * dilation" + pad if depth in spatial else at
            for depth, at in enumerate(subscripts)
        ]

    map_subscripts(nest.body, "x", stepped)
    for statement, _ in assignments_in(nest.body) if pad else []:
        for at in [at for name, at in accesses_in([statement]) if name == "x"]:
            statement.guard = " && ".join(f"{at[d]} >= 0 && {at[d]} < side{d}" for d in spatial)


def interleave(nest: Nest) -> None:
    """Repeats the computation for each channel of an image."""
    nest.sizes["channels"] = nest.rng.choice([[3], [4], [1, 3, 3, 4]])
    nest.work += " * $channels"
    for array in nest.data:
        if array.name != "w":
            array.is_lower = False
            for sizes in array.extents, array.spans:
                sizes[-1] = f"{grouped(sizes[-1])} * $channels"
            map_subscripts(
                nest.body, array.name, lambda at: [*at[:-1], f"{grouped(at[-1])} * $channels + c"]
            )
    statements = assignments_in(nest.body)
    if any(statement.declares for statement, _ in statements) or nest.chance(0.3):
        nest.body = [Loop("c", "0", "$channels", nest.body)]
        return
    for statement, position in statements:
        position.replace(statement, Loop("c", "0", "$channels", [statement]))


def spell_steps(nest: Nest) -> bool:
    """The forms of this kind that change subscripts, and not how the arrays are stored."""
    if nest.computation == "filter" and "edges" not in nest.kinds and nest.chance(0.8):
        nest.features.add("strides: step and dilation")
        add_steps(nest)
        return True
    if nest.chance(0.15) and not {"objects", "reductions"} & set(nest.kinds):
        nest.features.add("strides: interleaved channels")
        interleave(nest)
        return True
    return False


def spell_strides(nest: Nest) -> bool:
    if any(feature.startswith("strides: ") for feature in nest.features):
        return True
    arrays = claim(nest, "strides")
    if not arrays:
        return False
    form = nest.choose("strides", ["arguments", "views", "views", "byte pitch", "plane and row"])
    for array in arrays:
        storage = give_strides(nest, array, has_unit=form in ("byte pitch", "plane and row"))
        if form == "views":
            pass_in_struct(storage)
        if form == "byte pitch" and array.rank == 2:
            storage.has_byte_pitch, stride = True, storage.strides[0]
            size = array.element.bytes
            nest.argument(f"{array.shape}_bytes", lambda s, by=stride: s.values[by] * size)
    return True
