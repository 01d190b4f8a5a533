"""From the ionogram back to the ionosphere. Start with `rule.py`: it is the paper."""
