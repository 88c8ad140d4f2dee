const fs = require("node:fs");
const path = require("node:path");
const { execute } = require("../harness");
const { xmlOf } = require("../shapes");

/** Where Debian's libspring-context-java puts them. */
const JARS = [
  "spring3-core",
  "spring3-beans",
  "spring3-context",
  "spring3-expression",
  "spring3-aop",
  "commons-logging",
].map((name) => `/usr/share/java/${name}.jar`);

exports.hasSpring = JARS.every((jar) => fs.existsSync(jar)) && fs.existsSync("/usr/bin/javac");

/** Builds the shape in Java, and gives the function that measures one kind of work on it. */
exports.prepareSpring = (root, shape) => {
  const classes = shape.beans.map(({ type, needs }) => {
    const parameters = needs.map((name) => `${name.replace("b", "C")} ${name}`);
    const fields = parameters.map((parameter) => `final ${parameter};`).join(" ");
    return `class ${type} { ${fields} ${type}(${parameters.join(", ")}) { ${needs.map((name) => `this.${name} = ${name};`).join(" ")} } }`;
  });
  fs.writeFileSync(path.join(root, "Classes.java"), classes.join("\n"));
  fs.writeFileSync(
    path.join(root, "spring.xml"),
    xmlOf(shape, (type) => type),
  );
  const classpath = [...JARS, "java"].join(":");
  const sources = ["Classes.java", path.join(__dirname, "../contenders/Measure.java")];
  execute(root, ["-nowarn", "-cp", classpath, "-d", "java", ...sources], { command: "javac" });
  return (work) => execute(root, ["-cp", classpath, "Measure", work], { command: "java" });
};
