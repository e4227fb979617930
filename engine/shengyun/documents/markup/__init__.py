"""Markup that plain text may hold without saying so."""
