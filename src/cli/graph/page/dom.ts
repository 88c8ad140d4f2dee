// The part of the browser that the page uses. TypeScript's own "dom" library would be seen by all of our Node code too.

export interface PageEvent {
  readonly target: PageElement;
  readonly key: string;
  readonly clientX: number;
  readonly clientY: number;
  readonly buttons: number;
  readonly deltaY: number;
  readonly deltaMode: number;
  preventDefault(): void;
}

export interface PageElement {
  textContent: string;
  value: string;
  hidden: boolean;
  readonly classList: { toggle(name: string, on: boolean): void };
  setAttribute(name: string, value: string): void;
  getAttribute(name: string): string | null;
  closest(selector: string): PageElement | null;
  append(child: PageElement | string): void;
  replaceChildren(): void;
  focus(): void;
  getBoundingClientRect(): { left: number; top: number; width: number; height: number };
  addEventListener(type: string, listener: (event: PageEvent) => void, options?: { passive: boolean }): void;
}

interface TextMeasurer {
  font: string;
  measureText(text: string): { width: number };
}

declare const document: Pick<PageElement, "addEventListener"> & {
  getElementById(id: string): PageElement;
  createElement(tag: string): PageElement & { getContext(kind: "2d"): TextMeasurer };
  createElementNS(namespace: string, tag: string): PageElement;
};

export const page = document;

export const byId = (id: string): PageElement => document.getElementById(id);

/** Strings become text, never markup. */
type Children = readonly (PageElement | string)[];
type Attributes = Readonly<Record<string, string | number>>;

export function fill(element: PageElement, children: Children, attributes: Attributes = {}): PageElement {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.replaceChildren();
  for (const child of children) element.append(child);
  return element;
}

export function html(tag: string, children: Children, attributes?: Attributes): PageElement {
  return fill(document.createElement(tag), children, attributes);
}

export function svg(tag: string, attributes: Attributes, children: Children = []): PageElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), children, attributes);
}

export function button(children: Children, onClick: () => void, attributes?: Attributes): PageElement {
  const element = html("button", children, attributes);
  element.addEventListener("click", onClick);
  return element;
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

const measurer = document.createElement("canvas").getContext("2d");

export function measure(text: string, font: string): number {
  measurer.font = font;
  return measurer.measureText(text).width;
}
