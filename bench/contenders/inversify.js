const { Container, decorate, inject, injectable } = require("inversify");

exports.build = ({ beans, scope, classes, keyOf, warm }) => {
  // Generating code makes it faster once warm, and slower to start.
  const container = new Container({ jitless: !warm, defaultScope: scope === "singleton" ? "Singleton" : "Transient" });
  for (const { name, type, needs } of beans) {
    needs.forEach((other, index) => decorate(inject(keyOf(other)), classes[type], index));
    decorate(injectable(), classes[type]);
    container.bind(keyOf(name)).to(classes[type]);
  }
  return (key) => container.get(key);
};
