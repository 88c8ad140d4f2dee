const { asClass, createContainer, InjectionMode, Lifetime } = require("awilix");

exports.build = ({ beans, scope, classes }) => {
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
  const lifetime = scope === "singleton" ? Lifetime.SINGLETON : Lifetime.TRANSIENT;
  for (const { name, type } of beans) container.register(name, asClass(classes[type], { lifetime }));
  return (key) => container.resolve(key);
};
