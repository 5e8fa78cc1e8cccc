"""The experiments behind the notebooks, and the ledger that checks them against the paper."""

from .backtracking import Backtracking, needs_backtracking
from .bench import run_benchmark, summarize_benchmark
from .census import run_census
from .datasets import Dataset, facebook, table1_graphs
from .ledger import ClaimError, Ledger
from .table1 import growth_exponent, run_table1, run_times

__all__ = [
    "Backtracking",
    "ClaimError",
    "Dataset",
    "Ledger",
    "facebook",
    "growth_exponent",
    "needs_backtracking",
    "run_benchmark",
    "run_census",
    "run_table1",
    "run_times",
    "summarize_benchmark",
    "table1_graphs",
]
