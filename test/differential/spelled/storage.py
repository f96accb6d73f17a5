"""How an array is passed and addressed, when its elements lie in one piece of memory."""

import math

from .nest import Array, Nest, Scenario
from .tree import grouped


def side_by_side(nest: Nest, s: Scenario) -> tuple[int, dict[str, int]]:
    """If arrays are blocks of one matrix, the length of its rows and the first column of each."""
    columns, width = {}, 0
    for array in nest.data:
        if s.is_side_by_side and array.storage.has_pitch:
            columns[array.name] = width
            width += s.count(array.spans[-1])
    if s.has("blocks that share a column"):
        columns = {name: max(columns[name] - place, 0) for place, name in enumerate(columns)}
    return max(width - s.has("blocks that wrap into the next row"), 0), columns


class Storage:
    has_pitch = False  # its rows may be any distance apart

    def __init__(self, nest: Nest, array: Array) -> None:
        self.nest, self.array, self.name = nest, array, array.name
        self.type = array.element.type
        self.constant = "" if array.is_written else "const "
        self.tables: dict[str, str] = {}  # further buffers, and how many pointers each holds
        array.storage = self

    def cell(self, subscripts: list[str]) -> str:
        raise NotImplementedError

    def length(self, s: Scenario) -> int:
        """In elements."""
        raise NotImplementedError

    def declare(self) -> None:
        """Adds the parameter, and the caller's lines that make it from `NAME_data`."""
        raise NotImplementedError

    def pitch(self, s: Scenario) -> int:
        """The distance between rows that is usual in this scenario."""
        width, columns = side_by_side(self.nest, s)
        padding = s.rng.choice([0, 0, 3, 8])
        return width if self.name in columns else s.count(self.array.spans[-1]) + padding

    def allow_blocks(self) -> None:
        self.has_pitch = True
        violations = "blocks that share a column", "blocks that wrap into the next row"
        if sum(bool(each.storage and each.storage.has_pitch) for each in self.nest.data) > 1:
            self.nest.violate(*violations, aliases=True)


class Flat(Storage):
    """Element (i, j) is at (i + shifts[0]) * strides[0] + (j + shifts[1]) * strides[1]."""

    def __init__(self, nest: Nest, array: Array) -> None:
        super().__init__(nest, array)
        self.shifts = [""] * array.rank
        self.strides = dense_strides(array.extents)
        self.is_dense = True
        self.qualifier = ""
        self.size = ""  # if the index is checked against one
        self.fields: list[str] = []  # values that are passed in a struct with the pointer
        self.has_byte_pitch = False

    def spelled(self, text: str) -> str:
        return f"{self.name}->{text}" if text in self.fields else grouped(text)

    @property
    def base(self) -> str:
        return f"{self.name}->data" if self.fields else self.name

    def terms(self, subscripts: list[str]) -> list[str]:
        shifted = [f"{at} + {shift}" if shift else at for at, shift in zip(subscripts, self.shifts)]
        return [
            at if stride == "1" else f"{grouped(at)} * {self.spelled(stride)}"
            for at, stride in zip(shifted, self.strides)
        ]

    def index(self, subscripts: list[str]) -> str:
        if not self.is_dense:
            return " + ".join(self.terms(subscripts))
        index = subscripts[0]
        for at, extent in zip(subscripts[1:], self.array.extents[1:]):
            index = f"{grouped(index)} * {grouped(extent)} + {at}"
        return f"{self.nest.unique('CHECKED')}({index}, {self.size})" if self.size else index

    def cell(self, subscripts: list[str]) -> str:
        if not self.has_byte_pitch:
            return f"{self.base}[{self.index(subscripts)}]"
        row = f"(char *){self.base} + {grouped(subscripts[0])} * {self.array.shape}_bytes"
        return f"(({self.constant}{self.type} *)({row}))[{subscripts[1]}]"

    def ends(self, s: Scenario) -> tuple[int, int]:
        """The least and the greatest index."""
        least = greatest = 0
        for shift, span, stride in zip(self.shifts, self.array.spans, self.strides):
            first, step = s.evaluate(shift or "0"), s.evaluate(stride)
            ends = first * step, (first + max(s.count(span) - 1, 0)) * step
            least, greatest = least + min(ends), greatest + max(ends)
        return least, greatest

    def length(self, s: Scenario) -> int:
        least, greatest = self.ends(s)
        return (greatest - least + 1) * all(s.count(span) for span in self.array.spans)

    def declare(self) -> None:
        nest, pointer = self.nest, f"{self.name}_data"
        if not self.is_dense:
            pointer += " + " + nest.value(f"{self.name}_origin", lambda s: -self.ends(s)[0])
        if not self.fields:
            nest.parameters[self.name] = f"{self.constant}{self.type} *{self.qualifier}", pointer
            return
        view = nest.unique(f"{self.array.shape}_view")
        if self.array.shape == self.name:
            members = f"{self.constant}{self.type} *data; {nest.counter} {', '.join(self.fields)};"
            nest.preamble.append(f"typedef struct {{ {members} }} {view};")
        values = ", ".join(f"({nest.counter}){each}" for each in self.fields)
        nest.setup.append(f"{view} {self.name} = {{{pointer}, {values}}};")
        nest.parameters[self.name] = f"const {view} *", f"&{self.name}"
        for each in self.fields:
            nest.parameters.pop(each, None)


class FlatVector(Flat):
    """A std::vector with the rows one after another."""

    is_checked = False

    def cell(self, subscripts: list[str]) -> str:
        index = self.index(subscripts)
        return f"{self.name}.at({index})" if self.is_checked else f"{self.name}[{index}]"

    def declare(self) -> None:
        length = self.length
        size = self.nest.value(
            f"{self.name}_size", lambda s: checked_limit(s, self.name, length(s))
        )
        vector = f"LentVector<{self.type}>"
        self.nest.setup.append(f"auto {self.name} = lend<{self.type}>({self.name}_data, {size});")
        self.nest.parameters[self.name] = f"{self.constant}{vector} &", self.name


class Packed(Flat):
    """The lower triangle, row after row."""

    def __init__(self, nest: Nest, array: Array) -> None:
        super().__init__(nest, array)
        self.is_dense = False

    def index(self, subscripts: list[str]) -> str:
        row, column = map(grouped, subscripts)
        return f"{row} * ({row} + 1) / 2 + {column}"

    def ends(self, s: Scenario) -> tuple[int, int]:
        return 0, math.comb(s.count(self.array.spans[0]) + 1, 2) - 1


FAILING_CHECKS = ["a check that fails last", "a check that fails halfway", "a limit of 0"]


def checked_limit(s: Scenario, array: str, needed: int) -> int:
    limits = dict(zip(FAILING_CHECKS, [max(needed - 1, 0), needed // 2, 0]))
    return s.pick(array, limits, needed)


def dense_strides(extents: list[str]) -> list[str]:
    return [" * ".join(map(grouped, extents[d + 1 :])) or "1" for d in range(len(extents))]


def claim(nest: Nest, kind: str, ranks: range = range(1, 9)) -> list[Array]:
    """The arrays that `kind` may store its way. It leaves some to a later kind that wants any."""
    shapes = [a.name for a in nest.data if not a.storage and a.shape == a.name and a.rank in ranks]
    later = {"rows", "strides", "offsets", "objects"} & {*nest.kinds[nest.kinds.index(kind) + 1 :]}
    if len(shapes) > 1 and (later or nest.chance(0.2)):
        shapes = nest.rng.sample(shapes, nest.rng.randint(1, len(shapes) - 1))
    return [array for array in nest.data if array.shape in shapes]
