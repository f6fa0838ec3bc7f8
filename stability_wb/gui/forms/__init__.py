"""The task panels in which inputs are entered."""
