import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { contentHash } from "./content-hash";
import { readCache, userCacheFolder, writeCache } from "./disk-cache";

const saved = { ...process.env };
let folder: string;
const entries = () =>
  fs
    .readdirSync(folder)
    .filter((name) => name.endsWith(".cache"))
    .map((name) => path.join(folder, name));

beforeEach(() => {
  folder = process.env.BEANWIRE_CACHE_DIR = fs.mkdtempSync(path.join(os.tmpdir(), "beanwire-test-"));
});
afterEach(() => {
  jest.restoreAllMocks();
  process.env = { ...saved };
  fs.rmSync(folder, { recursive: true });
});

test("gives back what was written, to its owner only", () => {
  writeCache("kind", "key", "größe\n");
  expect([readCache("kind", "key"), readCache("kind", "other"), readCache("other", "key")]).toEqual([
    "größe\n",
    undefined,
    undefined,
  ]);
  if (process.platform !== "win32") expect(fs.statSync(entries()[0]).mode & 0o777).toBe(0o600);
});

test("any damaged or missing byte is a miss", () => {
  writeCache("kind", "key", "some text");
  const [file] = entries();
  const whole = fs.readFileSync(file);
  for (let at = 0; at < whole.length; at++) {
    for (const damaged of [whole.subarray(0, at), whole.map((byte, index) => (index === at ? byte ^ 1 : byte))]) {
      fs.writeFileSync(file, damaged);
      expect(readCache("kind", "key")).toBeUndefined();
    }
  }
});

test.each(["off", path.join(__filename, "below-a-file")])("BEANWIRE_CACHE_DIR=%s keeps nothing", (value) => {
  process.env.BEANWIRE_CACHE_DIR = value;
  writeCache("kind", "key", "text");
  expect(readCache("kind", "key")).toBeUndefined();
});

test("falls back on a temporary folder only while that is private", () => {
  if (process.platform === "win32") return;
  process.env = { HOME: __filename };
  jest.spyOn(os, "tmpdir").mockReturnValue(folder);
  writeCache("kind", "key", "text");
  expect(readCache("kind", "key")).toBe("text");
  fs.chmodSync(path.join(folder, fs.readdirSync(folder)[0]), 0o777);
  expect(readCache("kind", "key")).toBeUndefined();
});

test("prunes its own old entries and nothing else", () => {
  writeCache("kind", "old", "text");
  fs.writeFileSync(path.join(folder, "notes.txt"), "");
  for (const name of fs.readdirSync(folder)) fs.utimesSync(path.join(folder, name), 1, 1);
  writeCache("kind", "new", "text");
  expect([readCache("kind", "old"), readCache("kind", "new")]).toEqual([undefined, "text"]);
  expect(fs.existsSync(path.join(folder, "notes.txt"))).toBe(true);
});

test("the user's folder on each system", () => {
  expect(userCacheFolder({ LOCALAPPDATA: "C:\\Local" }, "win32")).toBe("C:\\Local\\beanwire\\Cache");
  expect(userCacheFolder({ HOME: "/u" }, "darwin")).toBe("/u/Library/Caches/beanwire");
  expect(userCacheFolder({ HOME: "/u", XDG_CACHE_HOME: "/c" }, "linux")).toBe("/c/beanwire");
  expect(userCacheFolder({ HOME: "/u", XDG_CACHE_HOME: "relative" }, "linux")).toBe("/u/.cache/beanwire");
});

test("the hash tells similar texts apart", () => {
  const texts = Array.from({ length: 20_000 }, (_, index) => (index < 50 ? "\0".repeat(index) : `bean${index}`));
  expect(new Set(texts.map((text) => contentHash(text).slice(0, 16))).size).toBe(texts.length);
});
