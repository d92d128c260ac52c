"""What every analysis returns, and how a long one reports its progress."""

from collections.abc import Callable

from pydantic import BaseModel, ConfigDict


class Result(BaseModel):
    """Frozen and made of JSON types, so one class serves the cache, the API and its description."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


# Called with the share of the work done. It may raise to cancel the work.
Progress = Callable[[float], None]


def no_progress(share_done: float) -> None:
    """For callers that do not follow the work."""
