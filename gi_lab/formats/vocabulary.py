"""What the names of columns say about them, and which labels look alike. Teach the reader a word by adding it here."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import permutations


@lru_cache(4096)
def words(name: object) -> str:
    """Without case, accents and marks: FromNodeId2 is 'from node id 2'."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)[:100])
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.casefold()))
    return " ".join(re.findall(r"\d+|[^\W\d_]+", plain))


def _one_of(text: str) -> str:
    return "|".join(map(words, text.split()))


def _called(pattern: str) -> Callable[[object], bool]:
    return lambda name: bool(re.fullmatch(pattern, words(name)))


_SOURCES = _one_of(
    "source src from origin orig sender parent quelle von ursprung de depart origine origen origem fuente fonte desde "
    "da sorgente van bron fran fra kalla kilde zrodlo od zdroj lahde kaynak honnan источник от из откуда πηγη απο "
    "源 起点 来源 源节点 始点 출발 소스 departure start"
)
_TARGETS = _one_of(
    "target tgt dst dest destination to receiver recipient child ziel nach zu bis vers cible arrivee destino "
    "hasta hacia para alvo objetivo destinazione naar doel till til mal cel do cil kohde hedef hova цель до к в куда "
    "назначение στοχος προς 目标 终点 目标节点 終点 도착 대상 arrival end"
)
_PAIRS = (
    "u/v|i/j|a/b|1/2|0/1|row/col|subject/object|left/right|begin/end|first/second|home/away|winner/loser|head/tail|"
    "tail/head|caller/callee|follower/followee|citing/cited|ego/alter"
)
_WEIGHTS = _one_of("weight weights edgeweight gewicht poids peso vikt vægt waga vaha paino вес 权重 重み")
_MEASURES = _one_of(
    "value cost length distance dist km miles minutes min seconds ms capacity count score strength amount rating "
    "sign frequency freq duration price flow probability"
)
_DATES = _one_of("date year month week day timestamp epoch since datum jahr annee fecha")
_TRAITS = _one_of(
    "type kind label relation relationship interaction color colour category description comment note line route"
)
_ROLES = _one_of(
    "node vertex name person friend user item author paper gene protein actor movie city station neighbour neighbor "
    "partner manager employee member group drug disease regulator club team student teacher course player opponent "
    "character word country product customer source target predator prey exporter importer host guest "
    "home away winner loser head tail caller callee follower followee edge graph network table list vertices"
)

is_weight = _called(rf"(edge |link )?({_WEIGHTS})( \w+)?|w")
is_measure = _called(rf"(.* )?({_WEIGHTS}|{_MEASURES})( .*)?|w")
is_date = _called(rf"(.* )?({_DATES})( .*)?|.* at")
is_time = _called(r"(.* )?time|t|start|end")  # a moment, or how long something takes
is_trait = _called(rf"(.* )?({_TRAITS})")
is_id = _called(
    r"(.* )?(ids?|idx|key|[gsu]?uid|code|zip|postcode)|unnamed.*|(edge|link|row|bond|root|osm|f) ?(id|index)|"
)
is_counter = _called(r"(.* )?(no|nr)|index|idx|edge")  # an id, if it does count the rows
is_numbering = _called(
    r"((edge|link|row|bond|interaction) ?)?(id|index|idx|no|nr|n|num|number)|edge|unnamed.*|[sf]u?id|"
)
is_familiar = _called(rf"(.* )?({_ROLES}|{_TRAITS}|{_MEASURES}|{_WEIGHTS}|{_DATES}|id|index)s?( .*)?")
is_neighbours = _called(r"(.* )?(neighbou?rs|adjacent|adjacency|friends|connections|children|successors)( .*)?")
is_remark = _called(r"totals?|sum|count|graph|case|edges|nodes|vertices")
is_total = _called(r"(grand )?totals?|sum|summe|gesamt|all")


def _difference(one: str, other: str) -> str:
    """The one word in which two names differ, as 'from/to' for from_stop and to_stop; or nothing."""
    split = [
        re.sub(r"(?<=\w) ?(node|vertex|id|name)$|(?<=^node)(?=[ab]$)", " ", words(x)).split() for x in (one, other)
    ]
    differing = [f"{x}/{y}" for x, y in zip(*split) if x != y]
    return differing[0] if len(differing) == 1 and len(split[0]) == len(split[1]) else ""


def _pairs(names: Sequence[str], pattern: str) -> list[tuple[int, int]]:
    places = permutations(range(min(len(names), 30)), 2)
    return [(i, j) for i, j in places if re.fullmatch(pattern, _difference(names[i], names[j]))]


def named_ends(names: Sequence[str]) -> list[tuple[int, int]]:
    """The columns that are called source and target, in any of some twenty languages."""
    return _pairs(names, f"({_SOURCES})/({_TARGETS})|(de|da|desde)/a")


def paired_names(names: Sequence[str]) -> list[tuple[int, int]]:
    """Other columns whose names go together, as do u and v, or gene_a and gene_b. Of V1 to V4, only V1 and V2 do."""
    pairs = [(i, j) for i, j in _pairs(names, _PAIRS) if i < j]
    return [(i, j) for i, j in pairs if not any(i == earlier for _, earlier in pairs)]


def names_columns(names: Sequence[str]) -> bool:
    """Whether these sound like the header of an edge list, and not like the vertices of a matrix."""
    if len(names) > 3 and len({re.sub(r"\d+", "", name) for name in names[1:30]}) == 1:  # x0, x1, x2, x3
        return False
    letters = len(names) > 3 and names[-1].isalpha() and len(names[-1]) == 1  # a, b, c, d
    paired = named_ends(names) or paired_names(names)
    return bool(paired and not letters) or any(is_weight(name) and len(name) > 1 for name in names[:30])


@lru_cache(4096)
def shape(label: str) -> str:
    """What labels of one kind share: Ann and Bo are Aa, n1 and n27 are a0, and a single letter is a kind of its own."""
    kinds = ("0" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in label)
    return re.sub(r"(.)\1+", r"\1", "".join(kinds)) + "." * (len(label) == 1 and label.isalpha())
