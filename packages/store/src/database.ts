export type Value = string | number | null;

/** SQL that both databases understand, and the values of its `$1`, `$2`… */
export type Statement = readonly [sql: string, ...values: Value[]];

/** A whole number, which PostgreSQL's driver gives as text. */
export type Integer = number | string;

/** The little that the store asks of a driver. A write has reached the disk once its promise resolves. */
export interface Database {
  read<Row>(...statement: Statement): Promise<Row[]>;
  /** Runs the statements in one transaction, and counts the rows that they changed. */
  write(statements: readonly Statement[]): Promise<number>;
  hasTable(name: string): Promise<boolean>;
  /** Removes overwritten values from the database's files, where it can. */
  scrub(): Promise<void>;
  close(): Promise<void>;
}
