"""Models fitted to past series, and the tests of those fits. Parameters are per year."""
