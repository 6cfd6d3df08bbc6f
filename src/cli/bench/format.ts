import { formatTable } from '../table.js';

export interface Table {
  title: string;
  header: string[];
  rows: string[][];
  /** The columns before the numbers. */
  textColumns: number;
}

const THREE_DIGITS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

export const figure = (value: number): string => THREE_DIGITS.format(value);
export const count = (value: number): string => value.toLocaleString('en-US');
export const times = (ratio: number): string => `${figure(ratio)}×`;
export const percent = (share: number): string => `${Math.round(100 * share)}%`;
export const kibibytes = (bytes: number): string => `${count(Math.round(bytes / 1024))} KiB`;

/** A ratio as a change, such as +1.2%. */
export function change(ratio: number): string {
  return (ratio - 1).toLocaleString('en-US', { style: 'percent', maximumFractionDigits: 2, signDisplay: 'exceptZero' });
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${figure(milliseconds / 1000)} s`;
  if (milliseconds >= 1) return `${figure(milliseconds)} ms`;
  return milliseconds >= 1e-3 ? `${figure(milliseconds * 1e3)} µs` : `${figure(milliseconds * 1e6)} ns`;
}

export function forTerminal({ title, header, rows, textColumns }: Table): string {
  return `${title}\n\n${formatTable(header, rows, textColumns)}\n`;
}

/** The tables that have rows, under the machine that they were measured on. */
export function summarize(machine: string, tables: readonly Table[]): string {
  const filled = tables.filter(({ rows }) => rows.length > 0).map(forTerminal);
  return [`\n${machine}.\nCalls are timed after a warm-up of the JIT compiler, unless called cold.\n`, ...filled].join(
    '\n',
  );
}
