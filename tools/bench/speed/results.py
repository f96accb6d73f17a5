"""What is known of each kernel and case."""

from dataclasses import dataclass, field

from kernel import Kernel
from sizes import Case

TOLERANCE = 1.10
SHORTEST_NS = 100


@dataclass
class Times:
    baseline_ns: float
    motzkin_ns: float

    @property
    def ratio(self) -> float:
        return self.motzkin_ns / self.baseline_ns


@dataclass
class Measurement:
    case: Case
    failure: str = ""
    first: Times | None = None
    # The second timing, over the code offsets.
    median: Times | None = None
    best: Times | None = None

    @property
    def times(self) -> Times | None:
        return None if self.failure else self.median or self.first

    @property
    def slower(self) -> bool:
        """By every timing so far."""
        timings = [each for each in (self.first, self.median, self.best) if each]
        return self.times is not None and all(each.ratio > TOLERANCE for each in timings)

    @property
    def loss(self) -> bool:
        return self.slower and self.times is not None and self.times.motzkin_ns > SHORTEST_NS


@dataclass
class Trial:
    """One kernel for one target."""

    kernel: Kernel
    target: str
    cases: list[Case]
    failure: str = ""
    remarks: tuple[str, ...] = ()
    measurements: list[Measurement] = field(default_factory=list)

    @property
    def failed(self) -> bool:
        return bool(self.failure) or any(each.failure or each.loss for each in self.measurements)
