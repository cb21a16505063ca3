"""What a run measures, and the results that it keeps for the next run of the same build."""

import hashlib
import pickle
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import report
from speed.solvers import Peer


@dataclass(frozen=True)
class Plan:
    peers: Sequence[Peer]
    absent: Mapping[str, str]  # the reason, by peer
    families: Sequence[str]  # empty for each part's own choice
    shrink: int
    repeats: int
    patience: float
    floor: float
    family_seconds: float
    folder: Path
    update_docs: bool

    def chosen(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if not self.families or name in self.families]

    def size(self, full: int) -> int:
        return max(16, full // self.shrink)

    def limit(self, own_seconds: float, peers: int, target: float) -> float:
        """A peer's time-out. The family's allowance never cuts it below what shows the target."""
        allowance = max(self.family_seconds / max(1, peers), 1.1 * target * own_seconds)
        return max(self.floor, min(self.patience * own_seconds, allowance))

    def publish(self, section: str, page: str, *paragraphs: str, peers: bool = True) -> None:
        packages = [peer.name for peer in self.peers if peers]
        absent = [f"{name} was not run: {why}." for name, why in self.absent.items() if peers]
        footer = " ".join([*absent, report.machine("NumPy", *packages)])
        text = "\n\n".join([*filter(None, paragraphs), footer])
        report.publish(section, text, update_docs=self.update_docs, page=page)

    def recall(self, part: str) -> dict[str, Any]:
        path = self._path(part)
        return pickle.loads(path.read_bytes()) if path.exists() else {}

    def keep(self, part: str, family: str, result: object) -> None:
        path = self._path(part)
        draft = path.with_suffix(".draft")
        draft.write_bytes(pickle.dumps(self.recall(part) | {family: result}))
        draft.replace(path)

    def _path(self, part: str) -> Path:
        """Named after all that the results depend on, so that stale ones are never read."""
        spec = find_spec("bimatch")
        if spec is None or spec.origin is None:
            raise SystemExit("bimatch cannot be imported: run this through `make bench`")
        digest = hashlib.sha256(repr([self.shrink, *(peer.name for peer in self.peers)]).encode())
        code = [*Path(spec.origin).parent.glob("*.so"), *Path(__file__).parent.glob("*.py")]
        for path in sorted([*code, report.ROOT / "bench/families.py"]):
            digest.update(path.read_bytes())
        return self.folder / f"{part}-{digest.hexdigest()[:12]}.pickle"
