"""`Table` lives in `core`, because the studies return it. Users find it here."""

from ..core.tables import Table

__all__ = ["Table"]
