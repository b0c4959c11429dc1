/** English, German, French, Dutch, Spanish and Italian, folded, then the short forms that are no prefix of those. */
const NAMES = [
  "january januar janvier januari enero gennaio janner jaenner",
  "february februar fevrier februari febrero febbraio",
  "march marz maerz mars maart marzo mrz mrt",
  "april avril abril aprile",
  "may mai mei mayo maggio",
  "june juni juin junio giugno",
  "july juli juillet julio luglio jly",
  "august aout augustus agosto",
  "september septembre septiembre setiembre settembre",
  "october oktober octobre octubre ottobre",
  "november novembre noviembre",
  "december dezember decembre diciembre dicembre",
];

const MONTHS = new Map<string, number | undefined>();
NAMES.forEach((names, index) => {
  for (const name of names.split(" ")) {
    for (let length = 3; length <= name.length; length++) {
      const prefix = name.slice(0, length);
      const isShared = MONTHS.has(prefix) && MONTHS.get(prefix) !== index + 1;
      MONTHS.set(prefix, isShared ? undefined : index + 1);
    }
  }
});

/** The month, from 1, of a folded name or of its first three or more letters. */
export function monthNamed(word: string): number | undefined {
  return MONTHS.get(word);
}
