"""The experiments behind the notebooks. Names load on first use, so a notebook pays only for those that it needs."""

from typing import TYPE_CHECKING

from ..core.lazy import on_first_use as _on_first_use

if TYPE_CHECKING:
    from .backtracking import Backtracking, needs_backtracking
    from .bench import run_benchmark, summarize_benchmark
    from .census import run_census
    from .comparing import Comparison, PairScore, compare, score_pairs
    from .datasets import Dataset, data_folder, facebook, hard_sets, table1_graphs
    from .ledger import ClaimError, Ledger
    from .scoring import NotInvariantError, Score, score
    from .sifting import sieve
    from .sweeping import summarize_sweep, sweep
    from .table1 import growth_exponent, run_table1, run_times

__all__ = [
    "Backtracking",
    "ClaimError",
    "Comparison",
    "Dataset",
    "Ledger",
    "NotInvariantError",
    "PairScore",
    "Score",
    "compare",
    "data_folder",
    "score",
    "score_pairs",
    "sieve",
    "facebook",
    "hard_sets",
    "growth_exponent",
    "needs_backtracking",
    "run_benchmark",
    "run_census",
    "run_table1",
    "run_times",
    "summarize_benchmark",
    "summarize_sweep",
    "sweep",
    "table1_graphs",
]
_HOMES = {
    ".backtracking": "Backtracking needs_backtracking",
    ".bench": "run_benchmark summarize_benchmark",
    ".census": "run_census",
    ".comparing": "Comparison PairScore compare score_pairs",
    ".datasets": "Dataset data_folder facebook hard_sets table1_graphs",
    ".ledger": "ClaimError Ledger",
    ".scoring": "NotInvariantError Score score",
    ".sifting": "sieve",
    ".sweeping": "summarize_sweep sweep",
    ".table1": "growth_exponent run_table1 run_times",
}
__getattr__, __dir__ = _on_first_use(__name__, _HOMES)
