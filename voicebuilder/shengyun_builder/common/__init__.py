"""What all stages share: array types, parallel jobs and the cache."""
