#!/usr/bin/env bash
# Installs Ollama, llama.cpp and a small model for `npm run test:local`, once. It needs micromamba and curl.
set -euo pipefail

dir="${LOCAL_SERVERS_DIR:-$HOME/.cache/sourcebound-local-servers}"
model="HuggingFaceTB/SmolLM2-135M-Instruct"
mkdir -p "$dir/model"

[ -x "$dir/ollama/bin/ollama" ] || micromamba create -q -y -p "$dir/ollama" -c conda-forge 'ollama=0.24.0=cpu*'
[ -x "$dir/llama/bin/llama-server" ] || micromamba create -q -y -p "$dir/llama" -c conda-forge 'llama.cpp=9222=cpu*'

for file in config.json generation_config.json special_tokens_map.json tokenizer.json tokenizer_config.json model.safetensors; do
  [ -s "$dir/model/$file" ] && continue
  curl --fail --silent --show-error --location --retry 3 --output "$dir/model/$file.part" \
    "${HF_ENDPOINT:-https://huggingface.co}/$model/resolve/main/$file"
  mv "$dir/model/$file.part" "$dir/model/$file"
done
echo "The servers and $model are in $dir."
