import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { beansXml, loadFiles, parseText } from "../../test/support/bean-files";
import { fuzzOptions } from "../../test/support/fuzz";
import { decodeWithOffsets, encodeWithOffsets } from "../definitions/document-codec";
import { DEFAULT_LIMITS } from "../errors/limits";
import { SourceText, type SourceSpan } from "../errors/position";
import { parseElementTree } from "./element-tree";
import { NAMESPACES } from "./namespaces";
import type { ElementNode } from "./nodes";

const sample = readFileSync(path.join(__dirname, "../../fixtures/xml/everything.xml"), "utf8");
const throughJson = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Any text gives a document whose problems have a place in it, and which survives being stored. */
function expectSound(text: string) {
  const { errors, warnings } = loadFiles({ "beans.xml": text });
  for (const { position } of [...errors, ...warnings]) {
    const { start, end } = position as SourceSpan;
    expect(0 <= start && start <= end && end <= text.length).toBe(true);
  }
  const document = parseText(text);
  const decoded = decodeWithOffsets(throughJson(encodeWithOffsets(document)), new SourceText("beans.xml", text));
  expect(throughJson(decoded)).toEqual(throughJson(document));
}

const piece = fc.constantFrom(
  ...[
    "<",
    ">",
    "/>",
    "</",
    "&",
    ";",
    '"',
    "'",
    "=",
    " ",
    "\n",
    ":",
    "$<",
    "$",
    "]]>",
    "<![CDATA[",
    "<!--",
    "-->",
    "<?",
    "?>",
  ],
  ...[
    "&#",
    "&#38;",
    "&#60;",
    "&#13;",
    "&a;",
    "&b;",
    "&amp;",
    "%",
    "x",
    "<bean>",
    "</bean>",
    "<null/>",
    "<constructor/>",
    "xmlns",
    "\ud800",
  ],
);
const pieces = fc.array(piece, { maxLength: 6 }).map((parts) => parts.join(""));

test("a damaged file", () => {
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(12), pieces);
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      expectSound(edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), sample));
    }),
    fuzzOptions(),
  );
});

test("entities of any text, used anywhere", () => {
  const use = fc.constantFrom("&a;", '<bean id="&a;"/>', "<description>&a;&b;</description>", "<bean>&b;&a;</bean>");
  fc.assert(
    fc.property(pieces, pieces, use, (a, b, body) => {
      expectSound(`<!DOCTYPE beans [<!ENTITY a "${a}"><!ENTITY b '${b}'>]><beans>${body}</beans>`);
    }),
    fuzzOptions(1000),
  );
});

test("our elements and attributes in any arrangement", () => {
  const declared = NAMESPACES.filter(({ prefix }) => ["beans", "util", "context", "aop"].includes(prefix)).flatMap(
    ({ prefix, elements }) =>
      [...elements].map(([name, { attributes }]) => ({
        name: prefix === "beans" ? name : `${prefix}:${name}`,
        attributes: [...Object.keys(attributes?.shape ?? {}), "p:v", "p:v-ref", "c:_0", "x:v"],
      })),
  );
  const value = fc.constantFrom("", " ", "a", "a.b", "true", "0", "-1", "__proto__", "$<k>", "a,b");
  const element = (depth: number): fc.Arbitrary<string> =>
    fc.constantFrom(...declared, { name: "x:thing", attributes: ["id"] }).chain(({ name, attributes }) =>
      fc
        .tuple(
          fc.dictionary(fc.constantFrom(...attributes), value, { maxKeys: 4 }),
          depth > 0 ? fc.array(element(depth - 1), { maxLength: 3 }) : fc.constant([]),
        )
        .map(([given, children]) => {
          const written = Object.entries(given).map(([key, text]) => ` ${key}="${text}"`);
          return `<${name}${written.join("")}>${children.join("")}</${name}>`;
        }),
    );
  fc.assert(
    fc.property(element(2), (xml) => {
      const asValue = `<bean id="b"><property name="v">${xml}</property></bean>`;
      expectSound(beansXml(`${xml}<bean id="a">${xml}</bean>${asValue}<util:map id="m">${xml}</util:map>`));
    }),
    fuzzOptions(),
  );
});

test("any tree that is written out is read back", () => {
  interface Tree {
    name: string;
    value: string;
    text: string;
    children: Tree[];
  }
  const text = fc.string({ unit: fc.constantFrom(..."<>&\"' \t\n\r]$-07aé😀") });
  const name = fc.constantFrom("a", "b-c", "é", "constructor", "__proto__", "valueOf");
  const tree = (depth: number): fc.Arbitrary<Tree> =>
    fc.record({
      name,
      value: text,
      text,
      children: depth > 0 ? fc.array(tree(depth - 1), { maxLength: 3 }) : fc.constant([]),
    });
  const escape = (plain: string) => plain.replace(/[<>&"\t\n\r]/g, (found) => `&#${found.charCodeAt(0)};`);
  const write = ({ name, value, text, children }: Tree): string =>
    `<${name} v="${escape(value)}">${children.map(write).join("<!-- > -->")}${escape(text)}</${name}>`;
  const plain = (node: ElementNode): Tree => ({
    name: node.name,
    value: node.getAttribute("v")!,
    text: node.text,
    children: node.children.map(plain),
  });
  fc.assert(
    fc.property(tree(3), (written) => {
      expect(plain(parseElementTree(new SourceText("a.xml", write(written)), DEFAULT_LIMITS).root)).toEqual(written);
    }),
    fuzzOptions(),
  );
});
