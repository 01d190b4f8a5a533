"""The lecturer's side of the exercises: the edition to hand out, and what comes back."""
