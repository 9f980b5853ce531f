"""Time limits, signals, threads and forks."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import arcwise

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs timers and fork")


def ring(count):
    nodes = np.arange(count)
    return arcwise.Graph(nodes, np.roll(nodes, 1))


def endless(**options):
    """Minutes of work, in little memory."""
    return arcwise.all_pairs_summary(ring(200_000), **options)


def test_a_time_limit_stops_every_solver():
    solves = [
        lambda **limit: arcwise.shortest_paths(ring(3), 0, **limit),
        lambda **limit: arcwise.spanning_forest(ring(3), **limit),
        lambda **limit: arcwise.max_flow(arcwise.FlowNetwork([0], [1], source=0, sink=1), **limit),
        lambda **limit: arcwise.min_cost_flow(arcwise.Network([0], [1], 1, [1, -1]), **limit),
        lambda **limit: arcwise.assign([[1]], **limit),
        lambda **limit: arcwise.assign_many([[[1]]], **limit)[0],
        lambda **limit: arcwise.transport([[1]], 1, 1, **limit),
    ]
    for solve in solves:
        with pytest.raises(arcwise.TimeLimitError):
            solve(time_limit=0)
        assert solve(time_limit=np.inf).verify()
    with pytest.raises(TimeoutError):
        endless(time_limit=0.05)


@posix_only
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_from_another_thread_stops_a_solve(threads):
    """The timer's thread runs only if the solve has released the GIL."""
    graph, stopped = ring(200_000), []

    def interrupt(*_):
        stopped.append(sys._getframe(1).f_code.co_name)
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGINT, interrupt)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            arcwise.all_pairs_summary(graph, threads=threads, time_limit=30)
    finally:
        signal.signal(signal.SIGINT, before)
    assert stopped == ["all_pairs_summary"]
    assert caught.value.__context__ is None


def test_threads_share_a_graph_but_not_a_solver():
    graph = ring(2000)
    with ThreadPoolExecutor(4) as pool:
        trees = pool.map(lambda source: arcwise.shortest_paths(graph, source), range(1, 9))
        assert [tree.distances[0] for tree in trees] == list(range(1, 9))
        solver = arcwise.PathSolver(ring(200_000))
        solves = [pool.submit(arcwise.all_pairs_summary, solver, time_limit=1) for _ in range(2)]
        assert {type(solve.exception()) for solve in solves} == {
            RuntimeError,
            arcwise.TimeLimitError,
        }


def run(script):
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)


@posix_only
def test_a_forked_child_has_threads_of_its_own():
    run("""
import os, signal, arcwise
solve = lambda: arcwise.assign_many([[[3]], [[4]]], threads=2)[1].total_cost
solve()
if os.fork() == 0:
    signal.alarm(60)
    os._exit(solve())
assert os.waitstatus_to_exitcode(os.wait()[1]) == 4
""")


def test_only_numpy_is_needed():
    run("""
import sys
sys.modules.update(scipy=None, networkx=None, pandas=None, ot=None, lap=None)
from arcwise.compat import lap, pot, scipy
assert scipy.linear_sum_assignment([[2, 1]])[1] == [1]
assert lap.lapjv([[2]])[0] == pot.emd2([], [], [[2]]) == 2
""")
