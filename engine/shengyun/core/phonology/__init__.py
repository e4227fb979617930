"""Phones, readings as numbers, and the phrase that the front end hands to the back end."""
