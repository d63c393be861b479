"""Jobs that several tests use."""

import io
import random
from typing import Any

import pandas as pd
import pytest

BLOCKED_VALUE = """\
id,duration,weight,predecessors
chore,3,0,
prep,1,0,chore
launch,1,20,prep
tweak,2,3,
slog,30,0,
dream,1,25,slog
"""


@pytest.fixture
def csv() -> str:
    """Give a table whose optimum is 1071."""
    return BLOCKED_VALUE


@pytest.fixture
def frame() -> pd.DataFrame:
    """Give the same table as pandas reads it."""
    return pd.read_csv(io.StringIO(BLOCKED_VALUE))


@pytest.fixture(scope="session")
def hard() -> list[dict[str, Any]]:
    """Give jobs whose optimum no search proves within minutes."""
    draw = random.Random(1)
    work = [{"id": job, "duration": draw.randint(1, 100), "weight": 0} for job in range(1500)]
    goals = [
        {"id": -job, "duration": 0, "weight": 1, "needs": draw.sample(range(1500), 4)}
        for job in range(1, 1500)
    ]
    return [*work, *goals]
