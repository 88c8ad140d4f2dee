require("reflect-metadata");
const { container, injectable, inject, Lifecycle } = require("tsyringe");

exports.build = ({ beans, scope, classes, keyOf }) => {
  const lifecycle = scope === "singleton" ? Lifecycle.Singleton : Lifecycle.Transient;
  for (const { name, type, needs } of beans) {
    needs.forEach((other, index) => inject(keyOf(other))(classes[type], undefined, index));
    injectable()(classes[type]);
    container.register(keyOf(name), { useClass: classes[type] }, { lifecycle });
  }
  return (key) => container.resolve(key);
};
