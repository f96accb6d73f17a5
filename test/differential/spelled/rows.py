"""Tables of rows: `double **`, `double ***` and vectors of vectors."""

import math

from .indirect import permute
from .loops import count_from_one
from .nest import Array, Nest, Scenario
from .storage import Storage, checked_limit, claim
from .tree import If, accesses_in, grouped, loops_in, replace_access

# The values of row_order in scenery.h.
ASCENDING, DESCENDING, SHUFFLED, TRIANGLE, TWO_EQUAL, SHUFFLED_TWO_EQUAL = range(6)
ALIASED = {"two equal rows": TWO_EQUAL, "two equal rows among shuffled ones": SHUFFLED_TWO_EQUAL}
EXPOSED = "a row that overlaps a table"


class Rows(Storage):
    """What all tables share: where the rows lie. Rows are numbered through all planes."""

    def __init__(self, nest: Nest, array: Array) -> None:
        super().__init__(nest, array)
        self.allow_blocks()
        self.counts = [f"{self.name}_count{d}" for d in range(array.rank)]
        self.host = nest.rng.choice([each for each in nest.data if each is not array] or [array])

    def rows(self, s: Scenario) -> int:
        return math.prod(s.count(span) for span in self.array.spans[:-1])

    def any_row(self, s: Scenario) -> int:
        return s.rng.randrange(max(self.rows(s), 1))

    def length(self, s: Scenario) -> int:
        rows, columns = self.rows(s), s.count(self.array.spans[-1])
        if s.values[f"{self.name}_order"] == TRIANGLE:
            return rows * (rows + 1) // 2
        return rows and (rows - 1) * s.values[f"{self.name}_pitch"] + columns

    def order(self, s: Scenario) -> int:
        is_ragged = self.array.is_lower and not s.is_side_by_side and not s.violation[0]
        usual = [ASCENDING, ASCENDING, DESCENDING, SHUFFLED] + [TRIANGLE] * 4 * is_ragged
        return s.pick(self.name, ALIASED, s.rng.choice(usual))

    def distance(self, s: Scenario) -> int:
        tight = max(s.count(self.array.spans[-1]) - 1, 0)
        violations = {"all rows equal": 0, "rows that share an element": tight}
        return s.pick(self.name, violations, self.pitch(s))

    def row_start(self, row: str) -> str:
        """Declares what the caller needs for the expression that it returns."""
        nest, name = self.nest, self.name
        stray = "a row in another array"
        overlaps = "all rows equal", "rows that share an element"
        nest.violate(*ALIASED, *overlaps, stray, array=name, aliases=True)
        for count, span in zip(self.counts, self.array.spans):
            nest.value(count, lambda s, span=span: s.count(span))
        nest.value(f"{name}_order", self.order)
        nest.value(f"{name}_pitch", self.distance)
        nest.value(f"{name}_stray", lambda s: s.pick(name, {stray: self.any_row(s)}, -1))
        total = " * ".join(self.counts[:-1])
        offset = f"row_offset({name}_order, {row}, {total}, {name}_pitch)"
        return f"({row} == {name}_stray ? {self.host.name}_data : {name}_data + {offset})"


