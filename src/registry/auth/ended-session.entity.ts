import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A session is a JWT, and has a row only from its sign-out until it would have expired. */
@Entity('ended_sessions')
export class EndedSession {
  @PrimaryColumn('text') id!: string;
  @Column('timestamptz') expiresAt!: Date;
}
