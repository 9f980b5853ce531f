"""SciPy's, lap's and networkx's own tests, run from their packages and pointed at ours."""

import os
import re
import subprocess
import sys

from point_at_arcwise import FUNCTIONS

from arcwise import _networkx as backend

# The tests that fail. One that passes must leave this list.
EXCEPTIONS = {
    # Each expects a certain one of several assignments or flows with the same total.
    "lap.tests.test_lapjv": ["test_square[cost6-expected6]"],
    "networkx.algorithms.flow.tests.test_mincost": ["TestMinCostFlow::test_digraph1"],
    "networkx.algorithms.flow.tests.test_networksimplex": ["test_digraph1"],
    # When it tests a backend, networkx wants the very graph that it makes itself, but a network has
    # many trees of cuts.
    "networkx.algorithms.flow.tests.test_gomory_hu": [
        "TestGomoryHuTree::test_davis_southern_women_graph",
        "TestGomoryHuTree::test_default_flow_function_karate_club_graph",
        "TestGomoryHuTree::test_florentine_families_graph",
        "TestGomoryHuTree::test_karate_club_graph",
        "TestGomoryHuTree::test_karate_club_graph_cutset",
    ],
}
# These take minutes in an unoptimized build, and run only if ARCWISE_LARGE_TESTS is set.
LARGE = "1kx1k or 4kx4k or test_eps or (min_only_random and 1000) or test_large"


def run(tmp_path, modules, **environment):
    """The names of our functions that gave an answer. Only the listed tests may fail."""
    command = [sys.executable, "-m", "pytest", "-q", "-rfE", "--tb=line", "-p", "point_at_arcwise"]
    environment = (
        os.environ | environment | {"PYTHONPATH": os.pathsep.join(sys.path), "COLUMNS": "300"}
    )
    command += ["-p", "no:cacheprovider", "--durations=5", "--pyargs", *modules]
    if not os.environ.get("ARCWISE_LARGE_TESTS"):
        command += ["-k", f"not ({LARGE})"]
    report = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    print(report.stdout[-6000:], report.stderr)
    assert report.returncode in (0, 1)
    failed = set(re.findall(r"^(?:FAILED|ERROR) \S*?::(\S+)", report.stdout, re.MULTILINE))
    assert failed == {test for module in modules for test in EXCEPTIONS.get(module, ())}
    return set(re.search("answered by arcwise: (.*)", report.stdout)[1].split())


def test_scipy_and_lap(tmp_path):
    graphs = ["shortest_path", "spanning_tree", "flow", "matching"]
    modules = [f"scipy.sparse.csgraph.tests.test_{name}" for name in graphs]
    modules += ["scipy.optimize.tests.test_linear_assignment", "lap.tests.test_lapjv"]
    assert len(run(tmp_path, modules)) == 7


def test_networkx(tmp_path):
    names = [
        "connectivity.tests.test_stoer_wagner",
        "flow.tests.test_gomory_hu",
        "flow.tests.test_maxflow",
        "flow.tests.test_mincost",
        "flow.tests.test_networksimplex",
        "shortest_paths.tests.test_dense_numpy",
        "shortest_paths.tests.test_generic",
        "shortest_paths.tests.test_weighted",
        "tree.tests.test_mst",
    ]
    modules = [f"networkx.algorithms.{name}" for name in names]
    answered = run(tmp_path, modules, NETWORKX_TEST_BACKEND="arcwise", NETWORKX_FALLBACK_TO_NX="1")
    assert answered == {getattr(backend, name).__name__ for name in FUNCTIONS}
