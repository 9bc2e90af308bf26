"""The arguments of a rank screen whose matrix is in memory."""

from typing import Any

from ._arguments import Arguments
from ._columns import as_matrix, as_text, column
from ._features import Features, features_of
from ._frames import Frame, check_indexes, frame_of, required_frame
from ._positional import FIRST
from ._roles import is_path, names_in, places_in_use


def has_samples_in_rows(first: Any, given: Arguments) -> bool:
    """Whether the matrix is laid out as in NumPy, and not as in a file, whose header names the samples of `data=`."""
    if is_path(first):
        return False
    data = given.sources.get("data")
    frame = None if data is None else frame_of(first, FIRST)
    if frame is None:
        return True
    if is_path(data):
        return False
    samples = required_frame(data, "data=").with_labels_first()
    if frame.index is not None and samples.index is not None and frame.index.equals(samples.index):
        return True
    return not set(frame.names[1:] or frame.names) <= set(as_text(samples.column(0)))


def screened(first: Any, given: Arguments) -> tuple[Features, Any]:
    """The features, and any frame or path in which the roles name columns."""
    if not given.roles:
        raise TypeError("group= is required")
    listed = given.sources.pop("features", None)
    names = None if listed is None else [text or "" for text in as_text(column("", listed, "features="))]
    data = given.sources.pop("data", None)
    frame = frame_of(first, FIRST)
    if frame is None:
        return features_of(first, names, FIRST), data

    in_roles: set[int] = set()
    if data is None:
        lists = [",".join(named) for value in given.roles.values() if (named := names_in(value, frame))]
        in_roles = places_in_use(frame, lists, given)
    else:
        samples = required_frame(data, "data=")
        check_indexes({FIRST: frame.index, "data=": samples.index})
        # A column that both have first is no feature, but the id of each sample.
        in_roles = {0} if frame.names[0] == samples.names[0] else set()
        if in_roles or (frame.has_row_labels and samples.index is None):
            _check_ids(frame if in_roles else frame.with_labels_first(), samples)
    places = [place for place in range(len(frame.names)) if place not in in_roles]
    if not places:
        raise ValueError(f"{FIRST} has no column besides those that the roles name")
    matrix = as_matrix(frame.columns(places), FIRST)
    features = features_of(matrix, names or [frame.names[place] for place in places], FIRST)
    return features, first if data is None else data


def _check_ids(matrix: Frame, samples: Frame) -> None:
    """Refuse to match by position two frames whose first columns are ids that differ."""
    ids = matrix.first_labels()
    others = samples.first_labels()
    if ids != others and (set(ids) & set(others) or matrix.names[0] == samples.names[0]):
        raise ValueError(f"{FIRST} and data= do not list the same samples in the same order; align them")
