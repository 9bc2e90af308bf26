"""The keywords of a call, sorted by what they are."""

import difflib
from collections.abc import Mapping
from numbers import Integral
from typing import Any

from ._native import Declaration, Keyword
from ._options import texts_of


class Procedure:
    """A declaration, in the form in which each call looks things up."""

    def __init__(self, declaration: Declaration) -> None:
        self.command = declaration.command
        self.name = declaration.names[0]
        self.is_tool = declaration.is_tool
        self.leading_role = declaration.leading_role
        self.samples = declaration.samples
        self.keywords = {keyword.name: keyword for keyword in declaration.keywords}

    def keyword(self, name: str) -> Keyword:
        if name in self.keywords:
            return self.keywords[name]
        near = difflib.get_close_matches(name, self.keywords, n=1)
        guess = f"; did you mean {near[0]!r}?" if near else ""
        raise TypeError(f"{self.name}() got an unexpected keyword argument {name!r}{guess}")


class Arguments:
    """What a call has been given, under the names of the flags. None stands for a keyword that is not given."""

    __slots__ = ("_has_groups", "options", "roles", "sources", "threads")

    def __init__(self, procedure: Procedure, keywords: Mapping[str, Any]) -> None:
        self._has_groups = procedure.samples == "groups"
        #: Each flag with its text.
        self.options: list[tuple[str, str]] = []
        #: The names of columns, or their values.
        self.roles: dict[str, Any] = {}
        #: What stands for further files.
        self.sources: dict[str, Any] = {}
        self.threads: int | None = None
        for name, value in keywords.items():
            keyword = procedure.keyword(name)
            if value is None:
                continue
            if name == "threads":
                self.threads = whole_number(value, "threads=", least=1)
            elif keyword.kind == "role":
                self.roles[keyword.flag] = value
            elif keyword.kind == "source":
                self.sources[keyword.flag] = value
            else:
                self.options += [(keyword.flag, text) for text in texts_of(keyword, value)]

    def is_on(self, flag: str) -> bool:
        """Whether a switch is on."""
        return (flag, "true") in self.options

    def has_matrix(self) -> bool:
        """Whether the first argument is a table of counts or a matrix of distances."""
        return self.is_on("table") or self.is_on("distances")

    def has_independent_columns(self) -> bool:
        """Whether `columns=` gives samples whose rows have nothing to do with each other."""
        return self._has_groups and "columns" in self.roles

    def add_role(self, flag: str, value: Any) -> None:
        """Give a role the `value` of positional arguments."""
        if flag in self.roles:
            raise TypeError(f"{flag}= is given twice: by its keyword, and by position")
        self.roles[flag] = value


def whole_number(value: Any, argument: str, *, least: int) -> int:
    """An integer that fits 64 bits, which may also be given as 1e6 or as digits."""
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not (is_whole or (isinstance(value, str) and value.isdecimal())):
        raise TypeError(f"{argument} takes a whole number, not {value!r}")
    if not least <= int(value) < 2**64:
        raise ValueError(f"{argument} must be from {least} to 2**64 - 1, not {value}")
    return int(value)


def spelt(flag: str) -> str:
    """A flag as messages name it."""
    return flag.replace("-", "_") + "="
