import { z } from 'zod';
import { GalaxyShed } from './galaxy-shed.js';
import { hasStatus, type Remote } from './remote.js';
import type { Source } from './source.js';
import { ToolShed } from './tool-shed.js';

const About = z.object({ software: z.literal('galaxy-shed'), requireLogin: z.boolean() });

/** A Galaxy Shed speaks the Tool Shed's API too, so only a clear "no" may send an import down that poorer way. */
export async function openSource(remote: Remote, progress: (text: string) => void): Promise<Source> {
  const about = await remote.json(About, '/api/v1/about').catch((error: unknown) => {
    if (!hasStatus(error, 200, 404)) throw error;
  });
  if (!about) return ToolShed.open(remote, (category) => progress(`Reading the category ${category}`));
  if (about.requireLogin) await remote.signIn();
  return new GalaxyShed(remote);
}
