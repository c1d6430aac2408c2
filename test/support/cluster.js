// A real Redis on a free loopback port, and real worker processes. The benchmark uses them too.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { Redis } from "ioredis";

const CLI = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));
export const PASSWORD = "s3cret-word";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Resolves once the process has printed that it is ready. */
async function start(command, args, ready) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "exit");
  const stop = (signal = "SIGKILL") => {
    child.kill(signal);
    return exited;
  };
  const running = { child, output: "", stop };
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        running.output += text;
        if (running.output.includes(ready)) resolve();
      });
    }
    exited.then(() => reject(new Error(`${command} ended: ${running.output}`)), reject);
  });
  return running;
}

/** It saves nothing, so a restart loses every key. */
export async function startRedis() {
  const port = await freePort();
  const flags = ["--port", port, "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD];
  const launch = () => start("redis-server", flags, "Ready to accept");
  let server = await launch();
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const client = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => 50 }).on("error", () => undefined);
  return {
    url,
    client,
    kill: () => server.stop(),
    restart: async () => {
      server = await launch();
    },
    close: () => {
      client.disconnect();
      return server.stop();
    },
  };
}

export function startWorkerProcess(url, ...flags) {
  return start(process.execPath, [CLI, "worker", "--redis", url, ...flags], "The worker is ready");
}
