"""Nodes and weights for any weight function: section 2 of the paper. Start with `gauss.py`."""
