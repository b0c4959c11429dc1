import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createSecureServer, type ServerOptions } from "node:https";
import sirv from "sirv";
import { SHEET_PATH } from "./paths";

function filesIn(folder: string): RequestListener {
  return sirv(folder, {
    dev: true,
    // Excel on the web fetches functions.json from its own origin.
    setHeaders: (response) => response.setHeader("Access-Control-Allow-Origin", "*"),
  });
}

/**
 * Serves a folder's files, and nothing else, to this machine alone. With a certificate it speaks HTTPS. The files of
 * `sheetFolder` go under the spreadsheet's path.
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
    // The page's links are relative, so its address must end in a slash.
    if (sheetFiles && ["/", `/${SHEET_PATH}`].includes(url)) response.writeHead(302, { Location: page }).end();
    else if (sheetFiles && url.startsWith(page))
      sheetFiles(Object.assign(request, { url: url.slice(page.length - 1) }), response);
    else files(request, response);
  };
  const server = certificate ? createSecureServer(certificate, answer) : createServer(answer);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
