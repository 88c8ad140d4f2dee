import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { setTimeout as delay } from "node:timers/promises";

const running = new Set<ChildProcess>();

afterEach(() => running.forEach((child) => child.kill("SIGKILL")));

async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function eventually(condition: () => unknown) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 2000) throw new Error(`It never came true that ${condition}`);
    await delay(50);
  }
}

/** Runs node with these arguments, and waits until it answers on loopback. */
export async function startService(args: string[], cwd: string, settings: Record<string, string> = {}) {
  const port = await freePort();
  const { JEST_WORKER_ID, NODE_OPTIONS, NODE_PATH, ...inherited } = process.env;
  const env = { ...inherited, HTTP_PORT: String(port), HTTP_HOST: "127.0.0.1", ...settings };
  const child = spawn(process.execPath, args, { cwd, env });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  running.add(child);
  const ended = once(child, "close").finally(() => running.delete(child));

  const agent = new http.Agent({ keepAlive: true });
  const call = async (method: string, path: string, body?: unknown) => {
    const request = http.request({ host: "127.0.0.1", port, agent, method, path }).end(JSON.stringify(body));
    const [response] = await once(request, "response");
    const text = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, body: JSON.parse(text), id: response.headers["x-request-id"] };
  };
  const answers = () => call("GET", "/").then(Boolean, () => false);
  await eventually(() => {
    if (!running.has(child)) throw new Error(`The service ended:\n${output.stderr}`);
    return answers();
  });
  return {
    call,
    answers,
    output,
    /** Gives the exit code and the signal. */
    terminate: () => (child.kill("SIGTERM"), ended),
    logLines: () =>
      output.stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
  };
}

export type Service = Awaited<ReturnType<typeof startService>>;
