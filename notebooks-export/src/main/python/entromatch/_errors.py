"""What the commands raise, with the command line's own messages."""


class InputError(ValueError):
    """A mistake in the model, the data or an option."""


class NumericalError(ArithmeticError):
    """The computation failed, as when a solution blows up."""


class JavaError(RuntimeError):
    """Java is missing or too old, or has stopped."""


class EntromatchWarning(UserWarning):
    """Something that the command line would print as a warning."""
