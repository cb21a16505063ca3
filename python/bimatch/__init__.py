"""The best matching in a weighted bipartite graph, proved optimal."""

from ._native import __version__

__all__ = ["__version__"]
