"""Checks of subscripts that throw, abort, trap, return an error, or complain and go on."""

from collections.abc import Callable

from .nest import Array, Nest, Scenario
from .rows import Vectors
from .storage import FAILING_CHECKS, Flat, FlatVector, checked_limit
from .tree import map_subscripts

# What follows a failed comparison.
FAILURES = {
    "abort": "abort()",
    "trap": "__builtin_trap()",
    "longjmp": "give_up(at)",
    "complain and go on": "complain(at)",
    "return an error": "return 1",
    "throw": "throw Failure{(long)at}",
    "hardened container": 'verbose_abort(__FILE__, "subscript out of range")',
}


def define_check(nest: Nest, form: str) -> None:
    """Defines CHECKED_N(at, limit), whose value is `at`."""
    kind, macro, function = nest.counter, nest.unique("CHECKED"), nest.unique("checked")
    two_sided = ["at < 0 || at >= limit", "(size_t)at >= (size_t)limit"]
    test = nest.rng.choice(["at >= limit"] + two_sided * nest.is_signed)
    check = f"assert(!({test}));" if form == "assert" else f"if ({test}) {FAILURES[form]};"
    if form == "return an error":
        body = f"{kind} at = (index), limit = (size); {check} at;"
        nest.preamble.append(f"#define {macro}(index, size) ({{ {body} }})")
    else:
        head = f"static inline {kind} {function}({kind} at, {kind} limit)"
        nest.preamble += [f"{head} {{ {check} return at; }}", f"#define {macro} {function}"]


def add_limit(nest: Nest, name: str, needed: Callable[[Scenario], int]) -> str:
    nest.violate(*FAILING_CHECKS, array=name)
    return nest.argument(name, lambda s: checked_limit(s, name, needed(s)))


def check_subscripts(nest: Nest, array: Array) -> None:
    name, macro = array.name, nest.unique("CHECKED")
    limits = [
        add_limit(nest, f"{name}_limit{depth}", lambda s, span=span: s.count(span))
        for depth, span in enumerate(array.spans)
    ]
    map_subscripts(nest.body, name, lambda at: [f"{macro}({i}, {n})" for i, n in zip(at, limits)])


def use_at(nest: Nest, array: Array) -> None:
    storage = array.storage or FlatVector(nest, array)
    if isinstance(storage, (Vectors, FlatVector)):
        storage.is_checked = True
        nest.violate(*FAILING_CHECKS, array=array.name)


def spell_checks(nest: Nest) -> bool:
    forms = [form for form in ["assert", *FAILURES] if nest.needs.cxx or form != "throw"]
    may_be_vectors = nest.needs.cxx and any(
        isinstance(array.storage, (Vectors, FlatVector, type(None))) for array in nest.data
    )
    nest.failure = nest.choose("checks", forms + ["at()"] * 7 * may_be_vectors)
    if nest.failure != "at()":
        define_check(nest, nest.failure)
    is_flat = nest.chance(0.5)
    for array in nest.data:
        if nest.failure == "at()":
            use_at(nest, array)
        elif is_flat and not array.storage:
            storage = Flat(nest, array)
            storage.size = add_limit(nest, f"{array.name}_limit", storage.length)
        else:
            check_subscripts(nest, array)
    return True
