# The public names. lazy_loader reads this file, and so do type checkers.

from . import course as course
from . import display as display
from . import generators as generators
from . import invariants as invariants
from . import spectral as spectral
from . import studies as studies
from .classes import classify as classify
from .core.errors import InputError as InputError
from .core.errors import InputWarning as InputWarning
from .core.errors import UndecidedError as UndecidedError
from .eigenvectors.canonical import Eigenvectors as Eigenvectors
from .eigenvectors.canonical import canonical_eigenvectors as canonical_eigenvectors
from .formats.objects import to_graph as to_graph
from .formats.reading import read_graph as read_graph
from .formats.reading import read_graphs as read_graphs
from .formats.writing import write_graph as write_graph
from .inexact.matching import Match as Match
from .inexact.matching import match as match
from .result import Result as Result
from .result import Step as Step
from .solver import is_isomorphic as is_isomorphic
from .solver import solve as solve
from .spectral.classes import Description as Description
from .spectral.classes import describe as describe
from .symmetry import Automorphisms as Automorphisms
from .symmetry import automorphisms as automorphisms
from .symmetry import canonical_key as canonical_key
from .symmetry import canonical_order as canonical_order
from .symmetry import isomorphisms as isomorphisms

__version__: str
