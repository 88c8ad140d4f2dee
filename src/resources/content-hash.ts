/** From about this size on, the native hash repays the milliseconds that loading node:crypto takes. */
const NATIVE_FROM = 4 * 1024 * 1024;

/** Four 32-bit lanes that feed one another. Each step can be undone, so a change to one word always shows. */
function scriptHash(bytes: Uint8Array): string {
  const words = new Int32Array((bytes.length >>> 2) + 1);
  new Uint8Array(words.buffer).set(bytes);
  let a = bytes.length ^ 0x243f6a88;
  let b = 0x13198a2e;
  let c = 0x299f31d0;
  let d = 0x452821e6;
  // The rounds past the end spread the last words over all lanes.
  for (let index = 0; index < words.length + 8; index++) {
    const mixed = Math.imul(a ^ (index < words.length ? words[index]! : 0), 0x9e3779b1);
    a = b;
    b = c;
    c = d;
    d = (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) + ((c << 13) | (c >>> 19))) | 0;
  }
  return [a, b, c, d].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
}

/** 32 hex digits that tell one content from another. Good against accidents, not against an adversary. */
export function contentHash(content: string | Uint8Array): string {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  if (bytes.length < NATIVE_FROM) return scriptHash(bytes);
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  return createHash("sha256").update(bytes).digest("hex").slice(0, 32);
}
