"""The kernels that the compiled library exports. Python calls them through `library.core`."""

from shengyun.core.exports.sound import *  # noqa: F403
from shengyun.core.exports.text import *  # noqa: F403
from shengyun.native.kernel import Kernel

EXPORTS = {name: value for name, value in globals().items() if isinstance(value, Kernel)}
