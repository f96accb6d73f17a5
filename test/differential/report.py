"""Counts what the pass did with the nests, and says where that is too little."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from batch import Result
from configurations import CONFIGURATIONS, Block
from spelled.kinds import KINDS

# The kinds of plan, as the remarks name them. Of 1,000 kernels under `auto`, at least so many
# must get that plan and run its new loops: as shipped, and with the switches for testing.
PLANS = {
    "folded guards into bounds": (10, 10),
    "split off the borders": (10, 10),
    "split a loop at its dependence": (5, 5),
    "interchanged loops": (10, 10),
    "blocked for the cache": (5, 5),
    "unrolled and jammed a recurrence": (5, 5),
    "blocked in vector registers": (10, 10),
    "blocked time steps along a wavefront": (2, 5),
    "packed an operand": (5, 5),
    "own copies of a work array": (2, 2),
    "transposed array rows": (5, 5),
    "fused loops": (2, 5),
}
# The kinds of spelling. Of 100 kernels under `auto` that have the kind, at least so many must run
# new loops: as shipped, and with the switches for testing.
SPELLINGS = {
    "rows": (17, 35),
    "checks": (27, 37),
    "strides": (19, 35),
    "offsets": (23, 37),
    "objects": (30, 44),
    "buffers": (10, 31),
    "edges": (32, 43),
    "tiles": (22, 35),
    "sums": (22, 40),
    "hints": (21, 40),
    "collapse": (9, 26),
    "reductions": (16, 23),
    "elements": (12, 22),
    "data-tests": (7, 13),
    "sparse": (10, 17),
    "indirect": (18, 22),
}
assert set(SPELLINGS) == set(KINDS)
GROUPS = ["as shipped", "with switches"]
FACTS = ["nests", "rewritten", "ran"]
COMMON_REASONS = 12


def kind_of(reason: str) -> str:
    """The reason without its preamble, place, recipe, names and numbers."""
    reason = re.sub(r"^left the loop nest as it was: | \(nests\.c\w*:\d+\)", "", reason)
    return re.sub(r"\b\d+\b", "N", re.sub(r"'[^']*'", "'_'", reason))


def plans_that_ran(result: Result) -> list[str]:
    """The counter does not tell which of a function's nests ran, so all must have the plan."""
    texts = [remark.text for remark in result.remarks if not remark.is_missed]
    texts = [text for text in texts if "together with the loop before it" not in text]
    return [plan for plan in PLANS if result.runs and texts and all(plan in t for t in texts)]


@dataclass
class Report:
    faults: list[str] = field(default_factory=list)
    # Each key is a tuple of what is counted, and in which configuration, group or feature.
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)

    def count(self, block: Block, result: Result) -> None:
        case, configuration = result.case, block.configuration
        rewritten = [remark.line for remark in result.remarks if not remark.is_missed]
        facts = ["nests"] + ["rewritten"] * bool(rewritten) + ["ran"] * bool(result.runs)
        self.counts.update((fact, key) for fact in facts for key in [block.name, *case.features])
        self.counts["inputs", ""] += len(case.inputs)
        group = GROUPS[bool(configuration.switches)]
        if configuration.is_auto and case.kinds:
            keys = [f"{kind} {group}" for kind in case.kinds]
            keys += [f"{case.kinds[0]} alone"] * (len(case.kinds) == 1)
            self.counts.update((fact, key) for fact in facts for key in keys)
        elif configuration.is_auto and block.generator != "affine":
            self.counts.update((fact, group) for fact in ["nests", *plans_that_ran(result)])
        if block.name == "keep" and case.affine_loop is not None and not result.is_idle:
            self.counts["affine", ""] += 1
            self.counts["kept", ""] += case.affine_loop in rewritten
        reasons = [r.text for r in result.remarks if r.is_missed and "'off'" not in r.text]
        if reasons and not rewritten:
            self.counts["declined", kind_of(reasons[0])] += 1

    def add(self, other: Report) -> None:
        self.faults += other.faults
        self.counts += other.counts

    @property
    def nests(self) -> int:
        return sum(self.counts["nests", name] for name in CONFIGURATIONS)

    @property
    def kept_share(self) -> float:
        return 100 * self.counts["kept", ""] / max(self.counts["affine", ""], 1)

    def missing_plans(self) -> list[str]:
        return [
            f"'{plan}' ran in {self.counts[plan, group]} nests {group}, and must in {least}"
            for plan, rates in PLANS.items()
            for group, rate in zip(GROUPS, rates)
            if self.counts[plan, group] < (least := rate * self.counts["nests", group] // 1000)
        ]

    def missing_spellings(self) -> list[str]:
        return [
            f"'{kind}' ran in {self.counts['ran', key]} nests {group}, and must in {least}"
            for kind, rates in SPELLINGS.items()
            for group, rate in zip(GROUPS, rates)
            for key in [f"{kind} {group}"]
            if self.counts["ran", key] < (least := rate * self.counts["nests", key] // 100)
        ]

    def shortfalls(self) -> list[str]:
        return self.missing_plans() + self.missing_spellings()

    def spellings(self) -> list[str]:
        """Each cell has the kernels, those rewritten, and those whose new loops ran."""
        columns = [*GROUPS, "alone"]

        def cell(key: str) -> str:
            return "".join(f"{self.counts[fact, key]:6}" for fact in FACTS) + "  "

        rows = [
            f"{kind:33}" + "".join(cell(f"{kind} {column}") for column in columns).rstrip()
            for kind in SPELLINGS
            if any(self.counts["nests", f"{kind} {group}"] for group in GROUPS)
        ]
        title = f"\n{'Spelling: nests, rewritten, ran':31}" + "".join(f"{c:>20}" for c in columns)
        return [title, *rows] if rows else []

    def table(self, title: str, keys: list[str]) -> list[str]:
        rows = [(key, [self.counts[fact, key] for fact in FACTS]) for key in keys]
        rows = [(f"\n{title:48}", FACTS), *(row for row in rows if row[1][0])]
        return [f"{key:48}" + "".join(f"{cell:>11}" for cell in cells) for key, cells in rows]

    def details(self) -> list[str]:
        features = sorted(key for fact, key in self.counts if fact == "nests" and ":" in key)
        declines = [(n, key) for (fact, key), n in self.counts.most_common() if fact == "declined"]
        lines = [*self.table("Feature", features), "\nThe most common reasons to decline"]
        return lines + [f"{n:7}  {reason}" for n, reason in declines[:COMMON_REASONS]]

    def text(self, by_feature: bool) -> str:
        inputs = self.counts["inputs", ""]
        lines = [f"{self.nests} nests, {inputs} inputs, {len(self.faults)} faults"]
        lines += self.table("Configuration", list(CONFIGURATIONS))
        if any(self.counts["nests", group] for group in GROUPS):
            lines.append(f"\n{'Kernels whose new loops ran':40}{GROUPS[0]:>15}{GROUPS[1]:>15}")
            for plan in PLANS:
                lines.append(f"{plan:40}" + "".join(f"{self.counts[plan, g]:15}" for g in GROUPS))
        lines += self.spellings()
        if self.counts["affine", ""]:
            lines.append(f"\nAffine nests regenerated under keep: {self.kept_share:.1f}%")
        return "\n".join(lines + (self.details() if by_feature else []))
