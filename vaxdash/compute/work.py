"""What a command expects to cost, before it starts. A server queues and refuses by it."""

from dataclasses import dataclass

from vaxdash.text.language import N_


@dataclass(frozen=True)
class Work:
    """Rates are rounded from runs where Y (docs/performance.md) was about 0.5 s, and good to a
    factor of two or three."""

    processor_seconds: float
    remedy: str = N_("Try fewer runs or fewer days.")  # what to reduce
    field: str | None = None  # the first thing that `remedy` names
    most_threads: float = float("inf")

    def seconds_on(self, cores: float) -> float:
        return self.processor_seconds / min(cores, self.most_threads)
