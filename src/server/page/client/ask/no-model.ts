import type { LocalServer } from "../../../../operations/find-local-models.js";
import { callForJson } from "../api.js";
import { action, buttonRow, folded, problemLine } from "../controls.js";
import { type Child, fill, h } from "../dom.js";
import { memory } from "../memory.js";
import type { Config } from "../wire.js";

const GAIN =
  "Without one, a report is made of quotes. With one it is written to your brief, and you can have it changed.";

const command = (text: string): HTMLElement => h("pre", null, h("code", null, text));

/** The shortest ways to a model. The page cannot set one, since that is the operator's to choose. */
export function noModelPanel({ scopes }: Config): HTMLElement {
  const isClosed = memory<boolean>("no-model");
  const steps = scopes.includes("admin") ? ways() : h("p", null, "Ask whoever runs this server to add one.");
  const panel = folded("Add a model", h("div", { className: "stack" }, h("p", null, GAIN), steps));
  panel.classList.add("panel", "no-model");
  panel.open = !isClosed.read();
  panel.ontoggle = () => isClosed.write(!panel.open);
  return panel;
}

function ways(): Child {
  const found = h("div", { role: "status" });
  const problem = problemLine();
  const look = action("Look for Ollama or LM Studio", problem, async () => {
    const { servers } = await callForJson<{ servers: LocalServer[] }>("/local-models");
    fill(found, describe(servers));
  });
  const way = (title: string, ...content: Child[]): Child => h("div", null, h("h2", null, title), content);
  return [
    way("On this machine, for nothing", buttonRow(look), problem, found),
    way("Hosted", h("p", null, "Start the server again with a key:"), command("OPENAI_API_KEY=… sourcebound serve")),
  ];
}

function describe(servers: LocalServer[]): Child {
  const ready = servers.filter(({ models }) => models.length > 0);
  if (ready.length > 0) {
    return ready.map(({ name, models }) => [
      h("p", null, `${name} is running. Start the server again with one of its models:`),
      models.map(({ flags }) => command(`sourcebound serve ${flags.join(" ")}`)),
    ]);
  }
  const running = servers.find(({ isRunning }) => isRunning);
  const ollama = h("a", { href: "https://ollama.com", target: "_blank", rel: "noopener noreferrer" }, "Ollama");
  const news = running ? `${running.name} is running, but has no model that writes.` : "Neither answers.";
  return [
    h("p", null, `${news} With `, ollama, " installed, run:"),
    command("ollama pull qwen3:8b\nsourcebound serve --model ollama:qwen3:8b"),
  ];
}
