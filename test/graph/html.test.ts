import { pathToFileURL } from "node:url";
import { chromium, type Browser, type Page } from "playwright-core";
import { shopProject } from "../inspect/shop";
import { beanwire } from "../support/cli";
import { application, bean, graphOf, ODD_BEANS, ODD_NAMES, onPath } from "./samples";

const executablePath = onPath("chromium", "chromium-browser");

(executablePath ? describe : describe.skip)("the HTML graph (needs chromium on PATH)", () => {
  let browser: Browser;
  let page: Page;
  let mishaps: string[];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    mishaps = [];
    page = await browser.newPage({ viewport: { width: 1600, height: 900 } });
    page.on("pageerror", (error) => mishaps.push(error.message));
    page.on("console", (message) => mishaps.push(message.text()));
    page.on("dialog", (dialog) => (mishaps.push("a dialog"), dialog.dismiss()));
    page.on("request", (request) => /^(file|blob):/.test(request.url()) || mishaps.push(request.url()));
  });
  afterEach(async () => {
    await page.close();
    expect(mishaps).toEqual([]);
  });

  const drawn = () => page.waitForSelector("#canvas[aria-busy=false]");
  const open = (file: string) => page.goto(pathToFileURL(file).href).then(drawn);
  const names = (selector: string) => page.locator(`${selector} > title`).allTextContents();
  const node = (name: string) => page.locator(".node", { has: page.locator(`title:text-is("${name}")`) });
  const boxOf = async (name: string) => (await page.evaluate(boxes)).find((box) => box.name === name)!;
  const boxes = () =>
    [...document.querySelectorAll(".node")].map((one) => ({
      name: one.querySelector("title")!.textContent,
      ...one.querySelector("rect")!.getBoundingClientRect().toJSON(),
    }));

  async function goTo(name: string) {
    await page.fill("#search", name);
    await page.press("#search", "Enter");
    await drawn();
  }

  async function openShop() {
    const shop = shopProject();
    beanwire(shop, ["graph", "-D", "mail.templates=absent", "--out", "graph.html"]);
    await open(shop.file("graph.html"));
  }

  test("lays beans out from left to right, and marks cycles and errors", async () => {
    await openShop();
    const chain = await Promise.all(["controller", "orders", "orderRepository", "dataSource"].map(boxOf));
    for (const [index, box] of chain.slice(1).entries()) expect(box.left).toBeGreaterThan(chain[index].right);
    expect(await names(".node.cycle")).toEqual(["orders", "stock"]);
    expect(await names(".node.error")).toEqual(["mailer", "absent"]);
    expect(await page.textContent("#details")).toContain('No bean is named "absent"');
  });

  test("shows details on a click, and searches types and aliases", async () => {
    await openShop();
    await node("cards").click();
    expect(await page.textContent("#details")).toMatch(/CardGateway.*beans.xml:25.*orders.*the primary bean/);
    await page.keyboard.press("/");
    await page.keyboard.type("gateway");
    expect(await names(".node.match")).toEqual(["cards", "invoices"]);
    await goTo("db");
    expect(await names(".node.selected")).toEqual(["dataSource"]);
  });

  test("pans by dragging and zooms around the pointer", async () => {
    await openShop();
    const before = await boxOf("orders");
    await page.mouse.move(before.x + 5, before.y + 5);
    await page.mouse.down();
    await page.mouse.move(before.x + 105, before.y + 55, { steps: 3 });
    await page.mouse.up();
    expect((await boxOf("orders")).x).toBeCloseTo(before.x + 100, -0.5);
    expect(await names(".node.selected")).toEqual([]);
    await page.mouse.wheel(0, -300);
    await page.waitForFunction(
      () => Number(/scale\((.*)\)/.exec(document.querySelector("#scene")!.getAttribute("transform")!)![1]) > 1.5,
    );
    expect((await boxOf("orders")).x).toBeCloseTo(before.x + 100, -1.3);
    await page.click("#fit");
    expect(await boxOf("orders")).toEqual(before);
  });

  test("shows names as text", async () => {
    await open(graphOf(ODD_BEANS, "html").file);
    expect(await names(".node")).toEqual(["root", ...ODD_NAMES]);
    for (const name of ODD_NAMES) {
      await goTo(name);
      expect(await page.textContent("#details h2")).toBe(name);
    }
    expect(await page.locator("img").count()).toBe(0);
  });

  test("keeps 300 beans apart and legible, and can show one with its surroundings", async () => {
    await open(graphOf(application(20), "html").file);
    const all = await page.evaluate(boxes);
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(all).toHaveLength(301);
    expect(all.filter((one) => all.some((other) => overlap(one, other)))).toEqual([]);
    expect(all[0].height).toBeGreaterThan(18);
    expect(await page.textContent("#notice")).not.toContain("columns");
    await goTo("web2.0");
    await page.click("#isolate");
    await drawn();
    expect((await names(".node")).sort()).toEqual(["dao2.0", "dao2.2", "logger", "service2.0", "service2.2", "web2.0"]);
    await page.click("#show-all");
    await drawn();
    expect(await names(".node")).toHaveLength(301);
  });

  test.each([
    [0, 0],
    [1900, 1900],
    [20_000, 5],
  ])("draws a ring of %i beans as %i boxes", async (size, shown) => {
    const ring = Array.from({ length: size }, (_, index) => bean(`b${index}`, `b${(index + 1) % size}`));
    await open(graphOf(ring, "html").file);
    expect(await names(".node.cycle")).toHaveLength(shown);
    await goTo("b1777");
    expect(await names(".node.selected")).toEqual(size > 0 ? ["b1777"] : []);
  });
});
