// Plays a workbook behind Microsoft's own Excel library, by answering the batches that the library sends.
// Their protocol is private, so the library's version is pinned. Members that are not modelled here fail.
import { addressOf, areaOf, cellAddress, positionsIn } from "../../src/examples";

const [INSTANTIATE, QUERY, METHOD, SET] = [1, 2, 3, 4];
const [GLOBAL, CALL, PROPERTY, INDEXER, REFERENCE] = [1, 3, 4, 5, 6];
const EVENTS = { DataChanged: 10, Activated: 11, SelectionChanged: 14, Calculated: 16 };
const EVENT_CATEGORY = 65536;
const WORKBOOK_ID = "Workbook";

const sameName = (one, other) => one.toLowerCase() === other.toLowerCase();

function fail(code, message) {
  throw Object.assign(new Error(message), { code });
}

function collection(items) {
  const find = (key) => items.find(({ Name, Id }) => Id === key || sameName(Name, key)) ?? null;
  return {
    items,
    GetItem: (key) => find(key) ?? fail("ItemNotFound", "The requested resource doesn't exist."),
    GetItemOrNullObject: find,
    GetItemAt: (place) => items[place] ?? fail("InvalidArgument", "The argument is invalid."),
  };
}

function seriesIn(items, Name, values) {
  const series = {
    Name,
    values,
    Format: { Line: {}, Fill: { SetSolidColor: (color) => (series.fill = color) } },
    SetValues: (range) => (series.values = range.Address),
    SetXAxisValues: (range) => (series.categories = range.Address),
    Delete: () => items.splice(items.indexOf(series), 1),
  };
  items.push(series);
  return series;
}

function chartIn(charts, source) {
  const series = [];
  seriesIn(series, "Series1", source.Address);
  const chart = {
    Id: `chart ${charts.length}`,
    Name: "Chart",
    Series: { ...collection(series), Add: (name) => seriesIn(series, name) },
    SetPosition: (...corners) => (chart.position = corners.join(":")),
    Title: { Format: { Font: {} } },
    Legend: {},
    Axes: {
      CategoryAxis: {},
      ValueAxis: {},
      // Excel has a secondary axis only once a series is on it.
      GetItem: (type, group) =>
        series.some(({ AxisGroup }) => AxisGroup === group)
          ? (chart.secondaryAxis ??= {})
          : fail("InvalidOperation", type),
    },
  };
  charts.push(chart);
  return chart;
}

export class ExcelWorkbook {
  sheets = [];
  /** Methods by name, and the message with which each is to fail. */
  refusals = {};
  /** The addresses that were recalculated on request. */
  recalculated = [];
  #ranges = [];
  #objects = new Map();
  #events = new Set();
  #names = [];
  #tables = [];

