"""Measurements, the figures derived from them, and their file."""

import json
import math
from dataclasses import asdict, dataclass, field
from pathlib import Path

BASELINE = "-O3"
LARGE = "large"


@dataclass
class Entry:
    """One kernel under one compiler."""

    compile_seconds: float | None = None
    code_bytes: int | None = None
    # Both by size. A size has a time or a failure, never both.
    run_seconds: dict[str, float] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)


@dataclass
class Results:
    flags: str
    # By kernel, then by compiler.
    entries: dict[str, dict[str, Entry]] = field(default_factory=dict)

    def entry(self, kernel: str, compiler: str) -> Entry:
        return self.entries.get(kernel, {}).get(compiler, Entry())

    def compilers(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.entries.values() for name in row))

    def sizes(self) -> list[str]:
        entries = [entry for row in self.entries.values() for entry in row.values()]
        found = {size for entry in entries for size in (*entry.run_seconds, *entry.failures)}
        return sorted(found, key=lambda size: 0 if size == LARGE else int(size))

    def speed_up(self, kernel: str, compiler: str, size: str, over: str = BASELINE) -> float | None:
        theirs = self.entry(kernel, over).run_seconds.get(size)
        return ratio(theirs, self.entry(kernel, compiler).run_seconds.get(size))

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self), indent=1) + "\n")


def load_results(path: Path) -> Results:
    try:
        stored = json.loads(path.read_text())
        entries = {
            kernel: {compiler: Entry(**entry) for compiler, entry in row.items()}
            for kernel, row in stored["entries"].items()
        }
        return Results(stored["flags"], entries)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise ValueError(f"{path} does not hold this benchmark's results: {error}") from error


def ratio(numerator: float | None, denominator: float | None) -> float | None:
    return numerator / denominator if numerator and denominator else None


def geometric_mean(values: list[float | None]) -> float | None:
    """Of the values that are present."""
    logarithms = [math.log(value) for value in values if value]
    return math.exp(sum(logarithms) / len(logarithms)) if logarithms else None
