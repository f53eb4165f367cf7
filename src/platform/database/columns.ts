/** Entities declare their usual kinds of column with these short names. */
import { Column, PrimaryGeneratedColumn, type ValueTransformer } from 'typeorm';

export const Id = (): PropertyDecorator => PrimaryGeneratedColumn('identity', { type: 'integer' });
export const CreatedAt = (): PropertyDecorator => Column('timestamptz', { default: () => 'now()' });
export const OptionalId = (): PropertyDecorator => Column('integer', { nullable: true });
export const OptionalTime = (): PropertyDecorator => Column('timestamptz', { nullable: true });
export const OptionalText = (): PropertyDecorator => Column('text', { nullable: true });
export const Flag = (): PropertyDecorator => Column('boolean', { default: false });

// The driver hands bigints over as strings. Sizes and counts stay far below 2^53.
const asNumber: ValueTransformer = { from: Number, to: (value: unknown) => value };
export const LargeNumber = (): PropertyDecorator => Column('bigint', { transformer: asNumber });

/** Returns the id that a text from a request names, or else 0, which no row has. */
export function parseId(text: string): number {
  return /^\d{1,9}$/.test(text) ? Number(text) : 0;
}

/** Returns SQL that formats a time as the API does. */
export function isoTime(column: string): string {
  return `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
}
