"""What each picture of a result holds, as plain arrays and texts."""
