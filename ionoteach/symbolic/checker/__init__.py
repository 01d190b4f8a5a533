"""The checker of a claimed equation. Start reading at `steps.py`, and then `proof.py`."""
