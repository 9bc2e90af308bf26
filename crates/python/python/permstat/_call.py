"""From the arguments of a function to the call that the native module takes."""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

from ._arguments import Arguments, Procedure, spelt
from ._columns import Part
from ._features import Features
from ._frames import required_frame, settled
from ._matching import Input, further, labels_for_distances, matrix_with_sources
from ._neighbors import Links, check_order, links_of
from ._positional import FIRST, assign
from ._roles import gather, is_path, name_columns_of_file
from ._screen import has_samples_in_rows, screened

#: What the messages of the native module call the columns in the first place.
DATA = "the data"


class Call(NamedTuple):
    """What the native module runs. A pickled result may hold one, so a new field needs a new version of that."""

    command: str
    first: Input
    options: list[tuple[str, str]]
    sources: list[tuple[str, Input]]
    features: Features | None = None
    links: Links | None = None
    #: Where relative paths start.
    folder: str | None = None

    def cells(self) -> int:
        """How many values it holds in memory."""
        cells = (self.features.values.size if self.features else 0) + (self.links[1].size if self.links else 0)
        for _, source in [("", self.first), *self.sources]:
            for part in () if isinstance(source, str) else source[1]:
                cells += len(part.values) * len(part.names)
        return cells


def prepare(procedure: Procedure, arrays: Sequence[Any], given: Arguments) -> Call:
    """The call of a `procedure`. This uses up what was `given`."""
    if procedure.is_tool:
        if len(arrays) != 1 or not isinstance(arrays[0], str):
            raise TypeError(f"{procedure.name}() takes one positional argument, the name of a distribution")
        return Call(procedure.command, arrays[0].replace("_", "-"), given.options, [])
    arrays = [settled(array, FIRST) for array in arrays]
    given.sources = {flag: settled(source, spelt(flag)) for flag, source in given.sources.items()}
    features = None
    if "features" in procedure.keywords and len(arrays) == 1 and has_samples_in_rows(arrays[0], given):
        features, first = screened(arrays[0], given)
    else:
        first = assign(procedure, arrays, given)
    neighbors = given.sources.get("neighbors")
    links = None if neighbors is None or is_path(neighbors) else links_of(given.sources.pop("neighbors"))

    if is_path(first):
        data: Input = os.fsdecode(first)
        name_columns_of_file(given, repr(data))
    elif first is not None and given.has_matrix():
        data = DATA, matrix_with_sources(first, given)
    else:
        data = _of_columns(procedure, first, given, links)
    sources = [(flag, further(flag, source)) for flag, source in given.sources.items()]
    has_path = isinstance(data, str) or any(isinstance(source, str) for _, source in sources)
    return Call(procedure.command, data, given.options, sources, features, links, os.getcwd() if has_path else None)


def _of_columns(procedure: Procedure, first: Any, given: Arguments, links: Links | None) -> Input:
    """A frame, roles that are given as values, or both."""
    if first is None and not given.roles:
        raise TypeError(f"{procedure.name}() needs data: a data frame, a path, or arrays")
    frame = None if first is None else required_frame(first, FIRST, may_be_ragged=given.has_independent_columns())
    labels = None
    if "y-distances" in given.sources and "id" not in given.roles:
        labels = labels_for_distances(frame, given)
    if frame is not None:
        frame = frame.with_labels_first()
    parts, index = gather(frame, given, reads_unnamed=bool(given.sources), has_labels_first=labels is not None)
    if links is not None and "id" not in given.roles:
        check_order(links, index)
    return DATA, parts if labels is None else [Part([""], [*labels]), *parts]
