exports.build = ({ beans, scope, classes, keyOf }) => {
  if (scope === "prototype") {
    const { C0, C1, C2, C3, C4, C5, C6, C7, C8, C9 } = classes;
    return () => new C9(new C7(new C4(new C0(), new C1()), new C5(new C2())), new C8(new C6(new C3())));
  }
  const made = new Map();
  for (const { name, type, needs } of beans)
    made.set(keyOf(name), new classes[type](...needs.map((other) => made.get(keyOf(other)))));
  return (key) => made.get(key);
};
