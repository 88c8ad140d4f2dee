import type { QueryResult, Row } from "./data-source";
import { IncorrectResultSizeDataAccessException, InvalidDataAccessApiUsageException } from "./exceptions";

/** A function, or a bean with a `mapRow` method. `rowNumber` counts from 0. */
export type RowMapper<T> = ((row: Row, rowNumber: number) => T) | { mapRow(row: Row, rowNumber: number): T };

/** Stands where Spring takes `Integer.class` or `String.class`. */
export type ColumnType =
  NumberConstructor | StringConstructor | BooleanConstructor | BigIntConstructor | DateConstructor;

export type ColumnValue<T extends ColumnType> = (T extends DateConstructor ? Date : ReturnType<T>) | null;

const WHOLE = /^\s*[+-]?\d+\s*$/;

function toNumber(text: string): number | undefined {
  const number = Number(text);
  const inexact = WHOLE.test(text) && !Number.isSafeInteger(number);
  return text.trim() === "" || Number.isNaN(number) || inexact ? undefined : number;
}

function toBoolean(text: string): boolean | undefined {
  return /^(true|false|0|1)$/i.test(text) ? /^(true|1)$/i.test(text) : undefined;
}

/** Only the ISO form, since `new Date` finds a date in nearly any text. */
function toDate(text: string): Date | undefined {
  const day = /^\d{4}-\d\d-\d\d(?=$|[T ]\d)/.exec(text)?.[0];
  // It would also take the 30th of February for a day in March.
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** Each gives undefined for a text that it cannot convert exactly. */
const CONVERTERS = new Map<unknown, (text: string) => unknown>([
  [Number, toNumber],
  [BigInt, (text) => (WHOLE.test(text) ? BigInt(text) : undefined)],
  [Boolean, toBoolean],
  [Date, toDate],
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

/** A class cannot be called as a mapper, and a built-in one would give nonsense. */
export function checkMapping(mapping: RowMapper<unknown> | ColumnType): void {
  if (typeof mapping !== "function" || !mapping.prototype || CONVERTERS.has(mapping)) return;
  if (!/^class\b|\[native code\]\s*\}$/.test(Function.prototype.toString.call(mapping))) return;
  throw new InvalidDataAccessApiUsageException(
    `A row cannot be converted to ${mapping.name}. Give Number, String, Boolean, BigInt or Date for one column, or a mapper such as (row) => new ${mapping.name}(…).`,
  );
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