class Pointers(Rows):
    def __init__(self, nest: Nest, array: Array, first: int) -> None:
        super().__init__(nest, array)
        self.first = first  # the subscript of the first row and column
        self.tables[f"{self.name}_rows"] = " * ".join(self.counts[:-1]) + " + 1"
        if array.rank == 3:
            self.tables[f"{self.name}_planes"] = f"{self.counts[0]} + 1"

    def cell(self, subscripts: list[str]) -> str:
        text = self.name
        for at in subscripts:
            pointer = text if text == self.name else f"USE({text})"
            text = f"{pointer}[{at} + 1]" if self.first else f"{pointer}[{at}]"
        return text

    def declare(self) -> None:
        nest, name, first = self.nest, self.name, self.first
        rows, start = f"(({self.type} **){name}_rows)", self.row_start("r")
        nest.setup.append(f"for (long r = 0; r < {' * '.join(self.counts[:-1])}; r++)")
        nest.setup.append(f"  PUT({rows}[r + {first}], {start} - {first});")
        if self.array.rank == 2:
            nest.parameters[name] = f"{self.type} **", rows
            return
        nest.violate("two equal planes", array=name, aliases=True)
        twin = nest.value(f"{name}_twin", lambda s: int(s.has("two equal planes", name)))
        planes = f"(({self.type} ***){name}_planes)"
        plane = f"{rows} + (r == {twin} ? 0 : r) * {self.counts[1]}"
        nest.setup.append(f"for (long r = 0; r < {self.counts[0]}; r++)")
        nest.setup.append(f"  PUT({planes}[r + {first}], {plane});")
        nest.parameters[name] = f"{self.type} ***", planes


class Vectors(Rows):
    def __init__(self, nest: Nest, array: Array) -> None:
        super().__init__(nest, array)
        self.is_checked = False
        # A vector is three pointers.
        self.tables[f"{self.name}_rows"] = "3 * " + " * ".join(self.counts[:-1])
        if array.rank == 3:
            self.tables[f"{self.name}_planes"] = f"3 * {self.counts[0]}"

    def cell(self, subscripts: list[str]) -> str:
        form = ".at({})" if self.is_checked else "[{}]"
        return self.name + "".join(form.format(at) for at in subscripts)

    def odd_length(self, s: Scenario) -> int:
        usual = s.count(self.array.spans[-1])
        violations = {"a shorter row": max(usual - 2, 0), "an empty row": 0}
        return s.pick(self.name, violations, checked_limit(s, self.name, usual))

    def declare(self) -> None:
        nest, name, start = self.nest, self.name, self.row_start("r")
        odd = nest.value(f"{name}_odd", self.any_row)
        length = f"r == {odd} ? {nest.value(f'{name}_odd_length', self.odd_length)} : "
        is_ragged = f"{name}_order == {TRIANGLE} ? r + 1 : " * self.array.is_lower
        length = is_ragged + length + self.counts[-1]
        row = f"[&](long r) {{ return lend<{self.type}>({start}, {length}); }}"
        if self.array.rank == 2:
            made = f"lendRows({name}_rows, {self.counts[0]}, {row})"
        else:
            made = f"lendPlanes({name}_planes, {name}_rows, {', '.join(self.counts[:2])}, {row})"
        nest.setup.append(f"auto {name} = {made};")
        vector = "LentVector<" * self.array.rank + self.type + ">" * self.array.rank
        nest.parameters[name] = f"{self.constant}{vector} &", name


def size_by_rows(nest: Nest, array: Array, uses_range: bool) -> bool:
    """Bounds the loop along a row by that row's own size."""
    name, accesses = array.name, [each for each in accesses_in(nest.body) if each[0] == array.name]
    if not accesses:
        return False
    *row, column = accesses[0][1]
    for loop, position in loops_in(nest.body):
        outside = [each.counter for each in position.loops]
        is_whole = (loop.counter, loop.low, loop.high) == (column, "0", array.spans[-1])
        if not (is_whole and loop.is_plain and set(row) <= set(outside)):
            continue
        vector = name + "".join(f"[{at}]" for at in row)
        loop.high = f"({nest.counter}){vector}.size()"
        if any(each != accesses[0] for each in accesses):
            return True
        nest.violate("a shorter row", "an empty row", array=name)
        if uses_range:
            loop.head = f"for (auto &{name}_cell : {vector})"
            replace_access(loop.body, accesses[0], f"USE({name}_cell)")
            loop.body.append(f"{column}++;")
            position.replace(loop, If("true", [f"{nest.counter} {column} = 0;", loop]))
        return True
    return False


