import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { createServer as createSecureServer, type ServerOptions } from "node:https";
import sirv from "sirv";

/** Serves a folder's files, and nothing else, to this machine alone. With a certificate it speaks HTTPS. */
export async function serve(folder: string, port: number, certificate?: ServerOptions): Promise<Server> {
  const files = sirv(folder, {
    dev: true,
    // Excel on the web fetches functions.json from its own origin.
    setHeaders: (response) => response.setHeader("Access-Control-Allow-Origin", "*"),
  });
  const server = certificate ? createSecureServer(certificate, files) : createServer(files);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
