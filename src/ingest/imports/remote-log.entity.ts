import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A row is the newest view of another shed's transparency log that an import has checked. */
@Entity('remote_logs')
export class RemoteLog {
  @PrimaryColumn('text') host!: string;
  @Column('text') key!: string;
  @Column('text') checkpoint!: string;
  @Column('integer') size!: number;
}
