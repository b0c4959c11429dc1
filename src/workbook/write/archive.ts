import { strToU8, zipSync } from "fflate";
import { tag } from "../markup";

export const SCHEMAS = "http://schemas.openxmlformats.org";
export const SPREADSHEET = `${SCHEMAS}/spreadsheetml/2006/main`;
export const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** One XML file of an Office document (ECMA-376), with those that it refers to by `linkId`. */
export interface Part {
  readonly path: string;
  readonly contentType: string;
  /** The type of a relationship to it. */
  readonly relationship: string;
  readonly xml: string;
  readonly links?: readonly Part[];
}

/** A part of the standard itself, from the ends of its two types. */
export function standardPart(path: string, contentType: string, relationship: string, xml: string): Part {
  return {
    path,
    contentType: `application/vnd.openxmlformats-officedocument.${contentType}+xml`,
    relationship: `${RELATIONSHIPS}/${relationship}`,
    xml,
  };
}

/** An element that counts its children. The schema allows no empty one. */
export function list(name: string, entries: readonly string[]): string {
  return entries.length > 0 ? tag(name, { count: entries.length }, entries.join("")) : "";
}

export function linkId(place: number): string {
  return `rId${place + 1}`;
}

function relationshipsTo(links: readonly Part[]): string {
  const entries = links.map(({ path, relationship }, place) =>
    tag("Relationship", { Id: linkId(place), Type: relationship, Target: `/${path}` }),
  );
  return tag("Relationships", { xmlns: `${SCHEMAS}/package/2006/relationships` }, ...entries);
}

function withLinked(part: Part): Part[] {
  return [part, ...(part.links ?? []).flatMap(withLinked)];
}

/** The zip file of these parts and all that they lead to. */
export function archive(roots: readonly Part[]): Uint8Array<ArrayBuffer> {
  const parts = roots.flatMap(withLinked);
  const files: Record<string, Uint8Array> = {};
  const add = (path: string, xml: string): void => {
    files[path] = strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`);
  };
  const types = [
    tag("Default", { Extension: "rels", ContentType: "application/vnd.openxmlformats-package.relationships+xml" }),
    tag("Default", { Extension: "xml", ContentType: "application/xml" }),
    ...parts.map(({ path, contentType }) => tag("Override", { PartName: `/${path}`, ContentType: contentType })),
  ];
  add("[Content_Types].xml", tag("Types", { xmlns: `${SCHEMAS}/package/2006/content-types` }, ...types));
  add("_rels/.rels", relationshipsTo(roots));
  for (const { path, xml, links } of parts) {
    add(path, xml);
    if (links?.length) add(path.replace(/[^/]+$/, "_rels/$&.rels"), relationshipsTo(links));
  }
  return new Uint8Array(zipSync(files));
}
