"""Measures each recording: spectra, pitch and pitch marks."""
