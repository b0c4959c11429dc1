/** A rectangle of cells. Rows and columns count from 0. */
export interface Area {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

function lettersOf(column: number): string {
  return (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** In A1 form. `lock` is "$" for an absolute address. */
export function addressOf({ row, column, rows, columns }: Area, lock: "$" | "" = ""): string {
  const corner = (down: number, across: number): string => `${lock}${lettersOf(across)}${lock}${down + 1}`;
  const first = corner(row, column);
  return rows * columns === 1 ? first : `${first}:${corner(row + rows - 1, column + columns - 1)}`;
}

export function cellAddress({ row, column }: Pick<Area, "row" | "column">): string {
  return addressOf({ row, column, rows: 1, columns: 1 });
}

/** The area of an address such as `B4` or `$A$5:$B$12`, top left corner first. */
export function areaOf(address: string): Area {
  const [first, last = first] = address.split(":").map((corner) => {
    const [, letters, digits] = /^\$?([A-Z]+)\$?(\d+)$/.exec(corner) ?? [];
    if (!letters) throw new Error(`"${address}" is not an address such as A1:B2.`);
    const column = [...letters].reduce((count, letter) => 26 * count + letter.charCodeAt(0) - 64, 0);
    return { row: Number(digits) - 1, column: column - 1 };
  });
  return { ...first, rows: last.row - first.row + 1, columns: last.column - first.column + 1 };
}

export function positionsIn({ row, column, rows, columns }: Area): { row: number; column: number }[] {
  return Array.from({ length: rows * columns }, (_, k) => ({
    row: row + Math.floor(k / columns),
    column: column + (k % columns),
  }));
}

/** The same, row by row. */
export function rowsIn(area: Area): { row: number; column: number }[][] {
  return Array.from({ length: area.rows }, (_, down) => positionsIn({ ...area, row: area.row + down, rows: 1 }));
}
