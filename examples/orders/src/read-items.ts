import type { IncomingMessage } from "node:http";
import type { Item } from "./orders";

const LARGEST_BODY = 65_536;
const LARGEST_QUANTITY = 1_000_000;

export class BadRequest extends Error {}

function isItem(value: Partial<Item> | null, least: number): boolean {
  const { sku, quantity = NaN } = value ?? {};
  const isSku = typeof sku === "string" && /^[a-z0-9-]{1,40}$/.test(sku);
  return isSku && Number.isInteger(quantity) && quantity >= least && quantity <= LARGEST_QUANTITY;
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  let text = "";
  for await (const chunk of request.setEncoding("utf8")) if (text.length <= LARGEST_BODY) text += chunk;
  if (text.length > LARGEST_BODY) throw new BadRequest("The body is too large.");
  try {
    return JSON.parse(text);
  } catch {
    throw new BadRequest("The body is not JSON.");
  }
}

/** `least` is the smallest quantity that makes sense. */
export async function readItems(request: IncomingMessage, least: number): Promise<Item[]> {
  const body = await readJson(request);
  if (!Array.isArray(body) || body.length === 0 || !body.every((item) => isItem(item, least))) {
    throw new BadRequest(`The body must be a list such as [{"sku": "tea", "quantity": 2}].`);
  }
  return body.map(({ sku, quantity }: Item) => ({ sku, quantity }));
}
