"""How kernels are written, compiled and called. docs/development.md has the rules they keep to."""