def size_by_first_row(nest: Nest, array: Array) -> None:
    nest.least_size = max(nest.least_size, 1)
    for depth, extent in enumerate(array.extents[:-1] if array.is_lower else array.extents):
        # A failing check shortens a row, which must not change what the other arrays assume.
        is_stable = depth < array.rank - 1 or "checks" not in nest.kinds
        if extent[1:] in nest.free_sizes and extent == array.spans[depth] and is_stable:
            nest.size_texts[extent[1:]] = f"({nest.counter}){array.name}{'[0]' * depth}.size()"


def exchange_rows(nest: Nest, array: Array) -> None:
    """The nest writes its table, as in pivoting."""
    nest.least_size = max(nest.least_size, 2)
    loop, first = loops_in(nest.body)[0][0], array.storage.first
    last = f"{grouped(array.extents[0])} - {1 - first}"
    this, that = (f"USE({array.name}[{at}])" for at in (first, last))
    spare = f"{array.element.type} *spare"
    loop.body.append(f"{{ {spare} = {this}; {this} = {that}; {that} = spare; }}")
    loop.is_parallel = False


def expose_table(nest: Nest, writer: Array, victim: Array) -> None:
    """A row of bytes ends on the first entry of another table, and so moves that table's row."""
    nest.violate(EXPOSED, aliases=True)
    name = victim.name
    sizes = [*writer.spans, *victim.spans]
    nest.value("exposed", lambda s: s.has(EXPOSED) and all(map(s.count, sizes)))
    row = f"row_before_exposed_table({writer.storage.counts[1]})"
    nest.setup.insert(0, f"if (exposed) {name}_rows = exposed_table();")
    nest.last_setup.append(f"if (exposed) PUT(((void **){name}_rows)[0], movable_row());")
    nest.last_setup.append(f"if (exposed) PUT(((void **){writer.name}_rows)[0], {row});")
    nest.teardown.append("if (exposed) observe_exposed();")


def spell_vectors(nest: Nest, arrays: list[Array]) -> None:
    for array in arrays:
        Vectors(nest, array)
    forms = ["vectors", "vectors sized by the first row", "vectors sized by each row", "range-for"]
    form = nest.rng.choice(forms)
    candidates = nest.rng.sample(arrays, len(arrays))
    if form in forms[2:] and not any(size_by_rows(nest, a, form == forms[3]) for a in candidates):
        form = forms[1]
    if form == forms[1]:
        size_by_first_row(nest, candidates[0])
    nest.features.add(f"rows: {form}")


def spell_pointers(nest: Nest, arrays: list[Array]) -> None:
    matrices = [array for array in arrays if array.rank == 2]
    square = [array for array in matrices if not array.is_lower and array.extents == array.spans]
    forms = ["pointers"] * 4 + ["counted from 1"] * 2
    if square and "objects" not in nest.kinds:
        forms += ["picked through a permutation", "exchanged by the nest"]
    form = nest.choose("rows", forms)
    if form == "picked through a permutation":
        permute(nest, nest.rng.choice(square), 0)
    if form == "counted from 1":
        count_from_one(nest)
    for array in arrays:
        Pointers(nest, array, int(form == "counted from 1"))
    if form == "exchanged by the nest":
        exchange_rows(nest, nest.rng.choice(square))
    read = [array for array in matrices if not array.is_written]
    if form == "pointers" and nest.element.bytes == 1 and read and nest.arrays["a"] in matrices:
        expose_table(nest, nest.arrays["a"], read[-1])


def spell_rows(nest: Nest) -> bool:
    arrays = claim(nest, "rows", range(2, 4))
    if not arrays:
        return False
    nest.features |= {f"rows: {array.rank}-D" for array in arrays}
    nest.features |= {"rows: ragged" for array in arrays if array.is_lower}
    (spell_vectors if nest.needs.cxx and nest.chance(0.75) else spell_pointers)(nest, arrays)
    return True
