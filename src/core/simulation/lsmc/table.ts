/** A dense matrix, padded so that products can run in whole tiles. The padding holds finite numbers of no meaning. */
export class Table {
  cells = new Float64Array(0);
  /** Views of the cells. Each has at least one entry to spare. */
  rows: Float64Array[] = [];
  stride = 0;
  columns = 0;

  constructor(
    readonly height: number,
    columns = 0,
  ) {
    this.resize(columns);
  }

  /** What the table held may be lost. */
  resize(columns: number): void {
    this.columns = columns;
    if (columns + 2 <= this.stride) return;
    const stride = (this.stride = Math.ceil(1.25 * columns) + 2);
    this.cells = new Float64Array(4 * Math.ceil(this.height / 4) * stride);
    this.rows = Array.from({ length: this.height }, (_, row) => this.cells.subarray(row * stride, (row + 1) * stride));
  }

  /** Becomes left × right. Tiles of four rows and two columns read six numbers for eight products. */
  setProduct(left: Table, right: Table): void {
    this.resize(right.columns);
    for (let row = 0; row < this.height; row += 4) this.setTiles(row, left, right);
  }

  private setTiles(row: number, left: Table, right: Table): void {
    const { cells, stride, columns } = this;
    const { cells: weights, stride: down } = left;
    const { cells: terms, stride: across } = right;
    const first = row * down;
    const end = first + right.height;
    for (let column = 0; column < columns; column += 2) {
      let a0 = 0, a1 = 0, b0 = 0, b1 = 0, c0 = 0, c1 = 0, d0 = 0, d1 = 0; // prettier-ignore
      for (let weight = first, term = column; weight < end; weight++, term += across) {
        const term0 = terms[term];
        const term1 = terms[term + 1];
        const a = weights[weight];
        const b = weights[weight + down];
        const c = weights[weight + 2 * down];
        const d = weights[weight + 3 * down];
        a0 += a * term0;
        a1 += a * term1;
        b0 += b * term0;
        b1 += b * term1;
        c0 += c * term0;
        c1 += c * term1;
        d0 += d * term0;
        d1 += d * term1;
      }
      const cell = row * stride + column;
      cells[cell] = a0;
      cells[cell + 1] = a1;
      cells[cell + stride] = b0;
      cells[cell + stride + 1] = b1;
      cells[cell + 2 * stride] = c0;
      cells[cell + 2 * stride + 1] = c1;
      cells[cell + 3 * stride] = d0;
      cells[cell + 3 * stride + 1] = d1;
    }
  }
}
