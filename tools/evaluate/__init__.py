"""Scores speech with models that this project did not train. Scores are estimates."""
