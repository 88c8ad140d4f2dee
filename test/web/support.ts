import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { WebScopes } from "beanwire/web";
import express from "express";
import fastify from "fastify";
import { log } from "../../fixtures/web/beans";
import { createContext } from "../support/contexts";

const cleanUps: (() => unknown)[] = [];

beforeEach(() => void (log.length = 0));
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** A warning fails the test, unless the options take it. */
export async function webContext(beans: string, options = {}) {
  const warnings: string[] = [];
  const classpath = [path.resolve(__dirname, "../../fixtures/web")];
  const onWarning = (warning: Error) => warnings.push(warning.message);
  const context = await createContext(beans, { classpath, onWarning, ...options });
  cleanUps.push(() => context.close().then(() => expect(warnings).toEqual([])));
  return context;
}

export const part = (name: string, attributes = "", body = "") =>
  `<bean id="${name}" class="beans.Part" c:label="${name}" ${attributes}>${body}</bean>`;

export const PROXY = "<aop:scoped-proxy/>";
export const basket = (scope: string) => `<bean id="basket" class="beans.Basket" scope="${scope}">${PROXY}</bean>`;

/** Gets the request's path without its slash, its body, and a way to set a header as that framework does. */
export type Route = (call: { path: string; body: string; setHeader(name: string, value: string): void }) => unknown;

/** Each answers with the route's result, or with status 500 and its error's message. */
const SERVERS: Record<string, (scopes: WebScopes, route: Route) => http.Server | Promise<http.Server>> = {
  // In the style of callbacks, which is where an async context is lost.
  "node:http": (scopes, route) =>
    http.createServer(
      scopes.listener((request, response) => {
        let body = "";
        const headers: Record<string, string> = {};
        request.on("data", (chunk) => (body += chunk));
        request.on("end", async () => {
          try {
            const setHeader = (name: string, value: string) => (headers[name] = value);
            const result = String(await route({ path: request.url!.slice(1), body, setHeader }));
            response.writeHead(200, headers).end(result);
          } catch (error: any) {
            response.writeHead(500).end(error.message);
          }
        });
      }),
    ),
  Express(scopes, route) {
    const app = express().use(scopes.middleware()).use(express.text());
    app.use(async (request: any, response: any) => {
      const setHeader = (name: string, value: string) => response.set(name, value);
      response.send(String(await route({ path: request.url.slice(1), body: request.body ?? "", setHeader })));
    });
    app.use((error: Error, _request: unknown, response: any, _next: unknown) =>
      response.status(500).send(error.message),
    );
    return http.createServer(app);
  },
  async Fastify(scopes, route) {
    const app = fastify().addHook("onRequest", scopes.fastifyHook());
    app.setErrorHandler((error: Error, _request, reply) => reply.code(500).send(error.message));
    app.all("/*", async (request, reply) => {
      const setHeader = (name: string, value: string) => reply.header(name, value);
      return String(await route({ path: request.url.slice(1), body: (request.body as string) ?? "", setHeader }));
    });
    await app.ready();
    return app.server;
  },
};

export const SERVER_NAMES = Object.keys(SERVERS);

export interface Answer {
  status: number;
  text: string;
  headers: http.IncomingHttpHeaders;
  cookies: string[];
  /** The session's cookie, as a browser would send it back. */
  cookie: string;
}

export function clientFor(port: number) {
  const agent = new http.Agent({ keepAlive: true, maxSockets: 100 });
  cleanUps.push(() => agent.destroy());
  /** Leaves the request open, for its body. */
  const begin = (name = "", headers = {}, method = "POST") => {
    const options = { host: "127.0.0.1", port, agent, method, path: `/${name}` };
    const request = http.request({ ...options, headers: { "content-type": "text/plain", ...headers } });
    const answer = once(request, "response").then(async ([response]): Promise<Answer> => {
      const text = Buffer.concat(await response.toArray()).toString();
      const cookies: string[] = response.headers["set-cookie"] ?? [];
      const cookie = cookies.find((one) => one.startsWith("beanwire.sid="))?.split(";")[0] ?? "";
      return { status: response.statusCode, text, headers: response.headers, cookies, cookie };
    });
    return { request, answer };
  };
  const get = (name = "", headers = {}) => {
    const { request, answer } = begin(name, headers, "GET");
    request.end();
    return answer;
  };
  return { port, begin, get };
}

export async function listen(server: http.Server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUps.push(() => server.close().closeAllConnections());
  return clientFor((server.address() as AddressInfo).port);
}

export const serve = async (name: string, scopes: WebScopes, route: Route) =>
  listen(await SERVERS[name]!(scopes, route));

export async function until(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 4000) throw new Error(`It never came true that ${condition}`);
    await delay(5);
  }
}

/** Holds a handler up until the test opens it. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  const state = { open, waiting: 0, pass: () => (state.waiting++, opened) };
  return state;
}

export const destroyed = () => log.filter((entry) => entry.startsWith("destroy ")).map((entry) => entry.slice(8));
