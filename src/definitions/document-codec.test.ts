import { readFileSync } from "node:fs";
import path from "node:path";
import { beansXml, parseText } from "../../test/support/bean-files";
import { SourceText } from "../errors/position";
import { BeanDefinition } from "./bean-definition";
import { decodeWithLines, decodeWithOffsets, encodeWithLines, encodeWithOffsets } from "./document-codec";

const text = readFileSync(path.join(__dirname, "../../fixtures/xml/everything.xml"), "utf8");
const throughJson = <T>(value: T): T => JSON.parse(JSON.stringify(value));

function documentWith(value: unknown) {
  const parse = () => {
    const definition = new BeanDefinition("A");
    definition.getPropertyValues().add("v", value);
    return definition;
  };
  return parseText(beansXml('<x:a id="a"/>'), { handlers: { "urn:x": { parse } } });
}

test("offsets fit any file of the same content, whose text is not decoded until needed", () => {
  const getText = jest.fn(() => text);
  const decoded = decodeWithOffsets(
    throughJson(encodeWithOffsets(parseText(text))),
    new SourceText("other.xml", getText),
  );
  expect(getText).not.toHaveBeenCalled();
  expect(throughJson(decoded)).toEqual(throughJson(parseText(text, {}, "other.xml")));
  expect(decoded.statements.find(({ kind }) => kind === "bean")).toMatchObject({
    definition: expect.any(BeanDefinition),
  });
});

test("lines need no source, and files are mapped both ways", () => {
  const stored = throughJson(encodeWithLines(parseText(text, {}, "/build/a.xml"), (file) => path.posix.basename(file)));
  expect(JSON.stringify(stored)).not.toContain("/build");
  const expected = { ...throughJson(parseText(text, {}, "/run/a.xml")), suppressions: [] };
  expect(throughJson(decodeWithLines(stored, (file) => `/run/${file}`))).toEqual(expected);
  expect(throughJson(decodeWithLines(stored, (file) => `/run/${file}`))).toEqual(expected);
});

test.each([[8080], [false], [{ kind: "text", position: [1, null] }]])("a handler's value %j is stored", (value) => {
  const { statements } = decodeWithLines(throughJson(encodeWithLines(documentWith(value))));
  expect(statements).toMatchObject([{ definition: { properties: [{ value: { kind: "object", value } }] } }]);
});

test.each([[new Date()], [() => 1], [NaN], [{ a: undefined }]])(
  "a handler's value %p is refused, not changed",
  (value) => {
    expect(() => encodeWithLines(documentWith(value))).toThrow(/beans.xml:2:1 error invalid-definition/);
  },
);

test("another format is refused", () => {
  expect(() => decodeWithLines({ ...encodeWithLines(parseText(text)), format: 0 })).toThrow(/compiled-format/);
});
