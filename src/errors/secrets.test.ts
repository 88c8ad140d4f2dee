import { maskSource } from "./secrets";

test.each([
  ["password=abc", "password=***"],
  ["password abc", "password ***"],
  ["password:abc", "password:***"],
  ["  db.password : a b", "  db.password : * *"],
  ["password\tabc", "password\t***"],
  ["password=a<b>c", "password=*****"],
  ["password=ab\\\n  cd\nuser=me", "password=***\n  **\nuser=me"],
  ['password: "abc"', "password: *****"],
  ["  password=abc</value>", "  password=***</value>"],
  ['  password="abc" url="x"/>', '  password="***" url="x"/>'],
  ['  password = "abc" url="x"/>', '  password = "***" url="x"/>'],
  ['<property name="password" value="abc"/>', '<property name="password" value="***"/>'],
  ["password=${db.password}", "password=${db.password}"],
  ["password = ${db.password}", "password = ${db.password}"],
  ["db.pasword abc", "db.pasword ***"],
  ["user abc", "user abc"],
])("%j is shown as %j", (source, shown) => expect(maskSource(source)).toBe(shown));
