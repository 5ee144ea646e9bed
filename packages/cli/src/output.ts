import { printable } from "#core/quote";
import { formatTime } from "#core/time";

/** The result, on standard output. */
export const print = (text: string): void => void process.stdout.write(`${text}\n`);

/** Everything else, on standard error, so that `$(pypi-token …)` captures only the result. */
export const advise = (text: string): void => void process.stderr.write(`${text}\n`);

/** `JSON.stringify` leaves C1 controls and direction marks as they are, and a terminal acts on them. */
export function printJson(value: unknown): void {
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  print(JSON.stringify(value, null, 2).replace(/[\x7f-\uffff]/g, escaped));
}

/** Aligned columns. Cells may be anyone's text. */
export function printTable(rows: string[][]): void {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells.reduce<number[]>(
    (most, row) => row.map((cell, at) => Math.max(cell.length, most[at] ?? 0)),
    [],
  );
  for (const row of cells) {
    print(
      row
        .map((cell, at) => cell.padEnd(widths[at] ?? 0))
        .join("  ")
        .trimEnd(),
    );
  }
}

export const when = (date: Date | undefined): string => (date ? formatTime(date.getTime() / 1000) : "never");

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
