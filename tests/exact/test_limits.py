"""The exact method stops when told to, and starts anywhere."""

import os
import random
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from filelock import FileLock

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.exact.kernels.jit import SOLVER

from ..oracles import ROOT, preserves, python, ternary_multipede

pytestmark = pytest.mark.usefixtures("compiled")


@pytest.mark.sampled(2)
def test_out_of_time_is_undecided(size):
    a, b = ternary_multipede(1500, 0), ternary_multipede(1500, 1)
    result = gi.solve(a, b, timeout=0.5)
    assert result.isomorphic is None and not result.proven and "time limit" in result.reason
    for ask in (
        lambda: bool(result),
        lambda: gi.is_isomorphic(a, b, timeout=0.2),
        lambda: next(gi.isomorphisms(a, b, timeout=0.2)),
        lambda: gi.automorphisms(a, timeout=0.2),
        lambda: gi.canonical_key(a, timeout=0.2),
        lambda: gi.classify([a], timeout=0.2),
    ):
        with pytest.raises(gi.UndecidedError):
            ask()


@pytest.mark.slow
def test_ctrl_c_reaches_compiled_code():
    script = """
import gi_lab as gi, gi_lab.exact
from tests.oracles import ternary_multipede
a = ternary_multipede(1500, 0)
gi.exact.load()
try:
    print("searching", flush=True)
    gi.canonical_key(a)
except KeyboardInterrupt:
    print(gi.is_isomorphic([[0]], [[0]]))
"""
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE, text=True) as run:
        try:
            assert run.stdout.readline() == "searching\n"
            with pytest.raises(subprocess.TimeoutExpired):
                run.wait(1)
            run.send_signal(signal.SIGINT)
            assert run.wait() == 0 and run.stdout.read() == "True\n"
        finally:
            run.kill()


@pytest.mark.sampled(2)
def test_threads(size):
    pairs = [
        (graph, gen.relabel(graph, k))
        for k in range(size(10, 2))
        for graph in (gen.steiner(19), gen.tnn(3), gen.paley(29))
    ]
    with ThreadPoolExecutor(6) as pool:
        results = pool.map(lambda pair: gi.solve(*pair), pairs)
        keys = pool.map(lambda pair: gi.canonical_key(pair[1]), pairs)
    assert all(preserves(*pair, result.mapping) for pair, result in zip(pairs, results)) and len(set(keys)) == 3


def interrupted(job, moments):
    """The handler's own exception must come out, and the next call must work."""
    expected = job()
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    for moment in moments:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, moment)
            while True:
                assert job() == expected


@pytest.mark.sampled(2)
@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs an interval timer")
def test_an_interrupt_at_any_moment_is_a_keyboard_interrupt(size):
    rng, before = random.Random(0), signal.getsignal(signal.SIGALRM)
    paley, (a, b) = gen.paley(size(101, 13)), (gen.multipede(size(60, 5), twisted=twisted) for twisted in (False, True))
    try:
        for job in (lambda: gi.canonical_key(paley), lambda: gi.solve(a, b), lambda: gi.automorphisms(a)):
            interrupted(job, [rng.uniform(1e-4, 5e-3) for _ in range(100)])
    finally:
        signal.signal(signal.SIGALRM, before)


def answers():
    """Of each mechanism: pieces, parities, spectra, probing and the wide search."""
    pairs = [(gen.rook(), gen.shrikhande()), (gen.tnn(1), gen.tnn(1, 2)), (gen.isospectral_pair()[0],) * 2]
    pairs += [(gen.multipede(12), gen.multipede(12, twisted=True)), (gen.preferential_tree(60),) * 2]
    pairs += [(gen.steiner(15), gen.random_steiner(15)), (gen.hadamard(16, doublings=2, switches=1),) * 2]
    for a, b in pairs:
        group = gi.automorphisms(a)
        yield gi.canonical_key(a), gi.canonical_order(a, version="gi2"), group.order, list(group.generators)
        yield from (vars(gi.solve(gen.relabel(a, 1), gen.relabel(other, 2))) for other in (a, b))
    yield gi.studies.needs_backtracking(gen.paley(13))


@pytest.mark.slow
@pytest.mark.parametrize("block", ["sys.modules['numba'] = None", "os.environ['NUMBA_DISABLE_JIT'] = '1'"])
def test_without_numba_the_answers_are_the_same(block):
    script = f"""
import os, sys
{block}
import gi_lab as gi, gi_lab.course, gi_lab.display.widgets
from gi_lab.exact.kernels import jit
from tests.exact.test_limits import answers
gi.solve(gi.generators.frucht(), gi.generators.frucht())
print("small work is done", file=sys.stderr)
jit._TELLING = 0.2  # so that any machine finds the rest long
print(list(answers()))
"""
    done = python(script)
    assert done.stdout == f"{list(answers())}\n", done.stderr
    assert done.stderr.startswith("small work is done") and done.stderr.count("as plain Python") == 1


