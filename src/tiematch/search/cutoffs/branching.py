from ..search import Method

BRANCHING = Method(lambda s: False, lambda s: None)
