# The public names. lazy_loader reads this file, and so do type checkers.

from .backtracking import Backtracking as Backtracking
from .backtracking import needs_backtracking as needs_backtracking
from .bench import run_benchmark as run_benchmark
from .bench import summarize_benchmark as summarize_benchmark
from .census import run_census as run_census
from .comparing import Comparison as Comparison
from .comparing import PairScore as PairScore
from .comparing import compare as compare
from .comparing import score_pairs as score_pairs
from .datasets import Dataset as Dataset
from .datasets import data_folder as data_folder
from .datasets import facebook as facebook
from .datasets import hard_sets as hard_sets
from .datasets import table1_graphs as table1_graphs
from .ledger import ClaimError as ClaimError
from .ledger import Ledger as Ledger
from .scoring import NotInvariantError as NotInvariantError
from .scoring import Score as Score
from .scoring import score as score
from .sifting import sieve as sieve
from .sweeping import summarize_sweep as summarize_sweep
from .sweeping import sweep as sweep
from .table1 import growth_exponent as growth_exponent
from .table1 import run_table1 as run_table1
from .table1 import run_times as run_times
