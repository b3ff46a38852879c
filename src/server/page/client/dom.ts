// Every element of the page is made here. A string is always text: nothing in this file parses markup.

export type Child = Node | string | false | null | undefined | Child[];

type Tag = keyof HTMLElementTagNameMap;
type Properties<Name extends Tag> = Partial<Omit<HTMLElementTagNameMap[Name], "innerHTML" | "outerHTML" | "style">> & {
  [attribute: `aria-${string}`]: string;
};

export function h<Name extends Tag>(
  tag: Name,
  properties: Properties<Name> | null = null,
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties ?? {})) {
    if (name.startsWith("aria-")) element.setAttribute(name, String(value));
    else if (value !== undefined) Reflect.set(element, name, value);
  }
  return fill(element, ...children);
}

/** Replaces what an element holds. */
export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...flatten(children));
  return parent;
}

function flatten(child: Child): (Node | string)[] {
  if (Array.isArray(child)) return child.flatMap(flatten);
  return child ? [child] : [];
}

let ids = 0;
export const newId = (): string => `e${++ids}`;

export function heading(text: string, className = ""): HTMLHeadingElement {
  return h("h1", { className, dir: "auto" }, text);
}

/** Words for screen readers alone. */
export function unseen(text: string): HTMLElement {
  return h("span", { className: "unseen" }, text);
}

/** Takes the keyboard and a screen reader to an element that is not a control. */
export function moveFocusTo(element: HTMLElement | null): void {
  if (!element) return;
  element.tabIndex = -1;
  element.focus({ preventScroll: true });
}
