"""The picture of a result."""

from os import PathLike
from pathlib import Path


class Plot(str):
    """A picture as the text of an SVG file. A notebook displays it."""

    __module__ = "permstat"
    __slots__ = ()

    def save(self, path: str | PathLike[str]) -> None:
        """Write it to a file, whose name must end in ``.svg``."""
        file = Path(path)
        if file.suffix.lower() != ".svg":
            raise ValueError(f"path: the plot is SVG, so the name must end in .svg, unlike {file.name!r}")
        file.write_text(self, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return "<permstat.Plot: a notebook displays it, and .save(path) writes it as SVG>"
