"""The natural values of options, as the text that the command takes."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from ._arrays import as_array
from ._cells import cell, label
from ._libraries import index_of
from ._native import Keyword


def texts_of(keyword: Keyword, value: Any) -> list[str]:
    """The text of a `value`, for each time that the flag is to be given."""
    if keyword.kind == "switch":
        if not (
            isinstance(value, bool | np.bool_) or (isinstance(value, int | str) and value in (0, 1, "true", "false"))
        ):
            raise TypeError(f"{keyword.name}= takes True or False, not {value!r}")
        return ["true"] if value and value != "false" else []
    if isinstance(value, str):
        return [value]
    if keyword.flag == "where" and isinstance(value, Mapping):
        return [f"{label(name)}={_listed(keyword, labels)}" for name, labels in value.items()]
    if keyword.is_repeatable and _is_list(value):
        value = _items(keyword, value)
        if not keyword.takes_several or (value and all(map(_is_list, value))):
            return [text for each in value for text in texts_of(keyword, each)]
    if _is_list(value) or keyword.takes_several:
        return [_listed(keyword, value)]
    return [_single(keyword, value)]


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _items(keyword: Keyword, values: Any) -> list[Any]:
    if isinstance(values, Set | Mapping):
        raise TypeError(f"{keyword.name}= takes a list, not a {type(values).__name__}")
    index = index_of(values)
    if index is not None and not keyword.is_repeatable and list(index) != list(range(len(index))):
        raise TypeError(f"the index of {keyword.name}= would be ignored; put its values in order, and pass .to_numpy()")
    return list(values if isinstance(values, list | tuple) else as_array(values, f"{keyword.name}="))


def _listed(keyword: Keyword, values: Any) -> str:
    """Items between commas. One that holds a comma goes in quotes."""
    if not _is_list(values) or (_is_span(values) and keyword.takes_ranges and not keyword.takes_several):
        values = [values]
    texts = [_single(keyword, value) for value in _items(keyword, values)]
    if not texts:
        raise ValueError(f"{keyword.name}= is empty")
    return ",".join(f'"{text}"' if "," in text else text for text in texts)


def _is_span(value: object) -> bool:
    return isinstance(value, range) and value.step == 1 and value.start < value.stop


def _single(keyword: Keyword, value: Any) -> str:
    if _is_span(value) and keyword.takes_ranges:
        return f"{value.start}:{value.stop - 1}"
    value = value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value
    try:
        cell(value)
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{keyword.name}=: {error}") from None
    return label(value)
