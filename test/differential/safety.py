"""Proves by interval analysis that a nest is well defined and short for given parameters."""

from dataclasses import dataclass, field

from syntax import (
    DOWNWARD_STYLES,
    Access,
    Affine,
    Array,
    Atom,
    Code,
    Condition,
    If,
    Jump,
    Junction,
    Loop,
    Nest,
    Statement,
    Terms,
    named,
)

Interval = tuple[int, int]

# The ranges of counters, and of those sums of counters that a bound or a guard limits.
Facts = dict[Terms, Interval]

UNBOUNDED = 1 << 80
NEGATIONS = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
# What a comparison says about its left side minus its right side.
DIFFERENCES = {
    "<": (-UNBOUNDED, -1),
    "<=": (-UNBOUNDED, 0),
    ">": (1, UNBOUNDED),
    ">=": (0, UNBOUNDED),
    "==": (0, 0),
}
# These loops overrun unless they have at least so many iterations.
MINIMUM_TRIPS = {"!=": 0, "pointer !=": 0, "do": 1}


class Unsafe(Exception):
    """The nest may overflow, wrap around or use a negative subscript."""


@dataclass
class Footprint:
    # Upper limits, on the loop iterations and statements run and on the extents needed.
    work: int = 0
    extents: dict[Array, list[int]] = field(default_factory=dict)


def truncated_quotient(value: int, divisor: int) -> int:
    return value // divisor if value >= 0 else -(-value // divisor)


def apply(operator: str, left: Interval, right: Interval) -> Interval:
    if operator == "min":
        return min(left[0], right[0]), min(left[1], right[1])
    if operator == "max":
        return max(left[0], right[0]), max(left[1], right[1])
    if operator == "/":
        return truncated_quotient(left[0], right[0]), truncated_quotient(left[1], right[0])
    if operator == "%":
        return (0 if left[0] >= 0 else 1 - right[0]), right[0] - 1
    if operator == "*":
        products = [x * y for x in left for y in right]
        return min(products), max(products)
    return {"group": left, "&": (0, right[0]), "lookup": (0, 15)}[operator]


def require(interval: Interval, low: int, high: int) -> None:
    if interval[0] < low or interval[1] > high:
        raise Unsafe


