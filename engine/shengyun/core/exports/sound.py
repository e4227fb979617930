"""What Python may ask of a voice."""

from shengyun.core.maths import exp

__all__ = ["exp"]
