"""Exercises and their verdicts, hand-outs, marks and worksheets."""
