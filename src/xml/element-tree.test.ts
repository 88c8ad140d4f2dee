import { textAt } from "../../test/support/bean-files";
import { BeansException } from "../errors/exceptions";
import { DEFAULT_LIMITS, type Limits } from "../errors/limits";
import { SourceText } from "../errors/position";
import { parseElementTree } from "./element-tree";

const parse = (text: string, limits: Partial<Limits> = {}) =>
  parseElementTree(new SourceText("a.xml", text), { ...DEFAULT_LIMITS, ...limits }).root;

function refusal(text: string, limits?: Partial<Limits>) {
  try {
    parse(text, limits);
  } catch (thrown) {
    if (thrown instanceof BeansException) return thrown.problem;
    throw thrown;
  }
  throw new Error("It was accepted.");
}

const withEntities = (declarations: string, root: string) => `<!DOCTYPE a [${declarations}]>${root}`;

describe("text and attributes", () => {
  test.each([
    ["<a> 007 </a>", " 007 "],
    ["<a>&lt;&#65;&#x1F600;&amp;amp;</a>", "<A😀&amp;"],
    ["<a>x<![CDATA[ &amp; <b> ]]>y<![CDATA[]]></a>", "x &amp; <b> y"],
    ["<a>x<!-- <b> & -->y<?note don't?>z</a>", "xyz"],
    ["<a>$<key:$<other:1>> and \\$<b></a>", "$<key:$<other:1>> and \\$<b>"],
    ["<a>5$</a>", "5$"],
    ["<a>$<![CDATA[x]]>$<!-- y --></a>", "$x$"],
    [withEntities('<!ENTITY x "1&y;"><!ENTITY y "&#38;#60;"><!ENTITY x "no">', "<a>&x;</a>"), "1<"],
    [withEntities('<!ENTITY __proto__ "$<k>">', "<a>&__proto__;</a>"), "$<k>"],
  ])("%s", (xml, text) => expect(parse(xml).text).toBe(text));

  test.each([
    ['<a v=" x\ty\nz&#10;&#9; "/>', " x y z\n\t "],
    [`<a v='"/>'/>`, '"/>'],
    ['<a v = "$<db.url:a/b>"></a>', "$<db.url:a/b>"],
    [withEntities('<!ENTITY x "a&#10;b">', '<a v="&x;"/>'), "a b"],
  ])("%s", (xml, value) => expect(parse(xml).getAttribute("v")).toBe(value));

  test("the names of Object's members are ordinary names", () => {
    const root = parse('<constructor __proto__="1"><__proto__/><toString a="2"/><prototype></prototype></constructor>');
    expect([root, ...root.children].map(({ name }) => name)).toEqual([
      "constructor",
      "__proto__",
      "toString",
      "prototype",
    ]);
    expect(root.getAttribute("__proto__")).toBe("1");
  });
});

test("namespaces go by the nearest declaration", () => {
  const root = parse('<a xmlns="urn:1" xmlns:q="urn:2" q:v="1" w="2"><q:b xmlns:q="urn:3"/><q:c/><d xmlns=""/></a>');
  expect([root, ...root.children].map(({ namespaceURI }) => namespaceURI)).toEqual(["urn:1", "urn:3", "urn:2", ""]);
  expect(root.attributes).toMatchObject([
    { localName: "v", namespaceURI: "urn:2" },
    { localName: "w", namespaceURI: "" },
  ]);
});

test("an element's position is its start tag, and an attribute's is itself", () => {
  const root = parse('<?xml version="1.0"?>\n<!-- 😀 -->\n<a>$<k><?p?>\n  <b x=">"\n   y="2">t</b></a>');
  const [child] = root.children;
  expect(textAt(child!.position)).toBe('<b x=">"\n   y="2">');
  expect(child!.position).toMatchObject({ line: 4, column: 3 });
  expect(child!.attributes.map(({ position }) => textAt(position))).toEqual(['x=">"', 'y="2"']);
});

test("an entity may hold elements, and be used again", () => {
  const root = parse(withEntities(`<!ENTITY two "x<b v='1'><c/></b>">`, '<a>&two;<d w="2"/>&two;</a>'));
  expect(root.children.map((child) => [child.name, child.children.length])).toEqual([
    ["b", 1],
    ["d", 0],
    ["b", 1],
  ]);
  expect(textAt(root.children[1]!.attributes[0]!.position)).toBe('w="2"');
  expect(root.text).toBe("xx");
});