@pytest.mark.slow
def test_a_new_install_compiles_only_for_large_work_even_with_nowhere_to_cache(tmp_path):
    if SOLVER.lacks_numba:
        pytest.skip("it needs numba")
    shutil.copytree(ROOT / "gi_lab", tmp_path / "gi_lab", ignore=shutil.ignore_patterns("__pycache__"))
    blocked = tmp_path / "gi_lab/exact/kernels/__pycache__"
    blocked.touch()  # unlike a permission, a file in the folder's place also stops root
    env = os.environ | dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    script = """
import sys, gi_lab as gi
from gi_lab.exact.kernels import jit
print(gi.canonical_key(gi.generators.frucht()))
print("small work is done", file=sys.stderr)
jit._COMPILING = 1  # so that any machine finds the rest long
print(gi.canonical_key(gi.generators.paley(401)))
"""
    done = python(script, cwd=tmp_path, env=env)
    assert done.stdout.split() == [gi.canonical_key(gen.frucht()), gi.canonical_key(gen.paley(401))]
    assert done.stderr.startswith("small work is done") and done.stderr.count("compiling") == 1
    assert python(script).stderr == "small work is done\n"


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Windows cannot delete a working folder")
def test_a_first_job_needs_no_working_folder(tmp_path):
    script = """
import os, tempfile, networkx as nx, gi_lab as gi
gi.solve(nx.path_graph(3), nx.path_graph(3))
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
graph = nx.gnm_random_graph(3000, 15_000, 0)
print(gi.is_isomorphic(graph, graph))
"""
    assert python(script, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}).stdout == "True\n"


@pytest.mark.slow
def test_a_first_job_does_not_wait_for_the_compiler_and_a_later_one_is_compiled(tmp_path):
    if SOLVER.lacks_numba:
        pytest.skip("it needs numba")
    env = os.environ | {"NUMBA_CACHE_DIR": os.path.relpath(tmp_path, ROOT)}
    script = """
import sys, networkx as nx, gi_lab as gi
from gi_lab.exact.kernels.search import search
graph = nx.gnm_random_graph(3000, 15_000, 0)
print(gi.canonical_key(graph), "numba" in sys.modules, bool(search.compiled))
"""
    key = gi.canonical_key(nx.gnm_random_graph(3000, 15_000, 0))
    assert python(script, env=env).stdout == f"{key} False False\n"
    # This job is hopeless in plain Python, so it can only end by taking over what the first one had compiled.
    hard = """
import gi_lab as gi
from gi_lab.exact.kernels import jit
jit._COMPILING = float("inf")
print(gi.automorphisms(gi.generators.paley(1009)).order)
"""
    assert python(hard, env=env).stdout == f"{1009 * 504}\n"
    with FileLock(next(tmp_path.glob("*/solver.lock"))):
        pass
    later = python(script, env=env)
    assert (later.stdout, later.stderr) == (f"{key} True True\n", "")


@pytest.mark.slow
def test_many_small_calls_change_over():
    if SOLVER.lacks_numba:
        pytest.skip("it needs numba")
    script = """
import gi_lab as gi
from gi_lab.exact.kernels.search import search
keys = [gi.canonical_key(gi.generators.frucht())]
while not search.compiled and len(keys) < 20_000:
    keys.append(gi.canonical_key(gi.generators.frucht()))
print(bool(search.compiled), len(keys) > 1, len({*keys, gi.canonical_key(gi.generators.frucht())}))
"""
    assert python(script).stdout == "True True 1\n"


def test_importing_loads_nothing_heavy():
    heavy = "{'numba', 'matplotlib', 'ipywidgets', 'papermill', 'igraph', 'pynauty'}"
    assert python(f"import sys, gi_lab; print({heavy} & set(sys.modules))").stdout == "set()\n"


@pytest.mark.slow
def test_a_broken_numba_is_found_out_and_the_time_limit_holds(tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('it needs another NumPy')")
    script = f"""
import sys
sys.path.insert(0, {str(tmp_path)!r})
import gi_lab as gi
from gi_lab.exact.kernels import jit
from tests.oracles import ternary_multipede
jit._COMPILING = float("inf")
print(gi.solve(ternary_multipede(1500, 0), ternary_multipede(1500, 1), timeout=1).isomorphic)
"""
    done = python(script, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")})
    assert done.stdout == "None\n", done.stderr


@pytest.mark.slow
def test_on_a_new_install_a_limit_holds_and_a_killed_compiler_is_replaced(tmp_path):
    if SOLVER.lacks_numba:
        pytest.skip("it needs numba")
    script = """
import os, psutil, gi_lab as gi
from gi_lab.exact.kernels import ahead
from gi_lab.exact.kernels.search import search
from tests.oracles import ternary_multipede
print(gi.solve(ternary_multipede(300, 0), ternary_multipede(300, 1), timeout=1).isomorphic, bool(search.compiled))
(compiler,) = psutil.Process().children()
print(ahead.is_at_work("solver"))
compiler.kill()
compiler.wait()
print(ahead.is_at_work("solver"))
"""
    for _ in range(2):
        assert python(script, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}).stdout == "None False\nTrue\nFalse\n"
