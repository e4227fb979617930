"""Fetches Kokoro-82M and its styles, and cuts it where prosody can be changed."""

import hashlib
import json
import subprocess
import tarfile
from pathlib import Path
from typing import Any

import numpy as np
import onnx
from huggingface_hub import hf_hub_download
from onnx import helper, numpy_helper

REPOSITORY, FILES = "onnx-community/Kokoro-82M-v1.0-ONNX", ("onnx/model.onnx", "tokenizer.json")
MODEL_SHA256 = "8fbea51ea711f2af382e88c833d9e288c6dc82ce5e98421ea61c058ce21a34cb"
STYLES = "kokoro-js@1.2.1"
DURATIONS = "/encoder/Clip_output_0"
PITCH, ENERGY = "/encoder/Squeeze_output_0", "/encoder/Squeeze_1_output_0"
FEATURES = "/encoder/MatMul_1_output_0"
# Each stage: the inner tensors that it is given, and those that it makes.
STAGES = {
    "durations": ([], [DURATIONS]),
    "prosody": ([DURATIONS], [PITCH, ENERGY, FEATURES]),
}


def _fetch_styles(folder: Path) -> None:
    subprocess.run(["npm", "pack", "--silent", STYLES], check=True, cwd=folder)
    with tarfile.open(next(folder.glob("kokoro-js*.tgz"))) as archive:
        for entry in archive:
            if entry.name.endswith(".bin") and (style := archive.extractfile(entry)):
                (folder / Path(entry.name).name).write_bytes(style.read())


def _read(name: str, given: Path | None) -> bytes:
    path = given / name if given else Path(hf_hub_download(REPOSITORY, name))
    if not path.is_file():
        raise SystemExit(f"{path} is missing; {given} must be laid out as {REPOSITORY} is")
    return path.read_bytes()


def _stage(model: Any, given: list[str], results: list[str]) -> Any:
    needed, kept = set(results), []
    for node in reversed(model.graph.node):
        if any(name in needed and name not in given for name in node.output):
            kept.append(node)
            needed.update(node.input)
    inner, outputs = (
        [helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, None) for name in names]
        for names in (given, results)
    )
    inputs = [value for value in model.graph.input if value.name in needed] + inner
    stored = [tensor for tensor in model.graph.initializer if tensor.name in needed]
    graph = helper.make_graph(kept[::-1], results[0], inputs, outputs, stored)
    return helper.make_model(graph, opset_imports=model.opset_import, ir_version=model.ir_version)


def _decoder_weights(model: Any) -> dict[str, Any]:
    """By their names in Kokoro's source. Filters are taps by inputs by outputs."""
    stored = {tensor.name: numpy_helper.to_array(tensor) for tensor in model.graph.initializer}
    found = {name: stored[name] for name in stored if name.endswith(".bias") or ".alpha" in name}
    found |= {n.removesuffix(".weight"): stored[n].T for n in stored if n.endswith(".fc.weight")}
    found["decoder.decoder.harmonics"] = stored["onnx::MatMul_6993"]
    filters = [n for n in model.graph.node if n.op_type.startswith("Conv") and "decoder" in n.name]
    for node in filters:
        weights, has_bias = stored[node.input[1]], len(node.input) > 2
        name = (
            node.input[2].removesuffix(".bias")
            if has_bias
            else ".".join(node.name.split("/")[1:-1])
        )
        found[name] = weights.T if node.op_type == "Conv" else weights.transpose(2, 0, 1)
    return {
        name.removeprefix("decoder.decoder.").removeprefix("generator."): values.copy()
        for name, values in found.items()
        if name.startswith("decoder.decoder.")
    }


def prepare_model(folder: Path, given: Path | None = None) -> None:
    """From the Hugging Face hub, or from a `given` copy of the repository."""
    if (folder / MODEL_SHA256).exists():
        return
    folder.mkdir(parents=True, exist_ok=True)
    weights, tokenizer = (_read(name, given) for name in FILES)
    if hashlib.sha256(weights).hexdigest() != MODEL_SHA256:
        raise SystemExit(f"{FILES[0]} is not the full-precision model of {REPOSITORY}")
    _fetch_styles(folder)
    (folder / "vocab.json").write_text(json.dumps(json.loads(tokenizer)["model"]), "utf-8")
    model = onnx.load_from_string(weights)
    for name, (inner, results) in STAGES.items():
        onnx.save(_stage(model, inner, results), folder / f"{name}.onnx")
    np.savez(folder / "decoder.npz", **_decoder_weights(model))
    (folder / MODEL_SHA256).touch()
