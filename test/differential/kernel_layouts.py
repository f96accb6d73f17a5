"""The ways in which a kernel receives its sizes and arrays."""

import re
from dataclasses import dataclass

from kernel import WRITABLE, Array, Index, Kernel


@dataclass
class Parameter:
    declaration: str
    name: str
    argument: str


def grouped(part: object) -> str:
    return f"({part})" if " " in str(part) else str(part)


def flat_subscript(array: Array, subscripts: list) -> str:
    text = str(subscripts[0])
    for extent, subscript in zip(array.extents, subscripts[1:]):
        text = f"{grouped(text)} * {grouped(extent)} + {subscript}"
    return text


class Flat:
    """Pointers, with subscripts like `i * n + j`. The base of the other layouts."""

    has_fixed_rows = has_constant_sizes = False
    needs_positive_rows = False  # as does a variable-length array
    reads_sizes_early = False  # before the loops, where a huge size might overflow
    can_restrict = True

    def __init__(self, k: Kernel, sizes: dict[str, int]) -> None:
        """`sizes` are those of one of the inputs."""
        self.k, self.sizes = k, sizes
        self.is_restrict = self.can_restrict and k.chance(0.4)
        self.types: list[str] = []  # at file scope
        self.setup: list[str] = []  # in the caller
        self.prologue: list[str] = []  # in the kernel
        self.parameters: list[Parameter] = []

    def add(self, type_name: str, name: str, argument: str) -> None:
        self.parameters.append(Parameter(f"{type_name} {name}", name, argument))

    def pointee(self, array: Array) -> str:
        return ("" if array.name in WRITABLE else "const ") + array.element

    def pass_all(self) -> None:
        """The caller has a variable for each size, and a `void *` for each array."""
        for name in self.sizes:
            self.add(self.k.counter, name, name)
        for array in self.k.arrays.values():
            self.pass_array(array)

    def pass_array(self, array: Array) -> None:
        pointer = f"{self.pointee(array)} *"
        self.add(pointer + "__restrict" * self.is_restrict, array.name, f"({pointer}){array.name}")

    def size(self, name: str) -> str:
        return name

    def access(self, array: Array, subscripts: list[Index]) -> str:
        return f"{array.name}[{flat_subscript(array, subscripts)}]"

    def fill_in(self, line: str) -> str:
        line = re.sub(r"@(\d+)@", lambda found: self.access(*self.k.accesses[int(found[1])]), line)
        return re.sub(r"\$(\w+)", lambda found: self.size(found[1]), line)


class VariableRows(Flat):
    needs_positive_rows = reads_sizes_early = True

    def pass_array(self, array: Array) -> None:
        rows = "".join(f"[{extent}]" for extent in array.extents)
        name = "__restrict " * self.is_restrict + array.name
        argument = f"({self.pointee(array)} (*){rows}){array.name}"
        self.parameters.append(
            Parameter(f"{self.pointee(array)} (*{name}){rows}", array.name, argument)
        )

    def access(self, array: Array, subscripts: list[Index]) -> str:
        return array.name + "".join(f"[{subscript}]" for subscript in subscripts)


class FixedRows(VariableRows):
    has_fixed_rows, reads_sizes_early = True, False


class Constants(FixedRows):
    """No size is a parameter and no arrays overlap, so the new loops need no run-time check."""

    has_constant_sizes = reads_sizes_early = True

    def pass_all(self) -> None:
        self.is_restrict = True
        for array in self.k.arrays.values():
            self.pass_array(array)

    def size(self, name: str) -> str:
        return f"(({self.k.counter}){self.sizes[name]})"


