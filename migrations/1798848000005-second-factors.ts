import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

const SCHEMA = `
  CREATE TABLE ended_sessions (id text PRIMARY KEY, expires_at timestamptz NOT NULL);

  CREATE TABLE second_factors (
    user_name text PRIMARY KEY REFERENCES users,
    secret text NOT NULL,
    last_step integer NOT NULL,
    recovery_hashes text[] NOT NULL,
    failures integer NOT NULL DEFAULT 0,
    locked_until timestamptz,
    created_at timestamptz NOT NULL DEFAULT now()
  );

  CREATE TABLE second_factor_groups (group_name text PRIMARY KEY REFERENCES groups);
  CREATE TABLE suspensions (
    group_name text REFERENCES second_factor_groups ON DELETE CASCADE,
    user_name text REFERENCES users,
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (group_name, user_name)
  );
  ALTER TABLE memberships ADD suspended_at timestamptz;
`;

export class SecondFactors1798848000005 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }
}
