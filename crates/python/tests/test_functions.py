"""Every function against its declaration, its docstring and the command."""

import doctest
import inspect
import pickle
import re
import subprocess
import sys
import types

import pandas as pd
import permstat as ps
import polars as pl
import pyarrow.csv
import pytest

DOCUMENTED = [name for name in ps.__all__ if getattr(ps, name).__name__ == name]
PROCEDURES = [
    name
    for name in DOCUMENTED
    if inspect.isfunction(getattr(ps, name)) and "where" in inspect.signature(getattr(ps, name)).parameters
]

READERS = [
    # A table whose rows have numbers as labels needs those in its index.
    lambda path: pd.read_csv(path, index_col=0 if path.name == "tumours.csv" else None),
    lambda path: pl.read_csv(path, null_values="NA"),
    pyarrow.csv.read_csv,
]

pytestmark = pytest.mark.filterwarnings("ignore::permstat.PermstatWarning")


def example_with(name, read):
    """The result of the example in a docstring, with each table as `read` gives it."""

    def example(file):
        return read(ps.example(file)) if file.endswith(".csv") else ps.example(file)

    def function(*arrays, **keywords):
        # A few resamples show as well as many that the data are the same.
        few = {"resamples": 39} if "resamples" in inspect.signature(getattr(ps, name)).parameters else {}
        return getattr(ps, name)(*arrays, **keywords | few)

    call = getattr(ps, name).__doc__.rpartition(">>> result = ")[2]
    return eval(call, {"ps": types.SimpleNamespace(example=example, **{name: function})})


def test_the_command_lists_no_other_procedure(script):
    listed = re.findall(r"^  (\S+)", subprocess.check_output([script, "list"], text=True), re.MULTILINE)
    tools = ["critical", "tail", "table", "distribution", "power"]
    assert [name.replace("-", "_") for name in listed] == PROCEDURES + tools


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_examples_in_a_docstring_run(name):
    text = getattr(ps, name).__doc__
    test = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    assert doctest.DocTestRunner().run(test).failed == 0
    assert test.examples or inspect.isclass(getattr(ps, name))
    assert not re.search(r"--[a-z]|FILE", text)


@pytest.mark.parametrize("path", ["README.md", "docs/python.md", "crates/python/README.md"])
def test_the_examples_in_the_manual_run(path, root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (root / path).read_text(encoding="utf-8").replace("\n```", "\n\n```")
    test = doctest.DocTestParser().get_doctest(text, {}, path, None, None)
    assert test.examples
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


def test_the_example_of_the_package_runs():
    assert doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(ps.__doc__, {}, "", None, None)) == (0, 3)


@pytest.mark.parametrize("name", PROCEDURES)
def test_a_frame_of_any_library_gives_what_its_file_gives(name):
    expected = example_with(name, str).to_dict()
    for read in READERS:
        assert example_with(name, read).to_dict() == expected


@pytest.mark.parametrize(
    "line",
    [
        "mann-whitney healing.csv --y days --group arm --alternative less",
        "dunn nitrogen.csv --y yield --group nitrogen --adjust holm",
        "spearman meadow.csv --x moisture:rush --by grazing --where field!=east",
        "rank-screen markers.csv --data cells.csv --group type",
        "moran orchard.csv --y blight --neighbors orchard.gal --id tree --resamples 99 --seed 3",
        "ols harvest.csv --y yield --x rain,heat",
        "table kendall --n 3:8",
        "power kendall --tau 0.3 --n 30",
    ],
)
def test_a_result_is_the_json_of_the_command(line, command, monkeypatch):
    monkeypatch.chdir(ps.example("healing.csv").parent)
    name, first, *words = line.split()
    result = ps.run(name, first, **{flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True)})
    # By their text, so that the order of the keys counts, and 1 is not 1.0.
    assert repr(result.to_dict()) == repr(command(line))


def test_a_function_has_a_signature_and_can_be_pickled():
    parameters = inspect.signature(ps.goodness_of_fit).parameters
    assert {"expected", "lambda_", "max_work", "threads"} <= parameters.keys()
    assert all(f"\n{name} : " in ps.goodness_of_fit.__doc__ for name in list(parameters)[1:])
    assert pickle.loads(pickle.dumps(ps.goodness_of_fit)) is ps.goodness_of_fit


def test_no_library_but_numpy_is_imported():
    code = "import sys, permstat; permstat.spearman([1, 2, 3], [1, 3, 2]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "polars", "pyarrow", "scipy"} & set(modules)


def test_the_command_has_its_exit_statuses(script):
    def status(*words):
        return subprocess.run([script, *words], capture_output=True, check=False).returncode

    assert [status("--version"), status("spearman", "absent.csv", "--x", "a"), status("spearmann")] == [0, 1, 2]
