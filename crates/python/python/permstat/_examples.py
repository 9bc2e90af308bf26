"""The data of the examples."""

from pathlib import Path

FOLDER = Path(__file__).with_name("examples")


def example(name: str) -> Path:
    """The path of one of the small, made-up data files that the examples use.

    Parameters
    ----------
    name : str
        The name of the file.

    Examples
    --------
    >>> import permstat as ps
    >>> ps.example("healing.csv").read_text().splitlines()[0]
    'days,arm,clinic'
    """
    names = sorted(path.name for path in FOLDER.iterdir())
    if name not in names:
        raise ValueError(f"there is no example {name!r}; there are {', '.join(names)}")
    return FOLDER / name
