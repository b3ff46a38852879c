"""Exports an entailment model that the hub has only as safetensors, for `--checker DIR`.

    pip install torch transformers onnx
    python scripts/export-checker.py MoritzLaurer/DeBERTa-v3-base-mnli-fever-anli DIR

The weights stay at 32 bits: at 8, this family of models loses about five points of accuracy.
"""

import sys
from pathlib import Path

import torch
from transformers import AutoModelForSequenceClassification, AutoTokenizer

INPUTS = ["input_ids", "attention_mask"]


def export(name: str, folder: Path) -> None:
    tokenizer = AutoTokenizer.from_pretrained(name)
    model = AutoModelForSequenceClassification.from_pretrained(name, dtype=torch.float32).eval()
    (folder / "onnx").mkdir(parents=True, exist_ok=True)
    tokenizer.save_pretrained(folder)
    model.config.save_pretrained(folder)

    sample = tokenizer("The dam was finished in 1962.", "The dam is old.", return_tensors="pt")
    # Named last, so that a folder which has the weights is whole.
    partial = folder / "onnx/model.partial"
    torch.onnx.export(
        model,
        tuple(sample[key] for key in INPUTS),
        partial,
        input_names=INPUTS,
        output_names=["logits"],
        dynamic_axes={key: {0: "batch", 1: "tokens"} for key in INPUTS},
        dynamo=False,
    )
    partial.rename(folder / "onnx/model.onnx")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    export(sys.argv[1], Path(sys.argv[2]))
