"""The experiments behind the notebooks, and the ledger that checks them against the paper."""

from .bench import run_benchmark, summarize_benchmark
from .datasets import Dataset, facebook, table1_graphs
from .ledger import ClaimError, Ledger
from .table1 import growth_exponent, run_table1, run_times

__all__ = [
    "ClaimError",
    "Dataset",
    "Ledger",
    "facebook",
    "growth_exponent",
    "run_benchmark",
    "run_table1",
    "run_times",
    "summarize_benchmark",
    "table1_graphs",
]
