"""Commands, task panels and drawing."""
