"""What every generator makes, and the source file that holds many of them (see nests.h)."""

from dataclasses import dataclass, field

UNSIGNED_WORDS = ("unsigned", "uint", "size_t")


@dataclass(frozen=True)
class Needs:
    """What a configuration asks of its nests."""

    large: bool = False  # an input that passes the size tests of `auto`
    exact: bool = False  # no rounding, so that contraction and reassociation change nothing
    portable: bool = False  # no C library, and `long` may have 32 bits
    # For the generator `spelled`, from the block and the command line.
    cxx: bool = False
    kinds: tuple[str, ...] = ()  # all, if empty


@dataclass
class Placement:
    """Where an array lies, in scalars. Arrays in one buffer overlap."""

    buffer: int
    offset: int
    length: int


@dataclass
class Arguments:
    values: dict[str, int | str]  # numbers, or constant expressions
    placements: list[Placement]
    note: str = ""  # what is special about them


@dataclass
class Case:
    number: int
    definition: list[str]  # of NAME(number), and of what it needs
    call: list[str]  # statements that pass `values` and `arrays` to `nest`
    scalars: list[str]  # the type that each array is filled with
    inputs: list[Arguments]
    flags: list[str] = field(default_factory=list)  # of harness.h
    features: set[str] = field(default_factory=set)
    # For a nest that is affine as a whole, the index in `definition` of its outermost loop.
    affine_loop: int | None = None
    kinds: list[str] = field(default_factory=list)  # of spelling
    traps: bool = False  # if a check fails


def pragma_lines(recipe: str) -> list[str]:
    return ["#ifdef RECIPE", f"#pragma motzkin {recipe}", "#endif"]


def scalar_kind(name: str) -> str:
    if name in ("float", "double"):
        return "REAL"
    if name == "void *":
        return "ADDRESS"
    if name == "bool":
        return "BOOLEAN"
    return "UNSIGNED" if name.startswith(UNSIGNED_WORDS) else "SIGNED"


def input_row(arguments: Arguments) -> str:
    def constant(value: int | str) -> str:
        return f"{value}ULL" if isinstance(value, int) else f"(uint64_t)({value})"

    values = ", ".join(map(constant, arguments.values.values())) or "0"
    places = ", ".join(f"{{{p.buffer}, {p.offset}, {p.length}}}" for p in arguments.placements)
    note = arguments.note and f" // {arguments.note}"
    return f"  {{{{{values}}}, {{{places}}}}},{note}"


def caller(case: Case) -> list[str]:
    number = case.number
    return [
        f"LINKAGE __typeof__(reference_{number}) nest_{number};",
        f"static void call_{number}(int is_tested, const uint64_t *values, void *const *arrays) {{",
        f"  __typeof__(&nest_{number}) nest = is_tested ? nest_{number} : reference_{number};",
        *(f"  {line}" for line in case.call),
        "}",
        f"static const nest_input inputs_{number}[] = {{",
        *map(input_row, case.inputs),
        "};",
    ]


def table_row(case: Case) -> str:
    scalars = ", ".join(f"{{{scalar_kind(name)}, sizeof({name})}}" for name in case.scalars)
    flags, inputs = " | ".join(case.flags) or "0", f"inputs_{case.number}, {len(case.inputs)}"
    return f"  {{{case.number}, call_{case.number}, {flags}, {{{scalars}}}, {inputs}}},"


def source_file(cases: list[Case]) -> tuple[str, dict[int, range]]:
    """The text, and the line numbers of each case's definition."""
    lines, places = ['#include "nests.h"', ""], {}
    for case in cases:
        places[case.number] = range(len(lines) + 1, len(lines) + 1 + len(case.definition))
        lines += [*case.definition, ""]
    lines.append("#ifdef REFERENCE")
    for case in cases:
        lines += caller(case)
    lines += ["const nest_entry nests[] = {", *map(table_row, cases), "  {0},", "};", "#endif", ""]
    return "\n".join(lines), places
