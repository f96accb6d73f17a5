"""The types of elements, and arithmetic on them that is defined for all data."""

from dataclasses import dataclass

from .nest import Nest

BYTES = {"char": 1, "bool": 1, "short": 2, "int": 4, "unsigned": 4, "float": 4}
SCALARS = ["double"] * 5 + ["float"] * 4 + ["int", "unsigned", "unsigned", "long"]
SCALARS += ["unsigned char", "unsigned char", "short"]
INTEGERS = ["int", "int", "unsigned", "long", "unsigned long", "short", "unsigned char"]
# The harness's scalar, and the fields, which fill three such scalars and leave no padding.
RECORDS = {
    "pixel": ("unsigned short", dict.fromkeys(["red", "green", "blue"], "unsigned short")),
    "mixed fields": ("float", {"mass": "float", "id": "unsigned", "low": "short", "up": "short"}),
    "point": ("double", dict.fromkeys(["east", "north", "height"], "double")),
}


@dataclass(frozen=True)
class Element:
    type: str
    scalar: str  # what the harness fills it with
    width: int = 1  # in scalars
    is_record: bool = False

    @property
    def is_real(self) -> bool:
        return self.scalar in ("float", "double")

    @property
    def is_integer(self) -> bool:
        return self.width == 1 and not self.is_real

    @property
    def bytes(self) -> int:
        return self.width * BYTES.get(self.scalar.split()[-1], 8)

    @property
    def zero(self) -> str:
        return f"({self.type}){{0}}" if self.is_record else "0"


def scalar(name: str) -> Element:
    return Element(name, name)


def widened(element: Element, *operands: str) -> list[str]:
    """Integer arithmetic is unsigned, since arrays that overlap would make signed sums overflow."""
    wide = "unsigned long" if element.bytes == 8 else "unsigned"
    is_kept = element.is_real or element.type == wide
    return [each if is_kept else f"({wide}){each}" for each in operands]


def accumulate(nest: Nest, total: str, first: str, second: str) -> str:
    """`total + first * second`, or something like it that depends on the order of the terms."""
    if nest.element.is_record:
        return f"{nest.unique('accumulate')}({total}, {first}, {second})"
    s, x, y = widened(nest.element, total, first, second)
    if nest.element.is_integer and nest.chance(0.5):
        return f"{s} * 3 + {x} * {y}"
    return f"{s} {nest.rng.choice('++-')} {x} * {y}"


def blend(nest: Nest, first: str, *others: str) -> str:
    """A weighted mean, which stays finite when it is fed its own results."""
    if nest.element.is_record:
        for other in others:
            first = f"{nest.unique('accumulate')}({first}, {other}, {other})"
        return first
    first, *rest = widened(nest.element, first, *others)
    if nest.element.is_integer:
        return " + ".join([f"{first} * 3", *rest])
    return f"({' + '.join([first, *rest])}) * ({nest.element.scalar}){1 / (len(rest) + 1):.3}"


def eliminate(nest: Nest, total: str, first: str, second: str) -> str:
    if nest.element.is_real and not nest.element.is_record:
        return f"{total} - {first} * {second} * ({nest.element.scalar})0.015625"
    return accumulate(nest, total, first, second)


def record(nest: Nest, form: str) -> Element:
    filler, fields = RECORDS[form]
    name = nest.unique("record")
    members = " ".join(f"{kind} {field};" for field, kind in fields.items())
    nest.preamble.append(f"typedef struct {{ {members} }} {name};")
    nest.preamble.append(f"static inline {name} {nest.unique('accumulate')}(")
    nest.preamble[-1] += f"{name} s, {name} x, {name} y) {{"
    for field, kind in fields.items():
        s, x, y = widened(scalar(kind), *(f"{each}.{field}" for each in "sxy"))
        weight = "0.5f" if scalar(kind).is_real else "3"
        nest.preamble.append(f"s.{field} = {s} * {weight} + {x} * {y} / 4;")
    nest.preamble += ["return s;", "}"]
    return Element(name, filler, 3, is_record=True)


def compound(nest: Nest, may_be_real: bool) -> Element:
    forms = ["pixel"] + ["complex"] * 4 * may_be_real
    form = nest.choose("elements", forms + ["mixed fields", "point"] * (not nest.needs.exact))
    if form != "complex":
        return record(nest, form)
    part, name = nest.rng.choice(["double", "float"]), nest.unique("complex")
    spelled = f"std::complex<{part}>" if nest.needs.cxx else f"_Complex {part}"
    nest.preamble.append(f"typedef {spelled} {name};")
    return Element(name, part, 2)


def choose_element(nest: Nest, feeds_back: bool) -> Element:
    """`feeds_back` says that results become operands, so that reals would round."""
    may_be_real = not (nest.needs.exact and feeds_back)
    if "elements" in nest.kinds:
        return compound(nest, may_be_real)
    if "objects" in nest.kinds:
        return scalar("unsigned long" if nest.counter == "size_t" else nest.counter)
    if "reductions" in nest.kinds and not nest.needs.exact:
        return scalar(nest.rng.choice(INTEGERS))
    # Only bytes may overwrite a table of rows, and only an int an index.
    for kind, name in ("rows", "unsigned char"), ("indirect", "int"):
        if kind in nest.kinds and nest.chance(0.25):
            return scalar(name)
    return scalar(nest.rng.choice(SCALARS if may_be_real else INTEGERS))


def spell_elements(nest: Nest) -> bool:
    """An infinity or a NaN sends a complex product down its slow path."""
    if nest.element.width == 2 and not nest.needs.exact:
        name = nest.rng.choice(nest.data).name
        nest.violate("an infinite element", "an element that is NaN")
        cases = {"an infinite element": 1, "an element that is NaN": 2}
        nest.value("special", lambda s: s.pick("", cases, 0))
        part = nest.element.scalar
        nest.setup += [
            f"for (long at = {name}_length / 2; special && at < 2 * {name}_length; at += 1001)",
            f'  PUT((({part} *){name}_data)[at], special == 1 ? 1 / 0.0 : __builtin_nan(""));',
        ]
    return True
