import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createSecureServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { ADDRESSED_FILES, addressedTo, SHEET_PATH } from "./paths";

function headersFor(path: string): Record<string, string> {
  return {
    // Excel on the web fetches functions.json from its own origin.
    "Access-Control-Allow-Origin": "*",
    // On Windows the ribbon shows no icon that it may not cache.
    "Cache-Control": path.endsWith(".png") ? "public, max-age=86400" : "no-cache",
  };
}

function filesIn(folder: string): RequestListener {
  return sirv(folder, {
    dev: true,
    setHeaders: (response, path) => void response.setHeaders(new Headers(headersFor(path))),
  });
}

export function portOf(server: Server): number {
  return (server.address() as AddressInfo).port;
}

/**
 * Serves a folder's files, and nothing else, to this machine alone. With a certificate it speaks HTTPS. The files of
 * `sheetFolder` go under the spreadsheet's path. The manifest and functions.json name the port in use.
 */
export async function serve(
  folder: string,
  port: number,
  certificate?: ServerOptions,
  sheetFolder?: string,
): Promise<Server> {
  const files = filesIn(folder);
  const sheetFiles = sheetFolder && filesIn(sheetFolder);
  const answer: RequestListener = (request, response) => {
    const { url = "/" } = request;
    const page = `/${SHEET_PATH}/`;
    const [name] = url.slice(1).split("?");
    // The page's links are relative, so its address must end in a slash.
    if (sheetFiles && ["/", `/${SHEET_PATH}`].includes(url)) response.writeHead(302, { Location: page }).end();
    else if (sheetFiles && url.startsWith(page))
      sheetFiles(Object.assign(request, { url: url.slice(page.length - 1) }), response);
    else if (ADDRESSED_FILES.includes(name)) {
      const text = addressedTo(`https://localhost:${portOf(server)}`, name, folder);
      const type = name.endsWith(".xml") ? "text/xml" : "application/json";
      response.writeHead(200, { ...headersFor(name), "Content-Type": `${type}; charset=utf-8` }).end(text);
    } else files(request, response);
  };
  const server: Server = certificate ? createSecureServer(certificate, answer) : createServer(answer);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
