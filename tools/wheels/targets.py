"""The processors that have a wheel, by the names that `uname -m` gives them."""

from typing import NamedTuple


class Target(NamedTuple):
    triple: str  # LLVM's names
    cpu: str
    features: str
    zig_target: str  # with no C library
    zig_cpu: str
    debian: str  # the release and the port whose Python the check runs
    emulator: str  # for the oldest processor that the wheel claims


TARGETS = {
    "x86_64": Target(
        *("x86_64-unknown-linux-gnu", "x86-64-v2", ""),
        *("x86_64-linux-none", "x86_64_v2"),
        *("trixie amd64", ""),
    ),
    "aarch64": Target(
        *("aarch64-unknown-linux-gnu", "generic", ""),
        *("aarch64-linux-none", "generic"),
        *("trixie arm64", "qemu-aarch64-static -cpu cortex-a53"),
    ),
    # The tag does not promise NEON.
    "armv7l": Target(
        *("armv7a-unknown-linux-gnueabihf", "generic", "+vfp3d16,-neon,-d32"),
        *("arm-linux-eabihf", "generic+v7a+vfp3d16-neon-d32"),
        *("trixie armhf", "qemu-arm-static -cpu cortex-a8,neon=off"),
    ),
    # Debian's armhf needs ARMv7, so only its soft-float port runs on this processor. That port
    # is being retired, and this release checks our oldest Python as well.
    "armv6l": Target(
        *("armv6-unknown-linux-gnueabihf", "arm1176jzf-s", "+vfp2"),
        *("arm-linux-eabihf", "arm1176jzf_s"),
        *("bookworm armel", "qemu-arm-static -cpu arm1176"),
    ),
}


def wheel_tag(machine: str) -> str:
    """The library needs neither Python nor a C library. There is no manylinux for ARMv6."""
    families = ["linux"] if machine == "armv6l" else ["manylinux_2_17", "musllinux_1_1"]
    return "py3-none-" + ".".join(f"{family}_{machine}" for family in families)
