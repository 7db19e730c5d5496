"""Merges the rows of one type approval on import, since lists often have a row for each model."""

from portal.tables.importing import Values
from registry.registers._terms import AuthorisationImporter


class ApprovalImporter(AuthorisationImporter):
    def merged(self, earlier: Values, later: Values) -> Values | None:
        merged = dict(earlier)
        for name, value in later.items():
            if name == "models_covered":
                merged[name] = tuple(dict.fromkeys((*earlier[name], *value)))
            elif earlier[name] in (None, ""):
                merged[name] = value
            elif value not in (None, "", earlier[name]) and name not in ("ncc_id", "note"):
                return None
        return merged
