"""Counts what the pass did with the nests."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from batch import Verdict

EXAMPLES = 4


def kind_of(reason: str) -> str:
    """The reason without its preamble, place, recipe, names and numbers."""
    reason = re.sub(r"^left the loop nest as it was: | \(nests\.c:\d+\)", "", reason)
    return re.sub(r"\b\d+\b", "N", re.sub(r"'[^']*'", "'_'", reason))


@dataclass
class Report:
    nests: int = 0
    inputs: int = 0
    idle: int = 0
    faults: list[str] = field(default_factory=list)
    # Affine nests only, by variant, and under keep by feature too.
    tried: Counter[str] = field(default_factory=Counter)
    rewritten: Counter[str] = field(default_factory=Counter)
    # The numbers of the nests, by variant and reason.
    declines: dict[tuple[str, str], list[int]] = field(default_factory=dict)

    def count(self, verdict: Verdict) -> None:
        nest, name = verdict.sample.nest, verdict.variant.name
        if not nest.affine:
            return
        keys = [name, *nest.features] if name == "keep" else [name]
        self.tried.update(keys)
        if verdict.rewritten:
            self.rewritten.update(keys)
        else:
            key = name, kind_of(verdict.reason)
            self.declines.setdefault(key, []).append(verdict.sample.number)

    def add(self, other: Report) -> None:
        self.nests += other.nests
        self.inputs += other.inputs
        self.idle += other.idle
        self.faults += other.faults
        self.tried += other.tried
        self.rewritten += other.rewritten
        for key, numbers in other.declines.items():
            self.declines.setdefault(key, []).extend(numbers)

    def share(self, key: str) -> float:
        return 100 * self.rewritten[key] / max(self.tried[key], 1)

    def share_text(self, key: str) -> str:
        return f"{self.rewritten[key]} of {self.tried[key]} ({self.share(key):.1f}%)"

    def variant_lines(self, variant: str) -> list[str]:
        lines = [f"\nAffine nests rewritten under {variant}: {self.share_text(variant)}"]
        declines = [(key[1], nests) for key, nests in self.declines.items() if key[0] == variant]
        for reason, numbers in sorted(declines, key=lambda entry: (-len(entry[1]), entry[0])):
            examples = ", ".join(map(str, numbers[:EXAMPLES]))
            lines.append(f"{len(numbers):7}  {reason} (as in nest {examples})")
        return lines

    def text(self, by_feature: bool) -> str:
        lines = [f"{self.nests} nests, {self.inputs} inputs, {len(self.faults)} faults"]
        lines.append(f"{self.idle} nests change nothing, and are left out of the shares")
        for variant in "keep", "auto", "recipe":
            lines += self.variant_lines(variant) if self.tried[variant] else []
        if by_feature:
            features = sorted(sorted(key for key in self.tried if ":" in key), key=self.share)
            lines.append("\nUnder keep, by feature:")
            lines += [f"  {feature:45} {self.share_text(feature)}" for feature in features]
        return "\n".join(lines)
