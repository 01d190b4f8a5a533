"""The experiments of lessons 5 to 7, on model layers whose true heights are known."""