test.each([
  ['<a>\n<b v="x?a=1&b=2"/></a>', 2, 'Write "&amp;"'],
  ["<a>\n\nR & D</a>", 3, 'Write "&amp;"'],
  ["<a>\n&nbsp;</a>", 2, "not declared"],
  ["<a>\n&#0;</a>", 2, "does not allow"],
  ["<a>\n&#x110000;</a>", 2, "does not allow"],
  ["<a>\n\u0001</a>", 2, "U+0001"],
  ['<a\nv="1 < 2"/>', 2, 'Write "&lt;"'],
  ["<a>\n1 < 2</a>", 2, 'Write "&lt;"'],
  ['<a\nv="$<key"/>', 2, 'has no ">"'],
  ["<a>\n]]></a>", 2, "]]&gt;"],
  ['<a v="1"\nv="2"/>', 2, "twice"],
  ['<a xmlns:p="u" xmlns:q="u" p:v="1"\nq:v="2"/>', 2, "twice"],
  ["<a\nv=1/>", 2, "straight quotes"],
  ["<a\nv=“1”/>", 2, "straight quotes"],
  ["<a\nv/>", 2, "has no value"],
  ['<a\nv="1"w="2"/>', 2, "Put a space"],
  ['<a\n\u00a0v="1"/>', 2, "U+00A0"],
  ['<a>\n<b v="1/>\n<c w="2"/></a>', 2, "no closing quote"],
  ['<a>\n<b v="1"\n<c/></a>', 2, "not finished"],
  ["<a>\n<b>\n</a>", 3, "Add </b>"],
  ["<a>\n</A>", 2, "Write </a>"],
  ["<a>\n<b>\n", 2, "never closed"],
  ["<a/>\n<a/>", 2, "Only comments"],
  ["<a>\n<!-- a -- b --></a>", 2, "between the dashes"],
  ["<a><!-- a\n<!-- b --> --></a>", 2, "End the comment"],
  ["<a>\n<!-- a</a>", 2, "never closed"],
  ["<a>\n<![CDATA[</a>", 2, "never closed"],
  ['\n<?xml version="1.0"?><a/>', 2, "very first"],
  ['<?xml encoding="UTF-8"?><a/>', 1, "declaration is not well formed"],
  ["\ntext<a/>", 2, "Expected the root"],
  ["", 1, "no elements"],
  ['<a\np:v="1"/>', 2, 'xmlns:p="http://www.springframework.org/schema/p"'],
  ['<a xmlns:c="u"\nc:0="1"/>', 2, 'Write "c:_0"'],
  [withEntities('<!ENTITY x SYSTEM "other.xml">', "<a>\n&x;</a>"), 2, "never opened"],
  [withEntities('<!ENTITY % x SYSTEM "other.dtd">\n%x;', "<a/>"), 2, "Parameter entities"],
  [withEntities('\n<!ATTLIST a v CDATA "1">', "<a/>"), 2, "defaults"],
  [withEntities('<!ENTITY x "&y;"><!ENTITY y "&x;">', "<a>\n&x;</a>"), 2, "itself"],
  [withEntities('<!ENTITY x "<b/>">', '<a\nv="&x;"/>'), 2, "an attribute cannot"],
  [withEntities('<!ENTITY x "<b>">', "\n<a>&x;</a>"), 2, 'The entity "&x;"'],
])("refuses %j at line %i", (xml, line, words) => {
  expect(refusal(xml)).toMatchObject({
    code: "malformed-xml",
    position: { line },
    message: expect.stringContaining(words),
  });
});

describe("limits", () => {
  test("50,000 nested lists", () => {
    const { code, message } = refusal("<list>".repeat(50_000) + "</list>".repeat(50_000));
    expect([code, message]).toEqual(["limit-exceeded", expect.stringContaining("limits.nesting")]);
  });

  test("nesting counts the elements of entities too", () => {
    const xml = withEntities('<!ENTITY x "<c><d/></c>">', "<a><b>&x;</b></a>");
    expect(parse(xml, { nesting: 4 }).name).toBe("a");
    expect(refusal(xml, { nesting: 3 }).code).toBe("limit-exceeded");
  });

  test.each(["", "ha", "<b/>"])("an entity %j that doubles 60 times", (seed) => {
    const doubling = Array.from({ length: 60 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join("");
    expect(refusal(withEntities(`<!ENTITY e0 "${seed}">${doubling}`, "<a>&e60;</a>")).message).toContain(
      "entityExpansion",
    );
  });

  test("expansion is summed over the file", () => {
    const xml = withEntities('<!ENTITY x "12345">', '<a v="&x;">&x;</a>');
    expect(parse(xml, { entityExpansion: 10 }).text).toBe("12345");
    expect(refusal(xml, { entityExpansion: 9 }).code).toBe("limit-exceeded");
  });
});
