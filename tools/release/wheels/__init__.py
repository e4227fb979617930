"""Builds the prebuilt wheels, and checks them on emulated processors."""
