import { describe, expect, test } from '@jest/globals';
import { Settings } from '../../src/platform/config/settings.js';

describe('settings', () => {
  test.each([
    ['SHED_URL', 'shed.example.org'],
    ['SHED_URL', 'https://user@shed.example.org'],
    ['SHED_URL', 'https://example.org/repos/shed'],
    ['SHED_ADMIN_TOKEN', 'short'],
    ['SHED_SIGNUP', 'maybe'],
    ['SHED_REQUIRE_LOGIN', 'ture'],
    ['SHED_RATE_LIMIT', '0'],
    ['DATABASE_URL', 'mysql://localhost/shed'],
    ['SHED_GITHUB_CLIENT_ID', 'without-a-secret'],
  ])('%s=%s is refused by name', (name, value) => {
    expect(() => new Settings({ [name]: value })).toThrow(new RegExp(`^${name} (must|cannot|and)`));
  });

  test('may be in any letter case, padded or empty', () => {
    const settings = new Settings({
      SHED_SIGNUP: 'Closed\r',
      SHED_REQUIRE_LOGIN: 'TRUE',
      SHED_RATE_LIMIT: 'OFF',
      SHED_PORT: '',
    });
    expect(settings).toMatchObject({
      url: 'http://localhost:9009',
      signupOpen: false,
      env: { SHED_REQUIRE_LOGIN: true, SHED_RATE_LIMIT: 'off' },
    });
  });
});
