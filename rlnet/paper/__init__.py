"""For a reader of Du and Evans: the paper's study, and its model as a file."""

from rlnet.paper.model_file import write_model

__all__ = ["write_model"]
