#!/usr/bin/env bash
# Installs the package outside the checkout in each way that people do, and runs it there. Name cases to run only those.
# It needs the npm registry, which is why it is not part of `npm test`. The git URL installs the last commit.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
work="$(mktemp -d)"
server=""
stop_server() { [ -z "$server" ] || kill -- "-$server" 2>/dev/null || true; server=""; }
trap 'stop_server; rm -rf "$work"' EXIT
export SOURCEBOUND_MODEL=none HF_HUB_OFFLINE=1 LANGGRAPH_CLI_NO_ANALYTICS=1 LANGSMITH_TRACING=false ONNXRUNTIME_NODE_INSTALL=skip
export npm_config_audit=false npm_config_fund=false npm_config_loglevel=error npm_config_prefer_offline=true
offline="--import $root/test/support/loopback-only.mjs"

# better-sqlite3 looks in this folder before it downloads or compiles, so every install takes the checkout's binding.
share_sqlite() {
  local name
  name="$(node -p '`better-sqlite3-v${require("better-sqlite3/package.json").version}-node-v${process.versions.modules}-${process.platform}-${process.arch}`')"
  tar -czf "$work/$name.tar.gz" -C node_modules/better-sqlite3 build/Release/better_sqlite3.node
  export npm_config_better_sqlite3_local_prebuilds="$work"
}

new_app() {
  mkdir -p "$work/$1/docs" && cd "$work/$1"
  echo '{ "private": true, "type": "module" }' >package.json
  printf '# Tides\n\nTides are caused by the Moon.\n' >docs/tides.md
  cp "$root"/test/package/*.mjs .
  export SOURCEBOUND_HOME="$work/$1/.home"
}

# Starts a server in a process group of its own, and waits until it has printed $1.
start_server() {
  set -m
  NODE_OPTIONS="$offline" "${@:2}" >server.log 2>&1 </dev/null &
  server=$!
  set +m
  until grep -q "$1" server.log; do kill -0 "$server" && sleep 0.2 || { cat server.log; exit 1; }; done
}

has_one_langchain() {
  local name
  for name in core langgraph; do
    [ "$(find node_modules -path "*/@langchain/$name/package.json" | wc -l)" -eq 1 ] || { npm ls "@langchain/$name"; exit 1; }
  done
}

works_alone() {
  npx --no sourcebound "What causes tides?" --docs docs --quiet | grep -F "caused by the Moon"
  node --input-type=module -e '
    import { research } from "sourcebound";
    import { createTools } from "sourcebound/tools";
    const { claims } = await research("What causes tides?", { docs: ["docs"] });
    console.log(claims[0].verdict, createTools().map((tool) => tool.name).join());
  ' | grep "^supported .*research"

  start_server "^Listening" node node_modules/.bin/sourcebound serve --port 0 --docs docs
  node -e 'fetch(process.argv[1]).then(({ ok }) => process.exit(ok ? 0 : 1))' \
    "$(sed -n 's/^Listening on //p' server.log)/page/script.js"
  stop_server
}

case_repository() {
  npm install "git+file://$root"
  works_alone
}

# The newest LangChain, beside other versions of packages that we can use but do not need. Then its own server.
case_langchain() {
  npm install langchain @langchain/core @langchain/langgraph-cli typescript@5
  npm install --save-exact pg@8.11.0
  npm install "$tarball"
  has_one_langchain
  node $offline in-app.mjs
  node $offline in-agent.mjs

  cat >research.ts <<'TS'
import { createResearchGraph } from "sourcebound";

export { auth } from "sourcebound/auth";
export const graph = createResearchGraph({ docs: ["./docs"], depth: 2 });
TS
  cat >langgraph.json <<'JSON'
{
  "node_version": "20",
  "graphs": { "research": "./research.ts:graph" },
  "auth": { "path": "./research.ts:auth", "disable_studio_auth": true }
}
JSON
  local key port
  key="$(npx --no sourcebound keys create app 2>/dev/null)"
  port="$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(`${s.address().port}`); s.close(); })')"
  start_server "Server running" node node_modules/.bin/langgraphjs dev --no-browser --no-reload --host 127.0.0.1 --port "$port"
  node served.mjs "http://127.0.0.1:$port" "$key"
  stop_server
}

# The lowest versions that package.json allows, with the zod and the langchain of their day.
case_oldest() {
  npm install --save-exact langchain@1.4.4 zod@3.25.76 \
    $(node -p 'Object.entries(require(process.argv[1]).peerDependencies).map(([name, range]) => `${name}@${range.slice(1)}`).join(" ")' "$root/package.json")
  npm install "$tarball"
  has_one_langchain
  node $offline in-app.mjs
  node $offline in-agent.mjs
  works_alone
}

# A plain install. With no SQLite binding the graph runs in memory, and the way out that it names works.
# Bundled, it works if it is kept external, and otherwise says so.
case_tarball() {
  npm install --ignore-scripts "$tarball"
  node $offline in-app.mjs | grep "npm rebuild better-sqlite3.*in memory"
  npm rebuild better-sqlite3
  works_alone

  cat >app.mjs <<'JS'
import { createResearchGraph } from "sourcebound";
createResearchGraph({ docs: ["docs"] }).invoke({ question: "What causes tides?" }).then(({ report }) => console.log(report));
JS
  bundle() { "$root/node_modules/.bin/esbuild" app.mjs --bundle --platform=node --log-level=error "$@"; }
  bundle --format=esm --packages=external --outfile=out/external.mjs
  node $offline out/external.mjs | grep -F "caused by the Moon"
  # What esbuild itself tells people to leave out, since it is not installed.
  local optional=(--external:{esbuild,@langchain/community} $(node -p 'Object.keys(require(process.argv[1]).peerDependenciesMeta).map((name) => `--external:${name}`).join(" ")' "$root/package.json"))
  bundle --format=esm "${optional[@]}" --outfile=out/whole.mjs
  bundle --format=cjs "${optional[@]}" --outfile=out/whole.cjs
  for file in out/whole.*; do
    if node $offline "$file" >bundle.log 2>&1; then echo "$file did not fail."; exit 1; fi
    grep -q "^\(SourceboundError: \)\?sourcebound has been bundled" bundle.log || { cut -c1-200 bundle.log; exit 1; }
  done
}

cd "$root"
share_sqlite
npm pack --pack-destination "$work" >/dev/null
tarball="$(echo "$work"/sourcebound-*.tgz)"
[ $# -gt 0 ] || set -- tarball langchain oldest repository
for name in "$@"; do
  began=$SECONDS
  new_app "$name"
  "case_$name"
  echo "The case \"$name\" works ($((SECONDS - began)) s)."
done
