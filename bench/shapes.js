// The object graphs that every container is given. A shape lists its beans with dependencies before their users.

const bean = (index, needs) => ({ name: `b${index}`, type: `C${index}`, needs: needs.map((other) => `b${other}`) });

/** Each has two dependencies, apart from the two that the others stand on. */
const singletons = (count) => ({
  scope: "singleton",
  beans: Array.from({ length: count }, (_, index) => bean(index, index < 2 ? [] : [index >> 1, (index >> 1) - 1])),
});

exports.SHAPES = {
  lookup: singletons(100),
  cold: singletons(1000),
  // Ten objects, four deep; the last is the root.
  graph: {
    scope: "prototype",
    beans: [[], [], [], [], [0, 1], [2], [3], [4, 5], [6], [7, 8]].map((needs, index) => bean(index, needs)),
  },
};

const FIELDS = ["first", "second"];

/** Parameters are named after their beans, which is how awilix's fastest mode finds them. */
exports.typeScriptOf = ({ beans }) =>
  beans
    .map(({ type, needs }) => {
      const typeOf = (name) => name.replace("b", "C");
      const fields = needs.map((name, index) => `declare ${FIELDS[index]}: ${typeOf(name)};`).join(" ");
      const parameters = needs.map((name) => `${name}: ${typeOf(name)}`).join(", ");
      const body = needs.map((name, index) => `this.${FIELDS[index]} = ${name};`).join(" ");
      return `export class ${type} { ${fields} constructor(${parameters}) { ${body} } }`;
    })
    .join("\n");

exports.xmlOf = ({ beans, scope }, classOf) => {
  const elements = beans.map(({ name, type, needs }) => {
    const args = needs.map((other) => `<constructor-arg ref="${other}"/>`).join("");
    return `  <bean id="${name}" class="${classOf(type)}" scope="${scope}">${args}</bean>`;
  });
  const uri = "http://www.springframework.org/schema/beans";
  const schema = `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${uri} ${uri}/spring-beans.xsd"`;
  return `<beans xmlns="${uri}" ${schema}>\n${elements.join("\n")}\n</beans>\n`;
};