class Analysis:
    def __init__(self, nest: Nest, values: dict[str, int]) -> None:
        self.style = nest.style
        self.low, self.high = nest.style.safe_range
        self.values = values
        self.footprint = Footprint()

    def atom(self, atom: Atom, facts: Facts) -> Interval:
        if isinstance(atom, str):
            value = self.values.get(atom)
            return facts[((atom, 1),)] if value is None else (value, value)
        left, right = self.evaluate(atom.left, facts), self.evaluate(atom.right, facts)
        return apply(atom.operator, left, right)

    def split(self, expression: Affine) -> tuple[Terms, int, int]:
        """Returns key, sign and offset such that expression = sign * key + offset."""
        offset, terms = expression.constant, []
        for atom, factor in expression.terms:
            if isinstance(atom, str) and atom in self.values:
                offset += factor * self.values[atom]
            else:
                terms.append((atom, factor))
        if terms and terms[0][1] < 0:
            return tuple((atom, -factor) for atom, factor in terms), -1, offset
        return tuple(terms), 1, offset

    def bound(self, expression: Affine, facts: Facts) -> Interval:
        """The range of the mathematical value."""
        key, sign, offset = self.split(expression)
        low = high = 0
        for atom, factor in key:
            least, most = self.atom(atom, facts)
            low += factor * (least if factor > 0 else most)
            high += factor * (most if factor > 0 else least)
        if key in facts:
            low, high = max(low, facts[key][0]), min(high, facts[key][1])
        return (offset + low, offset + high) if sign > 0 else (offset - high, offset - low)

    def evaluate(self, expression: Affine, facts: Facts) -> Interval:
        """The range of the value, which C must compute without overflow at any step."""
        # An unsigned sum subtracts last, so no step is negative unless the result is.
        floor = -UNBOUNDED if self.style.unsigned else self.low
        low = high = 0
        for atom, factor in expression.summands:
            least, most = (1, 1) if atom is None else self.atom(atom, facts)
            require((least * abs(factor), most * abs(factor)), floor, self.high)
            low += factor * (least if factor > 0 else most)
            high += factor * (most if factor > 0 else least)
            require((low, high), floor, self.high)
        result = self.bound(expression, facts) if low < high else (low, high)
        require(result, self.low, self.high)
        return result

    def restrict(self, expression: Affine, limits: Interval, facts: Facts) -> Facts | None:
        """Adds the fact that `expression` is within `limits`. None stands for unreachable."""
        known = self.bound(expression, facts)
        key, sign, offset = self.split(expression)
        low, high = max(known[0], limits[0]) - offset, min(known[1], limits[1]) - offset
        if low > high:
            return None
        return {**facts, key: (low, high) if sign > 0 else (-high, -low)}

    def assume(self, condition: Condition, truth: bool, facts: Facts) -> Facts | None:
        if isinstance(condition, Code):
            self.touch(condition.accesses, facts)
            return facts
        if isinstance(condition, Junction):
            return self.assume_junction(condition, truth, facts)
        try:
            self.evaluate(condition.left, facts)
            self.evaluate(condition.right, facts)
        except Unsafe:
            # An unsigned guard may wrap around. That is defined, and worth testing.
            if self.style.unsigned:
                return facts
            raise
        difference = condition.left - condition.right
        operator = condition.operator if truth else NEGATIONS[condition.operator]
        if operator != "!=":
            return self.restrict(difference, DIFFERENCES[operator], facts)
        low, high = self.bound(difference, facts)
        return self.restrict(difference, (low + (low == 0), high - (high == 0)), facts)

    def assume_junction(self, junction: Junction, truth: bool, facts: Facts) -> Facts | None:
        # C evaluates a part only if those before it leave the result open.
        open_when = junction.operator == "&&"
        reached: Facts | None = facts
        for part in junction.parts:
            if reached is not None:
                reached = self.assume(part, open_when, reached)
        return reached if truth == open_when else facts

    def need(self, array: Array, ranges: list[Interval]) -> None:
        extents = self.footprint.extents.setdefault(array, [0] * len(ranges))
        for dimension, interval in enumerate(ranges):
            require(interval, 0, self.high)
            extents[dimension] = max(extents[dimension], interval[1] + 1)

    def touch(self, accesses: list[Access], facts: Facts) -> None:
        for access in accesses:
            self.need(access.array, [self.evaluate(each, facts) for each in access.subscripts])

    def block(self, block: list[Statement], facts: Facts | None, runs: int) -> None:
        for statement in block:
            if facts is None:
                return
            self.footprint.work += runs
            if isinstance(statement, Code):
                self.touch(statement.accesses, facts)
            elif isinstance(statement, Jump):
                facts = self.assume(statement.condition, False, facts)
            elif isinstance(statement, If):
                self.block(statement.then, self.assume(statement.condition, True, facts), runs)
                otherwise = self.assume(statement.condition, False, facts)
                self.block(statement.otherwise, otherwise, runs)
            else:
                self.loop(statement, facts, runs)

    def check_counter(self, loop: Loop, lower: Interval, upper: Interval, facts: Facts) -> None:
        """Checks the first value and the one that ends the loop."""
        if loop.style in ("<=", "down >=", "down >"):
            self.evaluate(loop.upper - 1, facts)
        if loop.style == "down >":
            self.evaluate(loop.lower - 1, facts)
        if loop.style == "down i--":
            ends = min(lower[0], upper[0]) - (self.style.counter_type.low < 0), upper[1]
        elif loop.style in DOWNWARD_STYLES:
            ends = min(lower[0] - loop.step, upper[0] - 1), upper[1] - 1
        else:
            ends = lower[0], max(lower[1], upper[1] - 1 + loop.step)
        require(ends, self.style.counter_type.low, self.style.counter_type.high)
        # Only the comparison with a constant leaves a signed counter signed.
        if loop.lower.terms or loop.style not in DOWNWARD_STYLES:
            require(ends, self.low, self.high)

    def check_pointers(self, loop: Loop, lower: Interval, upper: Interval, facts: Facts) -> None:
        """Both ends are computed even for no iteration, and may be one past the row."""
        walked = min(lower[0], upper[0]), max(lower[1], upper[1], 1) - 1
        for access in loop.pointers.values():
            rows = [self.evaluate(subscript, facts) for subscript in access.subscripts[:-1]]
            self.need(access.array, [*rows, walked])

    def loop(self, loop: Loop, facts: Facts, runs: int) -> None:
        lower, upper = self.evaluate(loop.lower, facts), self.evaluate(loop.upper, facts)
        self.check_counter(loop, lower, upper, facts)
        self.check_pointers(loop, lower, upper, facts)
        fewest, most = self.bound(loop.upper - loop.lower, facts)
        if fewest < MINIMUM_TRIPS.get(loop.style, fewest):
            raise Unsafe
        if most <= 0:
            return
        counter = named(loop.counter)
        inside: Facts | None = {**facts, counter.terms: (lower[0], upper[1] - 1)}
        for distance in counter - loop.lower, loop.upper - counter - 1:
            if inside is not None:
                inside = self.restrict(distance, (0, UNBOUNDED), inside)
        runs *= -(-most // loop.step)
        self.footprint.work += runs
        self.block(loop.body, inside, runs)


def footprint_of(nest: Nest, values: dict[str, int]) -> Footprint | None:
    """Returns None unless the nest is well defined for these values, given large enough arrays."""
    analysis = Analysis(nest, values)
    try:
        for value in values.values():
            require((value, value), *nest.style.safe_range)
        analysis.loop(nest.root, {}, 1)
    except Unsafe:
        return None
    return analysis.footprint
