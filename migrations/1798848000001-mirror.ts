import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

const TABLES = `
  CREATE TABLE import_notes (
    owner text,
    name text,
    spelled_owner text NOT NULL,
    spelled_name text NOT NULL,
    partial boolean NOT NULL DEFAULT false,
    PRIMARY KEY (owner, name)
  );

  CREATE TABLE mirror_upstreams (
    url text PRIMARY KEY,
    public_url text,
    reached_at timestamptz,
    problem text,
    owners_read_at timestamptz,
    owners_problem text,
    owners_due_at timestamptz NOT NULL DEFAULT now()
  );

  CREATE TABLE mirror_owners (
    name text PRIMARY KEY,
    released boolean NOT NULL DEFAULT false
  );

  CREATE TABLE mirror_repositories (
    owner text,
    name text,
    checked_at timestamptz,
    problem text,
    failures integer NOT NULL DEFAULT 0,
    retry_at timestamptz,
    PRIMARY KEY (owner, name)
  );

  CREATE TABLE mirror_asks (
    owner text,
    name text,
    kind text,
    selector text,
    party text NOT NULL,
    asked_at timestamptz NOT NULL DEFAULT now(),
    missed_at timestamptz,
    spelled text,
    PRIMARY KEY (owner, name, kind, selector)
  );

  CREATE TABLE mirror_allowances (
    party text PRIMARY KEY,
    used integer NOT NULL,
    ends_at timestamptz NOT NULL
  );`;

/** A mirror keeps what it knows of its upstream, and what it has been asked to fetch. Imports keep notes too. */
export class Mirror1798848000001 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(TABLES);
  }
}
