import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { argumentsOf, takesPairs } from "../../src/sheet/definition";
import { FUNCTION_IDS, FUNCTIONS } from "../../src/sheet/functions";
import { ADD_IN, readMetadata } from "../support/excelHost";

const text = readFileSync(join(ADD_IN, "manifest.xml"), "utf8");
const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", removeNSPrefix: true });
const manifest = parser.parse(text, true).OfficeApp;
const { Hosts, Resources } = manifest.VersionOverrides;
const { Images, Urls, ShortStrings, LongStrings } = Resources;
const resources = Object.fromEntries(
  [Images.Image, Urls.Url, ShortStrings.String, LongStrings.String]
    .flat()
    .map((entry) => [entry.id, entry.DefaultValue]),
);
const customFunctions = Hosts.Host.AllFormFactors.ExtensionPoint;
const all = (pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

describe("the manifest", () => {
  test("keeps the id and the namespace that workbooks refer to", () => {
    expect(manifest.Id).toBe("7643d84f-37d2-4b7b-91f8-1fed9f2e729e");
    expect(resources[customFunctions.Namespace.resid]).toBe("STORAGE");
  });

  test("runs the functions, the commands and the pane in one shared runtime", () => {
    const { resid, lifetime } = Hosts.Host.Runtimes.Runtime;
    const { FunctionFile, ExtensionPoint } = Hosts.Host.DesktopFormFactor;
    const pane = ExtensionPoint.OfficeTab.Group.Control.Action;
    expect(manifest.Requirements.Sets.Set).toEqual({ Name: "SharedRuntime", MinVersion: "1.1" });
    expect([Object.keys(Hosts.Host)[0], lifetime, pane.TaskpaneId]).toEqual(["Runtimes", "long", undefined]);
    expect([customFunctions.Page.SourceLocation, FunctionFile, pane.SourceLocation]).toEqual([
      { resid },
      { resid },
      { resid },
    ]);
  });

  test("defines every resource that it names, with ids short enough for Office", () => {
    expect(new Set(all(/resid="(.*?)"/g))).toEqual(new Set(Object.keys(resources)));
    expect(Object.keys(resources).filter((id) => id.length > 32)).toEqual([]);
  });

  test("points only at files that the build wrote", () => {
    const paths = all(/DefaultValue="https?:(.*?)"/g).map((url) => url.replace("//localhost:3000/", ""));
    expect(paths.filter((path) => !existsSync(join(ADD_IN, path)))).toEqual([]);
    expect(resources[customFunctions.Metadata.SourceLocation.resid]).toMatch(/\/functions\.json$/);
    expect(resources[customFunctions.Script.SourceLocation.resid]).toMatch(/\/functions\.js$/);
  });
});

describe("functions.json", () => {
  const { functions, allowErrorForDataTypeAny } = readMetadata();

  test("lists the defined functions and no others, and lets error cells through", () => {
    expect(functions.map((entry) => entry.id).sort()).toEqual([...FUNCTION_IDS].sort());
    expect(allowErrorForDataTypeAny).toBe(true);
  });

  test.each(FUNCTION_IDS)("describes %s as its definition does", (id) => {
    const { summary, streams } = FUNCTIONS[id];
    const hasPairs = takesPairs(FUNCTIONS[id]);
    const entry = functions.find((candidate) => candidate.id === id);
    expect(entry).toMatchObject({ name: id, description: summary });
    expect(entry.options).toEqual(streams ? { stream: true } : { cancelable: true });
    const named = [...argumentsOf(FUNCTIONS[id]), ...(hasPairs ? [{ name: "pairs" }] : [])];
    expect(entry.parameters.map(({ name }) => name)).toEqual(named.map(({ name }) => name));
    if (!hasPairs)
      expect(entry.parameters.map(({ optional }) => !!optional)).toEqual(named.map(({ optional }) => !!optional));
    else expect(entry.parameters.at(-1)).toMatchObject({ repeating: true, optional: true });
    expect(entry.parameters.map(({ dimensionality }) => dimensionality === "matrix")).toEqual(
      named.map(({ kind }) => kind !== "word"),
    );
    for (const parameter of entry.parameters) {
      expect(parameter).toMatchObject({
        type: "any",
        description: expect.stringMatching(/\w+ \w+/),
      });
    }
  });
});
