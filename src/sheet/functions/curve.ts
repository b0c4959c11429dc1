import type { Table } from "../cells";
import type { Definition } from "../definition";

export const CURVE: Definition = {
  summary: "The daily curve as the other functions see it.",
  returns: "The columns Date, Price.",
  kinds: { columns: { Date: "date", Price: "price" } },
  example: ["Shape", "smooth"],
  parameters: ["curve"],
  options: [],
  *evaluate(inputs) {
    const { firstDay, prices } = inputs.curve;
    yield;
    const rows: Table = [["Date", "Price"]];
    prices.forEach((price, k) => {
      if (!Number.isNaN(price)) rows.push([inputs.writeDate(firstDay + k), price]);
    });
    return { result: rows };
  },
};
