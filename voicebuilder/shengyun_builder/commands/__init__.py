"""What each command of `voicebuilder` does. `cli.py` has their options."""
