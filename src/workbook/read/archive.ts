import { unzipSync } from "fflate";
import { InputError } from "../../core/errors";

/** Beyond this a part would not fit in the browser's memory as a document. */
const MOST_PART_BYTES = 100e6;

/** By local name, since writers differ in their prefixes. */
export function all(parent: Element | undefined, name: string): Element[] {
  return Array.from(parent?.getElementsByTagNameNS("*", name) ?? []);
}

export function childrenOf(parent: Element | undefined): Element[] {
  const children: Element[] = [];
  for (let next = parent?.firstElementChild; next; next = next.nextElementSibling) children.push(next);
  return children;
}

export function child(parent: Element | undefined, name: string): Element | undefined {
  return childrenOf(parent).find(({ localName }) => localName === name);
}

export function attribute(element: Element | undefined, name: string): string | undefined {
  return element?.getAttribute(name) ?? undefined;
}

export function numberIn(element: Element | undefined, name: string): number | undefined {
  const text = attribute(element, name);
  return text === undefined ? undefined : Number(text);
}

export function isSet(element: Element | undefined, name: string): boolean {
  return ["1", "true"].includes(attribute(element, name) ?? "");
}

export interface Link {
  readonly id: string;
  /** The last word of its relationship's type, such as `worksheet`. */
  readonly type: string;
  readonly path: string;
}

/** The parts of an Office document. A refusal's message completes "… cannot be read: ". */
export class Archive {
  readonly paths: string[] = [];
  private readonly files: Record<string, Uint8Array>;

  constructor(bytes: Uint8Array) {
    try {
      this.files = unzipSync(bytes, {
        filter: ({ name, originalSize }) => {
          this.paths.push(name);
          return /\.(xml|rels)$/i.test(name) && originalSize <= MOST_PART_BYTES;
        },
      });
    } catch {
      throw new InputError("it is damaged, locked with a password, or of an older kind. Save it from Excel as xlsx.");
    }
  }

  /** A part's root element. */
  root(path: string): Element {
    if (!this.paths.includes(path)) throw new InputError(`it lacks its part ${path}. Save it from Excel as xlsx.`);
    if (!this.files[path]) throw new InputError(`its part ${path} is too large, or is not XML. Save less, as xlsx.`);
    const document = new DOMParser().parseFromString(new TextDecoder().decode(this.files[path]), "application/xml");
    if (document.getElementsByTagName("parsererror").length > 0) throw new InputError(`it is damaged in ${path}.`);
    return document.documentElement;
  }

  /** What a part refers to. The empty path is the file as a whole. */
  linksOf(path: string): Link[] {
    return childrenOf(this.root(path.replace(/[^/]*$/, "_rels/$&.rels"))).map((link) => ({
      id: attribute(link, "Id") ?? "",
      type: attribute(link, "Type")?.split("/").at(-1) ?? "",
      path: decodeURI(new URL(attribute(link, "Target") ?? "", `file:///${path}`).pathname).slice(1),
    }));
  }
}
