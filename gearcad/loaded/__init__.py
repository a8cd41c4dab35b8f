"""Loaded tooth contact by finite elements, on the same surfaces as the solids."""
