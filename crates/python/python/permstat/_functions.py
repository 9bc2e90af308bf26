"""A function for each declaration of the catalogue."""

import difflib
from collections.abc import Callable, Mapping, Sequence
from inspect import Parameter, Signature
from typing import Any

from . import _native
from ._arguments import Arguments, Procedure
from ._call import prepare
from ._distribution import Distribution
from ._native import Declaration
from ._result import Result
from ._running import answer, is_small
from ._small_samples import call_of_small_samples
from ._typing import Data


def run(name: str, /, *arrays: Data, **keywords: Any) -> Result | Any:
    """Run a procedure or a tool by its name.

    Parameters
    ----------
    name : str
        As the command has it, or with ``_`` for ``-``.
    *arrays, **keywords
        As for its own function.

    Returns
    -------
    Result

    Examples
    --------
    >>> import permstat as ps
    >>> ps.run("mann-whitney", ps.example("healing.csv"), y="days", group="arm").statistic
    19.0
    """
    if not isinstance(name, str):
        raise TypeError(f"name must be that of a procedure, not {type(name).__name__}")
    function = FUNCTIONS.get(name.replace("-", "_"))
    if function is None:
        near = difflib.get_close_matches(name, FUNCTIONS, n=1)
        raise ValueError(f"there is no procedure {name!r}" + (f"; did you mean {near[0]!r}?" if near else ""))
    return function(*arrays, **keywords)


def _result(procedure: Procedure, arrays: Sequence[Any], keywords: Mapping[str, Any]) -> Result:
    given = Arguments(procedure, keywords)
    small = call_of_small_samples(procedure, arrays, given)
    call = small or prepare(procedure, arrays, given)
    document = answer(call, given.threads, may_be_brief=small is not None or is_small(call))
    return Result(document, None if procedure.is_tool else call, given.threads)


def _distribution(procedure: Procedure, arrays: Sequence[Any], keywords: Mapping[str, Any]) -> Distribution:
    given = Arguments(procedure, keywords)
    call = prepare(procedure, arrays, given)
    return Distribution(str(call.first), call.options, given.threads)


def _parameter(name: str, annotation: str) -> Parameter:
    return Parameter(
        name, Parameter.KEYWORD_ONLY, default=False if annotation == "bool" else None, annotation=annotation
    )


def _define(declaration: Declaration) -> Callable[..., Any]:
    procedure = Procedure(declaration)
    compute = _distribution if declaration.returns == Distribution.__name__ else _result

    def function(*arrays: Any, **keywords: Any) -> Any:
        return compute(procedure, arrays, keywords)

    if declaration.is_tool:
        positional = Parameter("name", Parameter.POSITIONAL_ONLY, annotation="str")
    else:
        positional = Parameter("arrays", Parameter.VAR_POSITIONAL, annotation="Data")
    keywords = [_parameter(keyword.name, keyword.annotation) for keyword in procedure.keywords.values()]
    vars(function)["__signature__"] = Signature([positional, *keywords], return_annotation=declaration.returns)
    function.__name__ = function.__qualname__ = procedure.name
    function.__module__ = "permstat"
    function.__doc__ = declaration.docstring
    return function


def _define_all() -> dict[str, Callable[..., Any]]:
    functions: dict[str, Callable[..., Any]] = {}
    for declaration in _native.declarations():
        functions |= dict.fromkeys(declaration.names, _define(declaration))
    return functions


#: Each function under each of its names.
FUNCTIONS = _define_all()
