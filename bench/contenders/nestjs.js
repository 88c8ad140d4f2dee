require("reflect-metadata");
const { Inject, Injectable, Module, Scope } = require("@nestjs/common");
const { NestFactory } = require("@nestjs/core");

exports.build = async ({ beans, scope, classes, keyOf }) => {
  const providers = beans.map(({ name, type, needs }) => {
    needs.forEach((other, index) => Inject(keyOf(other))(classes[type], undefined, index));
    Injectable()(classes[type]);
    return {
      provide: keyOf(name),
      useClass: classes[type],
      scope: scope === "singleton" ? Scope.DEFAULT : Scope.TRANSIENT,
    };
  });
  class Application {}
  Module({ providers })(Application);
  const application = await NestFactory.createApplicationContext(Application, { logger: false });
  // Nest makes a transient provider only asynchronously.
  return scope === "singleton" ? (key) => application.get(key) : (key) => application.resolve(key);
};
