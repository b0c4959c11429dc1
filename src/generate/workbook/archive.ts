import { CFB } from "@e965/xlsx";
import { tag } from "../markup";

export const SCHEMAS = "http://schemas.openxmlformats.org";
export const SPREADSHEET = `${SCHEMAS}/spreadsheetml/2006/main`;
export const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** One XML file of an Office document (ECMA-376), with those that it refers to by `linkId`. */
export interface Part {
  readonly path: string;
  /** The ends of its content type and of the type of a relationship to it. */
  readonly contentType: string;
  readonly relationship: string;
  readonly xml: string;
  readonly links?: readonly Part[];
}

export function linkId(place: number): string {
  return `rId${place + 1}`;
}

function relationshipsTo(links: readonly Part[]): string {
  const entries = links.map(({ path, relationship }, place) =>
    tag("Relationship", { Id: linkId(place), Type: `${RELATIONSHIPS}/${relationship}`, Target: `/${path}` }),
  );
  return tag("Relationships", { xmlns: `${SCHEMAS}/package/2006/relationships` }, ...entries);
}

function withLinked(part: Part): Part[] {
  return [part, ...(part.links ?? []).flatMap(withLinked)];
}

/** The zip file of a main part and all that it leads to. */
export function archive(main: Part): Buffer {
  const parts = withLinked(main);
  const zip: unknown = CFB.utils.cfb_new();
  const add = (path: string, xml: string): void =>
    CFB.utils.cfb_add(zip, `/${path}`, Buffer.from(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`));
  const types = [
    tag("Default", { Extension: "rels", ContentType: "application/vnd.openxmlformats-package.relationships+xml" }),
    tag("Default", { Extension: "xml", ContentType: "application/xml" }),
    ...parts.map(({ path, contentType }) =>
      tag("Override", {
        PartName: `/${path}`,
        ContentType: `application/vnd.openxmlformats-officedocument.${contentType}+xml`,
      }),
    ),
  ];
  add("[Content_Types].xml", tag("Types", { xmlns: `${SCHEMAS}/package/2006/content-types` }, ...types));
  add("_rels/.rels", relationshipsTo([main]));
  for (const { path, xml, links } of parts) {
    add(path, xml);
    if (links?.length) add(path.replace(/[^/]+$/, "_rels/$&.rels"), relationshipsTo(links));
  }
  return CFB.write(zip, { fileType: "zip", type: "buffer", compression: true });
}
