"""One line for each family, with every solver's time on a logarithmic axis."""

from collections.abc import Mapping
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from speed.race import Race
from speed.timing import SOLVED, TIMED_OUT


def plot_races(races: Mapping[str, Race], title: str, path: Path) -> None:
    figure = Figure(figsize=(8.5, 1.6 + 0.48 * len(races)), layout="constrained")
    axes = figure.subplots()
    peers = sorted({name for race in races.values() for name in race.peers}, key=str.lower)
    for line, race in enumerate(races.values()):
        axes.axhspan(line - 0.5, line + 0.5, color="0.94" if line % 2 else "white", zorder=0)
        axes.plot(race.own.seconds * 1e3, line, "kD", markersize=8)
        for place, name in enumerate(peers):
            peer, colour = race.peers[name], f"C{place}"
            height = line + 0.7 * ((place + 0.5) / len(peers) - 0.5)
            if peer.status == SOLVED:
                axes.plot(peer.seconds * 1e3, height, "o", color=colour, markersize=6)
            elif peer.status == TIMED_OUT:
                axes.plot(peer.seconds * 1e3, height, ">", color=colour, fillstyle="none")
    axes.set(title=title, xscale="log", xlabel="milliseconds", ylim=(len(races) - 0.5, -0.5))
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.set_yticks(range(len(races)), list(races))
    axes.grid(axis="x", which="both", alpha=0.25)
    ratios = axes.secondary_yaxis("right")
    ratios.set_yticks(range(len(races)), [str(race.ratio) for race in races.values()])
    ratios.set_ylabel("speed-up over the fastest peer")
    keys = [
        Line2D([], [], marker="D", color="black", linestyle="", label="bimatch"),
        *(
            Line2D([], [], marker="o", color=f"C{place}", linestyle="", label=name)
            for place, name in enumerate(peers)
        ),
        Line2D([], [], marker=">", color="grey", fillstyle="none", linestyle="", label="stopped"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), columnspacing=0.8)
    figure.savefig(path, dpi=110)
