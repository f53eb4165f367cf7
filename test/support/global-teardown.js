export default async function tearDown() {
  await globalThis.tearDownTests?.();
  globalThis.tearDownTests = undefined;
}
