"""Builds and checks what is shipped: libraries, firmware and wheels."""
