"""Formats that we know but do not read. Each is refused by its name, with a way to convert it."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from ..core.options import option
from .source import Source

_ATOM = r"(?:Cl|Br|[BCNOPSFIbcnops]|\[[^\]\s]+\])"
_SMILES = re.compile(rf"{_ATOM}(?:{_ATOM}|[-=#/\\().%0-9])++")
_GEPHI = "Open it in Gephi, and export it as GraphML."
_CYTOSCAPE = "Export it from Cytoscape as GraphML."
_RDKIT = "With RDKit, pass gi.to_graph(Chem.GetAdjacencyMatrix(mol, useBO=True), colors=the atoms' symbols)."


def _is_tgf(lines: list[str]) -> bool:
    """Vertices, a line with # alone, and edges between those."""
    if "#" not in lines[1:] or lines[0][0] == "#":
        return False
    vertices = [line.split()[0] for line in lines[: lines.index("#")]]
    edges = [line.split()[:2] for line in lines[len(vertices) + 1 :][:50]]
    return (
        bool(edges)
        and len(set(vertices)) == len(vertices)
        and all(len(e) == 2 and set(e) <= set(vertices) for e in edges)
    )


def _is_lgl(lines: list[str]) -> bool:
    """A vertex behind #, and then its neighbours, each with a weight or without."""
    heads = {line[2:] for line in lines if line[0] == "#"}
    rows = [line.split() for line in lines if line[0] != "#"]
    if not (lines[0][0] == "#" and all(re.fullmatch(r"# \S+|[^#\s,;]+( [-+.\deE]+)?", line) for line in lines[:-1])):
        return False
    return (
        len(heads) > 1
        and bool(heads & {row[0] for row in rows})
        or len(heads) > 2
        and lines[1][0] != "#"
        and lines[2][0] == "#"
        and len(rows[0]) == 1
    )


def _is_smiles(lines: list[str]) -> bool:
    rows = [line.split() for line in lines]
    named = all(_SMILES.fullmatch(row[0]) and not any(map(_SMILES.fullmatch, row[1:2])) for row in rows)
    return named and any(re.search(r"CC[CNO(]|c1cc|\(=O\)", row[0]) for row in rows)


class _Format(NamedTuple):
    """A signature is a pattern for its bytes or its text, or a test of its shape."""

    name: str
    extensions: str
    signature: str | bytes | Callable[[list[str]], bool]
    advice: str


