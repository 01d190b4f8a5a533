"""Printed worksheets: the paper's rule with a ruler, on a different ionogram for each student."""
