"""What the library raises, besides ValueError."""


class NotCertified(RuntimeError):
    """A value could not be proved, so none is given."""


class Disagreement(NotCertified):
    """The two methods contradict each other. That is a fault in paretosum: please report it."""


class Stopped(NotCertified):
    """The work reached its `timeout`."""
