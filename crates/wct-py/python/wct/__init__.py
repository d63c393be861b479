"""Order jobs with durations, weights and prerequisites so that Σ weight × end is least.

>>> import wct
>>> plan = wct.solve([
...     {"id": "polish", "duration": 3, "weight": 2},
...     {"id": "prep", "duration": 4, "weight": 0},
...     {"id": "launch", "duration": 1, "weight": 20, "needs": ["prep"]},
... ])
>>> plan.order, plan.cost, plan.optimal
(['prep', 'launch', 'polish'], 116, True)

`solve`, `decompose`, `check` and `explain` take anything that `read` does. `Backlog` keeps a plan
up to date while jobs come and go, and `Executor` runs functions by such a plan.
"""

from . import _native
from ._answers import Explanation, Verdict, Violation
from ._arrays import from_arrays
from ._backlog import Backlog, BacklogJob, Selection, Trial
from ._decomposition import BestClosure, Block, Decomposition
from ._errors import (
    AssumptionWarning,
    Choice,
    CycleError,
    Error,
    InputError,
    Question,
    ReadingNote,
    UnknownJobError,
)
from ._executor import Executor
from ._jobs import Jobs, read
from ._options import Options
from ._plan import Plan, Slot
from ._report import Report
from ._solving import best_closure, check, decompose, explain, solve

__version__ = _native.VERSION

__all__ = [
    "AssumptionWarning",
    "Backlog",
    "BacklogJob",
    "BestClosure",
    "Block",
    "Choice",
    "CycleError",
    "Decomposition",
    "Error",
    "Executor",
    "Explanation",
    "InputError",
    "Jobs",
    "Options",
    "Plan",
    "Question",
    "ReadingNote",
    "Report",
    "Selection",
    "Slot",
    "Trial",
    "UnknownJobError",
    "Verdict",
    "Violation",
    "best_closure",
    "check",
    "decompose",
    "explain",
    "from_arrays",
    "read",
    "solve",
]

# A traceback then shows the name to catch or to filter by.
for _class in (AssumptionWarning, CycleError, Error, InputError, ReadingNote, UnknownJobError):
    _class.__module__ = __name__
