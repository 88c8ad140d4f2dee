const { createInjector, Scope } = require("typed-inject");

exports.build = ({ beans, scope, classes }) => {
  let injector = createInjector();
  for (const { name, type, needs } of beans) {
    classes[type].inject = needs;
    injector = injector.provideClass(name, classes[type], scope === "singleton" ? Scope.Singleton : Scope.Transient);
  }
  return (key) => injector.resolve(key);
};
