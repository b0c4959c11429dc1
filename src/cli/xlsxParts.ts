// An xlsx file is a zip of XML parts (ECMA-376). The library unpacks and parses them all at once, so it is handed a
// smaller zip: the workbook's outline, and the wanted cells of one sheet.
import { posix } from "node:path";
import { text } from "node:stream/consumers";
import { CFB, type Range as Area, utils } from "@e965/xlsx";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { InputError } from "../core/errors";
import { MOST_CELLS, refuseTooMany } from "../sheet/cells";

/** Several times what a sheet of the most cells takes. */
const MOST_UNPACKED_MEGABYTES = 250;
const MEGABYTE = 2 ** 20;
const LEAST_CELL_BYTES = "<c><v>1</v></c>".length;

const CONTENT_TYPES = "[content_types].xml";
const LINKS = "xl/_rels/workbook.xml.rels";
const OUTLINE = ["_rels/.rels", "xl/workbook.xml", LINKS, "xl/styles.xml"];
const STRINGS = "xl/sharedstrings.xml";

const CELL = /<(?:\w+:)?c( [^>]*?)?(?:\/>|>(.*?)<\/(?:\w+:)?c>)/gs;
const ADDRESS = / r=["']([A-Z]+)(\d+)/;
const HOLDS_VALUE = /<(?:\w+:)?(?:v|is|f)[ >]/;
const EMPTY_ROW = /<(?:\w+:)?row r=[^>]*?(?:\/>|>\s*<\/(?:\w+:)?row>)/g;

export class XlsxParts {
  private constructor(
    private readonly zip: ZipFile,
    /** By their paths in lower case. */
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  /** Undefined for a zip of another kind, such as xlsb or ods, if it is small enough to be read whole. */
  static async open(bytes: Buffer): Promise<XlsxParts | undefined> {
    const zip = await fromBufferPromise(bytes);
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
    if (entries.has("xl/workbook.xml")) return new XlsxParts(zip, entries);
    refuseUnpacked([...entries.values()].reduce((size, entry) => size + entry.uncompressedSize, 0));
    return undefined;
  }

  /** A workbook with its sheets' names and its defined names, but no cells. */
  outline(): Promise<Buffer> {
    return this.packed(OUTLINE);
  }

  /** A workbook with the values that one sheet, known by its link, has in an area. */
  async withCells(link: string, area: Area): Promise<Buffer> {
    const entry = await this.sheet(link);
    return this.packed([...OUTLINE, STRINGS], entry && [entry.fileName, await this.valuesIn(entry, area)]);
  }

  async hasValues(link: string): Promise<boolean> {
    const entry = await this.sheet(link);
    if (entry) for await (const xml of this.rowsOf(entry)) if (HOLDS_VALUE.test(xml)) return true;
    return false;
  }

  private async sheet(link: string): Promise<Entry | undefined> {
    const tags = (await this.unpacked(LINKS))?.match(/<[^<>]+>/g) ?? [];
    const tag = tags.find((own) => / Id=["'](.*?)["']/.exec(own)?.[1] === link) ?? "";
    const [, target = ""] = / Target=["'](.*?)["']/.exec(tag) ?? [];
    return this.entries.get(posix.resolve("/xl", target).slice(1).toLowerCase());
  }

  private async unpacked(path: string): Promise<string | undefined> {
    const entry = this.entries.get(path);
    if (!entry) return undefined;
    refuseUnpacked(entry.uncompressedSize);
    return text(await this.zip.openReadStreamPromise(entry));
  }

  /** A sheet's XML in pieces that end with a row, and then the rest. */
  private async *rowsOf(entry: Entry): AsyncGenerator<string> {
    let [rest, size] = ["", 0];
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)).setEncoding(
      "utf8",
    ) as AsyncIterable<string>) {
      refuseUnpacked((size += chunk.length));
      const end = Math.max(chunk.lastIndexOf("</row>") + 6, chunk.lastIndexOf("</x:row>") + 8);
      if (end < 8) rest += chunk;
      else {
        yield rest + chunk.slice(0, end);
        rest = chunk.slice(end);
      }
    }
    yield rest;
  }

  /** A fast path to the refusal. The stated dimensions would not do: they count cells that only have a format. */
  private async refuseTooManyValues(entry: Entry): Promise<void> {
    let values = 0;
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      const xml = chunk.toString("latin1");
      for (let at = xml.indexOf("</v>"); at >= 0; at = xml.indexOf("</v>", at + 4)) values++;
      refuseTooMany(values);
    }
  }

  /** A sheet's XML without the cells that are empty or outside the area. */
  private async valuesIn(entry: Entry, { s: from, e: to }: Area): Promise<string> {
    if (to.r === Infinity) refuseUnpacked(entry.uncompressedSize);
    if (to.c === Infinity && entry.uncompressedSize > LEAST_CELL_BYTES * MOST_CELLS)
      await this.refuseTooManyValues(entry);
    const pieces: string[] = [];
    let [row, height, width, unplaced] = [0, 0, 0, 0];
    const kept = (cell: string, attributes = "", content = ""): string => {
      const address = ADDRESS.exec(attributes);
      // A cell without an address takes its place from the cells before it.
      if (row > to.r) return "";
      if (!address) {
        unplaced++;
        return cell;
      }
      const column = utils.decode_col(address[1]);
      row = Number(address[2]) - 1;
      if (row < from.r || row > to.r || column < from.c || column > to.c || !HOLDS_VALUE.test(content)) return "";
      [height, width] = [row - from.r + 1, Math.max(width, column - from.c + 1)];
      return cell;
    };
    for await (const xml of this.rowsOf(entry)) {
      pieces.push(xml.replace(CELL, kept).replace(EMPTY_ROW, ""));
      refuseTooMany(Math.max(height * width, unplaced));
      if (row > to.r) return `${pieces.join("")}</sheetData></worksheet>`;
    }
    return pieces.join("");
  }

  private async packed(paths: string[], sheet?: [path: string, xml: string]): Promise<Buffer> {
    const parts = new Map(sheet ? [sheet] : []);
    for (const path of paths) {
      const xml = await this.unpacked(path);
      if (xml !== undefined) parts.set(this.entries.get(path)?.fileName ?? path, xml);
    }
    // The library looks for every part that is listed, but for the sheets.
    const isNeeded = (tag: string): boolean =>
      /worksheet\+xml/.test(tag) ||
      [...parts.keys()].some((path) => tag.toLowerCase().includes(`/${path.toLowerCase()}`));
    const types = (await this.unpacked(CONTENT_TYPES)) ?? "";
    parts.set(
      "[Content_Types].xml",
      types.replace(/<Override[^>]*\/>/g, (tag) => (isNeeded(tag) ? tag : "")),
    );
    const zip: unknown = CFB.utils.cfb_new();
    for (const [path, xml] of parts) CFB.utils.cfb_add(zip, `/${path}`, Buffer.from(xml));
    return CFB.write(zip, { fileType: "zip", type: "buffer" }) as Buffer;
  }
}

function refuseUnpacked(bytes: number): void {
  if (bytes <= MOST_UNPACKED_MEGABYTES * MEGABYTE) return;
  throw new InputError(
    `it unpacks to over ${MOST_UNPACKED_MEGABYTES} MB, the most a sheet may be. Copy the data to a workbook of its own.`,
  );
}