class Chain(Flat):
    """All is loaded through two or three pointers. A link that the original never follows is null.

    The nest may itself set a link through a second pointer, before which the link is null too.
    """

    can_restrict = False

    def pass_all(self) -> None:
        k, number = self.k, self.k.number
        # For each member its type and value, and whether it is in `job` or in `job.rest`.
        members = {name: (k.counter, name) for name in self.sizes}
        for name, array in k.arrays.items():
            view = f"struct view_{number}_{name}"
            self.types.append(f"{view} {{ {self.pointee(array)} *data; }};")
            self.setup.append(f"{view} view_{name} = {{({array.element} *){name}}};")
            members[name] = f"{view} *", f"{name} ? &view_{name} : 0"
        self.near = [name for name in members if name == k.outer_size or k.chance(0.4)]
        self.define("rest", {n: m for n, m in members.items() if n not in self.near})
        link = f"{k.outer_size} > 0 ? &rest : 0" if k.outer_size else "&rest"
        near = {name: members[name] for name in self.near}
        near["rest"] = f"struct rest_{number} *", link
        self.define("job", near)
        self.add(f"const struct job_{number} *", "s", "&job")
        if k.outer_size and k.chance(0.3):
            name = k.rng.choice([name for name in near if name != k.outer_size])
            self.write_through_alias(name, *near[name])

    def define(self, name: str, members: dict[str, tuple[str, str]]) -> None:
        record = f"struct {name}_{self.k.number}"
        fields = "".join(f"{kind} {member}; " for member, (kind, _) in members.items())
        self.types.append(f"{record} {{ int unused; {fields}}};")
        values = "".join(f", {value}" for _, value in members.values())
        self.setup.append(f"{record} {name} = {{0{values}}};")

    def write_through_alias(self, member: str, type_name: str, value: str) -> None:
        k, job = self.k, f"struct job_{self.k.number}"
        k.features.add("layout: written through an alias")
        is_alias = k.option("int", [0, 1])
        k.lines.insert(k.outermost_lines[0] + 1, f"alias->{member} = fresh;")
        self.setup += [f"{job} other = job;", f"if ({is_alias}) job.{member} = 0;"]
        self.add(f"{job} *", "alias", f"{is_alias} ? &job : &other")
        self.add(type_name, "fresh", value)

    def size(self, name: str) -> str:
        return f"s->{name}" if name in self.near else f"s->rest->{name}"

    def access(self, array: Array, subscripts: list[Index]) -> str:
        return f"{self.size(array.name)}->data[{flat_subscript(array, subscripts)}]"


class Vectors(Flat):
    can_restrict = False

    def pass_array(self, array: Array) -> None:
        if array.element == "bool":
            super().pass_array(array)
            return
        name, vector = array.name, f"Vector<{array.element}>"
        self.setup.append(f"{vector} vector_{name}({name} ? length_{name} : 0, {{{name}}});")
        self.add(f"{'' if name in WRITABLE else 'const '}{vector} &", name, f"vector_{name}")


class Views(Flat):
    can_restrict, reads_sizes_early = False, True

    def pass_array(self, array: Array) -> None:
        pointee, name = self.pointee(array), array.name
        view = f"View<{pointee}, {self.k.counter}, {len(array.limits)}>"
        extents = ", ".join(map(str, array.extents))
        self.setup.append(f"{view} view_{name}{{({pointee} *){name}, {{{extents}}}}};")
        self.add(self.k.rng.choice([view, f"const {view} &"]), name, f"view_{name}")

    def access(self, array: Array, subscripts: list[Index]) -> str:
        return f"{array.name}({', '.join(map(str, subscripts))})"


class Accessors(Flat):
    """A lambda for each array."""

    def pass_array(self, array: Array) -> None:
        super().pass_array(array)
        names = [f"i{place}" for place in range(len(array.limits))]
        listed = ", ".join(f"{self.k.counter} {name}" for name in names)
        body = f"return {array.name}[{flat_subscript(array, names)}];"
        self.prologue.append(f"auto {array.name}_at = [&]({listed}) -> auto & {{ {body} }};")

    def access(self, array: Array, subscripts: list[Index]) -> str:
        return f"{array.name}_at({', '.join(map(str, subscripts))})"


C_LAYOUTS = [Flat, Flat, VariableRows, VariableRows, FixedRows, Constants, Chain, Chain]
CXX_LAYOUTS = [Flat, FixedRows, Constants, Chain, Vectors, Vectors, Views, Views, Accessors]
