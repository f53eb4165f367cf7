import type { InstallableRef, InstallableType } from '../../api/types';

/** The form for something new asks for these fields, with or without files. */
export type NewRecord = InstallableRef & { type: InstallableType; synopsis: string; tags: string[] };
