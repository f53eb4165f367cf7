import { Column, Entity, type EntityManager, PrimaryColumn } from 'typeorm';
import { insertUnlessTaken } from './rows.js';

/** A fact is a value that is settled once in the life of a shed, and that all its instances share. */
@Entity('facts')
export class Fact {
  @PrimaryColumn('text') name!: 'public-url' | 'session-secret' | 'store-id' | 'log-key';
  @Column('text') value!: string;
}

/** Stores `value` unless the fact is settled already, and returns the value that is stored. */
export async function settleFact(db: EntityManager, name: Fact['name'], value: string): Promise<string> {
  const known = await db.findOneBy(Fact, { name });
  if (known) return known.value;
  await insertUnlessTaken(db, Fact, { name, value });
  return (await db.findOneByOrFail(Fact, { name })).value;
}
