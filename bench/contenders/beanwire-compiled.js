const { createContext } = require(require("node:path").resolve("dist/context.js"));

exports.build = () => {
  const context = createContext();
  return (key) => context.getBean(key);
};
