"""Operations that each processor has its own instruction for, in LLVM IR. All give one result."""

MULTIPLY_FRACTIONS = "shengyun.multiply_fractions"  # (left * right + 16384) >> 15, of eight shorts

_INSTRUCTIONS = {
    "x86_64": "llvm.x86.ssse3.pmul.hr.sw.128",
    "aarch64": "llvm.aarch64.neon.sqrdmulh.v8i16",
    "wasm32": "llvm.wasm.q15mulr.sat.signed",
}
_ANYWHERE = """
  %wide_left = sext <8 x i16> %left to <8 x i32>
  %wide_right = sext <8 x i16> %right to <8 x i32>
  %product = mul <8 x i32> %wide_left, %wide_right
  %rounded = add <8 x i32> %product, splat (i32 16384)
  %shifted = ashr <8 x i32> %rounded, splat (i32 15)
  %result = trunc <8 x i32> %shifted to <8 x i16>
"""


def definitions(triple: str) -> str:
    declared, body = "", _ANYWHERE
    if name := _INSTRUCTIONS.get(triple.replace("arm64", "aarch64").partition("-")[0]):
        declared = f"declare <8 x i16> @{name}(<8 x i16>, <8 x i16>)"
        body = f"%result = call <8 x i16> @{name}(<8 x i16> %left, <8 x i16> %right)"
    head = f'<8 x i16> @"{MULTIPLY_FRACTIONS}"(<8 x i16> %left, <8 x i16> %right) alwaysinline'
    return f"{declared}\ndefine {head} {{\n{body}\nret <8 x i16> %result\n}}"
