"""One package for each value of `Options.method`, each with `run(job)`."""
