"""What Python may ask of a language."""

__all__: list[str] = []
