import { GalaxyShed } from './galaxy-shed.js';
import type { ImportRemote } from './remote.js';
import type { ShedReader } from './shed-reader.js';
import { ToolShed } from './tool-shed.js';

/** A `thorough` reader looks for a missing name in every category of a Tool Shed, which takes dozens of requests. */
export async function openReader(remote: ImportRemote, { thorough = false } = {}): Promise<ShedReader> {
  const about = await remote.about();
  if (!about) return ToolShed.open(remote, thorough);
  if (about.requireLogin) await remote.signIn();
  return new GalaxyShed(remote);
}
