"""Eigenvectors that do not depend on the labelling.

`canonical` puts the matrix in canonical order, `basis` chooses signs and bases there, and `lanczos` finds the lower
end of a large sparse matrix with every repeated eigenvalue.
"""
