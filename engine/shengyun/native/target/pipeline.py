"""Takes one kernel through Numba, to LLVM IR in which the kernels that it calls are declared."""

from functools import cache
from importlib.metadata import version
from types import FunctionType
from typing import Any

from llvmlite import ir as llvm_ir
from numba.core import (
    bytecode,
    compiler,
    errors,
    funcdesc,
    interpreter,
    ir,
    lowering,
    postproc,
    targetconfig,
    typeinfer,
)

from shengyun.native.kernel import Kernel
from shengyun.native.target.contexts import Target, Typing, signature_of


class _Interpreter(interpreter.Interpreter):  # type: ignore[misc]
    def _remove_unused_temporaries(self) -> None:
        """Numba's would also remove the value that `:=` gives."""


class _Lower(lowering.Lower):  # type: ignore[misc]
    def emit_environment_object(self) -> None:
        """There is no Python to refer to."""

    def lower_inst(self, statement: Any) -> None:
        self.builder.place = statement.loc
        super().lower_inst(statement)


class _Library:
    """Stands for the code library that would optimise and link each function by itself."""

    def create_ir_module(self, name: str) -> Any:
        return llvm_ir.Module(name)

    def add_ir_module(self, module: Any) -> None:
        pass


def _fold_constants(function: Any) -> None:
    """Globals and their attributes become constants that are not Numba's 64-bit literals."""
    for block in function.blocks.values():
        known: dict[str, Any] = {}
        for statement in block.find_insts(ir.Assign):
            value = statement.value
            if isinstance(value, ir.Const | ir.Global | ir.FreeVar):
                if value.value is ir.UNDEFINED:
                    raise errors.TypingError(f"{value.name} is not defined", loc=value.loc)
                constant = value.value
            elif getattr(value, "op", "") == "getattr" and value.value.name in known:
                constant = getattr(known[value.value.name], value.attr)
            elif (
                getattr(value, "op", "") == "getitem" and type(known.get(value.value.name)) is tuple
            ):
                constant = known[value.value.name][known[value.index.name]]
            else:
                continue
            if statement.target.is_temp:
                known[statement.target.name] = constant
            constant = None if type(constant) is type(ir) else constant  # a module has no value
            statement.value = ir.Const(constant, value.loc, use_literal_type=False)


def check_hooks(ours: type) -> None:
    """If Numba renamed a method that we override, it would run its own and miscompile silently."""
    base = ours.__bases__[0]
    for name, method in vars(ours).items():
        if isinstance(method, FunctionType) and not hasattr(base, name):
            raise RuntimeError(
                f"Numba {version('numba')} has no {base.__name__}.{name}, which shengyun "
                "overrides; install a version that shengyun's requirements allow"
            )


@cache
def _target() -> Target:
    for ours in (_Interpreter, _Lower, Typing, Target):
        check_hooks(ours)
    return Target(Typing(), "cpu")


def lower_kernel(kernel: Kernel) -> str:
    target, signature = _target(), signature_of(kernel)
    identity = bytecode.FunctionIdentity.from_function(kernel.function)
    function = _Interpreter(identity).interpret(bytecode.ByteCode(identity))
    postproc.PostProcessor(function).run()
    _fold_constants(function)
    warnings = errors.WarningsFixer(errors.NumbaWarning)
    inferer = typeinfer.TypeInferer(target.typing_context, function, warnings)
    for index, name in enumerate(function.arg_names):
        inferer.seed_argument(name, index, signature.args[index])
    inferer.seed_return(signature.return_type)
    inferer.build_constraint()
    inferer.propagate()
    kinds, _, calls = inferer.unify()
    described = funcdesc.PythonFunctionDescriptor.from_specialized_function(
        function,
        kinds,
        signature.return_type,
        calls,
        lambda *_, **__: kernel.name,
        False,
        False,
        (),
    )
    with targetconfig.ConfigStack().enter(compiler.Flags()):
        lower = _Lower(target, _Library(), described, function)
        lower.lower()
    # Without no-builtins, LLVM would turn loops into calls of the C library.
    attributes = 'nounwind "no-builtins"' + " alwaysinline" * kernel.inline
    return str(lower.module).replace("\n{\n", f" {attributes}\n{{\n")
