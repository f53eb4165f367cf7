import { GalaxyShed } from './galaxy-shed.js';
import type { ImportRemote } from './remote.js';
import type { ShedReader } from './shed-reader.js';
import { ToolShed } from './tool-shed.js';

export async function openReader(remote: ImportRemote): Promise<ShedReader> {
  const about = await remote.about();
  if (!about) return ToolShed.open(remote);
  if (about.requireLogin) await remote.signIn();
  return new GalaxyShed(remote);
}
