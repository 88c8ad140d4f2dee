import type { QueryResult, Row } from "./data-source";
import { IncorrectResultSizeDataAccessException, InvalidDataAccessApiUsageException } from "./exceptions";

/** A function, or a bean with a `mapRow` method. `rowNumber` counts from 0. */
export type RowMapper<T> = ((row: Row, rowNumber: number) => T) | { mapRow(row: Row, rowNumber: number): T };

/** Stands where Spring takes `Integer.class` or `String.class`. */
export type ColumnType = NumberConstructor | StringConstructor | BooleanConstructor | BigIntConstructor;

const WHOLE = /^\s*[+-]?\d+\s*$/;

function toNumber(text: string): number | undefined {
  const number = Number(text);
  const inexact = WHOLE.test(text) && !Number.isSafeInteger(number);
  return text.trim() === "" || Number.isNaN(number) || inexact ? undefined : number;
}

function toBoolean(text: string): boolean | undefined {
  return /^(true|false|0|1)$/i.test(text) ? /^(true|1)$/i.test(text) : undefined;
}

/** Each gives undefined for a text that it cannot convert exactly. */
const CONVERTERS = new Map<unknown, (text: string) => unknown>([
  [Number, toNumber],
  [BigInt, (text) => (WHOLE.test(text) ? BigInt(text) : undefined)],
  [Boolean, toBoolean],
  [String, (text) => text],
]);

function textOf(value: unknown): string {
  if (typeof value !== "object" || Buffer.isBuffer(value)) return String(value);
  const json: unknown = (value as Partial<Date>).toJSON?.() ?? value;
  return typeof json === "string" ? json : JSON.stringify(json);
}

function convertColumn(row: Row, type: ColumnType): unknown {
  const [[column, value] = ["", null]] = Object.entries(row);
  if (value === null || typeof value === type.name.toLowerCase()) return value;
  const converted = CONVERTERS.get(type)?.(textOf(value));
  if (converted !== undefined) return converted;
  throw new InvalidDataAccessApiUsageException(`The value of column "${column}" does not fit a ${type.name}.`);
}

export function isMapping(value: unknown): value is RowMapper<unknown> | ColumnType {
  return typeof value === "function" || typeof (value as { mapRow?: unknown } | null)?.mapRow === "function";
}

export function mapRows({ rows, columnCount }: QueryResult, mapping?: RowMapper<unknown> | ColumnType): unknown[] {
  if (!mapping) return rows;
  if (typeof mapping !== "function") return rows.map((row, index) => mapping.mapRow(row, index));
  if (!CONVERTERS.has(mapping))
    return rows.map((row, index) => (mapping as (row: Row, i: number) => unknown)(row, index));
  if (columnCount !== 1) {
    throw new IncorrectResultSizeDataAccessException(`Expected 1 column, but the query gave ${columnCount}.`);
  }
  return rows.map((row) => convertColumn(row, mapping as ColumnType));
}
