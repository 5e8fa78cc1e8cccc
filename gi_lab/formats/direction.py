"""Direction and repeated edges: the rules that all formats share."""

import numpy as np

from ..core.attributes import weight_array
from ..core.options import option
from ..core.rounding import mean_if_alike
from .draft import Draft
from .source import Origin


def _pairs(draft: Draft, ordered: bool) -> np.ndarray:
    u, v = draft.tails, draft.heads
    return (u if ordered else np.minimum(u, v)).astype(np.int64) << 32 | (v if ordered else np.maximum(u, v))


def _weight_classes(draft: Draft) -> np.ndarray:
    if (weights := draft.weights) is None:
        return np.zeros(len(draft.tails), np.int64)
    if (values := weight_array(weights)).dtype != object:
        return np.unique(values, return_inverse=True)[1]
    number: dict = {}
    return np.array([number.setdefault(w, len(number)) for w in weights])


def as_matrix(source: Origin, draft: Draft) -> Draft:
    """The edges are a matrix's entries. If it is symmetric, one triangle of it is the graph."""
    arcs, classes = _pairs(draft, True), _weight_classes(draft)
    reverses = draft.heads.astype(np.int64) << 32 | draft.tails
    there, back = np.lexsort((classes, arcs)), np.lexsort((classes, reverses))
    symmetric = np.array_equal(arcs[there], reverses[back]) and not (draft.directed or source.options.directed)
    if symmetric and not np.array_equal(classes[there], classes[back]):
        weights = weight_array(draft.weights or [])
        mirrored = weights[back][np.argsort(there)]
        mean = mean_if_alike(weights, mirrored)
        symmetric = mean is not None
        if mean is not None:
            draft.edge_data["weight"] = mean.tolist()
    draft.directed = not symmetric
    if symmetric:
        draft.keep(np.flatnonzero(draft.tails <= draft.heads))
    return draft


def _merge_reverses(source: Origin, draft: Draft) -> None:
    """An edge listed in both directions with one weight is one edge."""
    pairs, classes, backward = _pairs(draft, False), _weight_classes(draft), draft.tails > draft.heads
    order = np.lexsort((classes, pairs))
    new = (np.diff(pairs[order], prepend=-1) != 0) | (np.diff(classes[order], prepend=-1) != 0)
    # Within a run of equal edges, count the listings in one direction less those in the other.
    steps = np.where(backward[order], -1, 1)
    total = np.cumsum(steps)
    balance = total - (total - steps)[new][np.cumsum(new) - 1]
    answers = balance * steps <= 0
    if not answers.any():
        return
    if ((balance != 0) & (draft.tails != draft.heads)[order])[np.roll(new, -1)].any():
        if draft.directed is False:
            return
        if source.options.directed is None and source.options.repeated is None:
            cause = f"some edges, such as {draft.edge_name(order[answers].min())}, are listed both ways and others not."
            raise source.ask(cause, directed={True: "to keep each as an arc", False: "for undirected edges, each once"})
    draft.keep(np.sort(order[~answers]))


def _has_repeats(draft: Draft, directed: bool) -> bool:
    return not np.diff(np.sort(_pairs(draft, directed))).all()


def _merge_or_mention(source: Origin, draft: Draft, directed: bool) -> None:
    _, firsts, which = np.unique(_pairs(draft, directed), return_index=True, return_inverse=True)
    if source.options.repeated == "merge":
        classes = _weight_classes(draft)
        for k in np.flatnonzero(classes != classes[firsts[which]])[:1]:
            raise source.error(f"edge {draft.edge_name(k)} has different weights, so it cannot be merged.")
        draft.keep(np.sort(firsts))
        return
    example = draft.edge_name(int((np.bincount(which)[which] > 1).argmax()))
    cause = f"it has {len(which) - len(firsts):,} repeated edge(s), such as {example}."
    if draft.asks_about_repeats:
        arcs = (
            {True: "if the order of the ends matters"}
            if draft.directed is None and not _has_repeats(draft, True)
            else {}
        )
        raise source.ask(cause, repeated={"keep": "for parallel edges", "merge": "to count each once"}, directed=arcs)
    source.warn(f"{cause} They are kept as parallel edges; {option('repeated', 'merge')} counts each once.")


def settle_direction(source: Origin, draft: Draft) -> None:
    """The options come first, and then what the file says. A list that does not say is undirected."""
    options = source.options
    directed = bool(draft.directed) if options.directed is None else options.directed
    if directed and draft.directed is False:
        draft.add_reverses()
    keep = options.repeated == "keep" or (draft.parallel and options.repeated is None)
    listed, repeats = len(draft.tails), _has_repeats(draft, directed)
    if repeats and not (directed or keep):
        _merge_reverses(source, draft)
        repeats = _has_repeats(draft, directed)
    if repeats and not keep:
        _merge_or_mention(source, draft, directed)
    draft.directed, draft.parallel = directed, repeats and options.repeated != "merge"
    all_kept = draft.parallel and len(draft.tails) == listed
    source.settle(directed=directed, repeated="keep" if all_kept else options.repeated)