  /** `deliver(text)` must reach the bridge's onMessageFromHost, and the bridge's messages must reach `receive`. */
  constructor(deliver) {
    this.deliver = deliver;
    this.active = this.range(this.addSheet("Sheet1"), "A1");
    const registrations = Object.keys(EVENTS).map((name) => [`_Register${name}Event`, () => this.#events.add(name)]);
    this.root = {
      GetActiveCell: () => this.active,
      Worksheets: {
        ...collection(this.sheets),
        Add: (name) => this.addSheet(name),
        ...Object.fromEntries(registrations),
      },
      Names: collection(this.#names),
      Tables: collection(this.#tables),
      _RemoveReference: () => {},
    };
  }

  addSheet(Name) {
    if (this.sheets.some((sheet) => sameName(sheet.Name, Name))) fail("ItemAlreadyExists", "The name is taken.");
    const charts = [];
    const sheet = {
      Id: `sheet ${this.sheets.length}`,
      Name,
      cells: new Map(),
      spills: [],
      ranges: [],
      Names: { ...collection([]), Add: (name, range) => this.addName(name, range, sheet) },
      Charts: { ...collection(charts), Add: (_type, source) => chartIn(charts, source) },
      GetRange: (address) => this.range(sheet, address),
      GetUsedRange: () => this.range(sheet, "A1"),
      Activate: () => (this.activeSheet = sheet),
    };
    this.sheets.push(sheet);
    return sheet;
  }

  range(sheet, address) {
    const area = areaOf(address.replace(/^([A-Z]+):([A-Z]+)$/, (_, first, last) => `${first}1:${last}1048576`));
    const matrix = (read) =>
      Array.from({ length: area.rows }, (_, row) =>
        positionsIn({ ...area, row: area.row + row, rows: 1 }).map((at) =>
          read(sheet.cells.get(cellAddress(at)) ?? ""),
        ),
      );
    const fit = (rows) => {
      const fits = rows.length === area.rows && rows.every((row) => row.length === area.columns);
      return fits ? rows.flat() : fail("InvalidArgument", "The array does not match the size of the range.");
    };
    const spillAt = (holds) => sheet.spills.find((spill) => holds(positionsIn(areaOf(spill)).map(cellAddress)));
    const rangeOrNull = (found) => (found ? this.range(sheet, found) : null);
    const range = {
      area,
      _ReferenceId: `range ${this.#ranges.length}`,
      _KeepReference: () => {},
      Address: `${sheet.Name}!${addressOf(area)}`,
      RowIndex: area.row,
      ColumnIndex: area.column,
      RowCount: area.rows,
      ColumnCount: area.columns,
      Worksheet: sheet,
      Format: { Font: {}, Fill: {} },
      DataValidation: {},
      // Nothing is calculated here.
      get Values() {
        return matrix((entry) => entry.text ?? (String(entry).startsWith("=") ? "#BUSY!" : entry));
      },
      get Formulas() {
        return matrix((entry) => entry.text ?? entry);
      },
      set Formulas(rows) {
        const positions = positionsIn(area);
        fit(rows).forEach((entry, k) => entry !== null && sheet.cells.set(cellAddress(positions[k]), entry));
      },
      set NumberFormat(rows) {
        range.numberFormats = fit(rows);
      },
      // The test says which formulas show errors.
      GetSpecialCellsOrNullObject: (...kinds) => rangeOrNull(kinds.join() === "Formulas,Errors" && sheet.errors),
      Calculate: () => this.recalculated.push(range.Address),
      Select: () => this.select(sheet, address),
      GetSpillParentOrNullObject: () => rangeOrNull(spillAt((keys) => keys.includes(addressOf(area)))?.split(":")[0]),
      GetSpillingToRangeOrNullObject: () => rangeOrNull(spillAt((keys) => keys[0] === addressOf(area))),
      // The library sends a large matrix in bands of rows.
      _ValidateArraySize: (rows, columns) => fit(Array(rows).fill(Array(columns).fill(null))),
      GetRow: (row) => this.range(sheet, addressOf({ ...area, row: area.row + row, rows: 1 })),
      GetBoundingRect: (other) => this.range(sheet, `${cellAddress(area)}:${other.Address.split(":").at(-1)}`),
    };
    this.#ranges.push(range);
    sheet.ranges.push(range);
    return range;
  }

  /** Enters rows from a cell on. `{ text }` is text that would otherwise be a formula. */
  type(sheet, address, rows) {
    const { row, column } = areaOf(address);
    rows.forEach((entries, down) =>
      entries.forEach((entry, across) =>
        sheet.cells.set(cellAddress({ row: row + down, column: column + across }), entry),
      ),
    );
    this.#raise("DataChanged");
  }

  select(sheet, address) {
    this.active = this.range(sheet, address);
    this.#raise("SelectionChanged");
  }

  /** Without a range, the name is that of a constant. */
  addName(Name, range, scope) {
    const item = { Name, Formula: range ? `=${range.Address}` : "=0.6", GetRangeOrNullObject: () => range ?? null };
    (scope?.Names.items ?? this.#names).push(item);
    return item;
  }

  addTable(Name, { Worksheet, area, Values: [header] }) {
    const body = { ...area, row: area.row + 1, rows: area.rows - 1 };
    const part = (within) => () => this.range(Worksheet, addressOf(within));
    const columns = header.map((label, k) => ({
      Name: label,
      GetDataBodyRange: part({ ...body, column: body.column + k, columns: 1 }),
    }));
    this.#tables.push({
      Id: Name,
      Name,
      GetRange: part(area),
      GetDataBodyRange: part(body),
      Columns: collection(columns),
    });
  }

  receive(text) {
    const { id, message } = JSON.parse(text);
    const { Actions, ObjectPaths } = message.body;
    const body = { Results: [], TraceIds: [] };
    // An object lasts for one batch. The next must find it again, by its path or its id.
    this.#objects.clear();
    try {
      for (const action of Actions)
        body.Results.push({ ActionId: action.Id, Value: this.#perform(action, ObjectPaths) });
    } catch (error) {
      body.Error = { Code: error.code ?? "GeneralException", Message: error.message };
    }
    this.deliver(
      JSON.stringify({ id, type: 2, message: { statusCode: 200, headers: {}, body: JSON.stringify(body) } }),
    );
  }

  #raise(name) {
    if (!this.#events.has(name)) return;
    const entries = [[EVENT_CATEGORY, EVENTS[name], WORKBOOK_ID, "{}", ""]];
    this.deliver(JSON.stringify({ type: 3, message: { entries } }));
  }

  #perform(action, paths) {
    if (action.ActionType > SET) return undefined;
    const target = this.#resolve(action.ObjectPathId, paths);
    if (target === null)
      return action.ActionType <= QUERY || action.Name === "_KeepReference"
        ? null
        : fail("InvalidOperation", "The object is null.");
    const loaded = (object, names = []) => {
      const fields = Object.keys(object).filter((key) => ["id", "_referenceid", ...names].includes(key.toLowerCase()));
      return Object.fromEntries(fields.map((key) => [key, object[key]]));
    };
    if (action.ActionType === INSTANTIATE) return loaded(target);
    if (action.ActionType === METHOD) return void this.#call(target, action, paths);
    if (action.ActionType === SET) return void (target[action.Name] = action.ArgumentInfo.Arguments[0]);
    const names = action.QueryInfo.Select.map((name) => name.toLowerCase().replace("items/", ""));
    return target.items ? { _Items: target.items.map((item) => loaded(item, names)) } : loaded(target, names);
  }

  #call(target, { Name, ArgumentInfo }, paths) {
    if (this.refusals[Name]) fail("AccessDenied", this.refusals[Name]);
    const references = ArgumentInfo?.ReferencedObjectPathIds ?? [];
    const args = (ArgumentInfo?.Arguments ?? []).map((value, k) =>
      references[k] ? this.#resolve(references[k], paths) : value,
    );
    return target[Name] ? target[Name](...args) : fail("ApiNotFound", `${Name} is not modelled.`);
  }

  #resolve(id, paths) {
    if (!this.#objects.has(id)) this.#objects.set(id, this.#follow(paths[id], paths));
    return this.#objects.get(id);
  }

  #follow(path, paths) {
    if (path.ObjectPathType === GLOBAL) return this.root;
    if (path.ObjectPathType === REFERENCE) return this.#ranges.find(({ _ReferenceId }) => _ReferenceId === path.Name);
    const parent = path.ParentObjectPathId ? this.#resolve(path.ParentObjectPathId, paths) : null;
    if (parent === null) return null;
    if (path.ObjectPathType === PROPERTY)
      return parent[path.Name] ?? fail("ApiNotFound", `${path.Name} is not modelled.`);
    if (path.ObjectPathType === INDEXER) return this.#call(parent, { ...path, Name: "GetItem" }, paths);
    return path.ObjectPathType === CALL ? this.#call(parent, path, paths) : fail("ApiNotFound", "Unknown path.");
  }
}
