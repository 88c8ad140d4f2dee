import { AMPERSAND, referencedCharacter, type Entities } from "./entities";
import { NAME, SPACE, type Cursor } from "./syntax";

const QUOTED = `(?:"[^"]*"|'[^']*')`;
const EXTERNAL_ID = `(?:SYSTEM|PUBLIC${SPACE}+${QUOTED})${SPACE}+${QUOTED}`;
const HEAD = new RegExp(`<!DOCTYPE${SPACE}+${NAME}(${SPACE}+${EXTERNAL_ID})?${SPACE}*`, "uy");
const ENTITY = new RegExp(
  `<!ENTITY${SPACE}+(%${SPACE}+)?(${NAME})${SPACE}+(?:(${QUOTED})|${EXTERNAL_ID}(?:${SPACE}+NDATA${SPACE}+${NAME})?)${SPACE}*>`,
  "uy",
);
/** Declarations that cannot change what the file says. An attribute's default would, and it comes in quotes. */
const HARMLESS = new RegExp(
  `<!(?:ELEMENT|ATTLIST)${SPACE}[^<>"'%]*>|<!NOTATION${SPACE}[^<>"']*(?:${QUOTED}${SPACE}*){1,2}>`,
  "y",
);

/** Reads the DOCTYPE at the cursor, for its entities alone. Returns whether it names a DTD, which is not opened. */
export function readDoctype(cursor: Cursor, entities: Entities): boolean {
  const start = cursor.at;
  const refuse = (): never =>
    cursor.fail(
      'This DOCTYPE is not well formed. Remove it, or write <!DOCTYPE beans PUBLIC "…" "…">.',
      start,
      start + 9,
    );
  const head = cursor.match(HEAD) ?? refuse();
  if (cursor.skip("[")) {
    for (cursor.skipSpace(); !cursor.skip("]"); cursor.skipSpace()) readDeclaration(cursor, entities);
    cursor.skipSpace();
  }
  if (!cursor.skip(">")) refuse();
  return head[1] !== undefined;
}

function readDeclaration(cursor: Cursor, entities: Entities): void {
  if (cursor.sees("<!--")) cursor.readComment();
  else if (cursor.sees("<?")) cursor.readInstruction();
  else if (cursor.sees("<!ENTITY")) readEntity(cursor, entities);
  else if (cursor.match(HARMLESS)) return;
  else if (cursor.sees("%")) cursor.fail("Parameter entities are not supported. Write the declarations out here.");
  else if (cursor.sees("<!ATTLIST")) {
    cursor.fail("Attribute defaults in a DOCTYPE are not supported. Use the default-… attributes of <beans>.");
  } else cursor.fail('Expected a declaration such as <!ENTITY name "text">, or "]>" to end the DOCTYPE.');
}

function readEntity(cursor: Cursor, entities: Entities): void {
  const start = cursor.at;
  const [, parameter, name, quoted] =
    cursor.match(ENTITY) ?? cursor.fail('An entity is declared as <!ENTITY name "text">.', start, start + 8);
  if (quoted?.includes("%")) {
    const percent = cursor.text.indexOf(quoted, start) + quoted.indexOf("%");
    cursor.fail('A "%" is not allowed in the text of an entity. Write "&#37;".', percent);
  }
  // Characters given by number are replaced now, and entities only where this one is used.
  const replacement = quoted?.slice(1, -1).replace(AMPERSAND, (whole, reference: string | undefined) => {
    if (reference !== undefined && !reference.startsWith("#")) return whole;
    entities.measure(reference, cursor.span(start, cursor.at));
    return referencedCharacter(reference!)!;
  });
  if (!parameter) entities.declare(name!, replacement);
}