_ZIPPED_SHEET = rb"PK\x03\x04.*(xl/|Content_Types|opendocument)"
_DOT = r'^\s*(strict\s+)?(di)?graph\b\s*("[^"]*"|\w*)\s*\{'
_MERMAID = r"^\s*(graph|flowchart) (TD|TB|BT|LR|RL)\b(?s:.*)--"
_DL = r"\A\s*dl\b[\s,]*(n|nr|nc|nm|format)\b\s*[=\d]"
_DREADNAUT = r"^[ \t]*(\$ ?= ?\d+ +)?n ?= ?\d+\s+(\$ ?= ?\d+\s+|[-+]?d\s+)*g\b"
_EDGE_TABLE = r'\A(?!.*(source|from))(?=.*"interaction").*"shared name"'
_RDF = r"^\s*(@?(prefix|base) +\S* *<|(<[^>\s]+>|_:\w+)\s+<[^>\s]+>\s.*\.\s*$)|<rdf:RDF"
_FORMATS = [
    _Format("a spreadsheet", "xls xlsx xlsm xlsb ods", rb"\xd0\xcf\x11\xe0|" + _ZIPPED_SHEET, "Save it as CSV."),
    _Format("bzip2 data", "", rb"BZh\d1AY", "Unpack it with bunzip2."),
    _Format("xz data", "", rb"\xfd7zX", "Unpack it with unxz."),
    _Format("Zstandard data", "", rb"\x28\xb5\x2f\xfd", "Unpack it with unzstd."),
    _Format("a tar archive", "", rb".{257}ustar", "Unpack it with tar."),
    _Format("a picture or PDF", "", rb"\x89PNG|%PDF|\xff\xd8\xff|GIF8[79]a", "Type its edges, as in a-b."),
    _Format("a pickle", "", rb"\x80([\x04\x05]\x95|[\x02\x03][c(\]}])", "If you trust it, load it and pass the graph."),
    _Format("MATLAB or HDF5 data", "", rb"MATLAB \d|\x89HDF", "Load the matrix with scipy.io.loadmat or h5py."),
    _Format("R data", "rds rda rdata", "", "In R, save the edges with write.csv."),
    _Format("Parquet", "", rb"PAR1\x15", "Load it with pandas, and pass gi.to_graph(table)."),
    _Format("Graphviz's DOT", "dot gv", _DOT, "Convert it with Graphviz: gv2gml in.dot > out.gml."),
    _Format("Mermaid", "mmd", _MERMAID, "Keep only its lines of edges, as in a --> b."),
    _Format("Cytoscape's SIF", "sif", "", _CYTOSCAPE + " With one target in each line, {} reads it."),
    _Format("Cytoscape's XGMML", "xgmml", r"<graph\b[^>]*XGMML", _CYTOSCAPE),
    _Format("Cytoscape's edge table", "", _EDGE_TABLE, f"It has no columns for the ends. {_CYTOSCAPE}"),
    _Format("TGF", "tgf", _is_tgf, "Open it in yEd, and save it as GraphML."),
    _Format("LGL", "lgl", _is_lgl, "Load it with igraph.Graph.Read_Lgl, and pass that graph."),
    _Format("UCINET DL", "", _DL, "Load it with igraph.Graph.Read_DL, and pass that graph."),
    _Format("input for dreadnaut", "dre", _DREADNAUT, "Convert it with nauty's dretog."),
    _Format("a listing by nauty's showg", "", r"^Graph \d+, order \d+\.$", "Pass the graph6 file that it shows."),
    _Format("a LEDA graph", "", r"^LEDA\.GRAPH", "Load it with networkx.read_leda, and pass that graph."),
    _Format("GDF", "", r"^nodedef>", _GEPHI),
    _Format("Netdraw's VNA", "", r"^\*(node|tie) data", _GEPHI),
    _Format("Tulip's TLP", "", r"\A\s*\(tlp ", _GEPHI),
    _Format("RDF", "ttl nt n3 nq rdf owl jsonld", _RDF, "Convert it with rdflib's rdflib_to_networkx_multidigraph."),
    _Format("a molfile", "mol sdf mol2", r"^[ \d]{6,}.*V[23]000\s*$|^M  END|^@<TRIPOS>", _RDKIT),
    _Format("SMILES", "smi smiles", _is_smiles, _RDKIT),
    _Format("Newick", "nwk newick", "", "Convert it with Biopython's Phylo."),
    _Format("GXL", "", r"<gxl\b", "Convert it with Graphviz: gxl2gv in.gxl | gv2gml > out.gml."),
    _Format("HTML", "", r"\A\s*<(!doctype html|html|table)\b", "Download the raw file, or save the table as CSV."),
    _Format(
        "Mathematica's notation",
        "",
        r"directedEdge[\[\]]|\A\(\* .*Wolfram",
        'Save it there with Export["graph.graphml", g].',
    ),
    _Format(
        "MATLAB's graph(s, t)", "", r"(?-i:\b(di)?graph)\(\[[^\[\]]*\], *\[", "Save its EndNodes with writematrix."
    ),
    _Format(
        "GAP's list of neighbours",
        "",
        r"(?-i:\bDigraph)\(\s*\[\s*\[",
        "Start its line k with 'k ->'.",
    ),
    _Format("YAML", "", r"^(nodes|vertices|edges|links):\s*\n\s*- ", "Load it with PyYAML, and use gi.to_graph."),
]


def refuse_foreign(source: Source, trusted: bool) -> None:
    """A file whose extension is `trusted` is refused only for a signature, never for its general shape."""
    extension = os.path.splitext(source.name.lower().removesuffix(".gz"))[1][1:]
    extension = "" if source.options.columns else extension  # the user says that it is a table
    lines = [line for line in map(str.strip, source.start[:70_000].split("\n")) if line][:2000]
    for name, extensions, signature, advice in _FORMATS:
        if isinstance(signature, bytes):
            found: object = re.match(signature, source.head[:4096], re.S)
        elif isinstance(signature, str):
            found = signature and re.search(signature, source.start[:4096], re.I | re.M)
        else:
            found = lines and not trusted and signature(lines)
        if found or extension in extensions.split():
            advice = advice.format(option("columns", (0, 2)))
            raise source.error(f"this is {name}, which gi-lab does not read. {advice}")
