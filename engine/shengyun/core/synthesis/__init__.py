"""Changes and joins the chosen units, a short window at a time."""
