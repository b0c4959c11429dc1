// A step's ratchets as rows of a programme. Bands are cut to the inventories in reach, and are in the programme's units.
import type { RateBand } from "../contract/problem";
import type { Entry, Programme } from "../lp/programme";

export interface StepColumns {
  readonly opening: number;
  readonly injection: number;
  readonly withdrawal: number;
}

/** A rate in a band, as offset + slope × inventory. */
type RateLine = (band: RateBand) => [offset: number, slope: number];

const INJECTION: RateLine = (band) => [band.maxFlow, band.maxFlowSlope];
const WITHDRAWAL: RateLine = (band) => [-band.minFlow, -band.minFlowSlope];

/** The flows that can be positive, each with its rate. */
function openFlows({ upper }: Programme, { injection, withdrawal }: StepColumns): [number, RateLine][] {
  const flows: [number, RateLine][] = [
    [injection, INJECTION],
    [withdrawal, WITHDRAWAL],
  ];
  return flows.filter(([column]) => upper[column] > 0);
}

/** A concave rate lies under each of its lines. A flat one is the bound of the flow's column already. */
export function addConcaveRates(programme: Programme, columns: StepColumns, bands: readonly RateBand[]): void {
  for (const band of bands) {
    if (band.from === band.to || (band.maxFlowSlope === 0 && band.minFlowSlope === 0)) continue;
    for (const [flow, lineOf] of openFlows(programme, columns)) {
      const [offset, slope] = lineOf(band);
      if (slope !== 0)
        programme.addRow(-Infinity, offset, [
          [flow, 1],
          [columns.opening, -slope],
        ]);
    }
  }
}

/** The multiple-choice model: one binary a band, and a column for how far into the chosen band the inventory lies. */
export function addChoiceOfBand(programme: Programme, columns: StepColumns, bands: readonly RateBand[]): void {
  const bandAt = (held: number): number => bands.findIndex(({ to }, k) => k === bands.length - 1 || held <= to);
  const choices = bands.map((band, k) => {
    const chosen = programme.addInteger(0, 1, (solution) => Number(bandAt(solution[columns.opening]) === k));
    const into = programme.addColumn(0, band.to - band.from);
    programme.addRow(-Infinity, 0, [
      [into, 1],
      [chosen, band.from - band.to],
    ]);
    return { band, chosen, into };
  });
  /** A function of inventory that is linear in each band. */
  const piecewise = (lineOf: RateLine): Entry[] =>
    choices.flatMap(({ band, chosen, into }): Entry[] => {
      const [offset, slope] = lineOf(band);
      return [
        [chosen, offset + slope * band.from],
        [into, slope],
      ];
    });
  programme.addRow(
    1,
    1,
    piecewise(() => [1, 0]),
  );
  programme.addRow(0, 0, [[columns.opening, -1], ...piecewise(() => [0, 1])]);
  for (const [flow, lineOf] of openFlows(programme, columns)) {
    // A huge rate, which stands for no limit, would cost the solver its digits.
    const capped: RateLine = (band) => {
      const [offset, slope] = lineOf(band);
      return [slope === 0 ? Math.min(offset, programme.upper[flow]) : offset, slope];
    };
    programme.addRow(0, Infinity, [[flow, -1], ...piecewise(capped)]);
  }
}

/** Whether neither rate rises again once it has fallen. A flow allowed at two inventories is then allowed between them. */
export function hasUnimodalRates(bands: readonly RateBand[]): boolean {
  const isUnimodal = (lineOf: RateLine): boolean => {
    const rates = bands.flatMap((band) => {
      const [offset, slope] = lineOf(band);
      return slope === 0 ? [offset] : [offset + slope * band.from, offset + slope * band.to];
    });
    const changes = rates
      .slice(1)
      .map((rate, k) => (Math.abs(rate - rates[k]) > 1e-12 * Math.abs(rate) ? rate - rates[k] : 0));
    const firstFall = changes.findIndex((change) => change < 0);
    return firstFall < 0 || changes.slice(firstFall).every((change) => change <= 0);
  };
  return (
    bands.every((band, k) => k === 0 || band.from === bands[k - 1].to) && [INJECTION, WITHDRAWAL].every(isUnimodal)
  );
}
