"""The queue of runs, and the thread that hands them to workers."""
