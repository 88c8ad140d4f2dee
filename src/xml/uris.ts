import { nearest } from "../errors/suggest";

export const SPRING_SCHEMAS = "http://www.springframework.org/schema/";
export const BEANS_URI = `${SPRING_SCHEMAS}beans`;
export const XML_URI = "http://www.w3.org/XML/1998/namespace";
const XSI_URI = "http://www.w3.org/2001/XMLSchema-instance";

/** A file without namespaces, such as one with a DTD, means the beans namespace. */
export function isBeansNamespace(uri: string): boolean {
  return uri === BEANS_URI || uri === "";
}

/** Attributes such as xsi:schemaLocation and xml:lang speak to editors, and say nothing about beans. */
export function isForEditors(uri: string): boolean {
  return uri === XSI_URI || uri === XML_URI;
}

/** The URI that a prefix stands for by custom. */
export function customaryUri(prefix: string): string | undefined {
  if (prefix === "xsi") return XSI_URI;
  return /^(beans|p|c|util|context|aop|tx|cache|task)$/.test(prefix) ? SPRING_SCHEMAS + prefix : undefined;
}

/** Whether a URI differs from a known one only as slips do: by "https", a last slash, or a letter or two at its end. */
export function isSlipFor(uri: string, known: string): boolean {
  const plain = uri
    .trim()
    .replace(/^https:/, "http:")
    .replace(/\/$/, "");
  const folder = known.slice(0, known.lastIndexOf("/") + 1);
  if (plain === known) return true;
  return plain.startsWith(folder) && nearest(plain.slice(folder.length), [known.slice(folder.length)]) !== undefined;
}
