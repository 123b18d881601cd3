"""Workers that the server starts on its own machine. The default: it needs no set-up."""
