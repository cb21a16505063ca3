"""Runs bimatch and its peers on one problem, spending little time on those that cannot win."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import geometric_mean

from speed.problem import Problem
from speed.solvers import Form, Peer, ours
from speed.timing import NOT_OPTIMAL, SOLVED, TIMED_OUT, Outcome, run

OWN_LIMIT_SECONDS = 600
# What a peer gets beyond the best time so far: a share, and seconds for a cold start.
MARGIN, GRACE_SECONDS = 1.1, 0.03

Entries = Mapping[str, Sequence[Form]]  # by peer, in the order of running


@dataclass(frozen=True)
class Ratio:
    """The fastest peer's time over bimatch's. NaN if no peer gave a time."""

    value: float
    is_bound: bool = False

    def __str__(self) -> str:
        if math.isnan(self.value):
            return "no peer"
        return f"{'≥ ' if self.is_bound else ''}{self.value:.{2 if self.value < 10 else 1}f}"

    def verdict(self, target: float) -> str:
        if self.value >= target:
            return "met"
        return "not shown" if self.is_bound or math.isnan(self.value) else "missed"


def mean_ratio(ratios: Sequence[Ratio]) -> Ratio:
    mean = geometric_mean(ratio.value for ratio in ratios)
    return Ratio(mean, any(ratio.is_bound for ratio in ratios))


@dataclass(frozen=True)
class Race:
    own: Outcome
    peers: Mapping[str, Outcome]

    @property
    def fastest(self) -> str | None:
        """If all timed out, the first that ran."""
        timed = [name for name, peer in self.peers.items() if peer.status in (SOLVED, TIMED_OUT)]
        return min(timed, key=lambda name: self.peers[name].seconds, default=None)

    @property
    def ratio(self) -> Ratio:
        if self.fastest is None:
            return Ratio(math.nan)
        peer = self.peers[self.fastest]
        return Ratio(peer.seconds / self.own.seconds, peer.status == TIMED_OUT)


def run_own(problem: Problem, repeats: int, form: Form = ours, *, memory: bool = False) -> Outcome:
    outcome = run(form, problem, OWN_LIMIT_SECONDS, repeats, memory=memory)
    if outcome.status != SOLVED:
        raise SystemExit(f"bimatch {outcome.status}")
    return outcome


def judged(peer: Outcome, own: Outcome) -> Outcome:
    """A worse sum than the certified one is the peer's fault. A better one is bimatch's."""
    if peer.status != SOLVED or abs(peer.value - own.value) <= own.tolerance:
        return peer
    if peer.value < own.value:
        raise SystemExit(f"the optima differ: bimatch has {own.value}, and a peer {peer.value}")
    return Outcome(NOT_OPTIMAL)


def best(outcomes: Iterable[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: (outcome.status != SOLVED, outcome.seconds))


def entries(peers: Sequence[Peer], problem: Problem) -> Entries:
    return {peer.name: peer.forms(problem) for peer in peers if peer.forms(problem)}


def ranked(peers: Sequence[Peer], trial: Problem, limit: float) -> Entries:
    """The peers, and the forms of each, by their speed on a smaller problem."""
    own, forms = run_own(trial, 1), entries(peers, trial)
    seconds = {}
    for form in (form for name in forms for form in forms[name]):
        outcome = judged(run(form, trial, limit, 1), own)
        seconds[form] = outcome.seconds if outcome.status == SOLVED else math.inf
        limit = min(limit, 2 * seconds[form] + GRACE_SECONDS)
    ordered = {name: sorted(forms[name], key=seconds.__getitem__) for name in forms}
    return dict(sorted(ordered.items(), key=lambda entry: seconds[entry[1][0]]))


def race(problem: Problem, own: Outcome, peers: Entries, limit: float, repeats: int) -> Race:
    """A peer's later forms run if the earlier ones failed, or if runs are short."""
    outcomes = {}
    for name, forms in peers.items():
        tried: list[Outcome] = []
        for form in forms:
            if tried and 0.3 < best(tried).seconds < math.inf:
                break
            tried.append(judged(run(form, problem, limit, repeats), own))
            if tried[-1].status == SOLVED:
                limit = min(limit, MARGIN * tried[-1].seconds + GRACE_SECONDS)
        outcomes[name] = best(tried)
    return Race(own, outcomes)


def rematch(first: Race, problem: Problem, peers: Entries, repeats: int) -> Race:
    """Runs bimatch and the winner again, in case a slow spell of the machine fell on either."""
    if first.fastest is None:
        return first
    name, earlier = first.fastest, first.peers[first.fastest]
    own = best([first.own, run_own(problem, repeats)])
    again = race(problem, own, {name: peers[name]}, 2 * earlier.seconds + GRACE_SECONDS, repeats)
    return replace(again, peers={**first.peers, name: best([earlier, again.peers[name]])})


def require_same_optimum(one: Outcome, other: Outcome) -> None:
    if abs(one.value - other.value) > one.tolerance:
        raise SystemExit(f"bimatch's optima differ: {one.value} and {other.value}")
