"""Which column or attribute holds the weights, and which decimal mark its numbers have."""

import re
from collections.abc import Hashable, Iterable
from typing import Any

from ...core.attributes import is_name
from ...core.brief import USUAL_WEIGHT, first_few, shown
from ..draft import Draft
from ..numbers import LOGICAL, NOT_AVAILABLE, is_number
from ..source import Origin
from ..text.table import counts_up
from ..weights import is_numeric, spelled_as
from .names import is_flag, is_id, is_index, is_measure, is_weight

Columns = dict[Hashable, list]
_CHOOSE = "weight=NAME chooses, and weight=None takes none."
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")


def _sample(values: list) -> list:
    some = values[:: len(values) // 5000 + 1]
    return [x for x in some if not (x is None or (isinstance(x, str) and (not x or x.lower() in NOT_AVAILABLE)))]


def _texts(values: list) -> list[str]:
    return [str(value).removesuffix(".0") for value in values]


def _mostly_numbers(values: list) -> bool:
    return 2 * sum(map(is_numeric, sample := _sample(values))) > len(sample)


def identifies(name: Hashable, values: list, beside_lone_vertices: bool = False) -> bool:
    r"""It is called an id and has no fractions. With a name such as Nr, its values must also differ; and with one that
    could as well be an amount, they must count the rows, or also stand beside isolated vertices.

    For: 'source,target,edge_id\na,b,7\nb,c,4'
    """
    texts = _texts(_sample(values))
    if str(name).lower() in ("n", "num", "number"):
        return beside_lone_vertices or (counts_up(_texts(values[:5000])) and len(values) > 2)
    named = is_id(str(name)) or (is_index(str(name)) and len(set(texts)) == len(texts))
    return named and not any(is_number(text) and re.search("[.,]", text) for text in texts)


def flags(name: Hashable, values: list) -> bool:
    r"""By its name, or by holding only 0 and 1 without the name of a measure.

    For: 'source,target,active\na,b,0\nb,c,1'
    """
    return is_flag(str(name)) or (not is_measure(str(name)) and set(_texts(_sample(values))) <= {"0", "1"})


def called_weight(source: Origin, draft: Draft) -> Hashable | None:
    r"""In any case and language. pandas and R make up a name for a third column.

    For: 'Von;Nach;Gewicht\na;b;2'
    """
    names = list(draft.edge_data)
    made_up = [name for name in names if name in ("2", "V3", "X3") and draft.rows and set(names) <= {name, "id"}]
    called = (name for name in names if is_weight(str(name)))
    return next(iter(made_up), None) or spelled_as(draft.edge_data, "weight") or next(called, None)


def third_column(source: Origin, draft: Draft, last_end: int) -> Hashable | None:
    r"""The one behind the ends, in a table without names.

    For: 'a b 2\nb c 3'
    """
    name = str(last_end + 2)
    if not (sample := _sample(draft.edge_data.get(name, []))):
        return None
    if all(cell.lower() in LOGICAL for cell in sample):
        source.warn(f"column {name} holds flags, which are ignored; weight={name!r} compares them.")
        return None
    if list(draft.edge_data)[-1] != name:
        source.warn(f"column {name} is read as the weight, and later ones are ignored; weight=NAME takes another.")
    elif not any(map(is_number, sample)):
        doubt = (
            f"{shown(sample[0])} is read as a weight, as weight={name!r} confirms. Labels with spaces need quotes, "
            "and a vertex with its neighbours needs format='adjlist'."
        )
        source.warn(doubt, draft.line(draft.edge_data[name].index(sample[0])))
    return name


def only_numeric_column(source: Origin, draft: Draft) -> Hashable | None:
    r"""Ids and flags apart. The choice is always said, and so is each column that plays no part.

    For: 'from,to,km\na,b,2'
    """
    columns = draft.edge_data
    ids = [
        name
        for name, values in columns.items()
        if identifies(name, values, bool(draft.rows and name in draft.rows.strays))
    ]
    fitting = [x for x, values in columns.items() if x not in ids and _mostly_numbers(values) and not flags(x, values)]
    if len(fitting) > 1 and "value" in fitting:
        raise source.error(f"any of {first_few(map(shown, fitting), len(fitting), 8)} could be the weight; {_CHOOSE}")
    chosen = fitting[0] if len(fitting) == 1 else None
    said = [f"{shown(chosen)} is read as the weight"] if chosen is not None else []
    unsaid = [x for x in ids if is_id(str(x)) and not (draft.rows and x != "key" and _mostly_numbers(columns[x]))]
    if ignored := [shown(name) for name in columns if name != chosen and name not in unsaid]:
        said.append(f"{first_few(ignored, len(ignored), 8)} of the edges will be ignored")
    if said:
        source.warn(f"{', and '.join(said)}; {_CHOOSE}")
    return chosen


def numbers_left_out(source: Origin, columns: Columns, chosen: Hashable | None) -> None:
    r"""Beside a column of weights, only the edges' own numbers go without saying.

    For: 'from,to,weight,year\na,b,2,1999'
    """
    silent = [x for x, values in columns.items() if x in (chosen, "key") or (chosen and identifies(x, values))]
    if left := [shown(x) for x, values in columns.items() if x not in silent and _mostly_numbers(values)]:
        source.warn(f"the numbers in {first_few(left, len(left), 8)} are not read as weights; {_CHOOSE}")


def _open_weight(source: Origin, draft: Draft, only_by_name: bool) -> Hashable | None:
    if draft.rows and not draft.rows.named:
        chosen = third_column(source, draft, max(draft.rows.ends))
        before = {x: values for x, values in draft.edge_data.items() if int(str(x)) < int(str(chosen or 10**9))}
        numbers_left_out(
            source, {x: values for x, values in before.items() if not counts_up(_texts(values[:5000]))}, None
        )
        return chosen
    chosen = called_weight(source, draft)
    if chosen is None and not only_by_name:
        return only_numeric_column(source, draft)
    if draft.rows and (source.stated.weight is USUAL_WEIGHT or chosen is None):
        numbers_left_out(source, draft.edge_data, chosen)
    return chosen


def _asked_name(source: Origin, columns: Columns, wanted: Hashable) -> Hashable:
    if (name := spelled_as(columns, wanted)) is not None:
        return name
    if wanted == "weight":
        return next((name for name in columns if is_weight(str(name))), wanted)
    raise source.error(f"the edges have no {wanted!r}; they have {', '.join(map(shown, columns)) or 'nothing'}.")


def guess_weight(source: Origin, draft: Draft, only_by_name: bool = False) -> None:
    """Afterwards the option names its columns exactly. A table's ids are dropped, unless it names them."""
    wanted: Any = source.options.weight
    columns = draft.edge_data
    if wanted is None or not len(draft.tails):
        return
    if isinstance(wanted, str) and "," in wanted and spelled_as(columns, wanted) is None:
        wanted = wanted.split(",")  # as on the command line
    if is_name(wanted):
        wanted = (
            _open_weight(source, draft, only_by_name) if wanted == "weight" else _asked_name(source, columns, wanted)
        )
    elif isinstance(wanted, list | tuple) and all(isinstance(name, str) for name in wanted):
        wanted = [_asked_name(source, columns, name) for name in wanted]
    source.settle(weight=wanted)
    names = wanted if isinstance(wanted, list) else [wanted]
    guess_decimal(source, (x for name, values in columns.items() if name in names for x in values if type(x) is str))
    if draft.rows and not callable(wanted):
        for name in [
            x for x in columns if x not in names and (x == "key" or (is_index(str(x)) and identifies(x, columns[x])))
        ]:
            del columns[name]


def unmistakable_number(marked: list[str]) -> str | None:
    r"""One number that can be read in only one way decides for all.

    For: 'a;b;1,234\nb;c;0,5'
    """
    for text in marked:
        if not _EITHER.fullmatch(text):
            last = max(",.", key=text.rfind)
            return last if text.count(last) == 1 else ",.".replace(last, "")
    return None


def three_digits_behind(source: Origin, marked: list[str]) -> str:
    r"""Commas go with semicolons, and points with any other delimiter.

    For: 'from,to,weight\na,b,"1,234"'
    """
    delimiter = source.options.delimiter
    mark = "," if delimiter != "," and any("," in text for text in marked) else "."
    for text in [text for text in marked if ("," in text) != (delimiter == ";")][:1]:
        role = "a decimal mark" if mark in text else "a thousands separator"
        source.warn(f"{text!r} is read as having {role}; decimal=MARK settles it.")
    return mark


def guess_decimal(source: Origin, texts: Iterable[str]) -> None:
    joined = "" if source.options.decimal else "\n".join(texts)
    if "," in joined or ("." in joined and (source.options.delimiter == ";" or re.search(r"\.\d+\.", joined))):
        marked = [text for text in dict.fromkeys(re.findall("^.*[,.].*$", joined, re.M)) if is_number(text)]
        if marked:
            source.settle(decimal=unmistakable_number(marked) or three_digits_behind(source, marked))
