import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import permstat as ps
import pytest


@pytest.fixture(scope="session")
def root():
    """The repository."""
    return Path(__file__).parents[3]


@pytest.fixture(scope="session")
def script():
    """The command that the wheel has installed."""
    return str(Path(sys.executable).with_name("permstat"))


@pytest.fixture(scope="session")
def command(script):
    """Gives the JSON of a command line that is run among the examples."""

    def run(line):
        folder = ps.example("healing.csv").parent
        done = subprocess.run([script, *line.split(), "--json"], cwd=folder, capture_output=True, check=True)
        return json.loads(done.stdout)

    return run


@pytest.fixture
def trial():
    return pd.read_csv(ps.example("healing.csv"))


@pytest.fixture
def meadow():
    return pd.read_csv(ps.example("meadow.csv"))


@pytest.fixture
def rng():
    return np.random.default_rng(7)
