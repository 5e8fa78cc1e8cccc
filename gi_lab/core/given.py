"""Arrays, values for each vertex, and mappings, in whichever form a user has them."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from scipy import sparse

from .brief import shown
from .errors import InputError

Labels = Sequence[Hashable]


class Order(list):
    """A list of vertices, in which the one at place k is to get the number k. A permutation says the opposite."""


def real_array(given: Any, wanted: str, dimensions: int | None = None) -> np.ndarray:
    """A copy of an array or list of real numbers, as floats. For anything else, the error says what is `wanted`."""
    if not hasattr(given, "adjacency"):  # NumPy would take a graph for the list of its vertices
        with suppress(TypeError, ValueError, LookupError):
            array = np.real_if_close(given.toarray() if sparse.issparse(given) else given)  # as np.linalg.eig may give
            if array.ndim and dimensions in (None, array.ndim) and array.dtype.kind in "biufO":
                return array.astype(float) if np.ma.isMA(array) else np.array(array, float)
    raise InputError(f"Expected {wanted}, not {shown(given)}.")


def by_label(given: Any, labels: Labels | None) -> Any:
    """A pandas column or table as a dictionary by its index, unless that only counts its rows and names no vertex."""
    if not hasattr(given, "iloc"):
        return given
    index = given.index.tolist()
    if len(set(index)) < len(index):
        raise InputError(f"The index of this {type(given).__name__} names a vertex twice.")
    only_counts = index == list(range(len(index))) and labels is not None and set(index).isdisjoint(labels)
    return given.to_numpy() if only_counts else dict(zip(index, given.to_numpy().tolist()))


def by_vertex(given: Any, labels: Labels, dimensions: int, one: str) -> np.ndarray:
    """A row for each of the `labels`, from a dictionary or from an array in their order."""
    wanted = f"{one} for each of the {len(labels)} vertices"
    given = by_label(given, labels)
    if hasattr(given, "keys"):
        try:
            given = [given[v] for v in labels]
        except KeyError as error:
            raise InputError(f"Expected {wanted}, but the vertex {error} has none.") from None
    if not labels:
        return np.zeros((0, 2)[:dimensions])
    rows = real_array(given, f"{wanted}, in a dict or an array", dimensions)
    if len(rows) != len(labels):
        raise InputError(f"Expected {wanted}, not {len(rows)}.")
    return rows


def positions(listed: Any, labels: Labels, refusal: str, complete: bool = True) -> np.ndarray:
    """Where each of the `listed` vertices stands among the `labels`. None may be listed twice."""
    place = {label: i for i, label in enumerate(labels)}
    try:
        found = [place[vertex] for vertex in listed]
    except KeyError as error:
        raise InputError(f"{refusal}, but {shown(error.args[0])} is not one of them.") from None
    except TypeError:
        raise InputError(f"{refusal}, but this is {shown(listed)}.") from None
    if len(set(found)) < len(found) or (complete and len(found) < len(labels)):
        raise InputError(f"{refusal}, but it names {len(set(found))} of the {len(labels)}, in {len(found)} entries.")
    return np.array(found, int)


def _from_sequence(given: Any, sources: Labels | None, targets: Labels | None) -> dict:
    """The i-th entry is the partner of the i-th vertex: by its row number, or else by its label."""
    with suppress(TypeError, ValueError):
        entries = [] if hasattr(given, "adjacency") or isinstance(given, str | set) else list(given)
        keys = range(len(given)) if sources is None else sources
        if len(entries) == len(given) == len(keys):
            if targets is not None and set(entries) <= set(targets):
                return dict(zip(keys, entries))
            if sorted(entries) == list(range(len(entries))):
                return dict(zip(keys, (int(k) if targets is None else targets[int(k)] for k in entries)))
    last = "n - 1" if sources is None else len(sources) - 1
    raise InputError(
        f"Expected a mapping of the vertices, such as solve(a, b).mapping, or a permutation, which must list each of "
        f"0, 1, ..., {last} once; not {shown(given)}. Of several mappings, pass one. For an order of the vertices, "
        "pass {v: k for k, v in enumerate(order)}."
    )


def _one_to_one(mapping: dict, sources: Labels | None, targets: Labels | None, complete: bool) -> dict:
    """The mapping itself, if it pairs distinct vertices of the two graphs."""
    rule = "Expected a mapping whose {} are " + ("all" if complete else "distinct") + " vertices of the {} graph"
    if sources is not None:
        positions(mapping, sources, rule.format("keys", "first"), complete)
    if targets is not None:
        positions(mapping.values(), targets, rule.format("values", "second"), complete)
    with suppress(TypeError):  # a name that cannot be hashed
        if len(set(mapping.values()) - {None}) == len(mapping):
            return mapping
    raise InputError("The mapping must give each vertex a name of its own, such as a number or a string.")


def as_mapping(given: Any, sources: Labels | None, targets: Labels | None, complete: bool = True) -> dict:
    """A partner among the `targets` for each of the `sources`; or unless `complete`, for some.

    It comes from a dictionary, a result that has one, a pandas column, an `Order`, or a sequence. The labels are in the
    library's order, and None where the graph is not known.
    """
    given = by_label(given if hasattr(given, "iloc") else getattr(given, "mapping", given), sources)
    if given is None and complete:
        raise InputError("The permutation is None. solve(a, b) has a mapping only if it finds a and b isomorphic.")
    if targets is not None and sources is not None and complete and len(sources) != len(targets):
        raise InputError(f"The graphs have {len(sources)} and {len(targets)} vertices, so no permutation fits them.")
    if given is None or (not complete and isinstance(given, list | tuple) and not given):
        return {}
    if isinstance(given, Order):
        mapping = dict(zip(given, range(len(given)) if targets is None else targets))
    else:
        mapping = dict(given) if hasattr(given, "keys") else _from_sequence(given, sources, targets)
    return _one_to_one(mapping, sources, targets, complete)
