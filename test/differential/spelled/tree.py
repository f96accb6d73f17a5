"""The loops and statements of a kernel, in a form that a spelling can rewrite.

Expressions are C with two kinds of placeholder: `$n` for a size, and `@a[i, j + 1]` for an element,
however its array is stored. Accesses may nest, as in `@x[@column[e], j]`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

ACCESS = re.compile(r"@(\w+)\[")
Access = tuple[str, list[str]]


@dataclass(eq=False)
class Assign:
    target: str
    value: str
    declares: str = ""  # the type, if the target is a new variable
    guard: str = ""


@dataclass(eq=False)
class Loop:
    counter: str
    low: str
    high: str  # exclusive
    body: list[Node]
    is_parallel: bool = False  # as long as the arrays and their rows are apart
    step: str = ""
    condition: str = ""  # in place of the comparison with `high`
    head: str = ""  # in place of all the above
    pragma: str = ""

    @property
    def is_plain(self) -> bool:
        return not (self.step or self.condition or self.head or self.pragma)

    @property
    def is_rectangular(self) -> bool:
        """Whether the bounds consist of sizes and constants."""
        return self.is_plain and not re.search(r"(?<![$\w])[A-Za-z]", f"{self.low} {self.high}")

    @property
    def is_innermost(self) -> bool:
        return not any(isinstance(node, Loop) for node, _ in walk(self.body))


@dataclass(eq=False)
class If:
    condition: str
    body: list[Node]


Node = Assign | Loop | If | str
TEXTS = {
    Assign: ["target", "value", "guard"],
    Loop: ["low", "high", "condition", "head"],
    If: ["condition"],
}


@dataclass
class Position:
    siblings: list[Node]
    loops: list[Loop] = field(default_factory=list)  # those around it, the outermost first

    def replace(self, old: Node, *new: Node) -> None:
        place = self.siblings.index(old)
        self.siblings[place : place + 1] = new


def walk(body: list[Node], around: tuple[Loop, ...] = ()) -> Iterator[tuple[Node, Position]]:
    for node in list(body):
        yield node, Position(body, list(around))
        if isinstance(node, (Loop, If)):
            yield from walk(node.body, (*around, node) if isinstance(node, Loop) else around)


def loops_in(body: list[Node]) -> list[tuple[Loop, Position]]:
    return [(node, position) for node, position in walk(body) if isinstance(node, Loop)]


def assignments_in(body: list[Node]) -> list[tuple[Assign, Position]]:
    return [(node, position) for node, position in walk(body) if isinstance(node, Assign)]


def perfect_band(loop: Loop) -> list[Loop]:
    is_perfect = len(loop.body) == 1 and isinstance(loop.body[0], Loop)
    return [loop, *perfect_band(loop.body[0])] if is_perfect else [loop]


def map_texts(body: list[Node], change: Callable[[str], str]) -> None:
    for place, node in enumerate(body):
        if isinstance(node, str):
            body[place] = change(node)
            continue
        for name in TEXTS[type(node)]:
            setattr(node, name, change(getattr(node, name)))
        if not isinstance(node, Assign):
            map_texts(node.body, change)


def mentions(text: str, variable: str) -> bool:
    return re.search(rf"(?<![$@\w]){variable}\b", text) is not None


def substitute(body: list[Node], variable: str, value: str) -> None:
    map_texts(body, lambda text: re.sub(rf"(?<![$@\w]){variable}\b", value, text))


def grouped(text: str) -> str:
    return text if re.fullmatch(r"[$\w]+", text) else f"({text})"


def access(name: str, subscripts: list[str]) -> str:
    return f"@{name}[{', '.join(subscripts)}]"


def split_subscripts(text: str) -> tuple[list[str], str]:
    """`text` starts after an opening bracket. Also returns what follows the closing one."""
    subscripts, start, depth = [], 0, 0
    for place, character in enumerate(text):
        if depth == 0 and character in ",]":
            subscripts.append(text[start:place].strip())
            start = place + 1
            if character == "]":
                return subscripts, text[start:]
        depth += (character in "([") - (character in ")]")
    raise ValueError(f"no closing bracket in '{text}'")


def map_accesses(body: list[Node], change: Callable[[str, list[str]], str]) -> None:
    """Replaces each access, inner ones first, by what `change` makes of its name and subscripts."""

    def rewrite(text: str) -> str:
        match = ACCESS.search(text)
        if not match:
            return text
        subscripts, rest = split_subscripts(text[match.end() :])
        changed = change(match[1], [rewrite(each) for each in subscripts])
        return text[: match.start()] + changed + rewrite(rest)

    map_texts(body, rewrite)


def map_subscripts(body: list[Node], array: str, change: Callable[[list[str]], list[str]]) -> None:
    map_accesses(body, lambda name, old: access(name, change(old) if name == array else old))


def replace_access(body: list[Node], old: Access, new: str) -> None:
    map_accesses(body, lambda name, at: new if (name, at) == old else access(name, at))


def accesses_in(body: list[Node]) -> list[Access]:
    found = []

    def note(name: str, subscripts: list[str]) -> str:
        found.append((name, subscripts))
        return access(name, subscripts)

    map_accesses(body, note)
    return found


def loop_head(loop: Loop, counter_type: str) -> str:
    name = loop.counter
    condition = loop.condition or f"{name} < {loop.high}"
    advance = f"{name} += {loop.step}" if loop.step else f"{name}++"
    return loop.head or f"for ({counter_type} {name} = {loop.low}; {condition}; {advance})"


def lines_of(body: list[Node], counter_type: str) -> list[str]:
    lines = []
    for node in body:
        if isinstance(node, str):
            lines.append(node)
        elif isinstance(node, Assign):
            guard = node.guard and f"if ({node.guard})"
            lines.append(" ".join(filter(None, [guard, node.declares, node.target])))
            lines[-1] += f" = {node.value};"
        elif isinstance(node, If):
            lines += [f"if ({node.condition}) {{", *lines_of(node.body, counter_type), "}"]
        else:
            lines += [f"#pragma {node.pragma}"] * bool(node.pragma)
            head = loop_head(node, counter_type)
            lines += [f"{head} {{", *lines_of(node.body, counter_type), "}"]
    return lines
