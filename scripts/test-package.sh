#!/usr/bin/env bash
# Installs the package outside the checkout, from a tarball and from a git URL, and runs the main job both ways.
# It needs the npm registry, which is why it is not part of `npm test`. The git URL installs the last commit.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
export SOURCEBOUND_HOME="$work/home" SOURCEBOUND_MODEL=none

try() {
  mkdir -p "$work/$1/docs" && cd "$work/$1"
  echo '{ "private": true, "type": "module" }' >package.json
  printf '# Tides\n\nTides are caused by the Moon.\n' >docs/tides.md
  npm install --no-audit --no-fund --loglevel=error "$2"

  npx --no sourcebound "What causes tides?" --docs docs --quiet | grep -F "caused by the Moon"
  node --input-type=module -e '
    import { research } from "sourcebound";
    import { createTools } from "sourcebound/tools";
    const { claims } = await research("What causes tides?", { docs: ["docs"] });
    console.log(claims[0].verdict, createTools().map((tool) => tool.name).join());
  ' | grep "^supported .*research"

  node node_modules/.bin/sourcebound serve --port 0 --docs docs >serve.log &
  local server=$!
  until grep -q "^Listening" serve.log; do kill -0 "$server" && sleep 0.2 || exit 1; done
  node -e 'fetch(process.argv[1]).then(({ ok }) => process.exit(ok ? 0 : 1))' \
    "$(sed -n 's/^Listening on //p' serve.log)/page/script.js" || { kill "$server"; exit 1; }
  kill "$server"
  echo "Installed from the $1, it works."
}

cd "$root"
npm pack --loglevel=error --pack-destination "$work" >/dev/null
try tarball "$work"/sourcebound-*.tgz
try repository "git+file://$root"
