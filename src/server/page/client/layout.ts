// What stands around every view.
import { button } from "./controls.js";
import { fill, h, moveFocusTo } from "./dom.js";
import { forgetEverything } from "./memory.js";
import { banner } from "./retry.js";
import type { Config } from "./wire.js";

const PLACES = { "/": "Ask", "/runs": "Runs", "/notebooks": "Notebooks" };

export const main = h("main");
const places = h("nav", { ariaLabel: "Main" });
const account = h("div", { className: "account" });
const spoken = h("div", { className: "unseen", role: "status" });

export function drawLayout(): void {
  const skip = button("Skip to content", () => moveFocusTo(main.querySelector("h1")), "skip");
  const brand = h("a", { className: "brand", href: "/" }, h("img", { src: "/page/icon.svg", alt: "" }), "sourcebound");
  fill(document.body, h("header", { className: "bar" }, skip, brand, places, account), banner, main, spoken);
}

/** Without a configuration the reader is not let in, and has nowhere to go. */
export function updateLayout(config: Config | undefined): void {
  const here = `/${location.pathname.split("/")[1]}`;
  const links = Object.entries(PLACES).map(([href, name]) =>
    h("a", { href, ariaCurrent: href === here ? "page" : undefined }, name),
  );
  fill(places, config && links);
  fill(account, config?.key && [h("span", null, config.key.name), button("Sign out", signOut, "quiet")]);
}

function signOut(): void {
  forgetEverything();
  location.assign("/");
}

/** Tells a screen reader of a change away from the focus. */
export function announce(news: string): void {
  fill(spoken, news);
}
