const { ClassPathXmlApplicationContext } = require("../..");

exports.build = () => {
  const context = new ClassPathXmlApplicationContext("beans.xml");
  return (key) => context.getBean(key);
};
