"""First order, buckling and second order, on several combinations at once."""
