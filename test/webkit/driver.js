// WebKitGTK through the WebDriver protocol. On Debian: apt-get install webkit2gtk-driver xvfb xauth
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { eventually } from "../support/eventually";

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function launchWebKit() {
  const port = await freePort();
  const [command, ...args] = [...(process.env.DISPLAY ? [] : ["xvfb-run", "-a"]), "WebKitWebDriver", `--port=${port}`];
  // In a process group of its own, so that the display and the browser end with it.
  const driver = spawn(command, args, { detached: true, stdio: "ignore" });
  await once(driver, "spawn");
  const stop = () => process.kill(-driver.pid);

  async function send(path, body, method = body ? "POST" : "GET") {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}. ${value.message}`);
    return value;
  }

  try {
    await eventually(() => send("/status"));
    const session = `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
    return {
      goto: (url) => send(`${session}/url`, { url }),
      evaluate: (action, ...args) =>
        send(`${session}/execute/sync`, { script: `return (${action})(...arguments)`, args }),
      close: () => send(session, undefined, "DELETE").finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
