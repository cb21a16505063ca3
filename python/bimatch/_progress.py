"""What a progress callback is told."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Progress:
    """How far a long call has come. In a batch, `done` and `total` count problems."""

    stage: str
    """What is being done, in words for people."""
    seconds: float
    """The time since the call began."""
    done: int
    """The steps of this stage that are finished."""
    total: int
    """The steps that this stage has, or 0 when that is unknown."""
    memory: int
    """The bytes that the library holds."""
