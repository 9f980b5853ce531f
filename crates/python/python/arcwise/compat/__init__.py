"""Stand-ins for functions of SciPy, POT and lap: change the import, and keep the call."""
