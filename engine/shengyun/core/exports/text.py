"""What Python may ask of a language."""

from shengyun.core.language.file import check_language, open_language

__all__ = ["check_language", "open_language"]
