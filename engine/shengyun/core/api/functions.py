"""Lists the functions of `engine/bindings/c/shengyun.h`, which is their full documentation."""

from shengyun.core.api import data_functions, input_functions, stream_functions
from shengyun.native.kernel import Kernel

FUNCTIONS = {
    name: value
    for module in (data_functions, input_functions, stream_functions)
    for name, value in vars(module).items()
    if isinstance(value, Kernel) and value.name == f"{module.__name__}.{name}" and name[0] != "_"
}
