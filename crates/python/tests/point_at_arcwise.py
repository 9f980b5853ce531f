"""A pytest plugin that runs a library's own tests on our functions, and counts our answers."""

import functools
import importlib
import os
from collections import Counter

from arcwise import _networkx as backend

FUNCTIONS = {*backend._paths.__all__, *backend._trees.__all__, *backend._flows.__all__}
STAND_INS = {
    "scipy.optimize": ("scipy", ["linear_sum_assignment"]),
    "scipy.sparse.csgraph": (
        "scipy",
        [
            "dijkstra",
            "shortest_path",
            "minimum_spanning_tree",
            "maximum_flow",
            "min_weight_full_bipartite_matching",
        ],
    ),
    "lap": ("lap", ["lapjv"]),
}
answers = Counter()


def counted(function):
    @functools.wraps(function)
    def call(*args, **kwargs):
        result = function(*args, **kwargs)
        answers[function.__name__] += 1
        return result

    return call


def pytest_configure(config):
    if os.environ.get("NETWORKX_TEST_BACKEND"):
        for name in FUNCTIONS:
            setattr(backend, name, counted(getattr(backend, name)))
        return
    for library, (module, names) in STAND_INS.items():
        for name in names:
            ours = getattr(importlib.import_module(f"arcwise.compat.{module}"), name)
            setattr(importlib.import_module(library), name, counted(ours))


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"answered by arcwise: {' '.join(sorted(answers))}")
