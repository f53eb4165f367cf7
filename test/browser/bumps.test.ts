import { expect, test } from '@jest/globals';
import { useShed } from '../support/shed.js';
import { barriers, button, sees, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);

test("a user and a group require bumps, and an installable's settings say so", async () => {
  const ada = await shed.user('ada');
  await ada.post('/groups', { name: 'lab' }).expect(201);
  for (const [owner, path] of [
    ['ada', '/account/uploads'],
    ['lab', '/owners/lab/settings'],
  ]) {
    const page = await visitors.open(path!, ada);
    await page.getByLabel('refuse uploads that change a tool').check();
    await button(page, 'Save').click();
    await sees(page, 'Saved.');
    expect(await barriers(page)).toEqual([]);
    expect(await ada.read(`/owners/${owner}`)).toMatchObject({ requireVersionBump: true });
  }
  await ada.create('lab/sort');
  await sees(await visitors.open('/view/lab/sort/latest/settings', ada), 'lab refuses them in all its installables');
});
